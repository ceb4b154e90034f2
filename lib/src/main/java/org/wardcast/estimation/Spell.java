package org.wardcast.estimation;

import static org.wardcast.numerics.Vectors.each;
import static org.wardcast.numerics.Vectors.sum;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease;
import org.wardcast.estimation.internal.Records;
import org.wardcast.numerics.FiniteDifferences;
import org.wardcast.numerics.Newton;

/**
 * One person's delay or stay.
 *
 * @param day by which the mean goes, counted from the first day of the fit
 * @param days its length or, if it is open, the least that it can become
 * @param window the longest length that could have been seen finished by the analysis date
 * @param rival for an open stay, the odds of other reasons why it is open, such as that the patient
 *     is bound for the ICU
 * @param shortest the shortest length that the records can hold, if they are truncated
 */
record Spell(int group, int day, int days, boolean open, int window, double rival, int shortest) {
  Spell(int group, int day, int days, boolean open, int window, double rival) {
    this(group, day, days, open, window, rival, 0);
  }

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
    return new Spell(other, day, days, open, window, rival, shortest);
  }

  /** Those that last a day or more, as records that cannot hold shorter ones. */
  static List<Spell> withoutZeros(List<Spell> spells) {
    return spells.stream()
        .filter(s -> s.days > 0)
        .map(s -> new Spell(s.group, s.day, s.days, s.open, s.window, s.rival, 1))
        .toList();
  }

  /**
   * Whether truncated spells are heaped at zero days. The zero-truncated fit to the others says how
   * many zeros are due. A heap is half as many again, and four standard deviations more.
   */
  static boolean heapAtZero(List<Spell> spells) {
    var others =
        withoutZeros(spells).stream()
            .map(s -> new Spell(0, 0, s.days, false, s.window, 0, 1))
            .toList();
    if (others.size() < Records.FEW) {
      return false;
    }
    var loss = new FiniteDifferences(loss(others, true));
    double[] x = Newton.minimise(loss, new double[] {1.5, 0.5}, 1e-3).x();
    int longest = others.stream().mapToInt(Spell::window).max().orElseThrow();
    Delay delay = Delay.negativeBinomial(Math.exp(x[0]), Math.exp(x[1]), longest);
    double zero = delay.probability(0);
    double due = sum(each(others, s -> zero / (delay.cumulative(s.window) - zero)));
    // On the last day only zeros can be seen, so they say nothing.
    long zeros = spells.stream().filter(s -> s.days == 0 && s.window > 0).count();
    return zeros > 1.5 * due + 4 * Math.sqrt(due + 1);
  }

  /**
   * Minus the log-likelihood of spells with one negative binomial distribution, as a function of
   * {log mean, log size}. A finished spell gives P(D = d), divided by P(shortest &le; D &le;
   * window) if other ones are missing from the records; an open one gives P(D &ge; d) + rival.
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
            s.open
                ? 1 - below[s.days]
                : p[s.days] / (truncated ? below[s.window + 1] - below[s.shortest] : 1);
        if (s.open && chance < 1e-3) { // the difference from 1 has lost its digits
          chance = org.hipparchus.special.Beta.regularizedBeta(mean / (mean + size), s.days, size);
        }
        loss -= times[i] * Math.log(chance + s.rival + 1e-300);
      }
      return loss;
    };
  }
}
