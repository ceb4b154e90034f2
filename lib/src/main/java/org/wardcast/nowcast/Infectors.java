package org.wardcast.nowcast;

import java.util.stream.IntStream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.GenerationInterval;

/** The earlier cases behind each day's cases, and whether enough of them are known for an Rt. */
final class Infectors {
  /** Below this infectiousness a case is taken to come from elsewhere, and says nothing of Rt. */
  static final double FAINT = 0.05;

  private static final int ENOUGH = 10;

  /** All the cases who infect others. */
  final DailySeries cases;

  final GenerationInterval interval;
  final double[] infectiousness;

  /** The days in which nine tenths of the intervals end. */
  final int generation;

  /** By day, the days since the series began, or began anew after a generation without a case. */
  private final int[] running;

  Infectors(DailySeries cases, GenerationInterval interval) {
    this.cases = cases;
    this.interval = interval;
    infectiousness = infectiousness(cases.values(), interval);
    generation =
        IntStream.rangeClosed(1, interval.maxDays())
            .filter(t -> interval.delay().cumulative(t) > 0.9 - 1e-9)
            .findFirst()
            .orElseThrow();
    running = new int[cases.days()];
    for (int t = 0, began = 0, lastCase = -1; t < running.length; t++) {
      if (cases.get(t) > 0) {
        began = t - lastCase > generation ? t : began;
        lastCase = t;
      }
      running[t] = t - began;
    }
  }

  /** Lambda_t, the sum of w_s y_(t-s) over the days that there are. */
  static double[] infectiousness(double[] counts, GenerationInterval interval) {
    double[] lambda = new double[counts.length];
    for (int t = 0; t < counts.length; t++) {
      for (int s = 1; s <= Math.min(t, interval.maxDays()); s++) {
        lambda[t] += interval.weight(s) * counts[t - s];
      }
    }
    return lambda;
  }

  /** Whether nine tenths of a day's infectors lie within the run of cases that it belongs to. */
  boolean known(int day) {
    return running[day] >= generation;
  }

  /** The share of a day's infectors that would lie before that run. */
  double unseen(int day) {
    return 1 - interval.delay().cumulative(running[day]);
  }

  /** Whether cases began anew less than a generation, and so many more days, before a day. */
  boolean justResumed(int day, int moreDays) {
    return running[day] < Math.min(day, generation + moreDays);
  }

  /**
   * Whether the two weeks up to a day, or two generations if that is longer, have too few infectors
   * and too few cases caused by them.
   */
  boolean tooFew(int day) {
    int window = (int) Math.max(14, 2 * interval.mean());
    double caused = 0;
    double infectors = 0;
    for (int s = Math.max(0, day + 1 - window); s <= day; s++) {
      caused += infectiousness[s] >= FAINT ? cases.get(s) : 0;
      infectors += infectiousness[s];
    }
    return Math.max(caused, infectors) < ENOUGH || infectors < 1;
  }
}
