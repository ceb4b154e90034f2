package org.wardcast.data.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Cells;
import org.wardcast.data.internal.decoding.Limits;
import org.wardcast.data.internal.layouts.Headings;

/** A typed table under construction, whose rows remember their file and line. */
public final class Frame implements Cloneable {
  /** The columns that split the counts of one day. */
  static final String[] STRATA = {"region", "subregion", "municipality", "age_group", "sex"};

  /** The columns that tell the rows of dated counts apart. */
  static final String[] KEY =
      Stream.of(List.of("date", "week_start", "report_date"), List.of(STRATA), List.of("variant"))
          .flatMap(List::stream)
          .toArray(String[]::new);

  /**
   * A column: its heading in the file, its position in each row, and its name in the tidy table.
   */
  public record Column(Field field, String heading, int position, String shown) {}

  private final Map<String, Column> columns = new LinkedHashMap<>();
  private List<TableRow> rows = new ArrayList<>();

  /** Whether counts are what each report added, not all that it knew. */
  boolean increments;

  /** Whether these are lists of cases of which each holds all that was known on its date. */
  boolean snapshots;

  /** Whether counts were made from a list of cases, so that a day without a row had none. */
  boolean tallied;

  /** Whether a report holds only the counts that changed, so that the others stand. */
  boolean changesOnly;

  /** Whether each row is a week, however few there are. */
  public boolean weekly;

  /** Whether the report dates come from delays, so that no date is later than the last row. */
  boolean delays;

  /** Whether this is somebody's own table, in which totals may stand among their parts. */
  boolean own;

  /** The regions that are totals of others, and the one that is the total of all, if any. */
  Set<String> totals = Set.of();

  public String top = "";

  /** What a long table says that its one column of values holds; empty if it does not. */
  String indicator = "";

  /** Whether the main column holds the imported cases too. */
  boolean includesImported;

  /** If the file has a column for each age group: their names, each with its band. */
  Map<String, String> ageColumns = Map.of();

  /** From a date as it is written to the last day of its period. */
  UnaryOperator<LocalDate> periodEnd = date -> date;

  /** The table of which this is one region or group. */
  private @Nullable Frame file;

  /** The headings of the columns in the file that were not read. */
  List<String> unused = new ArrayList<>();

  private Frame() {}

  public static Frame of(Field... fields) {
    var frame = new Frame();
    Stream.of(fields).forEach(field -> frame.addColumn(field, field.name()));
    return frame;
  }

  /** Adds an empty column. */
  public void addColumn(Field field, String heading) {
    int position = columns.values().stream().mapToInt(c -> c.position + 1).max().orElse(0);
    if (columns.put(field.name(), new Column(field, heading, position, field.name())) != null) {
      throw InputException.of("Two columns are called %s. Rename or remove one.", heading);
    }
  }

  /** Gives a column another name and type, in the same place. */
  public void replaceColumn(String name, Field field, String heading) {
    var all = List.copyOf(columns.values());
    columns.clear();
    for (Column old : all) {
      Column column =
          old.field.name().equals(name)
              ? new Column(field, heading, old.position, field.name())
              : old;
      columns.put(column.field.name(), column);
    }
  }

  void showAs(String name, String shown) {
    Column column = column(name);
    columns.put(name, new Column(column.field, column.heading, column.position, shown));
  }

  public void removeColumn(String name) {
    columns.remove(name);
  }

  /** Adds a row whose cells are still to be set. */
  TableRow addRow(String file, int line) {
    if ((long) size() * (columns.size() + 1) > Limits.CELLS) {
      throw Limits.past(Limits.CELLS, "cells to keep").at(file);
    }
    rows.add(new TableRow(this, file, line));
    return rows.get(size() - 1);
  }

  /** Adds a row of another frame, with the cells of the columns that both have. */
  public TableRow add(TableRow origin) {
    TableRow row = addRow(origin.file(), origin.line());
    columns.keySet().forEach(name -> row.set(name, origin.get(name)));
    return row;
  }

  /** Adds all rows of another frame, with any columns that this one lacks. */
  void append(Frame other) {
    for (Column column : other.columns.values()) {
      if (!has(column.field.name())) {
        addColumn(column.field, column.heading);
        showAs(column.field.name(), column.shown);
      }
    }
    other.rows.forEach(this::add);
    weekly |= other.weekly;
    own |= other.own;
    indicator = other.indicator;
    unused = other.unused;
    ageColumns = other.ageColumns;
    delays |= other.delays;
  }

  /** Gives another table a row for each number in a column that it lacks, labelled by its name. */
  public Frame unfoldInto(Frame tidy, String values, BiConsumer<String, TableRow> label) {
    for (String column : numbers()) {
      for (TableRow row : tidy.has(column) ? List.<TableRow>of() : filled(rows, column)) {
        label.accept(column, tidy.add(row).set(values, row.get(column)));
      }
    }
    return tidy;
  }

  /** The same table with these of its rows, which the two then share. */
  Frame take(List<TableRow> some) {
    try {
      Frame kept = (Frame) super.clone();
      kept.rows = some;
      return kept;
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** One region or group, which remembers the dates of the whole. */
  public Frame part(List<TableRow> some) {
    Frame part = take(some);
    part.file = file();
    return part;
  }

  /** The rows of some dates, to which the whole that a part remembers is cut too. */
  Frame during(Predicate<TableRow> dates) {
    Frame kept = where(dates);
    kept.file = file == null ? null : file.where(dates);
    return kept;
  }

  public Frame asOwn() {
    own = true;
    return this;
  }

  Frame file() {
    return file == null ? this : file;
  }

  public Frame where(Predicate<TableRow> keep) {
    return take(rows(keep));
  }

  /** Sorts the rows by those of the columns that it has, and refuses two rows alike in all. */
  public Frame sortedBy(String... key) {
    List<String> by = Stream.of(key).filter(this::has).toList();
    Comparator<TableRow> order = order(by.toArray(String[]::new));
    List<TableRow> sorted = rows.stream().sorted(order).toList();
    for (int r = 1; r < size() && !by.isEmpty(); r++) {
      TableRow row = sorted.get(r);
      if (order.compare(sorted.get(r - 1), row) == 0) {
        String which = Text.few(by.stream().map(c -> c + " " + row.text(c)).toList(), 6);
        throw InputException.of(
            "%s: a second row for %s (the first is %s). Remove one, or add them up if both count.",
            row, which, sorted.get(r - 1));
      }
    }
    return take(sorted);
  }

  static Comparator<TableRow> order(String... columns) {
    return (one, other) -> {
      int order = 0;
      for (int c = 0; c < columns.length && order == 0; c++) {
        order = compare(one.get(columns[c]), other.get(columns[c]));
      }
      return order;
    };
  }

  /** Empty cells come last. */
  @SuppressWarnings("unchecked") // the cells of a column are of one type, which is comparable
  private static int compare(@Nullable Object a, @Nullable Object b) {
    return a == null || b == null
        ? Boolean.compare(a == null, b == null)
        : ((Comparable<Object>) a).compareTo(b);
  }

  public int size() {
    return rows.size();
  }

  public boolean has(String name) {
    return columns.containsKey(name);
  }

  public int width() {
    return columns.size();
  }

  /** The position of a column in each row, or -1. */
  public int position(String name) {
    Column column = columns.get(name);
    return column == null ? -1 : column.position;
  }

  public List<String> names() {
    return List.copyOf(columns.keySet());
  }

  /** The names of the columns that hold numbers. */
  public List<String> numbers() {
    return names().stream().filter(name -> column(name).field.numeric()).toList();
  }

  public Column column(String name) {
    Column column = columns.get(name);
    if (column == null) {
      throw InputException.unknown("column", name, names()).at(rows.get(0).file());
    }
    return column;
  }

  public List<TableRow> rows() {
    return Collections.unmodifiableList(rows);
  }

  public List<TableRow> rows(Predicate<TableRow> which) {
    return rows().stream().filter(which).toList();
  }

  /** Those of some rows that have a value in a column. */
  public static List<TableRow> filled(List<TableRow> rows, String column) {
    return rows.stream().filter(row -> row.has(column)).toList();
  }

  public List<TableRow> filled(String column) {
    return filled(rows, column);
  }

  /** The rows that have a value in a column, which must not be empty. */
  public List<TableRow> filled(String column, Account account) {
    List<TableRow> rows = filled(column);
    if (rows.isEmpty()) {
      throw account.fault("The column %s is empty. Fill it in, or choose another.", column);
    }
    return rows;
  }

  /** The rows in which a part is more than its whole. */
  public List<TableRow> exceeding(String part, String whole) {
    return rows(row -> row.has(part) && row.has(whole) && row.number(part) > row.number(whole));
  }

  /** The change in a column from the row before, for all rows but the first of each group. */
  public Map<TableRow, Double> changes(String column, String... by) {
    var changes = new LinkedHashMap<TableRow, Double>();
    for (List<TableRow> group : groups(by)) {
      List<TableRow> rows = filled(group, column);
      for (int t = 1; t < rows.size(); t++) {
        changes.put(rows.get(t), rows.get(t).number(column) - rows.get(t - 1).number(column));
      }
    }
    return changes;
  }

  /** The rows whose change is a fall. */
  public static List<TableRow> falls(Map<TableRow, Double> changes) {
    return changes.keySet().stream().filter(row -> changes.getOrDefault(row, 0.0) < -1e-9).toList();
  }

  /** The texts that a row has in some columns. */
  static String label(TableRow row, String... columns) {
    return String.join(", ", Stream.of(columns).filter(row::has).map(row::text).toList());
  }

  /** The column that dates the rows. */
  String time() {
    return has("date") ? "date" : "week_start";
  }

  /** The different dates in a column. */
  public NavigableSet<LocalDate> dates(String column) {
    return new TreeSet<>(filled(column).stream().map(row -> row.date(column)).toList());
  }

  /** The last day of a row's day or week. */
  LocalDate end(TableRow row) {
    return has("date") ? periodEnd.apply(row.date("date")) : row.date("week_start").plusDays(6);
  }

  NavigableSet<LocalDate> ends(List<TableRow> some) {
    return new TreeSet<>(some.stream().map(this::end).toList());
  }

  boolean isRate(String column) {
    return own && !additive(column) && Headings.isRate(column(column).heading);
  }

  /** Whether a column says how things stand on a date, as beds do, and counts no events. */
  boolean isLevel(String column) {
    return column.matches(".*occupancy|temperature")
        || Headings.isBeds(column)
        || (!additive(column) && !isRate(column));
  }

  boolean additive(String column) {
    return column(column).field.additive();
  }

  public static double total(List<TableRow> rows, String column) {
    return filled(rows, column).stream().mapToDouble(row -> row.number(column)).sum();
  }

  public double total(String column) {
    return total(rows, column);
  }

  /** The rows that are alike in those of the columns that the table has, group by group. */
  public Collection<List<TableRow>> groups(String... by) {
    var groups = new LinkedHashMap<List<@Nullable Object>, List<TableRow>>();
    for (TableRow row : rows) {
      var key = new ArrayList<@Nullable Object>(by.length);
      for (String column : by) {
        key.add(row.get(column));
      }
      groups.computeIfAbsent(key, k -> new ArrayList<>()).add(row);
    }
    return groups.values();
  }

  /** The different values of a column, as text and sorted. */
  public List<String> distinct(String name) {
    column(name);
    var values = filled(rows, name).stream().map(row -> row.get(name));
    return values.distinct().map(Cells::text).sorted().toList();
  }
}
