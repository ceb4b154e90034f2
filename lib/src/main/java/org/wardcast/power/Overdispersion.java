package org.wardcast.power;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.wardcast.core.Text;

/** Pearson's statistic: do the counts scatter more than the birth model allows? */
record Overdispersion(double statistic, int degreesOfFreedom) {
  /** Days whose fitted power is 0 have no variance, and say nothing about it. */
  static Overdispersion of(List<Day> days, double[] power, int parameters) {
    int[] used = IntStream.range(0, days.size()).filter(t -> power[t] > 1e-11).toArray();
    return new Overdispersion(
        Arrays.stream(used).mapToDouble(t -> days.get(t).pearson(power[t])).sum(),
        used.length - parameters);
  }

  OptionalDouble ratio() {
    return degreesOfFreedom > 0
        ? OptionalDouble.of(statistic / degreesOfFreedom)
        : OptionalDouble.empty();
  }

  /** The factor on variances, which never narrows an interval. */
  double inflation() {
    return Math.max(1, ratio().orElse(1));
  }

  String inWords() {
    if (ratio().isEmpty()) {
      return "No days are left over to check for overdispersion, so any intervals may be too narrow.";
    }
    boolean clear =
        org.hipparchus.special.Gamma.regularizedGammaQ(degreesOfFreedom / 2.0, statistic / 2)
            < 0.05;
    return Text.format(
        "The counts vary %s times as much as the model allows (Pearson's statistic per degree of freedom): %s.",
        Text.number(ratio().orElseThrow(), 2),
        clear ? "they are overdispersed" : "no clear sign of overdispersion");
  }
}
