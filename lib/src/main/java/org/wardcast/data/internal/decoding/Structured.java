package org.wardcast.data.internal.decoding;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Parser;
import tech.tablesaw.api.Table;

/** The rows of what is not delimited text: JSON, a workbook, a table in memory. */
public final class Structured {
  private static final int RECORDS_AHEAD = 5_000;

  private Structured() {}

  /** A table in memory; its headings count as line 1. */
  public static Cells table(Table table) {
    var next = new AtomicInteger(-1);
    return () -> {
      int row = next.getAndIncrement();
      if (row >= table.rowCount()) {
        return null;
      }
      var cells =
          table.columns().stream()
              .map(c -> row < 0 ? c.name() : c.isMissing(row) ? "" : Cells.text(c.get(row)))
              .map(Cells::strip)
              .toList();
      boolean typed = row >= 0 && table.columns().stream().noneMatch(c -> spelt(c.get(row)));
      return new Cells.Line(row + 2, cells, typed);
    };
  }

  /** Whether a cell is text such as "1.234", which somebody typed and which may mean 1234. */
  private static boolean spelt(@Nullable Object cell) {
    return cell instanceof String text && Numbers.ambiguous(text.strip());
  }

  /** An array of objects, alone or inside an object. The first records give the headings. */
  static Cells json(Reader in) throws IOException {
    JsonParser json = new JsonFactory().createParser(in);
    JsonToken token = json.nextToken();
    while (token != null && token != JsonToken.START_ARRAY) {
      token = json.nextToken();
    }
    var headings = new ArrayList<String>();
    var ahead = new ArrayDeque<Cells.Line>();
    Cells.Line line = record(json, headings, true);
    while (line != null) {
      ahead.add(line);
      line = ahead.size() < RECORDS_AHEAD ? record(json, headings, true) : null;
    }
    if (headings.isEmpty()) {
      throw new InputException(
          "This JSON holds no table. Write it as [{\"date\": \"2021-01-06\", \"count\": 3}, ...].");
    }
    ahead.addFirst(new Cells.Line(1, headings, true));
    return () -> ahead.isEmpty() ? record(json, headings, false) : ahead.poll();
  }

  private static Cells.@Nullable Line record(JsonParser json, List<String> headings, boolean open)
      throws IOException {
    if (json.currentToken() == JsonToken.END_ARRAY || json.nextToken() == null) {
      return null;
    } else if (json.currentToken() != JsonToken.START_OBJECT) {
      if (json.currentToken() != JsonToken.END_ARRAY && !headings.isEmpty()) {
        throw new InputException("Its JSON array holds other things than records. Remove them.");
      }
      return null;
    }
    int line = json.currentLocation().getLineNr();
    var cells = new ArrayList<>(Collections.nCopies(headings.size(), ""));
    boolean typed = true;
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      if (!headings.contains(key)) {
        if (!open || headings.size() == Limits.COLUMNS) {
          throw InputException.of(
              "The key %s first appears late in the file. Give every record the same keys.",
              Text.brief(key));
        }
        headings.add(key);
        cells.add("");
      }
      JsonToken value = json.nextToken();
      String text = value.isScalarValue() && value != JsonToken.VALUE_NULL ? json.getText() : "";
      typed &= value.isNumeric() || !spelt(text);
      cells.set(headings.indexOf(key), Cells.strip(text));
      json.skipChildren();
    }
    return new Cells.Line(line, cells, typed);
  }

  /** Reads one sheet of a workbook. */
  static Parser.Parsed workbook(Path file, Parser parser, Account account) throws IOException {
    boolean isoDates = false;
    try (var zip = new ZipFile(file.toFile())) {
      // The sizes that an archive states need not be true, so unpack and count.
      long left = Limits.WORKBOOK_BYTES;
      for (var entry : Collections.list(zip.entries())) {
        left -= zip.getInputStream(entry).skip(left + 1);
        if (left < 0) {
          throw Limits.past(Limits.WORKBOOK_BYTES, "bytes when unpacked");
        }
        byte[] start = zip.getInputStream(entry).readNBytes(1 << 16);
        isoDates |= new String(start, StandardCharsets.ISO_8859_1).contains(" t=\"d\"");
      }
      var settings = zip.getEntry("xl/workbook.xml");
      if (settings == null) {
        throw new InputException(
            "It is an archive, not an xlsx workbook. Unpack it, or save it as xlsx.");
      }
      // The workbook reader misses date1904="1", which would move every date by four years.
      String xml =
          new String(zip.getInputStream(settings).readNBytes(1 << 16), StandardCharsets.UTF_8);
      parser.countDaysFrom1904(xml.matches("(?s).*date1904=.(1|true).*"));
    }
    try (var book = isoDates ? withDatesAsText(file) : new ReadableWorkbook(file.toFile());
        var stream = sheet(book, account).openStream()) {
      var rows = stream.iterator();

      return parser.parse(
          () -> {
            if (!rows.hasNext()) {
              return null;
            }
            var row = rows.next();
            var cells = new ArrayList<String>();
            boolean typed = true;
            for (Cell cell : row) {
              String text = cell == null ? "" : Objects.toString(cell.getRawValue(), "");
              typed &= cell == null || cell.getType() != CellType.STRING || !spelt(text);
              cells.add(Cells.strip(text));
            }
            return new Cells.Line(row.getRowNum(), cells, typed);
          });
    } catch (InputException | CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IOException(e); // the workbook reader has no exception of its own for damage
    }
  }

  /** The workbook reader refuses cells of type d, so their ISO dates are handed to it as text. */
  private static ReadableWorkbook withDatesAsText(Path file) throws IOException {
    var bytes = new ByteArrayOutputStream();

    try (var zip = new ZipFile(file.toFile());
        var copy = new ZipOutputStream(bytes)) {
      copy.setLevel(Deflater.BEST_SPEED);
      for (var entry : Collections.list(zip.entries())) {
        var content =
            new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.ISO_8859_1);
        copy.putNextEntry(new ZipEntry(entry.getName()));
        copy.write(content.replace(" t=\"d\"", " t=\"str\"").getBytes(StandardCharsets.ISO_8859_1));
      }
    }
    return new ReadableWorkbook(new ByteArrayInputStream(bytes.toByteArray()));
  }

  private static Sheet sheet(ReadableWorkbook book, Account account) throws IOException {
    var filled = new LinkedHashMap<String, Sheet>();
    for (Sheet sheet : book.getSheets().toList()) {
      try (var rows = sheet.openStream()) {
        // A sheet of remarks in one column is no table.
        if (account.has("sheet")
            || rows.limit(200).anyMatch(row -> row.getPhysicalCellCount() > 1)) {
          filled.put(sheet.getName(), sheet);
        }
      }
    }
    var names = List.copyOf(filled.keySet());
    if (names.isEmpty()) {
      throw new InputException(
          "No sheet holds a table. Give one with headings and two or more columns.");
    } else if (!account.has("sheet") && names.size() > 1) {
      throw InputException.of(
          "It has the sheets %s. Say which to read: %s",
          Text.few(names, 10), account.how("sheet", names.get(0)));
    }
    String name = account.option("sheet").orElse(names.get(0));
    account.note("Read from the sheet \"%s\".", name);
    var sheets =
        filled.values().stream().filter(s -> s.getName().strip().equalsIgnoreCase(name.strip()));
    return sheets.findFirst().orElseThrow(() -> InputException.unknown("sheet", name, names));
  }
}
