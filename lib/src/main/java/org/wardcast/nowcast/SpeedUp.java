package org.wardcast.nowcast;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.wardcast.nowcast.RevisionSteps.Kind;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Vectors;

/**
 * Reporting that has become faster, as an accelerated failure time model. Delays run on a clock
 * whose speed is 1 today. Its logarithm was lower by {@code logFactor} up to one day, and rose in a
 * straight line until another. On that clock the delay has always had the same distribution.
 *
 * @param byOnset whether a case keeps the speed of its own day; else all waiting cases gain speed
 */
record SpeedUp(int from, int until, double logFactor, boolean byOnset) {
  static final SpeedUp NONE = new SpeedUp(0, 1, 0, false);

  /** A quicker change is left to {@link Disruptions}, unless it is a {@link Restart}. */
  private static final int FEWEST_DAYS = 14;

  /** Fewer reports cannot tell the effect of a case's day from that of its age. */
  private static final int FEWEST_REPORTS = 10;

  /** The log factor lies between these: a factor under two is hard to tell from a backlog. */
  private static final double LEAST = 0.75;

  private static final double MOST = 5;

  /** Up to so many days a series is an outbreak, in which a speed-up is as likely as none. */
  private static final int YOUNG = 84;

  /** The search is not begun if its start lies further below the log likelihood that is needed. */
  private static final double HOPELESS = 2;

  /** The speed of the clock for the cases of a day, at an age. */
  double speed(int day, int age) {
    double toGo = (double) (until - day - (byOnset ? 0 : age)) / (until - from);
    return logFactor == 0 ? 1 : Math.exp(-logFactor * Math.max(0, Math.min(1, toGo)));
  }

  /** The time on that clock before an age. */
  double elapsed(int day, int age) {
    return Vectors.sum(age, d -> speed(day, d));
  }

  /** The same, but off by a likely error in one respect each; nothing if there is no speed-up. */
  List<SpeedUp> errors() {
    return logFactor == 0
        ? List.of()
        : List.of(moved(0, 0, 0.5), moved(-3, 0, 0), moved(0, 3, 0), switched());
  }

  private SpeedUp switched() {
    return new SpeedUp(from, until, logFactor, !byOnset);
  }

  private SpeedUp moved(int start, int end, double more) {
    return new SpeedUp(from + start, until + end, logFactor + more, byOnset);
  }

  /**
   * The one with the highest marginal likelihood, by a local search; none if that is not higher
   * than without any.
   *
   * @param restart the report with which reporting is known to have jumped
   */
  static SpeedUp find(Snapshots data, List<Change> changes, Revisions steady, OptionalInt restart) {
    if (restart.isEmpty() && data.reports.size() < FEWEST_REPORTS) {
      return NONE;
    }
    var losses = new HashMap<SpeedUp, Double>();
    ToDoubleFunction<SpeedUp> loss =
        clock ->
            losses.computeIfAbsent(
                clock, s -> new Revisions(data, changes, Kind.SPED_UP, s, steady).mode.laplace());
    var starts = new ArrayList<SpeedUp>();
    starts.add(new SpeedUp(data.now - FEWEST_DAYS, data.now, 1, false));
    starts.add(new SpeedUp(data.now - 2 * FEWEST_DAYS, data.now, 1, false));
    starts.add(new SpeedUp(data.now - 2 * FEWEST_DAYS, data.now, 1, true));
    if (restart.isPresent()) {
      int jump = restart.getAsInt();
      starts.add(new SpeedUp(jump - 2, jump, MOST - 1, false));
      starts.add(new SpeedUp(jump - 3, Math.min(data.now, jump + 3), MOST - 1, false));
    }
    SpeedUp best = Search.best(starts, loss);
    // In a long series the delays may be far from geometric, and a false speed-up can make up for
    // the stiff curve. So there it must beat the flexible curve too.
    double flexible = data.now < YOUNG ? Double.MAX_VALUE : steady.mode.laplace();
    double bar =
        restart.isPresent() ? Double.MAX_VALUE : Math.min(flexible, loss.applyAsDouble(NONE));
    if (loss.applyAsDouble(best) > bar + HOPELESS) {
      return NONE;
    }
    // Around a jump the likelihood has several modes.
    List<SpeedUp> tried = restart.isPresent() ? starts : List.of(best);
    best = Search.best(tried.stream().map(s -> s.improved(loss, data.now, restart)).toList(), loss);
    return loss.applyAsDouble(best) < bar ? best : NONE;
  }

  /** Moves to the best neighbour until none is better, first in large steps and then in small. */
  private SpeedUp improved(ToDoubleFunction<SpeedUp> loss, int now, OptionalInt restart) {
    SpeedUp best = this;
    for (int days : new int[] {4, 1}) {
      for (SpeedUp last = NONE; !best.equals(last); ) {
        last = best;
        best = Search.best(best.near(days, now, restart), loss);
      }
    }
    return best;
  }

  /** This one, and those that differ from it by a step. */
  private List<SpeedUp> near(int days, int now, OptionalInt restart) {
    double more = Math.sqrt(days) / 4;
    return Stream.of(
            this,
            switched(),
            moved(-days, 0, 0),
            moved(days, 0, 0),
            moved(0, -days, 0),
            moved(0, days, 0),
            moved(0, 0, more),
            moved(0, 0, -more),
            moved(-days, 0, more),
            moved(0, days, more))
        .filter(s -> s.until - s.from >= (restart.isPresent() ? 1 : FEWEST_DAYS))
        .filter(s -> s.from >= Math.min(0, from) && s.until >= restart.orElse(0) && s.until <= now)
        .filter(s -> s.logFactor >= LEAST && s.logFactor <= MOST)
        .toList();
  }
}
