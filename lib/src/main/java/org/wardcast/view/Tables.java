package org.wardcast.view;

import java.time.LocalDate;
import java.util.ArrayList;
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

  /** A row for each date. */
  public static Table of(DailySeries series) {
    var rows = named(series.name(), "date", series.name());
    for (int t = 0; t < series.days(); t++) {
      rows.add(series.start().plusDays(t), series.get(t));
    }
    return rows.build();
  }

  /** A row for each date, a column for each age group. */
  public static Table of(AgeSeries byAge) {
    Table table = of(byAge.get(0).withName("value")).removeColumns(1).setName(byAge.get(0).name());
    for (String label : byAge.groups().labels()) {
      table.addColumns(DoubleColumn.create(label, byAge.get(label).values()));
    }
    return table;
  }

  /** A row for each reference date, with the count known 0 to 7 days later and the latest. */
  public static Table of(ReportingTriangle triangle) {
    DailySeries latest = triangle.latest();
    Table table = of(latest.withName("latest")).setName(triangle.name());
    for (int delay = 0; delay <= 7; delay++) {
      var column = DoubleColumn.create("delay_" + delay);
      for (LocalDate date : table.dateColumn(0)) {
        column.append(triangle.known(date, date.plusDays(delay)).orElse(Double.NaN));
      }
      table.insertColumn(delay + 1, column);
    }
    return table;
  }

  /** A row for each age group. */
  public static Table of(ByAge values) {
    return Table.create(
        values.name(),
        StringColumn.create("age_group", values.groups().labels()),
        DoubleColumn.create(values.name(), values.values()));
  }

  /** A row for each date, with the median and the 95% interval. */
  public static Table of(Quantiles quantiles) {
    var rows = named("Median and 95% interval", "date", "median", "lower95", "upper95");
    quantiles
        .start()
        .datesUntil(quantiles.end().plusDays(1))
        .forEach(d -> rows.add(d, quantiles.on(d)));
    return rows.build();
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
      Table table = Table.create(name);
      for (int c = 0; c < headings.size(); c++) {
        table.addColumns(column(c));
      }
      return table;
    }

    private Column<?> column(int c) {
      String heading = headings.get(c);
      if (all(c, Integer.class)) {
        return fill(IntColumn.create(heading), c, Integer.class::cast);
      } else if (all(c, Number.class)) {
        return fill(DoubleColumn.create(heading), c, cell -> ((Number) cell).doubleValue());
      } else if (all(c, LocalDate.class)) {
        return fill(DateColumn.create(heading), c, LocalDate.class::cast);
      }
      return fill(StringColumn.create(heading), c, Object::toString);
    }

    private boolean all(int c, Class<?> type) {
      return rows.stream().allMatch(row -> row.get(c) == null || type.isInstance(row.get(c)));
    }

    private <T> Column<T> fill(Column<T> column, int c, Function<Object, T> value) {
      for (List<@Nullable Object> row : rows) {
        Object cell = row.get(c);
        if (cell == null) {
          column.appendMissing();
        } else {
          column.append(value.apply(cell));
        }
      }
      return column;
    }
  }
}
