package org.wardcast.estimation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease;

/**
 * One person's delay or stay.
 *
 * @param day by which the mean goes, counted from the first day of the fit
 * @param days its length or, if it is open, the least that it can become
 * @param window the longest length that could have been seen finished by the analysis date
 * @param rival for an open ward stay, the odds of an ICU patient who has not been moved yet
 */
record Spell(int group, int day, int days, boolean open, int window, double rival) {
  /** A delay that is only on record because it has ended, and has been for so many days. */
  static Spell truncated(int group, int day, int days, int onRecord, Disease disease) {
    return new Spell(
        group,
        day,
        days,
        false,
        Math.min(disease.windows().implausibleDelay(), days + onRecord),
        0);
  }

  Spell in(int other) {
    return new Spell(other, day, days, open, window, rival);
  }

  /**
   * Minus the log-likelihood of spells with one negative binomial distribution, as a function of
   * {log mean, log size}. A finished spell gives P(D = d), divided by P(D &le; window) if longer
   * ones are missing from the records; an open one gives P(D &ge; d) + rival.
   */
  static ToDoubleFunction<double[]> loss(List<Spell> spells, boolean truncated) {
    var counts = new LinkedHashMap<Spell, Integer>();
    spells.forEach(spell -> counts.merge(spell, 1, Integer::sum));
    Spell[] kinds = counts.keySet().toArray(Spell[]::new);
    int[] times = counts.values().stream().mapToInt(n -> n).toArray();
    int longest = spells.stream().mapToInt(s -> truncated ? s.window : s.days).max().orElse(0);
    return x -> {
      if (!(x[0] < 6 && Math.abs(x[1]) < 12)) {
        return Double.POSITIVE_INFINITY;
      }
      double mean = Math.exp(x[0]);
      double size = Math.exp(x[1]);
      double[] p = Delay.negativeBinomial(mean, size, longest).probabilities();
      double[] below = new double[longest + 2];
      for (int d = 0; d <= longest; d++) {
        below[d + 1] = below[d] + p[d];
      }
      double loss = 0;
      for (int i = 0; i < kinds.length; i++) {
        Spell s = kinds[i];
        double chance =
            s.open ? 1 - below[s.days] : p[s.days] / (truncated ? below[s.window + 1] : 1);
        if (s.open && chance < 1e-3) { // the difference from 1 has lost its digits
          chance = org.hipparchus.special.Beta.regularizedBeta(mean / (mean + size), s.days, size);
        }
        loss -= times[i] * Math.log(chance + s.rival + 1e-300);
      }
      return loss;
    };
  }
}
