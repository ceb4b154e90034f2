package org.wardcast.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.view.Figure;

/** A first look at any table, in words and as a chart. */
public final class Overview {
  private static final int MOST_LINES = 10;
  private static final String COUNTS = ".*(admissions|tests)|count|cases|infections|population";
  private static final String AXES = "lag|delay_days|days_before_analysis|year";
  private static final String LABELS = AXES + "|round|dose|period|sample|beta_group.*";

  private Overview() {}

  public static String words(Frame all, Account account) {
    Frame frame = TidyTable.of(all);
    var dates = dateColumn(frame).map(frame::distinct).orElse(List.of());
    String span =
        dates.isEmpty() ? "" : " from " + dates.get(0) + " to " + dates.get(dates.size() - 1);
    String words =
        Text.format("%,d rows%s with %s.", frame.size(), span, Text.few(frame.names(), 12));
    boolean repeated = Reports.revised(all) ? !all.increments : frame.groups("year").size() > 1;
    var totals =
        all.numbers().stream()
            .filter(c -> all.additive(c) && c.matches(COUNTS))
            .map(c -> c + " " + Text.number(Totals.split(all).total(c)))
            .toList();
    Observations weeks = periods(all, account).filter(Observations::isWeekly).orElse(null);
    if (weeks != null) {
      double total = Arrays.stream(weeks.counts()).filter(Double::isFinite).sum();
      String sum =
          all.isLevel(weeks.name()) || all.isRate(weeks.name())
              ? ""
              : " and total " + Text.number(total);
      return Text.format(
          "%s The series is weekly: %s has %,d weeks, which end from %s to %s%s.",
          words, weeks.name(), weeks.size(), weeks.date(0), weeks.end(), sum);
    }
    return totals.isEmpty() || repeated
        ? words
        : words + " Totals: " + String.join("; ", totals) + ".";
  }

  /** The main series, if there is one; otherwise the notes say why not. */
  private static Optional<Observations> periods(Frame frame, Account account) {
    try {
      return Counts.fits(frame)
          ? Optional.of(
              new Counts(frame, Columns.mainOrAll(frame, account).get(0), account).periods())
          : Optional.empty();
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  private static Optional<String> dateColumn(Frame frame) {
    return frame.names().stream()
        .filter(name -> frame.column(name).field().type() == Field.Type.DATE)
        .findFirst();
  }

  public static Figure chart(Frame frame, Account account) {
    Observations counts = periods(frame, account).orElse(null);
    try {
      if (counts != null
          && (counts.isWeekly() || Arrays.stream(counts.counts()).anyMatch(Double::isNaN))) {
        String name = Text.label(counts.name()) + (counts.isWeekly() ? " by week" : "");
        return Figure.overTime(name, name).points(name, counts);
      } else if (counts != null) {
        var view = new Counts(frame, counts.name(), account);
        return Reports.revised(frame) ? Figure.of(view.triangle()) : Figure.of(view.daily());
      }
      return frame.has("contact_age_group") ? matrix(frame, account) : asRead(Totals.split(frame));
    } catch (InputException e) {
      return asRead(Totals.split(frame)); // the notes say why; the rows as they are show it
    }
  }

  private static Figure matrix(Frame frame, Account account) {
    AgeGroups groups = Ages.groups(frame, "age_group", account);
    String column = frame.has("rate") ? "rate" : "contacts";
    List<TableRow> rows = frame.groups("regime", "setting", "sample").iterator().next();
    double[][] values = new double[groups.size()][groups.size()];
    for (TableRow row : rows) {
      int person = groups.indexOf(row.ageBand("age_group"));
      values[person][groups.indexOf(row.ageBand("contact_age_group"))] = row.number(column);
    }
    String which = Frame.label(rows.get(0), "regime", "setting");
    String title = "contacts" + (which.isEmpty() ? "" : ": " + which);
    return Figure.heatMap(
        title, "age of the person", "age of the contact", groups.labels(), values);
  }

  private static Figure asRead(Frame frame) {
    String y = frame.numbers().stream().filter(c -> !c.matches(LABELS)).findFirst().orElse("rows");
    var axes = frame.names().stream().filter(c -> c.matches(AXES) && !frame.has("vaccine"));
    return dateColumn(frame)
        .or(() -> axes.filter(c -> frame.groups(c).size() > 1).findFirst())
        .map(x -> lines(frame, x, y))
        .orElseGet(() -> bars(frame, y));
  }

  private static Figure bars(Frame frame, String y) {
    var few = frame.names().stream().filter(c -> frame.groups(c).size() <= 30);
    String by = frame.has("age_group") ? "age_group" : few.findFirst().orElse(frame.names().get(0));
    var groups = frame.groups(by).stream().limit(120).toList();
    var labels =
        groups.stream().map(rows -> rows.get(0).has(by) ? rows.get(0).text(by) : "unknown");
    String mean = isSummed(frame, y) || groups.size() == frame.size() ? "" : "mean ";
    return Figure.byCategory(
            mean + Text.label(y) + " by " + Text.label(by),
            Text.label(by),
            Text.label(y),
            labels.toList())
        .bars(Text.label(y), groups.stream().mapToDouble(rows -> height(frame, rows, y)).toArray());
  }

  private static Figure lines(Frame frame, String x, String y) {
    Figure figure =
        x.matches(AXES)
            ? Figure.xy(Text.label(y), Text.label(x), Text.label(y))
            : Figure.overTime(Text.label(y), Text.label(y));
    // Counts add up within a line; other numbers get a line for each group, the highest first.
    String[] by =
        isSummed(frame, y)
            ? new String[] {"variant", "report_date"}
            : new String[] {"variant", "delay", "vaccine", "dose", "region", "age_group"};
    var drawn = frame.where(row -> row.has(x) && (!frame.has(y) || row.has(y)));
    var lines = new ArrayList<>(drawn.groups(by));
    lines.sort(Comparator.comparingDouble(rows -> -height(frame, rows, y)));
    for (List<TableRow> rows : lines.subList(0, Math.min(MOST_LINES, lines.size()))) {
      var points = new TreeMap<>(rows.stream().collect(Collectors.groupingBy(r -> r.number(x))));
      double[] xs = points.keySet().stream().mapToDouble(k -> k).toArray();
      double[] ys = points.values().stream().mapToDouble(at -> height(frame, at, y)).toArray();
      String label = Frame.label(rows.get(0), by);
      figure =
          lines.size() == 1 ? figure.points(Text.label(y), xs, ys) : figure.line(label, xs, ys);
    }
    return figure;
  }

  private static boolean isSummed(Frame frame, String column) {
    return !frame.has(column) || frame.additive(column);
  }

  private static double height(Frame frame, List<TableRow> rows, String y) {
    var values = Frame.filled(rows, y).stream().mapToDouble(row -> row.number(y));
    return !frame.has(y)
        ? rows.size()
        : frame.additive(y) ? values.sum() : values.average().orElse(0);
  }
}
