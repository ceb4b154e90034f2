package org.wardcast.nowcast;

import static org.wardcast.core.Note.Topic.DISEASE;
import static org.wardcast.core.Note.Topic.METHOD;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.Quantiles;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.internal.CountChecks;
import org.wardcast.core.internal.Treatment;
import org.wardcast.forecast.Series;
import org.wardcast.nowcast.internal.SplineFits;
import org.wardcast.transmission.Growth;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * The reproduction number from day to day: how many cases each earlier case gives rise to. Days on
 * which the counts cannot tell have no estimate, and a reason instead.
 */
public final class Rt extends AbstractResult {
  private final RtEstimates estimates;
  private final DailySeries counts;
  private final List<Note> remarks;

  // These are set on a fresh result only.
  private RtDay[] days;
  private String ofInterval = "is taken as known";
  private boolean noVerdict;
  private String caveat = "";
  private @Nullable FinalCounts finalCounts;

  private Rt(RtEstimates estimates, List<Note> remarks) {
    this.estimates = estimates;
    this.remarks = remarks;
    counts = estimates.infectors().cases;
    days = estimates.days();
  }

  Rt(RtEstimates estimates, String assumption) {
    this(estimates, new ArrayList<>(List.of(METHOD.assumption(assumption))));
    remarks.addAll(estimates.gaps());
  }

  /** The default estimate, from daily counts. */
  public static Rt of(DailySeries counts, GenerationInterval interval) {
    return of(counts, interval, 1);
  }

  /** The default estimate from daily counts, with another seed than 1 for its draws. */
  public static Rt of(DailySeries counts, GenerationInterval interval, long seed) {
    return of(Observations.of(counts), interval, seed);
  }

  /** The default estimate, from days or weeks with their marks, gaps and imported cases. */
  public static Rt of(Observations counts, GenerationInterval interval) {
    return of(counts, interval, 1);
  }

  /** The same, with another seed than 1 for its draws. */
  public static Rt of(Observations counts, GenerationInterval interval, long seed) {
    return of(counts, interval, seed, null);
  }

  /**
   * The same for weekly totals whose trend was fitted with that of other regions.
   *
   * @hidden
   */
  public static Rt of(
      Observations counts, GenerationInterval interval, long seed, @Nullable Series pooled) {
    var fit = new RenewalFit(Completion.asStated(counts), interval, 0, seed, pooled);
    String assumption =
        counts.completeness() == Completeness.UNKNOWN
            ? "The last counts are taken as complete, except as far as they look incomplete. A small shortfall cannot be seen, and makes Rt too low there."
            : "The last counts are taken to be as complete as was stated.";
    Rt rt = of(fit, assumption, counts.remarks());
    rt.finalCounts = new FinalCounts(counts, fit.finalCounts(Rng.of(seed, 2)));
    return rt;
  }

  /** The default estimate, from counts that are still coming in. */
  public static Rt of(ReportingTriangle triangle, GenerationInterval interval) {
    return Nowcast.of(triangle).rt(interval);
  }

  /** The default estimate, which passes on the warnings among the notes on its counts. */
  static Rt of(RenewalFit fit, String assumption, List<Note> onCounts) {
    var rt = new Rt(fit.estimates(), assumption);
    onCounts.stream().filter(Note::isWarning).forEach(rt.remarks::add);
    rt.remarks.addAll(fit.remarks());
    rt.noVerdict = fit.versionsDisagree();
    rt.caveat = fit.caveat();
    return rt;
  }

  /**
   * With intervals that allow for uncertainty in the serial interval.
   *
   * @param meanError the standard error of its mean, in days
   * @param sdError the standard error of its standard deviation, in days
   */
  public Rt withIntervalError(double meanError, double sdError) {
    var rt = new Rt(estimates, remarks);
    rt.days = estimates.widened(meanError, sdError);
    rt.ofInterval =
        Text.format(
            "the intervals allow for standard errors of %s days in that mean and %s in its standard deviation",
            Text.number(meanError), Text.number(sdError));
    rt.noVerdict = noVerdict;
    rt.caveat = caveat;
    rt.finalCounts = finalCounts;
    return rt;
  }

  /**
   * For the default estimate from a plain series: its counts, completed where they are not all in.
   *
   * @hidden
   */
  public FinalCounts finalCounts() {
    return Objects.requireNonNull(finalCounts);
  }

  /** Cori's estimate over windows of seven days, as in EpiEstim. */
  public static Rt cori(DailySeries counts, GenerationInterval interval) {
    return cori(counts, interval, 7);
  }

  /** Cori's estimate over windows of so many days, each dated by its last day. */
  public static Rt cori(DailySeries counts, GenerationInterval interval, int window) {
    if (window < 1) {
      throw InputException.of("A window needs at least one day, not %d.", window);
    }
    RtDay[] days = Published.cori(checked(counts), interval, window, 0);
    int first = Math.max(window, (int) interval.mean());
    return new Rt(
        new RtEstimates("Cori", new Infectors(counts, interval), days, first),
        Text.format(
            "Cori's method takes the counts as complete and Poisson, and Rt as constant over the %d days up to each date. It lags when Rt moves, and is too high until the series is one serial interval long.",
            window));
  }

  /** The paper's M1: a P-spline through the counts as they stand, as in EpiLPS. */
  public static Rt m1(DailySeries counts, GenerationInterval interval) {
    return smoothed("M1", counts, interval, null);
  }

  /** M1 with given hyperparameters. */
  public static Rt m1(DailySeries counts, GenerationInterval interval, Smoothing smoothing) {
    return smoothed("M1", counts, interval, smoothing);
  }

  static Rt smoothed(
      String method,
      DailySeries counts,
      GenerationInterval interval,
      @Nullable Smoothing smoothing) {
    if (counts.days() < 7) {
      throw InputException.of(
          "%s needs at least 7 days, and %s has %d.", method, counts.name(), counts.days());
    }
    RtDay[] days = Published.smoothed(SplineFits.series(checked(counts), smoothing), interval, 0);
    return new Rt(
        new RtEstimates(method, new Infectors(counts, interval), days, interval.maxDays()),
        method + " takes the counts that it is given as final.");
  }

  private static double[] checked(DailySeries counts) {
    return CountChecks.requireNotNegative(Observations.of(counts)).counts();
  }

  /** The last six weeks of several estimates in one chart. */
  public static Figure compare(Rt... estimates) {
    Figure figure = Figure.overTime("Rt by method", "Rt");
    for (Rt rt : estimates) {
      LocalDate from = rt.counts.end().minusDays(41);
      for (Quantiles run : rt.quantiles()) {
        if (!run.end().isBefore(from)) {
          figure = figure.band(rt.estimates.method(), run.between(from, run.end()));
        }
      }
    }
    return figure.level("Rt = 1", 1);
  }

  /** The median and 95% interval on a date; empty if Rt cannot be estimated then. */
  public Optional<Estimate> on(LocalDate date) {
    int t = day(date);
    return estimates.obstacle(t).isEmpty() ? Optional.of(days[t].estimate()) : Optional.empty();
  }

  /** The same for a date written as 2021-01-06. */
  public Optional<Estimate> on(String date) {
    return on(Dates.parse(date));
  }

  /** The estimate for the last day. */
  public Optional<Estimate> latest() {
    return on(counts.end());
  }

  /** The probability that Rt exceeds 1 on a date; empty if Rt cannot be estimated then. */
  public OptionalDouble probabilityOfGrowth(LocalDate date) {
    return on(date).isPresent()
        ? OptionalDouble.of(days[day(date)].growing())
        : OptionalDouble.empty();
  }

  /** The quantiles of each unbroken run of days that have an estimate. */
  public List<Quantiles> quantiles() {
    var runs = new ArrayList<Quantiles>();
    for (int from = 0, t = 0; t <= days.length; t++) {
      if (t == days.length || !estimates.obstacle(t).isEmpty()) {
        if (t > from) {
          var rows = Arrays.stream(days, from, t).map(RtDay::quantiles).toArray(double[][]::new);
          runs.add(new Quantiles(counts.start().plusDays(from), rows));
        }
        from = t + 1;
      }
    }
    return List.copyOf(runs);
  }

  /** What the method computes for a day, even where it means nothing. */
  Estimate unchecked(int day) {
    return days[day].estimate();
  }

  private int day(LocalDate date) {
    if (!counts.covers(date)) {
      throw InputException.of(
          "Rt runs from %s to %s and has no %s.", counts.start(), counts.end(), date);
    }
    return Dates.between(counts.start(), date);
  }

  @Override
  public String summary() {
    int last = days.length - 1;
    String date = Text.date(counts.end());
    if (latest().isEmpty()) {
      return Text.format("Rt cannot be estimated for %s: %s.", date, estimates.obstacle(last));
    }
    String value = Text.format(" On %s Rt is %s.", date, days[last].estimate());
    if (noVerdict) {
      return Treatment.NO_VERDICT + value + caveat;
    }
    // Uncertainty in the interval has no bearing on the doubling time.
    Estimate asGiven = estimates.days()[last].estimate();
    var growth = Growth.ofReproductionNumber(asGiven, estimates.infectors().interval);
    boolean leans = days[last].direction() != 0 && asGiven.covers(1);
    String speed = leans ? "At " + growth.fastest() : growth.doublingOrHalving();
    return Growth.verdict(days[last].growing()) + value + " " + speed + caveat;
  }

  @Override
  public Table table() {
    Estimate none = Estimate.normal(Double.NaN, 0);
    List<LocalDate> dates = counts.start().datesUntil(counts.end().plusDays(1)).toList();
    return Tables.over("Rt (" + estimates.method() + ")", dates)
        .column("date", date -> date)
        .estimate("rt", "", date -> on(date).orElse(none))
        .column("probability_above_1", date -> probabilityOfGrowth(date).orElse(Double.NaN))
        .column("no_estimate_because", date -> estimates.obstacle(day(date)))
        .table();
  }

  @Override
  public Figure chart() {
    String method = estimates.method();
    Figure figure =
        Figure.overTime(method.equals(RtEstimates.DEFAULT) ? "Rt" : "Rt by " + method, "Rt");
    double ceiling = 3;
    for (Quantiles run : quantiles()) {
      figure = figure.fan("Rt", run);
      ceiling = Math.max(ceiling, 1.5 * Arrays.stream(run.level(0.5).values()).max().orElse(0));
    }
    return figure.level("Rt = 1", 1).mark("last day", counts.end()).withCeiling(ceiling);
  }

  /** The chart, with a known truth as a dashed line. */
  public Figure chart(DailySeries truth) {
    return chart().dashed("truth", truth.between(counts.start(), counts.end()));
  }

  @Override
  public List<Note> remarks() {
    Note aboutInterval =
        DISEASE.assumption(
            "The generation or serial interval has a mean of %s days, counted from day 1, and %s. Rt is dated like the counts, so it describes infections of some days earlier.",
            Text.number(estimates.infectors().interval.mean(), 3), ofInterval);
    return Stream.concat(Stream.of(aboutInterval), remarks.stream()).toList();
  }
}
