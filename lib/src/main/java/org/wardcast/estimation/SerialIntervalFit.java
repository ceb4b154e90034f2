package org.wardcast.estimation;

import static org.wardcast.core.Note.Topic.DISEASE;
import static org.wardcast.numerics.Vectors.each;
import static org.wardcast.numerics.Vectors.sum;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Disease;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Windows;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * The serial interval: the days from an infector's onset to that of the infectee, which may be
 * negative. Its mean stands in for the mean generation interval, 3.5 / stage rate.
 *
 * <p>Infectors who are chosen for having fallen ill by some day had short incubation periods, which
 * lengthens their intervals. The sum of the intervals is therefore lowered by the variance of the
 * incubation period times the pairs per day at that last day. This matters while an epidemic grows.
 */
public final class SerialIntervalFit extends Noted {
  /** An infector with its day of onset, the interval, and the day on which both were known. */
  record Pair(String infector, int onset, int days, int known) {}

  private static final int LEAST = 10;

  /** The variance of the model's generation interval, over its squared mean. */
  private static final double SPREAD = 0.306;

  private final double[] intervals;
  private final double mean;
  private final double error;
  private final int degrees;

  SerialIntervalFit(List<Pair> all, int today, Disease disease) {
    int longest = disease.windows().implausibleDelay();
    var plausible = all.stream().filter(p -> Math.abs(p.days) <= longest).toList();
    // Of recent infectors only the quick infectees are known, so they must wait.
    double[] waits = each(plausible, p -> p.known - p.onset);
    int wait =
        waits.length == 0
            ? 0
            : Math.max(
                disease.windows().daysToLastInfectee(), (int) Quantiles.of(waits, 0.99)[0] + 3);
    int last = today - wait;
    var pairs = plausible.stream().filter(p -> p.onset <= last).toList();
    degrees = (int) pairs.stream().map(Pair::infector).distinct().count() - 1;
    if (degrees + 1 < LEAST) {
      throw InputException.of(
          "The serial interval needs at least %d infectors (column infector_id) who fell ill some weeks"
              + " before the analysis date, and there are %d.",
          LEAST, degrees + 1);
    }
    intervals = each(pairs, Pair::days);
    double plain = sum(intervals) / intervals.length;
    ToDoubleFunction<Pair> edge = p -> p.onset > last - 3 && p.onset <= last + 3 ? 1.0 / 6 : 0;
    double perDay = plausible.stream().mapToDouble(edge).sum() / intervals.length;
    // Var(serial) = Var(generation) + 2 Var(incubation)
    DoubleUnaryOperator incubation =
        m -> Math.max(0, (StatUtils.variance(intervals) - SPREAD * m * m) / 2);
    // A few pairs can give a wild variance, so at most a third is taken off.
    double corrected = plain;
    for (int round = 0; round < 10; round++) {
      corrected = Math.max(plain * 2 / 3, plain - perDay * incubation.applyAsDouble(corrected));
    }
    double variance = incubation.applyAsDouble(corrected);
    if (corrected < 1) {
      throw InputException.of(
          "The mean serial interval is %s days. Check that infector_id names the source of each case, not"
              + " its contact.",
          Text.number(corrected, 2));
    }
    mean = corrected;
    // Pairs with one infector share its incubation period, so the infector is the unit of error.
    var residuals = new TreeMap<String, Double>();
    for (Pair p : plausible) {
      double residual = (p.onset <= last ? p.days - mean : 0) - variance * edge.applyAsDouble(p);
      residuals.merge(p.infector, residual, Double::sum);
    }
    double squares = residuals.values().stream().mapToDouble(r -> r * r).sum();
    double feedback =
        Math.max(0.5, 1 - SPREAD * mean * perDay); // the mean enters its own correction
    error = Math.sqrt(squares * (degrees + 1) / degrees) / intervals.length / feedback;
    noteUnusual(mean(), Disease.Interval.GENERATION_INTERVAL, disease);
    if (pairs.size() < plausible.size()) {
      notes.add(
          DISEASE.cleaning(
              "%,d pairs were left out of the serial interval because the infector fell ill in the last %d days, too recently for long intervals to show.",
              plausible.size() - pairs.size(), wait));
    }
    if (plausible.size() < all.size()) {
      notes.add(
          DISEASE.cleaning(
              "%,d pairs with onsets over %d days apart were left out.",
              all.size() - plausible.size(), longest));
    }
  }

  /** The mean in days. */
  public Estimate mean() {
    double half = new TDistribution(degrees).inverseCumulativeProbability(0.975) * error;
    return new Estimate(mean, mean - half, mean + half);
  }

  /** The rate per day at which each of the two latent and two infectious stages is left. */
  public Estimate stageRate() {
    return mean().map(SerialIntervalFit::stageRate);
  }

  private static double stageRate(double meanDays) {
    return Windows.stageRate(Math.max(1, Math.min(100, meanDays)));
  }

  /** The model's generation interval at that stage rate. */
  public GenerationInterval generationInterval() {
    return GenerationInterval.ofStages(stageRate(mean));
  }

  /** The best stage rate, or a draw with Student's error. */
  double drawStageRate(@Nullable Rng rng) {
    double t = rng == null ? 0 : rng.normal() / Math.sqrt(rng.gamma(degrees / 2.0, 2.0 / degrees));
    return stageRate(mean + error * t);
  }

  @Override
  public String summary() {
    return Text.format(
        "The mean serial interval of %,d pairs, in days, is %s. The stage rate per day is then %s.",
        intervals.length, mean(), stageRate());
  }

  @Override
  public Table table() {
    return Tables.named("Serial interval", "name", "value", "lower95", "upper95")
        .add("mean in days", mean())
        .add("stage rate per day", stageRate())
        .build();
  }

  /** The pairs, beside a normal curve with their mean and spread. Only the mean is used. */
  @Override
  public Figure chart() {
    var range = Arrays.stream(intervals).summaryStatistics();
    double[] x = each((int) (range.getMax() - range.getMin()) + 1, d -> range.getMin() + d);
    double[] seen = new double[x.length];
    Arrays.stream(intervals).forEach(d -> seen[(int) (d - x[0])]++);
    var normal =
        new NormalDistribution(mean, Math.max(0.1, Math.sqrt(StatUtils.variance(intervals))));
    double[] expected =
        each(x.length, d -> intervals.length * normal.probability(x[d] - 0.5, x[d] + 0.5));
    return Figure.xy("Serial interval", "days from the infector's onset to the infectee's", "pairs")
        .points("observed", x, seen)
        .line("normal curve with the same mean and spread", x, expected);
  }
}
