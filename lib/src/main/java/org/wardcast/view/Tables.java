package org.wardcast.view;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Estimate;
import org.wardcast.core.Quantiles;
import org.wardcast.core.ReportingTriangle;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Tablesaw tables, from rows or from the core values. */
public final class Tables {
  private Tables() {}

  /** Starts a table; each column's type follows from its values. */
  public static Builder named(String name, String... headings) {
    return new Builder(name, List.of(headings));
  }

  /**
   * Starts a table with a row for each item, to be given column by column.
   *
   * @hidden
   */
  public static <T> Columns<T> over(String name, Collection<T> items) {
    return new Columns<>(Table.create(name), items);
  }

  /** A row for each date. */
  public static Table of(DailySeries series) {
    return series.table();
  }

  /** A row for each date, a column for each age group. */
  public static Table of(AgeSeries byAge) {
    return byAge.table();
  }

  /** A row for each day or week, with the count known 0 to 7 of them later and the latest. */
  public static Table of(ReportingTriangle triangle) {
    return triangle.table();
  }

  /** A row for each age group. */
  public static Table of(ByAge values) {
    return values.table();
  }

  /** A row for each date, with the median and the 95% interval. */
  public static Table of(Quantiles quantiles) {
    return quantiles.table();
  }

  /**
   * Collects the columns of a table.
   *
   * @hidden
   */
  public record Columns<T>(Table table, Collection<T> items) {
    /** Adds a column; null or NaN leaves a cell empty. */
    public Columns<T> column(String heading, Function<T, ? extends @Nullable Object> cell) {
      table.addColumns(Tables.column(heading, items.stream().map(cell).toList()));
      return this;
    }

    /** Adds an estimate, and its limits under {@code prefix} + lower95 and upper95. */
    public Columns<T> estimate(String heading, String prefix, Function<T, Estimate> cell) {
      new Columns<>(table, items.stream().map(cell).toList())
          .column(heading, Estimate::value)
          .column(prefix + "lower95", Estimate::lower)
          .column(prefix + "upper95", Estimate::upper);
      return this;
    }
  }

  /** Collects the rows of a table. */
  public static final class Builder {
    private final String name;
    private final List<String> headings;
    private final List<List<@Nullable Object>> rows = new ArrayList<>();

    private Builder(String name, List<String> headings) {
      this.name = name;
      this.headings = headings;
    }

    /** Adds a row. An {@link Estimate} fills three cells; null leaves a cell empty. */
    public Builder add(@Nullable Object... cells) {
      List<@Nullable Object> row = new ArrayList<>();
      for (Object cell : cells) {
        if (cell instanceof Estimate e) {
          row.addAll(List.of(e.value(), e.lower(), e.upper()));
        } else {
          row.add(cell);
        }
      }
      if (row.size() != headings.size()) {
        throw new IllegalArgumentException(row + " does not fit " + headings);
      }
      rows.add(row);
      return this;
    }

    /** The finished table. */
    public Table build() {
      var columns = over(name, rows);
      for (int c = 0; c < headings.size(); c++) {
        int position = c;
        columns.column(headings.get(c), row -> row.get(position));
      }
      return columns.table();
    }
  }

  static Column<?> column(String heading, List<?> cells) {
    if (all(cells, Integer.class)) {
      return fill(IntColumn.create(heading), cells, Integer.class::cast);
    } else if (all(cells, Number.class)) {
      return fill(DoubleColumn.create(heading), cells, cell -> ((Number) cell).doubleValue());
    } else if (all(cells, LocalDate.class)) {
      return fill(DateColumn.create(heading), cells, LocalDate.class::cast);
    }
    return fill(StringColumn.create(heading), cells, Object::toString);
  }

  private static boolean all(List<?> cells, Class<?> type) {
    return cells.stream().allMatch(cell -> cell == null || type.isInstance(cell));
  }

  private static <T> Column<T> fill(Column<T> column, List<?> cells, Function<Object, T> value) {
    for (Object cell : cells) {
      if (cell == null) {
        column.appendMissing();
      } else {
        column.append(value.apply(cell));
      }
    }
    return column;
  }
}
