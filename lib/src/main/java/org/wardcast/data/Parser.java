package org.wardcast.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.core.Work;

/** From rows of text to a typed frame: finds the headings and the layout, then reads the cells. */
final class Parser {
  /** A file's layout and its columns as read. */
  record Parsed(Layout layout, Frame frame) {}

  private static final int AHEAD = 300;
  private static final int PREAMBLE = 100;
  private static final int EMPTY_LINES = 2_000_000;
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand |sub|eind)?(totals?|totaal|sum|som)( generaal)?:?");
  private static final Pattern REMARK =
      Pattern.compile("(?is)(#|\\*|```|(source|bron|notes?|noot|opmerking|toelichting)\\b).*");

  private final String file;
  private final @Nullable Layout asked;
  private final Account account;
  private final Frame frame = new Frame();
  private final List<ColumnReader> readers = new ArrayList<>();
  private final List<Integer> leftOut = new ArrayList<>();
  private final Map<Long, Integer> tallies = new HashMap<>();
  private boolean from1904;
  private int emptyLines;

  Parser(String file, @Nullable Layout asked, Account account) {
    this.file = file;
    this.asked = asked;
    this.account = account;
  }

  void countDaysFrom1904(boolean yes) {
    from1904 = yes;
  }

  private Cells.@Nullable Line nextFilled(Cells cells) throws IOException {
    Cells.Line line = cells.next();
    while (line != null && line.width() == 0) {
      if (++emptyLines > EMPTY_LINES) {
        throw Limits.past(EMPTY_LINES, "empty lines");
      }
      line = cells.next();
    }
    return line;
  }

  Parsed parse(Cells cells) throws IOException {
    var head = new ArrayList<Cells.Line>();
    for (var line = nextFilled(cells);
        line != null;
        line = head.size() < AHEAD ? nextFilled(cells) : null) {
      head.add(line);
    }
    if (head.isEmpty()) {
      throw new InputException("It is empty. Give a table with a row of headings.");
    }
    int top = headerAt(head);
    Header header = Header.of(head.get(top).cells());
    var body = head.subList(top + 1, head.size());
    if (body.size() > 1 && units(body.get(0))) {
      leftOut.add(body.remove(0).number());
    }
    Layout layout =
        asked != null
            ? asked
            : Layouts.recognise(header, account.options())
                .orElseGet(
                    () ->
                        OwnTable.layout(
                            header, body.stream().filter(l -> !aside(l)).toList(), account));
    start(layout, header);
    if (top > 0) {
      account.note(
          "The headings are on line %d; what is above them was left out.", head.get(top).number());
    }
    Frame.Values tally = layout.tallied ? frame.addColumn(Field.count("count"), "count") : null;
    int rows = 0;
    var ahead = body.iterator();
    for (var line = ahead.hasNext() ? ahead.next() : null;
        line != null;
        line = ahead.hasNext() ? ahead.next() : nextFilled(cells)) {
      if (++rows % 65_536 == 0) {
        Work.checkStop();
      }
      if (rows > Limits.ROWS || leftOut.size() > EMPTY_LINES) {
        throw Limits.past(Limits.ROWS, "rows");
      } else if (aside(line) || line.cells().equals(header.cells())) {
        leftOut.add(line.number());
      } else {
        checkWidth(line, head.get(top), cells.separator());
        read(line, tally);
      }
    }
    if (frame.size() == 0) {
      throw new InputException("It has headings but no rows. Add the data below them.");
    } else if (!leftOut.isEmpty()) {
      account.note(
          "Totals, units, remarks or repeated headings were left out: line %s.",
          Account.few(leftOut, 8));
    }
    settle(cells.separator());
    return new Parsed(layout, frame);
  }

  /** The first row that a layout knows; failing that, the last before the dates or numbers. */
  private int headerAt(List<Cells.Line> head) {
    int guess = 0;
    boolean data = false;
    for (int i = 0; i < Math.min(PREAMBLE, head.size()); i++) {
      var filled = head.get(i).cells().stream().filter(cell -> !cell.isEmpty()).toList();
      Header header = Header.of(head.get(i).cells());
      if (asked != null
          ? asked.fit(header, account.options()) > 0
          : filled.size() > 1
              && (Layouts.recognise(header, account.options()).isPresent()
                  || OwnTable.heads(header, account.options()))) {
        return i;
      }
      boolean values = filled.stream().anyMatch(c -> DateSpelling.isDate(c) || Numbers.isNumber(c));
      data |=
          values && i > 0 && head.get(guess).width() >= head.get(i).width() && filled.size() > 1;
      guess = data || values ? guess : i;
    }
    return guess;
  }

  private void start(Layout layout, Header header) {
    var names = layout.fields.stream().map(field -> field.name).toList();
    account
        .options()
        .columns()
        .forEach(
            (name, heading) -> {
              if (header.indexOf(heading) < 0) {
                throw InputException.unknown("column", heading, List.of(header.toString()));
              } else if (!names.contains(name) && !name.equals("count")) {
                throw InputException.unknown(
                    "reading option",
                    name + "_column",
                    names.stream().map(n -> n + "_column").toList());
              }
            });
    var found = layout.match(header, account.options());
    for (Field field : layout.fields) {
      if (field.required && !found.containsKey(field)) {
        throw InputException.of(
            "It has no column %s; its headings are %s. Expected is a table of %s. Rename a column,"
                + " or say which it is: %s",
            field.name, header, layout, ReadingOptions.how(field.name + "_column", "HEADING"));
      }
    }
    var renamed = new ArrayList<String>();
    var unused = new ArrayList<>(header.cells());
    found.forEach(
        (field, at) -> {
          String heading = header.cells().get(at);
          if (header.keys().lastIndexOf(header.keys().get(at)) != at) {
            throw InputException.of(
                "Two columns are called %s. Rename or remove one.", Account.brief(heading));
          } else if (!Field.key(field.name).equals(header.keys().get(at))) {
            renamed.add(heading + " as " + field.name);
          }
          unused.remove(heading);
          readers.add(new ColumnReader(frame, field, heading, at, account));
        });
    unused.removeIf(String::isEmpty);
    frame.unused = unused;
    if (!renamed.isEmpty()) {
      account.note("Columns read: %s.", Account.few(renamed, 10));
    }
    if (!unused.isEmpty()) {
      account.note("Columns not used: %s.", Account.few(unused, 8));
    }
  }

  /** Whether the row below the headings gives units: it has empty cells, and no value at all. */
  private static boolean units(Cells.Line line) {
    return line.get(0).isEmpty()
        && line.cells().stream().noneMatch(cell -> cell.matches(".*\\d.*"));
  }

  /** Whether a row is a total or a remark. */
  private boolean aside(Cells.Line line) {
    String first = line.get(0);
    if (first.startsWith("#")
        ? line.width() == 1 || first.startsWith("# ")
        : line.width() == 1 && REMARK.matcher(first).matches()) {
      return true;
    }
    for (int c = 0; c < line.cells().size(); c++) {
      String cell = line.get(c);
      if (cell.length() > 2
          && cell.length() < 17
          && "tTgGsSeE".indexOf(cell.charAt(0)) >= 0
          && "oOrRuUiI".indexOf(cell.charAt(1)) >= 0
          && TOTAL.matcher(cell).matches()
          && labels(line, c)) {
        return true;
      }
    }
    return false;
  }

  /** Whether "total" in this column marks a sum of other rows; elsewhere it is a name like any. */
  private boolean labels(Cells.Line line, int position) {
    for (ColumnReader reader : readers) {
      if (reader.position == position) {
        return reader.field.type != Field.Type.TEXT
            || List.of("region", "sex").contains(reader.field.name)
            || readers.stream()
                .anyMatch(r -> !r.field.mayBeEmpty && line.get(r.position).isEmpty());
      }
    }
    return position == 0 || readers.isEmpty();
  }

  private void checkWidth(Cells.Line line, Cells.Line header, char separator) {
    if (separator != 0 && line.width() > header.cells().size()) {
      throw InputException.of(
          "%s, line %d: there are %d cells under %d headings. Put quotation marks round a value"
              + " that holds a \"%s\".",
          file, line.number(), line.width(), header.cells().size(), separator);
    }
  }

  /** Adds a row; in a line list, counts it with the rows like it. */
  private void read(Cells.Line line, Frame.@Nullable Values tally) {
    if (tally != null) {
      long key = 0;
      for (ColumnReader reader : readers) {
        key = key << 21 | reader.code(line.get(reader.position), frame.size());
      }
      Integer row = tallies.putIfAbsent(key, frame.size());
      if (row != null) {
        tally.values[row]++;
        return;
      }
    }
    int row = frame.addRow(file, line.number());
    for (ColumnReader reader : readers) {
      reader.read(line, row);
    }
    if (tally != null) {
      tally.values[row] = 1;
    }
  }

  private void settle(char separator) {
    var marks = readers.stream().map(r -> r.mark).filter(mark -> mark != 0).distinct().toList();
    long dayFirsts = readers.stream().mapToLong(r -> r.readable(true)).sum();
    long monthFirsts = readers.stream().mapToLong(r -> r.readable(false)).sum();
    Optional<String> order = account.options().get("date_order");
    boolean dayFirst = order.map("day-first"::equals).orElse(dayFirsts >= monthFirsts);
    for (ColumnReader reader : readers) {
      var complaint = reader.objection(dayFirst);
      var doubt = reader.doubt();
      if (complaint.isPresent()) {
        throw complaint.get();
      } else if (doubt.isPresent() && order.isEmpty() && dayFirsts == monthFirsts) {
        throw doubt.get();
      } else if (doubt.isPresent()) {
        account.note("Dates were read with the %s first.", dayFirst ? "day" : "month");
      }
      reader.settleNumbers(marks.size() == 1 ? marks.get(0) : 0, separator);
      reader.settleTexts(dayFirst, from1904);
    }
  }
}
