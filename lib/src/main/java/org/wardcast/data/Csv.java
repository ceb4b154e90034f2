package org.wardcast.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Writes tables as CSV: UTF-8, commas, ISO dates, and numbers that read back exactly. */
public final class Csv {
  /** Text that a spreadsheet would run as a formula; it gets an apostrophe in front. */
  private static final Pattern FORMULA = Pattern.compile("'*\\s*[=+@-].*", Pattern.DOTALL);

  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;|\\t\\r\\n]");

  private Csv() {}

  /** Writes a table, and gives the file. */
  public static Path write(Table table, String file) {
    return write(table, Source.path(file));
  }

  /** Writes a table, and gives the file. An older file is replaced only by a complete new one. */
  public static Path write(Table table, Path file) {
    try {
      replace(file, part -> Files.writeString(part, text(table)));
      return file;
    } catch (IOException e) {
      throw InputException.of(
          "%s cannot be written. Close it in other programs, or choose another folder.", file);
    }
  }

  /** The table as the text of a CSV file. */
  public static String text(Table table) {
    var out = new StringBuilder();
    out.append(table.columnNames().stream().map(Csv::quote).collect(Collectors.joining(",")));
    @Nullable Object[] above = new Object[table.columnCount()];
    String[] texts = new String[above.length];
    for (int row = 0; row < table.rowCount(); row++) {
      for (int c = 0; c < table.columnCount(); c++) {
        Column<?> column = table.column(c);
        Object value = column.isMissing(row) ? null : column.get(row);
        if (row == 0 || !Objects.equals(value, above[c])) { // long tables repeat most cells
          above[c] = value;
          texts[c] = value instanceof String s ? quote(s) : text(value);
        }
        out.append(c == 0 ? '\n' : ',').append(texts[c]);
      }
    }
    return out.append('\n').toString();
  }

  static String text(@Nullable Object value) {
    if (value instanceof Double x && x == Math.rint(x) && Math.abs(x) < 1e15) {
      return Long.toString(x.longValue());
    }
    return value == null ? "" : value.toString();
  }

  private static String quote(String text) {
    String safe = FORMULA.matcher(text).matches() ? "'" + text : text;
    return NEEDS_QUOTES.matcher(safe).find() ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
  }

  /** The text of a cell without the apostrophe that kept it from being a formula. */
  static String unguard(String cell) {
    return cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell;
  }

  /** Writes the content of a file. */
  interface Content {
    void writeTo(Path part) throws IOException;
  }

  /** Writes beside a file first, so that a failure leaves the file as it was. */
  static void replace(Path file, Content content) throws IOException {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new IOException("it is a folder");
    }
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path part = folder.resolve("." + java.util.UUID.randomUUID() + ".part");
    try {
      content.writeTo(part);
      Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(part);
    }
  }
}
