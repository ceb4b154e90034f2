package org.wardcast.numerics;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The search for hyperparameters, such as a dispersion or the size of a random walk's steps. The
 * loss is minus the log marginal likelihood, with any prior included.
 */
public final class Search {
  /** A scale that moves by a factor goes at most so many times either way. */
  private static final int MAX_MOVES = 100;

  private Search() {}

  /**
   * The best of the places 0 to count − 1. Walks down and then up from one of them, as long as the
   * loss stays within a margin of the lowest so far.
   */
  public static int walk(int from, int count, double margin, IntToDoubleFunction loss) {
    int best = from;
    double lowest = loss.applyAsDouble(from);
    for (int way = -1; way <= 1; way += 2) {
      for (int k = from + way; k >= 0 && k < count; k += way) {
        double value = loss.applyAsDouble(k);
        if (value < lowest) {
          lowest = value;
          best = k;
        } else if (!(value < lowest + margin)) {
          break;
        }
      }
    }
    return best;
  }

  /** Walks downhill over a rising grid, from the first value that is not below a start. */
  public static double onGrid(double[] grid, double start, DoubleUnaryOperator loss) {
    int below = (int) Arrays.stream(grid).filter(value -> value < start).count();
    int from = Math.min(grid.length - 1, below);
    return grid[walk(from, grid.length, 0, k -> loss.applyAsDouble(grid[k]))];
  }

  /** Moves each of the first so many scales in turn, by whole powers of a factor. */
  public static double[] byFactor(
      double[] start, int free, double factor, ToDoubleFunction<double[]> loss) {
    double[] scales = start.clone();
    for (int i = 0; i < free; i++) {
      int moving = i;
      double[] grid = new double[2 * MAX_MOVES + 1];
      Arrays.setAll(grid, k -> start[moving] * Math.pow(factor, k - MAX_MOVES));
      scales[i] = onGrid(grid, start[i], value -> loss.applyAsDouble(with(scales, moving, value)));
    }
    return scales;
  }

  /** A copy with one value replaced. */
  public static double[] with(double[] values, int index, double value) {
    double[] changed = values.clone();
    changed[index] = value;
    return changed;
  }

  /** The options whose loss is within a margin of the lowest, in their order. */
  public static <T> List<T> within(double margin, List<T> options, ToDoubleFunction<T> loss) {
    double[] losses = options.stream().mapToDouble(loss).toArray();
    double limit = Arrays.stream(losses).min().orElseThrow() + margin;
    return IntStream.range(0, losses.length)
        .filter(k -> !(losses[k] > limit))
        .mapToObj(options::get)
        .toList();
  }

  /** The first option with the lowest loss, which is computed once for each. */
  public static <T> T best(List<T> options, ToDoubleFunction<T> loss) {
    return within(0, options, loss).get(0);
  }

  /** So many positions, each as often as its weight asks, in order. */
  public static int[] systematic(double[] weights, int count) {
    double total = Arrays.stream(weights).sum();
    int[] positions = new int[count];
    int at = 0;
    double passed = weights[0];
    for (int k = 0; k < count; k++) {
      while (passed < (k + 0.5) * total / count && at < weights.length - 1) {
        passed += weights[++at];
      }
      positions[k] = at;
    }
    return positions;
  }

  /** For averaging over options instead of choosing one: weights of which the largest is 1. */
  public static double[] weights(double[] logWeights) {
    double top = Arrays.stream(logWeights).max().orElseThrow();
    return Arrays.stream(logWeights).map(logWeight -> Math.exp(logWeight - top)).toArray();
  }
}
