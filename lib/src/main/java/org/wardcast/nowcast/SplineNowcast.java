package org.wardcast.nowcast;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Quantiles;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.core.internal.Once;
import org.wardcast.nowcast.internal.SplineFits;
import org.wardcast.nowcast.internal.SplineSurface;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import tech.tablesaw.api.Table;

/**
 * The nowcast of Sumalinab et al. (2024) as published, and its Rt by M2 and M3: a negative binomial
 * P-spline surface over days and delays. It is here for comparison; {@link Nowcast} is the default.
 */
public final class SplineNowcast extends AbstractResult {
  private static final int DRAWS = 10_000;
  private static final int LONGEST = 84;

  private final Snapshots data;
  private final DailySeries reported;
  private final boolean weekdays;
  private final @Nullable Smoothing given;
  private final boolean refit;

  /** The fit waits until it is needed, so that a chain of settings makes only one. */
  private final Once<SplineSurface.Fit> fit = new Once<>(this::search);

  private final Once<Quantiles> quantiles = new Once<>(() -> quantiles(DRAWS));

  private SplineNowcast(
      Snapshots data, boolean weekdays, @Nullable Smoothing given, boolean refit) {
    this.data = data;
    reported = data.triangle.latest();
    this.weekdays = weekdays;
    this.given = given;
    this.refit = refit;
  }

  /** With effects of the report's weekday, up to the longest delay in the data. */
  public static SplineNowcast of(ReportingTriangle triangle) {
    var all = new Snapshots(ofDays(triangle), -1);
    return of(all.maxDelay > LONGEST ? new Snapshots(triangle, LONGEST) : all);
  }

  /** With effects of the report's weekday, for what is reported within so many days. */
  public static SplineNowcast of(ReportingTriangle triangle, int maxDelay) {
    return of(new Snapshots(ofDays(triangle), Nowcast.checked(maxDelay)));
  }

  private static ReportingTriangle ofDays(ReportingTriangle triangle) {
    if (triangle.periodDays() > 1) {
      throw new InputException("The published nowcast needs daily counts. Use Nowcast.of.");
    }
    return triangle;
  }

  private static SplineNowcast of(Snapshots data) {
    if (data.maxDelay == 0
        || data.latest.size() < 7
        || data.changes.stream().noneMatch(c -> c.toAge() == data.youngest + 1)) {
      throw new InputException(
          "The published nowcast needs at least 7 days, reports on consecutive days and counts that change. Nowcast.of needs less.");
    }
    return new SplineNowcast(data, true, null, false);
  }

  /** The same model without weekday effects. */
  public SplineNowcast withoutWeekdays() {
    return new SplineNowcast(data, false, given, refit);
  }

  /** The same model with given hyperparameters, instead of a search. */
  public SplineNowcast withSmoothing(Smoothing smoothing) {
    return new SplineNowcast(data, weekdays, smoothing, refit);
  }

  /**
   * The same model with a search that refits the surface for each candidate, as EpiLPS does not.
   */
  public SplineNowcast withRefit() {
    return new SplineNowcast(data, weekdays, null, true);
  }

  SplineSurface.Fit fit() {
    return fit.get();
  }

  private SplineSurface.Fit search() {
    double[][] cells = new double[reported.days()][];
    Arrays.setAll(cells, t -> cells(data.offset + t));
    return SplineFits.triangle(cells, weekdays ? data.weekday(data.offset) : -1, given, refit);
  }

  /** A day's new reports by delay. A downward revision is taken off the reports before it. */
  private double[] cells(int day) {
    double[] known =
        Vectors.each(data.maxDelay + 1, d -> d < data.youngest ? 0 : data.countAt(day, d));
    double[] kept = Vectors.neverFalling(known);
    return Vectors.each(kept.length, d -> d == 0 ? kept[0] : kept[d] - kept[d - 1]);
  }

  /** The hyperparameters in use. */
  public Smoothing smoothing() {
    return fit().smoothing();
  }

  /** The log effect on a report of its weekday, against Monday. */
  public double weekdayEffect(java.time.DayOfWeek weekday) {
    return fit().surface().weekdayEffect(fit().coefficients(), weekday.ordinal());
  }

  /** The fitted delay of the cases of a date, without weekday effects. */
  public Delay delay(LocalDate date) {
    reported.on(date); // refuses a date outside the series
    double[] mu = fit().means(Dates.between(reported.start(), date), false);
    return new Delay(Vectors.normalised(mu));
  }

  private int firstMissing(int t) {
    return Math.min(data.maxDelay, data.age[data.offset + t]) + 1;
  }

  private double missing(int t) {
    return Arrays.stream(fit().means(t, true)).skip(firstMissing(t)).sum();
  }

  /** The count so far plus the fitted means of the missing cells; the paper rounds this up. */
  public DailySeries expected() {
    double[] values = Vectors.each(reported.days(), t -> data.count[data.offset + t] + missing(t));
    if (!Arrays.stream(values).allMatch(v -> v < 1e12)) {
      throw new InputException("The published nowcast explodes on these counts. Use Nowcast.of.");
    }
    return new DailySeries(reported.name(), reported.start(), values);
  }

  /** The final counts, from draws of each missing cell on its own, as published. */
  public Quantiles quantiles() {
    return quantiles.get();
  }

  Quantiles quantiles(int draws) {
    double dispersion = smoothing().dispersion();
    double[][] rows = new double[reported.days()][];
    for (int t = 0; t < rows.length; t++) {
      Work.checkStop();
      double[] totals = new double[firstMissing(t) > data.maxDelay ? 1 : draws];
      Arrays.fill(totals, data.count[data.offset + t]);
      Rng rng = Rng.of(1, t);
      for (int d = firstMissing(t); d <= data.maxDelay; d++) {
        double sd = fit().logMeanSd(t, d);
        double logMean = fit().surface().logMeans(fit().coefficients(), t, true)[d];
        for (int i = 0; i < draws; i++) {
          // The cap only keeps an exploding interval a number.
          double mean = Math.exp(Math.min(40, logMean + sd * rng.normal()));
          totals[i] += rng.negativeBinomial(mean, dispersion);
        }
      }
      rows[t] = Arrays.stream(Quantiles.of(totals, RtDay.LEVELS)).map(Math::ceil).toArray();
    }
    return new Quantiles(reported.start(), rows);
  }

  DailySeries rounded() {
    double[] counts = Arrays.stream(expected().values()).map(Math::ceil).toArray();
    return new DailySeries(reported.name(), reported.start(), counts);
  }

  /** M2: M1 on the rounded nowcast, as if that were certain. */
  public Rt m2(GenerationInterval interval) {
    return Rt.smoothed("M2", rounded(), interval, null);
  }

  /** M2 with given hyperparameters for its second stage. */
  public Rt m2(GenerationInterval interval, Smoothing secondStage) {
    return Rt.smoothed("M2", rounded(), interval, secondStage);
  }

  /** M3: Rt from the fitted surface, with its uncertainty. */
  public Rt m3(GenerationInterval interval) {
    RtDay[] days = Published.joint(fit(), interval, 0);
    return new Rt(
        new RtEstimates("M3", new Infectors(reported, interval), days, interval.maxDays()),
        "M3 continues the recent growth rate through the incomplete days, so it lags when Rt moves fast.");
  }

  @Override
  public String summary() {
    LocalDate end = reported.end();
    return Text.format(
        "By the published method, the count of %s will rise from %s to %s.",
        Text.date(end), Text.number(reported.on(end)), estimate(rounded(), end));
  }

  private Estimate estimate(DailySeries rounded, LocalDate date) {
    Estimate drawn = quantiles().on(date);
    return new Estimate(rounded.on(date), drawn.lower(), drawn.upper());
  }

  @Override
  public Table table() {
    DailySeries rounded = rounded();
    return CountViews.table(data.latest, date -> estimate(rounded, date));
  }

  @Override
  public Figure chart() {
    return CountViews.chart("Published nowcast", data.latest, data.maxDelay, quantiles());
  }

  /** The chart, with the counts as they turned out later. */
  public Figure chart(DailySeries later) {
    return CountViews.withLater(chart(), later, data.latest, data.maxDelay);
  }

  @Override
  public List<Note> remarks() {
    List<Note> notes = data.remarks();
    notes.addAll(CountViews.uncovered(data.triangle, data.latest));
    long falls = data.changes.stream().filter(Change::falls).count();
    if (falls > 0) {
      notes.add(
          Topic.REPORTING.cleaning(
              "This model has no downward revisions: %d were taken off the reports before them.",
              falls));
    }
    Estimate last = quantiles().on(reported.end());
    if (last.upper() > 20 * (1 + Arrays.stream(reported.values()).max().orElseThrow())) {
      notes.add(
          Topic.METHOD.warning(
              "The interval has exploded, as this method's can on few cases or days. Use Nowcast.of."));
    }
    return List.copyOf(notes);
  }
}
