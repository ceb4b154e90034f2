package org.wardcast.estimation;

import static org.wardcast.core.Note.Topic.DISEASE;
import static org.wardcast.numerics.Vectors.each;
import static org.wardcast.numerics.Vectors.plus;
import static org.wardcast.numerics.Vectors.sum;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.numerics.Cholesky;
import org.wardcast.numerics.Combination;
import org.wardcast.numerics.FiniteDifferences;
import org.wardcast.numerics.Newton;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * The incubation period: a Weibull distribution, rounded to whole days. Each day of a case's
 * exposure is taken to be as likely a day of infection, and cases that fall ill too late to be
 * known yet are allowed for.
 */
public final class IncubationFit extends Noted {
  private static final int LEAST = 10;
  private static final int MAX_DAYS = 100;

  /**
   * Days counted from the last day of exposure; {@code limit} is the last onset that could show.
   */
  private record Exposure(int width, int onset, int limit) {}

  private final Map<Exposure, Integer> exposures = new LinkedHashMap<>();
  private final int used;

  /** The logarithms of the mean and the shape. */
  private final double[] best;

  private final Cholesky factor;

  IncubationFit(List<Notifications.Case> cases, int today, Disease disease) {
    int longest = disease.windows().implausibleDelay();
    for (Notifications.Case c : cases) {
      if (c.onset() >= c.firstExposed()
          && c.onset() - c.firstExposed() <= Math.min(MAX_DAYS, longest)) {
        int onset = c.onset() - c.lastExposed();
        int width = c.lastExposed() - c.firstExposed() + 1;
        int limit = Math.min(MAX_DAYS, onset + today - c.reported());
        exposures.merge(new Exposure(width, onset, limit), 1, Integer::sum);
      }
    }
    used = exposures.values().stream().mapToInt(n -> n).sum();
    if (used < cases.size()) {
      notes.add(
          DISEASE.cleaning(
              "%,d cases fell ill before their first day of exposure or over %d days after it, and were left out.",
              cases.size() - used, Math.min(MAX_DAYS, longest)));
    }
    if (used < LEAST) {
      throw InputException.of(
          "The incubation period needs at least %d cases with exposure_first and exposure_last, and there are %d.",
          LEAST, used);
    }
    double[] crude = each(exposures.keySet(), e -> Math.max(0.5, e.onset + (e.width - 1) / 2.0));
    double[] start = {Math.log(sum(crude) / crude.length), 0.3};
    Newton.Mode mode = Newton.minimise(new FiniteDifferences(this::loss), start, 1e-6);
    factor = mode.require("the incubation period", "It needs more cases with a short exposure.");
    best = mode.x();
    noteUnusual(mean(), Disease.Interval.INCUBATION, disease);
  }

  private double loss(double[] x) {
    if (!(Math.abs(x[0]) < 4.5 && Math.abs(x[1]) < 3)) {
      return Double.POSITIVE_INFINITY;
    }
    Delay delay = delay(x);
    double loss = Math.pow(x[1] - 0.7, 2) / 2; // a wide prior, for when all periods are alike
    for (Map.Entry<Exposure, Integer> entry : exposures.entrySet()) {
      Exposure e = entry.getKey();
      loss -= entry.getValue() * Math.log(chance(delay, e, e.onset) + 1e-300);
    }
    return loss;
  }

  private static double chance(Delay delay, Exposure e, int onset) {
    double hit = 0;
    double visible = 0;
    for (int back = 0; back < e.width; back++) {
      hit += onset + back < 0 ? 0 : delay.probability(onset + back);
      visible += e.limit == MAX_DAYS ? 1 : delay.cumulative(e.limit + back);
    }
    return hit == 0 ? 0 : hit / visible;
  }

  private static Delay delay(double[] x) {
    double shape = Math.exp(x[1]);
    return Delay.weibull(shape, Math.exp(x[0] - Gamma.logGamma(1 + 1 / shape)), MAX_DAYS);
  }

  /** The mean in days. */
  public Estimate mean() {
    return Combination.single(0).estimate(best, factor).map(Math::exp);
  }

  /** The Weibull shape. */
  public Estimate shape() {
    return Combination.single(1).estimate(best, factor).map(Math::exp);
  }

  /** The fitted distribution. */
  public Delay delay() {
    return delay(best);
  }

  Delay draw(@Nullable Rng rng) {
    return delay(rng == null ? best : plus(best, factor.draw(rng)));
  }

  @Override
  public String summary() {
    return Text.format(
        "The mean incubation period, in days, is %s. It rests on %,d cases with known days of exposure.",
        mean(), used);
  }

  @Override
  public Table table() {
    return Tables.named("Incubation period", "name", "value", "lower95", "upper95")
        .add("mean in days", mean())
        .add("Weibull shape", shape())
        .build();
  }

  @Override
  public Figure chart() {
    int days = exposures.keySet().stream().mapToInt(e -> e.onset + e.width).max().orElseThrow();
    double[] seen = new double[days];
    double[] expected = new double[days];
    Delay delay = delay();
    exposures.forEach(
        (e, count) -> {
          seen[e.onset + e.width - 1] += count;
          for (int d = 0; d < Math.min(days, e.limit + e.width); d++) {
            expected[d] += count * chance(delay, e, d - e.width + 1);
          }
        });
    return Figure.xy(
            "Fit of the incubation period", "days from the first day of exposure to onset", "cases")
        .bars("observed", seen)
        .line("fitted", each(days, d -> d), expected);
  }
}
