package org.wardcast.nowcast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Period;
import org.wardcast.forecast.Series;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import tech.tablesaw.api.Table;

/**
 * What the counts of the last days will be once all reports are in. The reporting delay may differ
 * by weekday, drift and be erratic; reports may be missing, and counts may be revised downward.
 * Weekly totals are completed by their earlier revisions. Daily counts follow this model, whose
 * priors are in {@code NowcastPriors}.
 *
 * <p><b>State.</b> The final count of day t is Poisson with rate λ_t. That rate is gamma around
 * exp(x_t) times the factor of its weekday, where x is a local linear trend ({@code Trend}).
 *
 * <p><b>Observation.</b> Of the count of day t at age d, a share p(t, d) was not there a day
 * earlier: the hazard of the delay in reverse time (Lagakos, Barraj and De Gruttola, 1988; Lawless,
 * 1994). So the share that is in at age d is F = Π (1 − p) over the later ages, whatever the
 * epidemic does, and the count so far is Poisson with mean λ_t F. logit p is a mixed model ({@code
 * Revisions}). A second one gives the share K that will not be withdrawn.
 *
 * <p><b>Departures.</b> The last twelve days' reports may be disrupted ({@code Disruptions}), and
 * reporting may have begun late ({@code Restart}). Reports that add nothing, or rewrite the past,
 * show no delay ({@code OddReports}). Odd counts do not shape the trend ({@code Treatment}).
 *
 * <p><b>Prediction.</b> Each draw takes a path of x, and values of F and K in proportion to how
 * likely they make the count so far. It draws λ_t from its gamma posterior, adds cases with mean
 * λ_t (1 − F), and withdraws a share 1 − K ({@code MissingCases}). Both numbers are widened by the
 * model's own past errors ({@code PastErrors}).
 */
public final class Nowcast extends AbstractResult {
  private final ReportingTriangle triangle;
  private final ReportingModel reporting;
  private final Completion completion;
  private final long seed;
  private final double[] shown;
  private final FinalCounts counts;
  private final Quantiles quantiles;

  private Nowcast(ReportingTriangle triangle, ReportingModel reporting, long seed) {
    this.triangle = triangle;
    this.reporting = reporting;
    this.seed = seed;
    completion = reporting.complete(Rng.of(seed, 0));
    shown = observations().counts();
    counts = new FinalCounts(observations(), completion.draws());
    quantiles = counts.quantiles();
  }

  /** The nowcast on the date of the last report. Delays are followed for up to half a year. */
  public static Nowcast of(ReportingTriangle triangle) {
    return of(triangle, null, 1);
  }

  /** The nowcast of what is reported within so many days. */
  public static Nowcast of(ReportingTriangle triangle, int maxDelay) {
    return of(triangle, maxDelay, 1);
  }

  /**
   * With a seed from the start, which saves drawing twice.
   *
   * @param maxDelay null for the longest that is seen
   * @hidden
   */
  public static Nowcast of(ReportingTriangle triangle, @Nullable Integer maxDelay, long seed) {
    return new Nowcast(triangle, fit(triangle, maxDelay == null ? -1 : checked(maxDelay)), seed);
  }

  private static ReportingModel fit(ReportingTriangle triangle, int maxDays) {
    return triangle.periodDays() == 1
        ? new Reporting(triangle, maxDays)
        : WeeklyRevisions.of(triangle, maxDays);
  }

  static int checked(int maxDelay) {
    if (maxDelay < 0 || maxDelay > 366) {
      throw InputException.of("The maximum delay must be from 0 to 366 days, not %d.", maxDelay);
    }
    return maxDelay;
  }

  /**
   * A projection's reporting probabilities, without a whole nowcast: {@code cumulative(d)} is the
   * share that the last report holds of the day d days before it. Two reports are enough, however
   * far apart, if the later one holds the last days of the earlier one.
   */
  public static Delay reportingProbabilities(ReportingTriangle triangle) {
    return fit(triangle, -1).inLastReport();
  }

  /** The same nowcast from other random draws; the first has seed 1. */
  public Nowcast withSeed(long other) {
    return new Nowcast(triangle, reporting, other);
  }

  /** The date of the last report. */
  public LocalDate analysisDate() {
    return triangle.lastReport();
  }

  /** The daily counts as reported so far; for weeks, see {@link #observations}. */
  public DailySeries reported() {
    return triangle.latest();
  }

  /** The counts of the days or weeks as reported so far. */
  public Observations observations() {
    return reporting.latest();
  }

  /** The final totals of the seven days up to each of the last 35 days, or of each week. */
  public Quantiles weekly() {
    return counts.weekly();
  }

  /** The final count of every day; those of a complete day all equal its count. */
  public Quantiles quantiles() {
    return quantiles;
  }

  /** The median and 95% interval of a day's final count. */
  public Estimate on(LocalDate date) {
    return quantiles.on(date);
  }

  /** The median and 95% interval of the final count of a day written as 2021-01-06. */
  public Estimate on(String date) {
    return on(Dates.parse(date));
  }

  /** The final total of the last so many days. The days are drawn jointly, since they err alike. */
  public Estimate totalOfLast(int days) {
    int period = triangle.periodDays();
    if (days < 1 || days > shown.length * period || days % period != 0) {
      throw InputException.of(
          "A total needs from %d to %d days, in whole %ss, not %d.",
          period, shown.length * period, observations().unit().word(), days);
    }
    return counts.ofLast(days / period);
  }

  /**
   * The joint draws.
   *
   * @hidden
   */
  public FinalCounts finalCounts() {
    return counts;
  }

  /**
   * The counts so far, with the share of each that is in.
   *
   * @hidden
   */
  public Observations withShares() {
    return completion.series();
  }

  /** The reporting delay as it is now, averaged over the weekdays. */
  public Delay delay() {
    return reporting.typical();
  }

  /** Rt by the default estimator, with the uncertainty of the last counts included. */
  public Rt rt(GenerationInterval interval) {
    return rt(interval, null);
  }

  /**
   * The same for weekly totals whose trend was fitted with that of other regions.
   *
   * @hidden
   */
  public Rt rt(GenerationInterval interval, @Nullable Series pooled) {
    return Rt.of(
        new RenewalFit(completion, interval, 0, seed, pooled),
        "On the last days Rt rests on incomplete counts and on its own trend; the interval allows for both.",
        remarks());
  }

  @Override
  public String summary() {
    Period unit = observations().unit();
    int periods = Math.min(unit == Period.DAY ? 7 : 4, shown.length);
    LocalDate end = observations().end();
    String reported = Text.number(Vectors.sum(periods, k -> shown[shown.length - 1 - k]));
    if (completion.draws()[shown.length - 1].length == 0) {
      return Text.format(
          "For the %s up to %s, %s are reported. They are taken as complete, so nothing is added.",
          unit.span(periods), Text.date(end), reported);
    }
    return Text.format(
        "For the %s up to %s, %s are reported so far, and the %s is expected to be %s. For the last %s alone, %s are reported and %s expected.",
        unit.span(periods),
        Text.date(end),
        reported,
        reporting.cutShort()
            ? "total reported within " + unit.span(unit.within(delay().maxDays()))
            : "final total",
        totalOfLast(periods * unit.days()),
        unit.word(),
        Text.number(shown[shown.length - 1]),
        on(end).map(Math::rint));
  }

  @Override
  public Table table() {
    return CountViews.table(observations(), quantiles::on);
  }

  @Override
  public Figure chart() {
    return CountViews.chart("Nowcast", observations(), delay().maxDays(), quantiles);
  }

  /** The chart, with the counts as they turned out later. */
  public Figure chart(DailySeries later) {
    return CountViews.withLater(chart(), later, observations(), delay().maxDays());
  }

  @Override
  public List<Note> remarks() {
    List<Note> notes = new ArrayList<>(reporting.remarks());
    notes.addAll(CountViews.uncovered(triangle, observations()));
    notes.addAll(completion.treatment().notes());
    Period unit = observations().unit();
    int n = shown.length;
    int fortnight = Math.max(0, n - unit.within(14));
    double[] shares = completion.series().shares();
    long blind = IntStream.range(fortnight, n).filter(t -> shares[t] < 0.05).count();
    if (blind > 0) {
      notes.add(
          Topic.REPORTING.warning(
              "Of the last %s less than 5%% is reported, so the nowcast there mostly continues the trend.",
              blind == 1 ? unit.word() : unit.span(blind)));
    }
    if (Arrays.stream(completion.series().counts(), fortnight, n).sum() < 30) {
      notes.add(
          Topic.COUNTS.warning(
              "Fewer than 30 cases of the last two weeks are reported. On so few a nowcast can run too high: read the interval, not the middle."));
    }
    return List.copyOf(notes);
  }
}
