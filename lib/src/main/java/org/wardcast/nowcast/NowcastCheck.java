package org.wardcast.nowcast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * How good nowcasts would have been: each is made from the reports up to its date, and compared
 * with what was known in the end, beside the uncorrected count and simple delay factors.
 */
public final class NowcastCheck implements Result {
  private static final int LAST_DAYS = 3;
  private static final int SETTLED_AFTER = 14;
  private static final int FACTOR_DAYS = 28;

  private record Case(
      LocalDate date,
      int daysBack,
      double truth,
      double reported,
      double byFactor,
      double[] quantiles) {
    Estimate nowcast() {
      return new RtDay(quantiles, 0).estimate();
    }
  }

  private final List<Case> cases;

  private NowcastCheck(List<Case> cases) {
    this.cases = cases;
  }

  /** The nowcasts of the last three days of each report between two dates, both included. */
  public static NowcastCheck of(ReportingTriangle triangle, String first, String last) {
    return of(triangle, Dates.parse(first), Dates.parse(last));
  }

  /** The nowcasts of the last three days of each report between two dates, both included. */
  public static NowcastCheck of(ReportingTriangle triangle, LocalDate first, LocalDate last) {
    var all = new Snapshots(triangle, -1, Set.of());
    List<LocalDate> dates =
        triangle.reportDates().stream()
            .filter(d -> !d.isBefore(first) && !d.isAfter(last))
            .toList();
    List<Case> cases =
        Work.map("Past nowcasts", dates.size(), i -> cases(all, triangle.asOf(dates.get(i))))
            .stream()
            .flatMap(List::stream)
            .toList();
    if (cases.isEmpty()) {
      throw InputException.of(
          "No report from %s to %s has last days whose counts have settled since. Choose earlier dates; the reports run from %s to %s.",
          first, last, triangle.reportDates().get(0), triangle.lastReport());
    }
    return new NowcastCheck(cases);
  }

  private static List<Case> cases(Snapshots all, ReportingTriangle then) {
    Nowcast nowcast = Nowcast.of(then);
    var past = new Snapshots(then, -1, Set.of());
    var cases = new ArrayList<Case>();
    double byFactor = 0;
    for (int t = Math.max(past.offset, past.age.length - SETTLED_AFTER); t < past.age.length; t++) {
      LocalDate date = then.start().plusDays(t);
      double share = share(past, past.age[t]);
      byFactor = share < 0.05 ? byFactor : past.count[t] / share; // else the day before stands in
      int back = past.age.length - 1 - t;
      if (back < LAST_DAYS && settled(all, t)) {
        cases.add(
            new Case(
                date, back, all.count[t], past.count[t], byFactor, nowcast.quantiles().at(date)));
      }
    }
    return cases;
  }

  private static boolean settled(Snapshots data, int day) {
    return data.age[day] >= Math.min(data.maxDelay, SETTLED_AFTER);
  }

  /** The share known at an age, over the last four weeks' worth of settled days; 1 if none. */
  private static double share(Snapshots data, int age) {
    double early = 0;
    double late = 0;
    for (int t = data.age.length - 1, used = 0; t >= 0 && used < FACTOR_DAYS; t--) {
      LocalDate date = data.triangle.start().plusDays(t);
      OptionalDouble known = data.triangle.known(date, date.plusDays(age));
      if (known.isPresent() && settled(data, t)) {
        early += known.getAsDouble();
        late += data.count[t];
        used++;
      }
    }
    return late > 0 ? early / late : 1;
  }

  private static double mean(List<Case> cases, java.util.function.ToDoubleFunction<Case> measure) {
    return cases.stream().mapToDouble(measure).average().orElseThrow();
  }

  @Override
  public String summary() {
    return Text.format(
        "Over %d nowcasts of a report's last three days, the mean error was %s, against %s with simple delay factors and %s uncorrected. The 95%% interval held the final count %s of the time.",
        cases.size(),
        Text.number(mean(cases, c -> Math.abs(c.nowcast().value() - c.truth())), 3),
        Text.number(mean(cases, c -> Math.abs(c.byFactor() - c.truth())), 3),
        Text.number(mean(cases, c -> Math.abs(c.reported() - c.truth())), 3),
        Text.percent(mean(cases, c -> c.nowcast().covers(c.truth()) ? 1 : 0)));
  }

  @Override
  public Table table() {
    var rows =
        Tables.named(
            "Mean absolute error and coverage",
            "days_before_last",
            "nowcasts",
            "mean_count",
            "error_uncorrected",
            "error_factors",
            "error_nowcast",
            "coverage50_pct",
            "coverage95_pct",
            "interval_score");
    cases.stream()
        .collect(Collectors.groupingBy(Case::daysBack, TreeMap::new, Collectors.toList()))
        .forEach(
            (back, some) ->
                rows.add(
                    back,
                    some.size(),
                    mean(some, Case::truth),
                    mean(some, c -> Math.abs(c.reported() - c.truth())),
                    mean(some, c -> Math.abs(c.byFactor() - c.truth())),
                    mean(some, c -> Math.abs(c.nowcast().value() - c.truth())),
                    mean(
                        some,
                        c ->
                            c.quantiles()[6] <= c.truth() && c.truth() <= c.quantiles()[16]
                                ? 100
                                : 0),
                    mean(some, c -> c.nowcast().covers(c.truth()) ? 100 : 0),
                    mean(some, c -> RtStudyScores.intervalScore(c.nowcast(), c.truth()))));
    return rows.build();
  }

  @Override
  public Figure chart() {
    int back = cases.stream().mapToInt(Case::daysBack).min().orElseThrow();
    List<Case> last = cases.stream().filter(c -> c.daysBack() == back).toList();
    double[] x = last.stream().mapToDouble(c -> (double) c.date().toEpochDay()).toArray();
    return Figure.overTime("Each report's last day: nowcast and final count", "count per day")
        .band(
            "nowcast",
            x,
            last.stream().mapToDouble(c -> c.nowcast().lower()).toArray(),
            last.stream().mapToDouble(c -> c.nowcast().upper()).toArray())
        .line("nowcast", x, last.stream().mapToDouble(c -> c.nowcast().value()).toArray())
        .points("final count", x, last.stream().mapToDouble(Case::truth).toArray())
        .line("reported then", x, last.stream().mapToDouble(Case::reported).toArray());
  }

  @Override
  public List<String> notes() {
    return List.of(
        "Only days are scored that were reported on again after two weeks, or after the longest delay.",
        "A delay factor divides the count by the share that was known at the same age on the last 28 settled days. Where that is below 5%, the day before stands in.",
        "Intervals include their ends, so with small counts they hold the truth more often than they say.");
  }

  @Override
  public String toString() {
    return summary();
  }
}
