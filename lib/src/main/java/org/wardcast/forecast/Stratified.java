package org.wardcast.forecast;

import java.util.Arrays;
import org.wardcast.numerics.Vectors;

/**
 * Stratified sampling after the fact. Each draw has several candidates, whose outcome is cheap to
 * simulate. All are sorted by it and cut into as many equal strata as there are draws, and each
 * stratum gives one. The quantiles of those few are then nearly the quantiles of them all.
 */
final class Stratified {
  private Stratified() {}

  /** For each draw, the candidate to keep, from {@code outcomes[draw][candidate]} in logs. */
  static int[] choose(double[][] outcomes) {
    int draws = outcomes.length;
    int each = outcomes[0].length;
    int all = draws * each;
    long[] sorted = new long[all]; // the outcome to six decimals, and then the position
    Arrays.setAll(sorted, i -> Math.round(1e6 * outcomes[i / each][i % each]) * all + i);
    Arrays.sort(sorted);
    int[] chosen = new int[draws];
    Arrays.fill(chosen, -1);
    // The tails choose first, since a draw can serve only one stratum.
    for (int i = 0; i < draws; i++) {
      int stratum = i % 2 == 0 ? i / 2 : draws - 1 - i / 2;
      for (int j = 0; j < each; j++) {
        int position = Math.floorMod(sorted[stratum * each + (each / 2 + j) % each], all);
        if (chosen[position / each] < 0) {
          chosen[position / each] = position % each;
          break;
        }
      }
    }
    // The few strata that found no free draw lie in the middle.
    double median = sorted[all / 2] / 1e6 / all;
    for (int k = 0; k < draws; k++) {
      double[] own = outcomes[k];
      chosen[k] =
          chosen[k] >= 0 ? chosen[k] : Vectors.highest(each, j -> -Math.abs(own[j] - median));
    }
    return chosen;
  }
}
