package org.wardcast.data.internal;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Cells;
import org.wardcast.data.internal.decoding.DateSpelling;
import org.wardcast.data.internal.decoding.Limits;
import org.wardcast.data.internal.decoding.Numbers;
import org.wardcast.data.internal.layouts.Catalogue;
import org.wardcast.data.internal.layouts.Matrices;
import org.wardcast.data.internal.layouts.OwnTable;
import org.wardcast.data.internal.layouts.Populations;
import org.wardcast.data.internal.layouts.Wide;

/** From rows of text to a typed frame: finds the headings and the layout, then reads the cells. */
public final class Parser {
  /** A file's layout and its columns as read. */
  public record Parsed(Schema layout, Frame frame) {}

  private static final int AHEAD = 300;
  private static final int PREAMBLE = 100;
  private static final int EMPTY_LINES = 2_000_000;
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand |sub|eind)?(totals?|totaal|sum|som)( generaal)?:?");
  private static final Pattern REMARK =
      Pattern.compile("(?is)(#|\\*|```|(source|bron|notes?|noot|opmerking|toelichting)\\b).*");

  private final String file;
  private final @Nullable Schema asked;
  private final Account account;
  private final Frame frame = Frame.of();
  private final List<ColumnReader> readers = new ArrayList<>();
  private final List<Integer> leftOut = new ArrayList<>();
  private final Map<String, int[]> tallies = new LinkedHashMap<>();
  private final BadRows bad = new BadRows();
  private boolean from1904;
  private int emptyLines;
  private int undated;

  public Parser(String file, @Nullable Schema asked, Account account) {
    this.file = file;
    this.asked = asked;
    this.account = account;
  }

  public void countDaysFrom1904(boolean yes) {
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

  public Parsed parse(Cells cells) throws IOException {
    var head = new ArrayList<Cells.Line>();
    Cells.Line line;
    while (head.size() < AHEAD && (line = nextFilled(cells)) != null) {
      head.add(line);
    }
    if (head.isEmpty()) {
      throw new InputException("It is empty. Give a table with a row of headings.");
    }
    head = new ArrayList<>(head.size() < AHEAD ? Matrices.withAges(head, account) : head);
    int top = headerAt(head);
    Header header = Header.of(head.get(top).cells());
    var body = head.subList(top + 1, head.size());
    if (body.size() > 1 && units(body.get(0))) {
      leftOut.add(body.remove(0).number());
    }
    var sample = body.stream().filter(row -> !aside(row)).toList();
    var known =
        Optional.ofNullable(asked)
            .or(() -> recognise(header))
            .or(() -> Populations.agesInColumns(header, sample));
    Wide wide = known.isPresent() ? null : Wide.of(header, sample, account).orElse(null);
    Function<Cells.Line, List<Cells.Line>> unfold = wide == null ? List::of : wide::unfold;
    Header columns = wide == null ? header : wide.header();
    var first = sample.stream().map(unfold).flatMap(List::stream).limit(AHEAD).toList();
    Schema layout =
        known.orElseGet(() -> new OwnTable(columns, first, wide != null, account).layout());
    frame.tallied = layout.tallied();
    start(layout, columns);
    if (wide != null) {
      frame.ageColumns = wide.ageColumns(header);
      frame.unused.retainAll(header.cells());
      account.note(
          "%,d columns were read as one series, each with its %s.",
          wide.labels().size(), columns.cells().get(wide.kept().size()).replace('_', ' '));
    }
    if (top > 0) {
      account.note(
          "The headings are on line %d; what is above them was left out.", head.get(top).number());
    }

    int rows = 0;
    var ahead = new ArrayDeque<>(body);
    while ((line = ahead.isEmpty() ? nextFilled(cells) : ahead.poll()) != null) {
      if (++rows % 65_536 == 0) {
        Work.checkStop();
      }
      if (rows > Limits.ROWS || leftOut.size() > EMPTY_LINES) {
        throw Limits.past(Limits.ROWS, "rows");
      } else if (aside(wide == null || line.width() == 1 ? line : wide.unfold(line).get(0))
          || line.cells().equals(header.cells())) {
        leftOut.add(line.number());
      } else {
        checkWidth(line, head.get(top), cells.separator());
        unfold.apply(line).forEach(this::read);
      }
    }
    if (frame.size() == 0) {
      throw new InputException("It has headings but no rows. Add the data below them.");
    } else if (!leftOut.isEmpty()) {
      account.note(
          "Totals, units, remarks or repeated headings were left out: line %s.", Text.few(leftOut));
    }
    settle(cells.separator());
    if (layout.tallied()) {
      countCases();
    }
    Frame tidy =
        layout.prepare().apply(bad.leaveOut(frame, layout.key().isEmpty(), account), account);
    if (!frame.unused.isEmpty()) {
      account.note("Columns not used: %s.", Text.few(frame.unused));
    }
    return new Parsed(layout, tidy);
  }

  /** The layout that shares most columns with a header. */
  private Optional<Schema> recognise(Header header) {
    return Catalogue.ALL.stream()
        .filter(layout -> layout.tallied() || !account.is("counts", "rows"))
        .filter(layout -> layout.fit(header, account) > 1 && layout.isShownBy(header, account))
        .max(Comparator.comparingInt(layout -> layout.fit(header, account)))
        .or(() -> Matrices.square(header));
  }

  /** The first row that a layout knows; failing that, the last before the dates or numbers. */
  private int headerAt(List<Cells.Line> head) {
    int guess = 0;
    boolean data = false;
    for (int i = 0; i < Math.min(PREAMBLE, head.size()); i++) {
      var filled = head.get(i).cells().stream().filter(cell -> !cell.isEmpty()).toList();
      Header header = Header.of(head.get(i).cells());
      if (asked != null
          ? asked.fit(header, account) > 0
          : filled.size() > 1
              && (recognise(header).isPresent()
                  || OwnTable.heads(header, account)
                  || (i + 1 < head.size() && Wide.hasDates(header, head.get(i + 1))))) {
        return i;
      }
      boolean values =
          filled.stream()
              .anyMatch(
                  c ->
                      DateSpelling.isDate(c)
                          || Numbers.isNumber(c)
                          || NumberedWeeks.isWeek(c, false));
      data |=
          values && i > 0 && head.get(guess).width() >= head.get(i).width() && filled.size() > 1;
      guess = data || values || (filled.size() < 2 && units(head.get(i))) ? guess : i;
    }
    return guess;
  }

  private void start(Schema layout, Header header) {
    var keys =
        layout.fields().stream().filter(Field::isNamed).map(f -> f.name() + "_column").toList();
    for (String name : account.namedColumns()) {
      if (header.indexOf(account.heading(name)) < 0) {
        throw InputException.unknown("column", account.heading(name), List.of(header.toString()));
      } else if (!keys.contains(name + "_column") && !name.equals("count")) {
        throw InputException.unknown("reading option", name + "_column", keys);
      }
    }
    var found = layout.match(header, account);
    String lacking = layout.lacking(found.keySet()).map(Field::name).orElse(null);
    if (lacking != null) {
      throw InputException.of(
          "It has no column %s; its headings are %s. Expected is a table of %s. Rename a column, or say which it is: %s",
          lacking, header, layout, account.how(lacking + "_column", "HEADING"));
    }
    var renamed = new ArrayList<String>();
    var unused = new ArrayList<>(header.cells());
    found.forEach(
        (field, at) -> {
          String heading = header.cells().get(at);
          if (header.keys().lastIndexOf(header.keys().get(at)) != at) {
            throw InputException.of(
                "Two columns are called %s. Rename or remove one.", Text.brief(heading));
          } else if (field.name().startsWith(Labels.MARK)) {
            unused.add(heading); // until it is found to be needed
          } else if (!Field.key(field.name()).equals(header.keys().get(at))) {
            renamed.add(heading + " as " + field.name());
          }
          unused.remove(heading);
          readers.add(new ColumnReader(frame, field, heading, at, account));
        });
    unused.removeIf(String::isEmpty);
    frame.unused = unused;
    if (!renamed.isEmpty()) {
      account.note("Columns read: %s.", Text.few(renamed, 10));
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
        boolean incomplete =
            readers.stream().anyMatch(r -> !r.field.mayBeEmpty() && line.get(r.position).isEmpty());
        boolean group = List.of(Frame.STRATA).contains(reader.field.name());
        // A dated total of an own table is the publisher's, and is kept apart from its parts later.
        return incomplete
            || (group
                ? !reader.field.mayBeEmpty() || frame.tallied
                : reader.field.type() != Field.Type.TEXT || reader.field.name().equals("date"));
      }
    }
    return position == 0
        && (!readers.isEmpty() || line.cells().stream().noneMatch(DateSpelling::isDate));
  }

  private void checkWidth(Cells.Line line, Cells.Line header, char separator) {
    if (separator != 0 && line.width() > header.cells().size()) {
      throw InputException.of(
              "there are %d cells under %d headings. Put quotation marks round a value that holds a \"%s\".",
              line.width(), header.cells().size(), separator)
          .in(file, "line " + line.number());
    }
  }

  /** Adds a row; in a line list, counts it with the rows like it. */
  private void read(Cells.Line line) {
    if (frame.tallied) {
      var key = new StringBuilder(48);
      readers.forEach(reader -> key.append(reader.text(line)).append('\0'));
      if (readers.get(0).text(line).isEmpty() && ++undated < 1000) {
        key.append(line.number()); // so that each can be named
      }
      if (tallies.computeIfAbsent(key.toString(), first -> new int[1])[0]++ > 0) {
        return;
      }
    }
    TableRow row = frame.addRow(file, line.number());
    for (ColumnReader reader : readers) {
      try {
        reader.read(line, row);
      } catch (InputException e) {
        bad.add(row, e);
      }
    }
  }

  /**
   * Each row that was kept counts as often as it came, times the size of its group if it has one.
   */
  private void countCases() {
    if (!frame.has("count")) {
      frame.addColumn(Field.count("count"), "count");
    }
    var times = tallies.values().iterator();
    for (TableRow row : frame.rows()) {
      row.set("count", times.next()[0] * (row.has("count") ? row.number("count") : 1));
    }
  }

  private void settle(char separator) {
    var marks = readers.stream().map(r -> r.mark).filter(mark -> mark != 0).distinct().toList();
    long dayFirsts = readers.stream().mapToLong(r -> r.readable(true)).sum();
    long monthFirsts = readers.stream().mapToLong(r -> r.readable(false)).sum();
    Optional<String> order = account.option("date_order");
    boolean dayFirst = order.map("day-first"::equals).orElse(dayFirsts >= monthFirsts);
    boolean shown = order.isPresent() || dayFirsts != monthFirsts;
    for (ColumnReader reader : readers) {
      reader.settleNumbers(marks.size() == 1 ? marks.get(0) : 0, separator, bad);
      reader.settleTexts(new ColumnReader.Calendar(dayFirst, shown, from1904), bad);
    }
  }
}
