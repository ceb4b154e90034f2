package org.wardcast.nowcast;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;
import org.wardcast.core.internal.Holidays;
import org.wardcast.core.internal.Treatment;
import org.wardcast.numerics.Counts;
import org.wardcast.numerics.Vectors;

/**
 * Draws what is still to come, under one version of the counts. A day's final count has two
 * witnesses: what is in so far, given the share that usually is, and the trend of the days before.
 */
final class MissingCases {
  private static final int TREND_DAYS = 100;
  private static final int TRIES = 50;

  /** With this share in, the days around a day tell enough of its rate, and no trend is needed. */
  private static final double NEARLY_ALL = 0.9;

  /** Below this share a count is too frail to be multiplied up by itself. */
  private static final double HARDLY_ANY = 0.15;

  private final Observations series;
  private final Treatment treatment;
  private final Treatment.Version version;
  private final double[] known;
  private final double[] shares;
  private final Rng rng;

  /** The first day that needs the trend. */
  private final int fresh;

  private final Trend.Paths trend;
  private final long sharedSeed;

  MissingCases(Completion basis, Treatment.Version version, int[] open, int draws, Rng rng) {
    this.version = version;
    this.rng = rng;
    series = basis.series();
    treatment = basis.treatment();
    known = series.counts();
    shares = series.shares();
    fresh =
        Arrays.stream(open)
            .filter(t -> shares[t] < NEARLY_ALL)
            .findFirst()
            .orElse(known.length - 1);
    trend = trend(draws);
    sharedSeed = rng.integer(Integer.MAX_VALUE);
  }

  /** Paths of the trend from the fresh day on. */
  private Trend.Paths trend(int draws) {
    int from = Math.max(0, fresh - TREND_DAYS);
    int days = known.length - from;
    double[] counts = new double[days];
    double[] exposure = new double[days];
    double[] errors = new double[days];
    for (int t = from; t < known.length; t++) {
      if (!Double.isNaN(version.counts()[t]) && !holiday(t)) {
        int day = t - from;
        counts[day] = version.counts()[t];
        exposure[day] = version.factors()[t] * treatment.weekday(series.date(t));
        errors[day] = version.variance()[t];
      }
    }
    int first = Math.min(days, 7);
    double start =
        (Arrays.stream(counts, 0, first).sum() + 0.5)
            / (Arrays.stream(exposure, 0, first).sum() + 1e-3);
    return new Trend(counts, exposure, errors, Math.log(start), false)
        .draw(fresh - from, draws, rng);
  }

  private boolean holiday(int t) {
    return Holidays.includes(series.date(t), series);
  }

  /** Draws of a day's final count, from draws of the share of it that is in. */
  double[] finalCounts(int t, Reporting.Shares drawn) {
    boolean odd = version.artefacts().contains(t);
    // A holiday keeps its own level, and so does an odd day that ordinary ones have followed.
    boolean ownLevel = holiday(t) || (odd && !treatment.oddEnd().contains(t));
    boolean onTrend = t >= fresh && (!ownLevel || known[t] == 0 || shares[t] < HARDLY_ANY);
    double[] expected = expected(t);
    double[] net = drawn.net();
    DoubleSummaryStatistics range = Arrays.stream(net).summaryStatistics();
    Rng shared = Rng.of(sharedSeed); // the same for all days, so that they keep the same draw
    double[] finals = new double[expected.length];
    for (int i = 0; i < finals.length; i++) {
      double mean = expected[i];
      double size = onTrend ? trend.sizes()[i] : 1;
      int own = i % net.length;
      int j = onTrend && !odd ? chooseShare(net, range, i, known[t], mean, size, shared) : own;
      double toCome;
      if (onTrend && odd) { // its count says nothing of its rate, and what it lacks is held up
        double rate = rng.gamma(size, mean / size) / drawn.kept()[j];
        toCome = Math.max(rate - known[t], rate * (1 - drawn.arrived()[j]));
      } else { // the rate is gamma, given the count so far
        double rate = rng.gamma(size + known[t], 1 / (size / mean + net[j])) / drawn.kept()[j];
        toCome = rate * (1 - drawn.arrived()[j]);
      }
      double everReported = known[t] + drawn.more().added(toCome, own, rng);
      double withdrawn = drawn.less().withdrawn(everReported, drawn.kept()[j], own, rng);
      finals[i] = Math.max(0, everReported - withdrawn);
    }
    return finals;
  }

  /** By draw, a day's mean count as the others suggest it. */
  private double[] expected(int t) {
    if (t < fresh) {
      double[] around =
          Arrays.copyOfRange(known, Math.max(0, t - 3), Math.min(known.length, t + 4));
      double mean = Vectors.sum(around) / around.length + 0.01;
      return Vectors.each(trend.sizes().length, i -> mean);
    }
    double weekday = treatment.reportedWeekday(series.date(t));
    double[] logMeans = trend.values()[t - fresh];
    return Vectors.each(logMeans.length, i -> Math.exp(logMeans[i]) * weekday);
  }

  /** Rejection sampling: a share is kept as often as it makes the known count likely. */
  private int chooseShare(
      double[] net,
      DoubleSummaryStatistics range,
      int draw,
      double count,
      double mean,
      double size,
      Rng shared) {
    double likeliest = Math.max(range.getMin(), Math.min(range.getMax(), count / mean));
    double top = Counts.kernel(count, mean * likeliest, size);
    int best = draw % net.length;
    double bestFit = Double.NEGATIVE_INFINITY;
    for (int attempt = 0; attempt < TRIES; attempt++) {
      int j = (draw + attempt * (1 + draw / net.length) * 37) % net.length;
      double fit = Counts.kernel(count, mean * net[j], size) - top;
      if (Math.exp(fit) > (attempt == 0 ? shared : rng).uniform()) {
        return j;
      } else if (fit > bestFit) {
        best = j;
        bestFit = fit;
      }
    }
    return best;
  }
}
