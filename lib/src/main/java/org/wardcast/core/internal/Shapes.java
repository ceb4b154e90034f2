package org.wardcast.core.internal;

import static org.wardcast.core.internal.Curves.Cause.TRANSMISSION;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.wardcast.core.internal.Curves.Cause;
import org.wardcast.core.internal.Curves.Shape;

/** The real changes and the incomplete ends that a stretch of periods may hold. */
final class Shapes {
  /** The prior odds of each kind of real change, for each day. */
  private static final double REAL_CHANGE = 0.005;

  /** The prior odds of an incomplete end, before the fall for long delays. */
  private static final double INCOMPLETE_END = 0.7;

  /** Generation intervals in days; with the last, a step leaves the growth as it was. */
  private static final double[] GENERATIONS = {3.3, 6, 100};

  /** The shares of the last period that may be missing. */
  private static final double[] MISSING = {0.2, 0.4, 0.6, 0.8, 0.9, 0.97};

  private Shapes() {}

  /**
   * Changes in transmission that begin in any period and last.
   *
   * @param afterQuiet whether there was no epidemic in the period before one
   */
  static List<Shape> realChanges(int length, boolean atEnd, IntPredicate afterQuiet) {
    var shapes = new ArrayList<Shape>();
    double odds = REAL_CHANGE;
    for (int from = 0; from < length; from++) {
      // A step in Rt moves cases at once, and their growth from a generation later.
      for (double generation : GENERATIONS) {
        IntToDoubleFunction step = k -> Math.max(1, 0.7 + k / generation);
        shapes.add(Shape.of(TRANSMISSION, from, length, step, 0, 0.45, odds / GENERATIONS.length));
      }
      IntToDoubleFunction turn = k -> k + 1;
      shapes.add(Shape.of(TRANSMISSION, from, length, turn, 0, 0.05, odds));
      if (afterQuiet.test(from)) { // an outbreak can start at any speed
        shapes.add(Shape.of(TRANSMISSION, from, length, k -> 1, 1, 1.5, odds));
        shapes.add(Shape.of(TRANSMISSION, from, length, k -> k + 1, 0.3, 0.4, odds));
      }
      if (atEnd && length - from <= 21) {
        IntToDoubleFunction bendingOver = k -> Math.pow(k + 1, 2) / 2;
        shapes.add(Shape.of(TRANSMISSION, from, length, bendingOver, 0, 0.015, odds));
      }
    }
    return shapes;
  }

  /** A share of the last period is missing, and less of each earlier one, up to some age. */
  static List<Shape> incompleteEnds(int length) {
    var shapes = new ArrayList<Shape>();
    int[] ages = {2, 3, 4, 5, 7, 10, 14, 19};
    for (int age : Arrays.stream(ages).filter(age -> age <= length / 2).toArray()) {
      // From the last period back, what is missing falls by a ratio, or else straight or bent.
      List<IntToDoubleFunction> falls =
          List.of(
              back -> Math.pow(0.02, (double) back / age),
              back -> Math.pow(1 - (double) back / age, 2),
              back -> Math.pow(1 - (double) back / age, age <= 7 ? 1 : 3));
      for (double most : MISSING) {
        // Long delays are rare, and leave little of the last day.
        double rarity = age <= 7 ? 1 : most < 0.6 ? 0.03 : 0.15;
        double odds = INCOMPLETE_END / (ages.length * falls.size() * MISSING.length) * rarity;
        for (IntToDoubleFunction fall : falls) {
          IntToDoubleFunction logShare = k -> Math.log1p(-most * fall.applyAsDouble(age - 1 - k));
          shapes.add(Shape.of(Cause.INCOMPLETE, length - age, length, logShare, 1, 0.25, odds));
        }
      }
    }
    return shapes;
  }
}
