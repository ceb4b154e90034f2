package org.wardcast.fitting;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wardcast.numerics.Vectors;

/**
 * One series for what regions have in common: a weighted sum of those that are known, whose
 * exposure is their recent share. So a region may be late or join, and no large one dominates.
 */
final class Pool {
  /** The weeks over which a region's share is remembered. */
  private static final double SHARE_WEEKS = 8;

  /** Beyond so many a week, more admissions make a region tell little more about the others. */
  private static final double AMPLE = 50;

  /** Added to both sides of a ratio of counts, so that small ones leave it near 1. */
  private static final double DAMPER = 5;

  private final List<Periods> regions;
  private final Periods pool;
  private final double weeks;

  /** A region's share is own / all. */
  private final double[] own;

  private final double[] all;

  /** What each region put into the pool's count and exposure, over about the last week. */
  private final double[] recentCount;

  private final double[] recentExposure;
  private double rate = Double.NaN;

  private Pool(List<Periods> regions) {
    this.regions = regions;
    Periods grid = regions.get(0);
    int n = grid.size();
    pool = new Periods(grid.first(), grid.days(), new double[n], new double[n], new double[n]);
    weeks = grid.days() / 7.0;
    own = new double[regions.size()];
    all = new double[own.length];
    recentCount = new double[own.length];
    recentExposure = new double[own.length];
  }

  static Periods of(List<Periods> regions) {
    var sum = new Pool(regions);
    int[] ends = regions.stream().mapToInt(Periods::lastKnown).toArray();
    for (int period = 0; period < sum.pool.size(); period++) {
      sum.add(period);
      for (int r = 0; r < ends.length; r++) {
        if (ends[r] == period) {
          sum.goOnWithout(r);
        }
      }
    }
    return sum.pool;
  }

  private void add(int i) {
    int[] known = IntStream.range(0, own.length).filter(r -> regions.get(r).known(i)).toArray();
    double[] rates = Vectors.each(own.length, r -> regions.get(r).rate(i, 0.5 / own.length));
    if (Double.isNaN(rate) && known.length > 0) {
      rate = Arrays.stream(known).mapToDouble(r -> rates[r]).sum();
      System.arraycopy(rates, 0, own, 0, own.length);
      Arrays.fill(all, rate);
    }
    double count = 0;
    double exposure = 0;
    double variance = 0;
    double doubt = 0;
    for (int r : known) {
      Periods region = regions.get(r);
      if (own[r] > 0) {
        double part = region.exposure()[i] * own[r] / all[r];
        double weight = 1 / (1 + part * rate / weeks / AMPLE);
        count += weight * region.counts()[i];
        exposure += weight * part;
        variance += weight * weight * part;
        doubt += weight * weight * part * part * region.doubt()[i];
        recentCount[r] = Math.exp(-weeks) * recentCount[r] + weight * region.counts()[i];
        recentExposure[r] = Math.exp(-weeks) * recentExposure[r] + weight * part;
      }
    }
    if (exposure > 0) { // scaled so that the sum varies as a Poisson count does
      pool.counts()[i] = count * exposure / variance;
      pool.exposure()[i] = exposure * exposure / variance;
      pool.doubt()[i] = doubt / (exposure * exposure);
      rate = pool.rate(i, 0.5);
    }
    for (int r : known) {
      double kept = own[r] > 0 ? 1 - weeks / SHARE_WEEKS : 0;
      own[r] = kept * own[r] + rates[r];
      all[r] = kept * all[r] + rate;
    }
  }

  /**
   * Shares lag, so a region that grows faster than the rest lifts the pool, which would drop when
   * it is late. The shares of the others are therefore rescaled to carry on at the same level.
   */
  private void goOnWithout(int region) {
    double level = Arrays.stream(recentCount).sum() / Arrays.stream(recentExposure).sum();
    recentCount[region] = 0;
    recentExposure[region] = 0;
    double expected = level * Arrays.stream(recentExposure).sum();
    double link = (Arrays.stream(recentCount).sum() + DAMPER) / (expected + DAMPER);
    for (int r = 0; r < own.length && expected > 0; r++) {
      own[r] *= link;
      recentExposure[r] *= link;
    }
  }
}
