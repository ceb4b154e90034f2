package org.wardcast.nowcast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.core.internal.Period;
import org.wardcast.numerics.Score;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * How good nowcasts would have been: each is made from the reports up to its date, and compared
 * with what was known in the end, beside the uncorrected count and simple delay factors.
 */
public final class NowcastCheck extends AbstractResult {
  private static final int LAST_DAYS = 3;
  private static final int SETTLED_AFTER = 14;
  private static final int FACTOR_DAYS = 28;

  private record Case(
      LocalDate date, int daysBack, double reported, double byFactor, Score nowcast) {
    double truth() {
      return nowcast.observed();
    }

    double errorUncorrected() {
      return Math.abs(reported - truth());
    }

    double errorOfFactor() {
      return Math.abs(byFactor - truth());
    }
  }

  private final List<Case> cases;

  /** "day" or "week". */
  private final String unit;

  private NowcastCheck(List<Case> cases, String unit) {
    this.cases = cases;
    this.unit = unit;
  }

  /** The nowcasts of the last three days of each report between two dates, both included. */
  public static NowcastCheck of(ReportingTriangle triangle, String first, String last) {
    return of(triangle, Dates.parse(first), Dates.parse(last));
  }

  /** The nowcasts of the last three days of each report between two dates, both included. */
  public static NowcastCheck of(ReportingTriangle triangle, LocalDate first, LocalDate last) {
    List<LocalDate> dates =
        triangle.reportDates().stream()
            .filter(d -> !d.isBefore(first) && !d.isAfter(last))
            .toList();
    List<Case> cases =
        Work.map("Past nowcasts", dates.size(), i -> cases(triangle, dates.get(i))).stream()
            .flatMap(List::stream)
            .toList();
    if (cases.isEmpty()) {
      throw InputException.of(
          "No report from %s to %s has last days whose counts have settled since. Choose earlier dates; the reports run from %s to %s.",
          first, last, triangle.reportDates().get(0), triangle.lastReport());
    }
    return new NowcastCheck(cases, Period.ofDays(triangle.periodDays()).word());
  }

  private static List<Case> cases(ReportingTriangle triangle, LocalDate report) {
    ReportingTriangle then = triangle.asOf(report);
    Nowcast nowcast = Nowcast.of(then);
    Observations past = nowcast.observations();
    int settling = Math.min(nowcast.delay().maxDays(), SETTLED_AFTER * past.periodDays());
    double[] counts = past.counts();
    var cases = new ArrayList<Case>();
    double byFactor = 0;
    for (int t = Math.max(0, counts.length - SETTLED_AFTER); t < counts.length; t++) {
      LocalDate date = past.date(t);
      double share = share(then, Dates.between(date, report), settling);
      byFactor = share < 0.05 ? byFactor : counts[t] / share; // else the day before stands in
      int back = counts.length - 1 - t;
      double truth = settled(triangle, date, settling);
      if (back < LAST_DAYS && truth >= 0) {
        Score score = Score.of(nowcast.quantiles().at(date), truth);
        cases.add(new Case(date, back, counts[t], byFactor, score));
      }
    }
    return cases;
  }

  /** The latest count of a date, if that was reported at least so many days later; else NaN. */
  private static double settled(ReportingTriangle triangle, LocalDate date, int days) {
    List<LocalDate> reports = triangle.reportDates();
    for (int r = reports.size() - 1; r >= 0 && Dates.between(date, reports.get(r)) >= days; r--) {
      OptionalDouble count = triangle.known(date, reports.get(r));
      if (count.isPresent()) {
        return count.getAsDouble();
      }
    }
    return Double.NaN;
  }

  /** The share known at an age in days, over the last 28 settled periods; 1 if there are none. */
  private static double share(ReportingTriangle then, int age, int settling) {
    Observations known = then.observationsOn(then.lastReport());
    double early = 0;
    double late = 0;
    for (int t = known.size() - 1, used = 0; t >= 0 && used < FACTOR_DAYS; t--) {
      OptionalDouble first = then.known(known.date(t), known.date(t).plusDays(age));
      double last = first.isPresent() ? settled(then, known.date(t), settling) : Double.NaN;
      if (last >= 0) {
        early += first.getAsDouble();
        late += last;
        used++;
      }
    }
    return late > 0 ? early / late : 1;
  }

  @Override
  public String summary() {
    return Text.format(
        "Over %d nowcasts of a report's last three %ss, the mean error was %s, against %s with simple delay factors and %s uncorrected. The 95%% interval held the final count %s of the time.",
        cases.size(),
        unit,
        Text.number(Score.mean(cases, c -> c.nowcast().error()), 3),
        Text.number(Score.mean(cases, Case::errorOfFactor), 3),
        Text.number(Score.mean(cases, Case::errorUncorrected), 3),
        Text.percent(Score.mean(cases, c -> c.nowcast().covered(95))));
  }

  @Override
  public Table table() {
    var byDay =
        cases.stream()
            .collect(Collectors.groupingBy(Case::daysBack, TreeMap::new, Collectors.toList()));
    return Tables.over("Mean absolute error and coverage", byDay.values())
        .column(unit + "s_before_last", some -> some.get(0).daysBack())
        .column("nowcasts", List::size)
        .column("mean_count", some -> Score.mean(some, Case::truth))
        .column("error_uncorrected", some -> Score.mean(some, Case::errorUncorrected))
        .column("error_factors", some -> Score.mean(some, Case::errorOfFactor))
        .column("error_nowcast", some -> Score.mean(some, c -> c.nowcast().error()))
        .column("coverage50_pct", some -> Score.mean(some, c -> 100 * c.nowcast().covered(50)))
        .column("coverage95_pct", some -> Score.mean(some, c -> 100 * c.nowcast().covered(95)))
        .column("interval_score", some -> Score.mean(some, c -> c.nowcast().intervalScore(95)))
        .table();
  }

  @Override
  public Figure chart() {
    int back = cases.stream().mapToInt(Case::daysBack).min().orElseThrow();
    List<Case> last = cases.stream().filter(c -> c.daysBack() == back).toList();
    double[] x = Vectors.each(last, c -> (double) c.date().toEpochDay());
    double[] lower = Vectors.each(last, c -> c.nowcast().lower(95));
    double[] upper = Vectors.each(last, c -> c.nowcast().upper(95));
    return Figure.overTime(
            "Each report's last " + unit + ": nowcast and final count", "count per " + unit)
        .band("nowcast", x, lower, upper)
        .line("nowcast", x, Vectors.each(last, c -> c.nowcast().median()))
        .points("final count", x, Vectors.each(last, Case::truth))
        .line("reported then", x, Vectors.each(last, Case::reported));
  }

  @Override
  public List<Note> remarks() {
    return Stream.of(
            "Only %1$ss are scored that were reported on again after 14 %1$ss, or after the longest delay.",
            "A delay factor divides the count by the share that was known at the same age on the last 28 settled %1$ss. Where that is below 5%%, the %1$s before stands in.",
            "Intervals include their ends, so with small counts they hold the truth more often than they say.")
        .map(text -> Topic.METHOD.assumption(text, unit))
        .toList();
  }
}
