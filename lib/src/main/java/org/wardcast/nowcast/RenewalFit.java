package org.wardcast.nowcast;

import static org.wardcast.core.Note.Topic.COUNTS;
import static org.wardcast.nowcast.Infectors.FAINT;
import static org.wardcast.nowcast.Infectors.infectiousness;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Treatment;
import org.wardcast.forecast.Forecast;
import org.wardcast.forecast.Series;
import org.wardcast.numerics.Vectors;

/**
 * The default estimator, by the renewal equation (Fraser, 2007; Cori et al., 2013). The count known
 * for day t is negative binomial with mean R_t Lambda_t times the share that is reported and the
 * factor of its weekday, and ln R_t is a {@link Trend}. Imported cases are in Lambda_t only.
 *
 * <p>Weekly totals say too little of a generation for that. Their Rt is that of the trend which a
 * projection starts from, so that both give one verdict.
 */
final class RenewalFit {
  private static final int DRAWS = 3000;

  private final Treatment treatment;

  /** One for each version of the counts, the likelier first. */
  private final List<Fit> fits = new ArrayList<>();

  private final Observations series;
  private final GenerationInterval interval;
  private final Completion completion;
  private final int period;
  private final int days;
  private final LocalDate start;
  private final double[] weekdays;

  /**
   * @param from days before it are left out to save time
   * @param pooled the trend of weekly totals, if it was fitted with other regions'
   */
  RenewalFit(
      Completion completion,
      GenerationInterval interval,
      int from,
      long seed,
      @Nullable Series pooled) {
    this.completion = completion;
    this.interval = interval;
    series = completion.series();
    treatment = completion.treatment();
    period = series.periodDays();
    days = series.size() * period;
    start = series.date(0).minusDays(period - 1L);
    weekdays = Vectors.each(days, t -> treatment.weekday(start.plusDays(t)));
    Rng rng = Rng.of(seed, 1);
    Series trend = !series.isWeekly() ? null : pooled != null ? pooled : Forecast.of(series);
    for (Treatment.Version version : treatment.versions()) {
      var fit = new Fit(version, version.draws(trend == null ? DRAWS : Series.UNMATCHED));
      if (trend == null) {
        fit.drawFromDays(from, rng);
      } else {
        fit.drawFromWeeks(trend, seed);
      }
      fits.add(fit);
    }
  }

  /** Rt on a day, over the versions of the counts. */
  RtDay on(int day) {
    return RtDay.ofLogDraws(
        fits.stream().flatMapToDouble(fit -> Arrays.stream(fit.logRt[day])).toArray());
  }

  RtEstimates estimates() {
    Infectors infectors = fits.get(0).infectors;
    RtDay[] all = IntStream.range(0, days).mapToObj(this::on).toArray(RtDay[]::new);
    return new RtEstimates(RtEstimates.DEFAULT, infectors, all, infectors.generation);
  }

  /** Whether the direction turns on whether the last counts are real. */
  boolean versionsDisagree() {
    var directions = fits.stream().map(fit -> RtDay.ofLogDraws(fit.logRt[days - 1]).direction());
    return treatment.undecided() && (series.isWeekly() || directions.distinct().count() > 1);
  }

  /** What must be said with the conclusion; may be empty. */
  String caveat() {
    boolean imports = Vectors.sum(series.imported()) > 0;
    boolean passedOver = !treatment.undecided() && !treatment.oddEnd().isEmpty();
    return (imports ? " That is local transmission alone: imported cases come on top of it." : "")
        + (passedOver
            ? " The last counts are far off the trend, so this rests on the days before them."
            : "");
  }

  List<Note> remarks() {
    var notes = new ArrayList<>(treatment.notes());
    double imported = Vectors.sum(series.imported());
    notes.add(
        imported == 0
            ? COUNTS.assumption("Imported cases and changes in testing count as transmission.")
            : COUNTS.assumption(
                "The %s imported cases infect others as local ones do, but were not infected here. Changes in testing count as transmission.",
                Text.number(imported)));
    if (series.isWeekly()) {
      notes.add(
          COUNTS.assumption(
              "The counts are weekly totals. Cases are taken to change smoothly within a week, and Rt on the last three days is that of the middle of the last week."));
    }
    return notes;
  }

  /** Draws of each period's final count; none where there is no reason to expect more. */
  double[][] finalCounts(Rng rng) {
    double[] given = series.counts();
    double[] shares = series.shares();
    double[][] draws = new double[given.length][];
    for (int i = 0; i < given.length; i++) {
      int p = i;
      boolean open = Double.isNaN(given[i]) || shares[i] < 1 || treatment.incomplete().contains(i);
      double known = Double.isNaN(given[i]) ? 0 : given[i];
      draws[i] =
          open
              ? fits.stream()
                  .flatMapToDouble(fit -> Arrays.stream(fit.complete(p, known, rng)))
                  .toArray()
              : new double[0];
    }
    return draws;
  }

  private int middle(int ofPeriod) {
    return ofPeriod * period + period / 2;
  }

  /** The fit to one version of the counts. */
  private final class Fit {
    /** By day and draw; no draws before the first estimate. */
    final double[][] logRt = new double[days][0];

    private final Treatment.Version version;
    private final double[] local;
    private final Infectors infectors;

    /** The cases that each day would have if Rt were 1. */
    private final double[] atOne;

    private double[] sizes;

    private Fit(Treatment.Version version, int draws) {
      this.version = version;
      local = local();
      var all = new DailySeries(series.name(), start, Vectors.plus(local, imported()));
      infectors = new Infectors(all, interval);
      double[] lambda = infectors.infectiousness;
      // Dividing by this takes out the weekly rhythm, and makes up for days before the series.
      double[] rhythm = infectiousness(weekdays, interval);
      atOne = Vectors.each(days, t -> lambda[t] < FAINT ? 0 : lambda[t] / rhythm[t] * weekdays[t]);
      sizes = Vectors.each(draws, i -> 1);
    }

    /** The local cases as they will be once all reports are in, without the artefacts. */
    private double[] local() {
      double[] known = Vectors.each(days, t -> Double.NaN);
      for (int i = 0; i < series.size(); i++) {
        double[] drawn = completion.draws()[i];
        double count = version.counts()[i];
        boolean asItStands = count >= 0 && !treatment.pooled(i);
        boolean nowcast =
            period == 1 && drawn.length > 0 && (asItStands || version.factors()[i] == 0);
        double mean = nowcast ? StatUtils.mean(drawn) : count / version.factors()[i];
        known[middle(i)] = mean / period;
      }
      return DailyCases.filled(known, weekdays);
    }

    private double[] imported() {
      double[] cases = series.imported();
      return Vectors.each(days, t -> cases[t / period] / period);
    }

    private void drawFromWeeks(Series trend, long seed) {
      double[][] rt = trend.rtSince(start, interval, seed);
      Arrays.setAll(
          logRt, t -> Vectors.each(rt.length, k -> Math.log(rt[k][Math.min(t, rt[k].length - 1)])));
      Arrays.fill(sizes, period * trend.size());
    }

    private void drawFromDays(int earliest, Rng rng) {
      int first =
          IntStream.range(0, days)
              .filter(t -> infectors.known(t) && atOne[t] > 0)
              .findFirst()
              .orElse(days);
      if (first == days) {
        return;
      }
      double[] counts = new double[days - first];
      double[] exposure = new double[days - first];
      double[] variance = new double[days - first];
      for (int t = first; t < days; t++) {
        if (infectors.known(t) && !Double.isNaN(version.counts()[t])) {
          counts[t - first] = version.counts()[t];
          exposure[t - first] = atOne[t] * version.factors()[t];
          variance[t - first] = version.variance()[t] + Math.pow(infectors.unseen(t), 2);
        }
      }
      int from = Math.max(first, earliest);
      Trend.Paths paths =
          new Trend(counts, exposure, variance, 0, true).draw(from - first, sizes.length, rng);
      System.arraycopy(paths.values(), 0, logRt, from, days - from);
      sizes = paths.sizes();
    }

    /** What is known of a period, plus its unreported share of what Rt leads one to expect. */
    private double[] complete(int ofPeriod, double known, Rng rng) {
      double share = version.factors()[ofPeriod];
      int t = middle(ofPeriod);
      boolean used = !Double.isNaN(version.counts()[ofPeriod]);
      return Vectors.each(
          sizes.length,
          i -> {
            double mean = logRt[t].length == 0 ? local[t] : Math.exp(logRt[t][i]) * atOne[t];
            double error = Math.sqrt(version.variance()[ofPeriod]);
            double all = period * mean * Math.exp(error * rng.normal());
            return used
                ? known + rng.negativeBinomial(all * Math.max(0, 1 - share), sizes[i])
                : Math.max(known, rng.negativeBinomial(all, sizes[i]));
          });
    }
  }
}
