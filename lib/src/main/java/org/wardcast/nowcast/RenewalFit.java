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
import org.wardcast.core.DailySeries;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Treatment;
import org.wardcast.numerics.Vectors;

/**
 * The default estimator, by the renewal equation (Fraser, 2007; Cori et al., 2013). The count known
 * for day t is negative binomial with mean R_t Lambda_t times the share that is reported and the
 * factor of its weekday, and ln R_t is a {@link Trend}. Imported cases are in Lambda_t only. A
 * total of several days is that of its middle day, times their number.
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

  /** Days before {@code from} are left out to save time. */
  RenewalFit(Completion completion, GenerationInterval interval, int from, Rng rng) {
    this.completion = completion;
    this.interval = interval;
    series = completion.series();
    treatment = completion.treatment();
    period = series.periodDays();
    days = series.size() * period;
    start = series.date(0).minusDays(period - 1L);
    weekdays = Vectors.each(days, t -> treatment.weekday(start.plusDays(t)));
    treatment.versions().forEach(each -> fits.add(new Fit(each, from, each.draws(DRAWS), rng)));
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
    return treatment.undecided() && directions.distinct().count() > 1;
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
    if (period == 7) {
      notes.add(
          COUNTS.assumption(
              "The counts are weekly totals. Cases are taken to change smoothly within a week, and Rt on the last days continues its own trend."));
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

    private Fit(Treatment.Version version, int from, int draws, Rng rng) {
      this.version = version;
      local = local();
      var all = new DailySeries(series.name(), start, Vectors.plus(local, imported()));
      infectors = new Infectors(all, interval);
      double[] lambda = infectors.infectiousness;
      // Dividing by this takes out the weekly rhythm, and makes up for days before the series.
      double[] rhythm = infectiousness(weekdays, interval);
      atOne = Vectors.each(days, t -> lambda[t] < FAINT ? 0 : lambda[t] / rhythm[t] * weekdays[t]);
      sizes = Vectors.each(draws, i -> 1);
      IntStream.range(0, days)
          .filter(t -> infectors.known(t) && atOne[t] > 0)
          .findFirst()
          .ifPresent(first -> draw(first, Math.max(first, from), rng));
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
      if (period == 1 || Vectors.sum(cases) == 0) {
        return Vectors.each(days, t -> cases[t / period]);
      }
      double[] known =
          Vectors.each(
              days, t -> t == middle(t / period) ? cases[t / period] / period : Double.NaN);
      return DailyCases.filled(known, weekdays);
    }

    private void draw(int first, int from, Rng rng) {
      double[] counts = new double[days - first];
      double[] exposure = new double[days - first];
      double[] variance = new double[days - first];

      for (int i = 0; i < series.size(); i++) {
        int t = middle(i);
        if (t >= first && infectors.known(t) && !Double.isNaN(version.counts()[i])) {
          counts[t - first] = version.counts()[i];
          exposure[t - first] = atOne[t] * period * version.factors()[i];
          variance[t - first] = version.doubt()[i] + Math.pow(infectors.unseen(t), 2);
        }
      }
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
            double error = Math.sqrt(version.doubt()[ofPeriod]);
            double all = period * mean * Math.exp(error * rng.normal());
            return used
                ? known + rng.negativeBinomial(all * Math.max(0, 1 - share), sizes[i])
                : Math.max(known, rng.negativeBinomial(all, sizes[i]));
          });
    }
  }
}
