package org.wardcast.data;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeBand;
import org.wardcast.core.InputException;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A typed table under construction, whose rows remember their file and line. */
final class Frame {
  /** A column. Dates are epoch days, texts and age bands positions in a list, and NaN is empty. */
  static final class Values {
    final Field field;
    final String heading;
    double[] values = new double[16];
    final List<Object> labels = new ArrayList<>();
    private final Map<Object, Integer> codes = new HashMap<>();

    Values(Field field, String heading) {
      this.field = field;
      this.heading = heading;
    }

    int code(Object label) {
      Integer code = codes.get(label);
      if (code == null) {
        code = labels.size();
        codes.put(label, code);
        labels.add(label);
      }
      return code;
    }

    void set(int row, @Nullable Object value) {
      if (value instanceof Number number) {
        values[row] = number.doubleValue();
      } else if (value instanceof LocalDate date) {
        values[row] = (double) date.toEpochDay();
      } else if (value instanceof Boolean yes) {
        values[row] = yes ? 1 : 0;
      } else {
        values[row] = value == null ? Double.NaN : code(value);
      }
    }

    @Nullable Object get(int row) {
      double value = values[row];
      if (Double.isNaN(value)) {
        return null;
      }
      return switch (field.type) {
        case NUMBER, COUNT -> value;
        case DATE -> LocalDate.ofEpochDay((long) value);
        case YES_NO -> value != 0;
        case TEXT, AGE_BAND -> labels.get((int) value);
      };
    }

    int compare(int a, int b) {
      int order = Double.compare(values[a], values[b]);
      if (order == 0 || labels.isEmpty() || Double.isNaN(values[a] + values[b])) {
        return order;
      }
      return get(a) instanceof AgeBand x && get(b) instanceof AgeBand y
          ? x.compareTo(y)
          : String.valueOf(get(a)).compareTo(String.valueOf(get(b)));
    }
  }

  private final Map<String, Values> byName = new LinkedHashMap<>();
  private final List<Values> columns = new ArrayList<>();
  private String[] files = new String[16];
  private int[] lines = new int[16];
  private int size;

  /** Whether counts are what each report added, not all that it knew. */
  boolean increments;

  /** Whether these are lists of cases of which each holds all that was known on its date. */
  boolean snapshots;

  /** Whether counts were made from a list of cases, so that a day without a row had none. */
  boolean tallied;

  /** The headings of the columns in the file that were not read. */
  List<String> unused = List.of();

  static Frame of(Field... fields) {
    var frame = new Frame();
    for (Field field : fields) {
      frame.addColumn(field, field.name);
    }
    return frame;
  }

  /** Adds an empty column. */
  Values addColumn(Field field, String heading) {
    var column = new Values(field, heading);
    column.values = new double[lines.length];
    Arrays.fill(column.values, Double.NaN);
    if (byName.put(field.name, column) != null) {
      throw InputException.of("Two columns are called %s. Rename or remove one.", heading);
    }
    columns.add(column);
    return column;
  }

  void removeColumn(String name) {
    columns.remove(byName.remove(name));
  }

  /** Adds a row whose cells are still to be set, and gives its position. */
  int addRow(String file, int line) {
    if ((long) size * (columns.size() + 1) > Limits.CELLS) {
      throw Limits.past(Limits.CELLS, "cells to keep").at(file);
    }
    if (size == lines.length) {
      lines = Arrays.copyOf(lines, 2 * size);
      files = Arrays.copyOf(files, 2 * size);
      for (Values column : columns) {
        column.values = Arrays.copyOf(column.values, 2 * size);
        Arrays.fill(column.values, size, 2 * size, Double.NaN);
      }
    }
    files[size] = file;
    lines[size] = line;
    return size++;
  }

  /** Adds a row that stems from a row of another frame. */
  void add(Frame from, TableRow origin, @Nullable Object... cells) {
    int row = addRow(from.files[origin.index], origin.line());
    for (int c = 0; c < cells.length; c++) {
      columns.get(c).set(row, cells[c]);
    }
  }

  /** Adds rows of another frame, with any columns that this one lacks. */
  Frame append(Frame other, List<TableRow> rows) {
    var targets =
        other.columns.stream()
            .map(c -> has(c.field.name) ? column(c.field.name) : addColumn(c.field, c.heading))
            .toArray(Values[]::new);
    for (TableRow origin : rows) {
      int row = addRow(other.files[origin.index], origin.line());
      for (int c = 0; c < targets.length; c++) {
        targets[c].set(row, other.columns.get(c).get(origin.index));
      }
    }
    return this;
  }

  Frame where(Predicate<TableRow> keep) {
    Frame kept = new Frame().append(this, rows().stream().filter(keep).toList());
    kept.increments = increments;
    kept.tallied = tallied;
    return kept;
  }

  /** Sorts the rows by those of the columns that it has, and refuses two rows alike in all. */
  void sortBy(List<String> key) {
    Values[] by = key.stream().filter(this::has).map(this::column).toArray(Values[]::new);
    if (by.length == 0) {
      return;
    }
    Comparator<Integer> order =
        (a, b) -> {
          int result = 0;
          for (int c = 0; c < by.length && result == 0; c++) {
            result = by[c].compare(a, b);
          }
          return result;
        };
    Integer[] rows = new Integer[size];
    Arrays.setAll(rows, row -> row);
    Arrays.sort(rows, order);
    for (int r = 1; r < size; r++) {
      if (order.compare(rows[r - 1], rows[r]) == 0) {
        int row = rows[r];
        throw InputException.of(
            "%s: a second row for %s (the first is %s). Remove one, or add them up if both count.",
            place(row),
            Account.few(
                Stream.of(by).map(c -> c.field.name + " " + Csv.text(c.get(row))).toList(), 6),
            place(rows[r - 1]));
      }
    }
    for (Values column : columns) {
      double[] old = column.values.clone();
      for (int r = 0; r < size; r++) {
        column.values[r] = old[rows[r]];
      }
    }
    int[] oldLines = lines.clone();
    String[] oldFiles = files.clone();
    for (int r = 0; r < size; r++) {
      lines[r] = oldLines[rows[r]];
      files[r] = oldFiles[rows[r]];
    }
  }

  int size() {
    return size;
  }

  boolean has(String name) {
    return byName.containsKey(name);
  }

  List<String> names() {
    return List.copyOf(byName.keySet());
  }

  /** The names of the columns that hold numbers. */
  List<String> numbers() {
    return columns.stream().filter(c -> c.field.numeric()).map(c -> c.field.name).toList();
  }

  Values column(String name) {
    Values column = byName.get(name);
    if (column == null) {
      throw InputException.unknown("column", name, names()).at(size == 0 ? "table" : files[0]);
    }
    return column;
  }

  List<TableRow> rows() {
    return IntStream.range(0, size).mapToObj(row -> new TableRow(this, row)).toList();
  }

  /** The rows that are alike in those of the columns that the table has, group by group. */
  Collection<List<TableRow>> groups(String... by) {
    var present = Stream.of(by).filter(this::has).map(this::column).toList();
    var groups = new LinkedHashMap<List<Double>, List<TableRow>>();
    for (TableRow row : rows()) {
      var key = present.stream().map(column -> column.values[row.index]).toList();
      groups.computeIfAbsent(key, k -> new ArrayList<>()).add(row);
    }
    return groups.values();
  }

  /** The different values of a column, as text and sorted. */
  List<String> distinct(String name) {
    return groups(name).stream()
        .map(rows -> rows.get(0))
        .filter(row -> row.has(name))
        .map(row -> row.text(name))
        .sorted()
        .toList();
  }

  int line(int row) {
    return lines[row];
  }

  String place(int row) {
    return files[row] + ", line " + lines[row];
  }

  static InputException fault(String place, String heading, String value, String whatToDo) {
    return InputException.of(
        "%s: %s is %s. %s",
        place,
        Account.brief(heading),
        value.isEmpty() ? "empty" : '"' + Account.brief(value) + '"',
        whatToDo);
  }

  Table table(String title) {
    Table table = Table.create(title);
    for (Values from : columns) {
      String name = from.field.name;
      Column<?> column =
          switch (from.field.type) {
            case NUMBER, COUNT -> DoubleColumn.create(name);
            case DATE -> DateColumn.create(name);
            case YES_NO -> BooleanColumn.create(name);
            case TEXT, AGE_BAND -> StringColumn.create(name);
          };
      for (int row = 0; row < size; row++) {
        Object value = from.get(row);
        if (value == null) {
          column.appendMissing();
        } else {
          column.appendObj(value instanceof AgeBand ? value.toString() : value);
        }
      }
      table.addColumns(column);
    }
    return table;
  }
}
