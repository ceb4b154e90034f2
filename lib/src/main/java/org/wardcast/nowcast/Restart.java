package org.wardcast.nowcast;

import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.wardcast.numerics.Vectors;

/**
 * The report with which reporting began or sharply sped up, as when an outbreak is recognised. Such
 * a report is no rewrite of old counts, but the start of the search for a {@link SpeedUp}. The
 * limits by which it is recognised are judgements, which {@code ArtefactStudyTest} checks.
 */
record Restart(Snapshots data, int report) {
  /** Under a steady delay, the same days gain less from each next report, or little more. */
  private static final double JUMP = 1.5;

  /** In its first days any series jumps, as cases reach the most usual delay. */
  private static final int FILLING_DAYS = 11;

  /** The first report from one on that shows a jump while many cases were still waiting. */
  static OptionalInt find(Snapshots data, int from) {
    int first = Math.max(FILLING_DAYS + data.youngest, from);
    return data.reports.tailMap(first, true).keySet().stream()
        .map(report -> new Restart(data, report))
        .filter(restart -> restart.matters() && restart.jumps())
        .mapToInt(Restart::report)
        .findFirst();
  }

  /** Whether the waiting cases are much of their own days' cases, and not lost among all. */
  private boolean matters() {
    double waiting = waiting(data.now);
    return waiting > 0.4 * earlier(data.now) && waiting > 0.1 * Vectors.sum(data.count);
  }

  /** The newest day in this report, which stands for all days before it. */
  private int day() {
    return report - data.youngest;
  }

  /** The total of the days up to that day, after a report; 0 before any. */
  private double earlier(int upTo) {
    Integer made = data.reports.floorKey(upTo);
    return made == null
        ? 0
        : known(IntStream.rangeClosed(0, day()).mapToDouble(t -> data.countAt(t, made - t)));
  }

  /** What they gained from this report up to another. */
  private double waiting(int upTo) {
    return Math.max(0, earlier(upTo) - earlier(report - 1));
  }

  private double addedUpTo(int lastDay, int by) {
    return known(IntStream.rangeClosed(0, lastDay).mapToDouble(t -> data.added(t, by)));
  }

  private static double known(DoubleStream counts) {
    return counts.filter(count -> !Double.isNaN(count)).sum();
  }

  /**
   * Whether the days of an earlier report now gain clearly more than in any report of its week, and
   * the next report keeps it up.
   */
  private boolean jumps() {
    Integer next = data.reports.higherKey(report);
    for (int then = report - 1; then >= report - 6; then--) {
      var week = data.reports.subMap(then - 7, false, then, true).keySet();
      double most = week.stream().mapToDouble(r -> addedUpTo(r, r)).max().orElse(0);
      double added = addedUpTo(then - data.youngest, report);
      boolean comparable = data.triangle.isOfIncrements() || week.size() > 2;
      double noise = Math.sqrt(1 + added + JUMP * JUMP * most);
      boolean lasts = next == null || addedUpTo(next, next) > JUMP * most;
      if (comparable && lasts && added - JUMP * most > 1.5 * noise) {
        return true;
      }
    }
    return false;
  }
}
