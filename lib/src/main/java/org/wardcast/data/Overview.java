package org.wardcast.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.view.Figure;

/** A first look at any table, in words and as a chart. */
final class Overview {
  private static final int MOST_LINES = 10;

  private Overview() {}

  static String words(Frame frame) {
    var words = new StringBuilder(Text.format("%,d rows", frame.size()));
    dateColumn(frame)
        .map(frame::distinct)
        .filter(dates -> !dates.isEmpty())
        .ifPresent(
            dates -> words.append(" from " + dates.get(0) + " to " + dates.get(dates.size() - 1)));
    words.append(" with ").append(Account.few(frame.names(), 12)).append('.');
    boolean repeated = Reports.revised(frame) && !frame.increments;
    var totals =
        frame.numbers().stream()
            .filter(
                c ->
                    frame.column(c).field.additive()
                        && c.matches(".*(admissions|tests)|count|cases|infections|population"))
            .map(c -> c + " " + Text.number(Checks.total(frame, c)))
            .toList();
    if (!totals.isEmpty()
        && !repeated
        && !(frame.has("year") && frame.distinct("year").size() > 1)) {
      words.append(" Totals: ").append(String.join("; ", totals)).append('.');
    }
    return words.toString();
  }

  private static Optional<String> dateColumn(Frame frame) {
    return frame.names().stream()
        .filter(name -> frame.column(name).field.type == Field.Type.DATE)
        .findFirst();
  }

  static Figure chart(Frame frame, Account account) {
    try {
      if (Daily.fits(frame)) {
        String column = Daily.mainOrAll(frame, account).get(0);
        return Reports.revised(frame)
            ? Figure.of(Reports.triangle(frame, column, account))
            : Figure.of(Daily.of(frame, column, account));
      } else if (frame.has("contact_age_group")) {
        return matrix(frame, account);
      }
    } catch (InputException e) {
      return asRead(frame); // the notes say why; the rows as they are show it
    }
    return asRead(frame);
  }

  private static Figure matrix(Frame frame, Account account) {
    AgeGroups groups = Ages.groups(frame, "age_group", account);
    String column = frame.has("rate") ? "rate" : "contacts";
    List<TableRow> rows = frame.groups("regime", "setting", "sample").iterator().next();
    double[][] values = new double[groups.size()][groups.size()];
    for (TableRow row : rows) {
      values[groups.indexOf(row.ageBand("age_group"))][
              groups.indexOf(row.ageBand("contact_age_group"))] =
          row.number(column);
    }
    String which = label(rows.get(0), "regime", "setting");
    return Figure.heatMap(
        "contacts" + (which.isEmpty() ? "" : ": " + which),
        "age of the person",
        "age of the contact",
        groups.labels(),
        values);
  }

  private static String label(TableRow row, String... columns) {
    return Stream.of(columns).filter(row::has).map(row::text).collect(Collectors.joining(", "));
  }

  private static Figure asRead(Frame frame) {
    var numbers =
        frame.numbers().stream()
            .filter(
                name ->
                    !name.matches(
                        "year|round|dose|period|lag|sample|delay_days|days_before_analysis|beta_group.*"))
            .toList();
    String y = numbers.isEmpty() ? "rows" : numbers.get(0);
    String name = y.replace('_', ' ').replace("icu", "ICU");
    Optional<String> date = dateColumn(frame);
    Optional<String> x =
        date.or(
            () ->
                Stream.of("lag", "delay_days", "days_before_analysis", "year")
                    .filter(
                        c -> frame.has(c) && !frame.has("vaccine") && frame.groups(c).size() > 1)
                    .findFirst());
    boolean sum = numbers.isEmpty() || frame.column(y).field.additive();
    if (x.isEmpty()) {
      String by =
          frame.has("age_group")
              ? "age_group"
              : frame.names().stream()
                  .filter(c -> frame.groups(c).size() <= 30)
                  .findFirst()
                  .orElse(frame.names().get(0));
      var groups = frame.groups(by).stream().limit(120).toList();
      return Figure.byCategory(
              (sum || groups.size() == frame.size() ? "" : "mean ")
                  + name
                  + " by "
                  + by.replace('_', ' '),
              by.replace('_', ' '),
              name,
              groups.stream()
                  .map(rows -> rows.get(0).has(by) ? rows.get(0).text(by) : "unknown")
                  .toList())
          .bars(name, groups.stream().mapToDouble(rows -> height(rows, y, sum)).toArray());
    }
    Figure figure =
        date.isPresent()
            ? Figure.overTime(name, name)
            : Figure.xy(name, x.get().replace('_', ' '), name);
    // Counts add up within a line; other numbers get a line for each group, the highest first.
    String[] by =
        sum
            ? new String[] {"variant", "report_date"}
            : new String[] {"variant", "delay", "vaccine", "dose", "region", "age_group"};
    var lines =
        frame.groups(by).stream()
            .sorted(Comparator.comparingDouble(rows -> -height(rows, y, true)))
            .limit(MOST_LINES)
            .toList();
    for (List<TableRow> rows : lines) {
      var points = new TreeMap<Double, List<TableRow>>();
      rows.stream()
          .filter(row -> row.has(x.get()) && (numbers.isEmpty() || row.has(y)))
          .forEach(
              row -> points.computeIfAbsent(row.number(x.get()), k -> new ArrayList<>()).add(row));
      double[] xs = points.keySet().stream().mapToDouble(k -> k).toArray();
      double[] ys = points.values().stream().mapToDouble(at -> height(at, y, sum)).toArray();
      if (xs.length > 0) {
        figure =
            lines.size() == 1
                ? figure.points(name, xs, ys)
                : figure.line(label(rows.get(0), by), xs, ys);
      }
    }
    return figure;
  }

  private static double height(List<TableRow> rows, String column, boolean sum) {
    var values =
        rows.stream()
            .filter(row -> row.has(column))
            .mapToDouble(row -> row.number(column))
            .summaryStatistics();
    return column.equals("rows") ? rows.size() : sum ? values.getSum() : values.getAverage();
  }
}
