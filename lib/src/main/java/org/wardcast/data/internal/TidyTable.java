package org.wardcast.data.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeBand;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.layouts.Headings;
import tech.tablesaw.api.ColumnType;
import tech.tablesaw.api.Table;

/**
 * The tidy table as users get it. Their programs take its columns by name, so its names and shape
 * stay as they are when more headings come to be understood.
 */
public final class TidyTable {
  private TidyTable() {}

  /**
   * Lets columns of numbers keep their heading, unless it is a standard one or the user named it.
   */
  public static Frame keepHeadings(Frame frame, Account account) {
    for (String column : frame.numbers()) {
      String heading = frame.column(column).heading();
      boolean named =
          account.namedColumns().stream()
              .map(account::heading)
              .map(Field::key)
              .anyMatch(Field.key(heading)::equals);
      if (!named && !Headings.isStandard(heading) && !frame.has(Field.tidy(heading))) {
        frame.showAs(column, Field.tidy(heading));
      }
    }
    return frame;
  }

  /** The band whose counts the file has in a column of this name. */
  public static Optional<String> ageOf(Frame frame, String column) {
    return Optional.ofNullable(frame.ageColumns.get(Field.tidy(column)));
  }

  /** The rows without those that are totals of others. */
  public static Frame of(Frame frame) {
    Frame parts = Totals.split(frame, "region", "age_group", "sex");
    if (!frame.ageColumns.isEmpty()) {
      return withAgeColumns(frame, parts);
    } else if (frame.names().stream().allMatch(name -> frame.column(name).shown().equals(name))) {
      return parts;
    }
    Frame shown = Frame.of();
    for (String name : frame.names()) {
      Frame.Column column = frame.column(name);
      shown.addColumn(column.field().named(column.shown()), column.heading());
    }
    for (TableRow row : parts.rows()) {
      TableRow copy = shown.add(row);
      frame.numbers().forEach(name -> copy.set(frame.column(name).shown(), row.get(name)));
    }
    return shown;
  }

  private static Frame withAgeColumns(Frame frame, Frame parts) {
    String counts = frame.numbers().get(0);
    var key = new ArrayList<>(frame.names());
    key.removeAll(List.of("age_group", counts));
    Frame shown = Frame.of();
    key.forEach(name -> shown.addColumn(frame.column(name).field(), name));
    frame.ageColumns.keySet().forEach(name -> shown.addColumn(Field.amount(name), name));
    var kept = new HashSet<>(parts.rows());
    for (var rows : frame.groups(key.toArray(String[]::new))) {
      if (rows.stream().anyMatch(kept::contains)) {
        var byBand = new HashMap<String, @Nullable Object>();
        rows.forEach(row -> byBand.put(row.text("age_group"), row.get(counts)));
        TableRow wide = shown.add(rows.get(0));
        frame.ageColumns.forEach((name, band) -> wide.set(name, byBand.get(band)));
      }
    }
    return shown;
  }

  public static Table table(Frame all, String title) {
    Frame frame = of(all);
    Table table = Table.create(title);
    for (String name : frame.names()) {
      ColumnType type =
          switch (frame.column(name).field().type()) {
            case NUMBER, COUNT -> ColumnType.DOUBLE;
            case DATE -> ColumnType.LOCAL_DATE;
            case YES_NO -> ColumnType.BOOLEAN;
            case TEXT, AGE_BAND -> ColumnType.STRING;
          };
      var column = type.create(name);
      for (TableRow row : frame.rows()) {
        Object value = row.get(name);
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
