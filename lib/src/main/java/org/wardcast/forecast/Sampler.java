package org.wardcast.forecast;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import org.wardcast.core.Rng;
import org.wardcast.core.Work;
import org.wardcast.forecast.Mixture.Draw;

/**
 * Draws the levels of one component: forwards by its state equation, and backwards through its
 * filter. A draw is the same however far it is followed, either way.
 *
 * <p>The 95% limits of a few hundred draws would depend on the seed. So thousands more are followed
 * for four weeks, which is cheap, and in each of those weeks the few are moved to the quantiles of
 * the many, keeping their ranks (as in ensemble copula coupling: Schefzik et al., 2013).
 */
final class Sampler {
  static final int MATCHED_WEEKS = 4;

  /**
   * So many draws, over the periods from one to another.
   *
   * @param matched whether they are moved to the quantiles, for which they must span four weeks
   */
  record Request(int from, int to, int count, long seed, boolean matched) {}

  private final IntFunction<Mixture> posterior;
  private final Periods counts;
  private final double scaleSd;
  private final long stream;
  private final int many;
  private final Map<List<Long>, double[][]> moves = new ConcurrentHashMap<>();

  /**
   * @param posterior from which the draw with a number is taken
   * @param stream sets its random numbers apart from those of other components
   * @param many the number of draws that give the quantiles
   */
  Sampler(IntFunction<Mixture> posterior, Periods counts, double scaleSd, long stream, int many) {
    this.posterior = posterior;
    this.counts = counts;
    this.scaleSd = scaleSd;
    this.stream = stream;
    this.many = many;
  }

  /** A draw in the last period. */
  Draw draw(Request asked, int number) {
    return posterior.apply(number % asked.count).draw(scaleSd, Rng.of(asked.seed + stream, number));
  }

  /**
   * The logarithm of the weekly rate, by draw and by period from the first that is asked for.
   *
   * @param whole the same for the rate of which this component is a share; 0 for a wave
   */
  double[][] logRates(Request asked, double[][] whole) {
    var smoothers = new HashMap<Filter, Filter>();
    int last = counts.size() - 1;
    List<Long> key = List.of((long) asked.count, asked.seed);
    double[][] moved = asked.matched ? moves.computeIfAbsent(key, k -> moves(asked, whole)) : null;
    double[][] logRates = new double[asked.count][];
    for (int k = 0; k < asked.count; k++) {
      Work.checkStop();
      Draw draw = draw(asked, k);
      double[] own = whole[k].clone();
      double[] state = draw.state().clone();
      own[last - asked.from] += state[0];
      for (int t = last + 1; t <= asked.to; t++) {
        own[t - asked.from] += draw.next(t, Math.exp(own[t - asked.from]));
        own[t - asked.from] += moved == null ? 0 : between(moved[k], (t - last) * counts.weeks());
      }
      DoubleSupplier normal = Rng.of(asked.seed + stream, k, -1)::normal;
      for (int t = last - 1; t >= asked.from; t--) {
        smoothers
            .computeIfAbsent(draw.filter(), f -> f.withSteps(asked.from))
            .backward(state, t, normal);
        own[t - asked.from] += state[0];
      }
      logRates[k] = own;
    }
    return logRates;
  }

  /** A value so many weeks ahead, from those of whole weeks: on straight lines, and then level. */
  static double between(double[] byWeek, double weeks) {
    int before = (int) Math.min(weeks, MATCHED_WEEKS - 1);
    double part = Math.min(1, weeks - before);
    return (1 - part) * byWeek[before] + part * byWeek[before + 1];
  }

  /** By draw and by week from 0, what takes a draw to the quantile of its rank among the many. */
  private double[][] moves(Request asked, double[][] whole) {
    int each = Math.max(10, many / asked.count);
    int perWeek = 7 / counts.days();
    double[][] all = new double[MATCHED_WEEKS + 1][each * asked.count];
    for (int number = 0; number < all[0].length; number++) {
      Work.checkStop();
      Draw draw = draw(asked, number);
      for (int ahead = 1; ahead <= MATCHED_WEEKS * perWeek; ahead++) {
        int t = counts.size() - 1 + ahead;
        double sum = whole[number % asked.count][t - asked.from];
        all[(ahead + perWeek - 1) / perWeek][number] = sum + draw.next(t, Math.exp(sum));
      }
    }
    double[][] moves = new double[asked.count][MATCHED_WEEKS + 1];
    for (int week = 1; week <= MATCHED_WEEKS; week++) {
      double[] pool = all[week];
      double[] few = Arrays.copyOf(pool, asked.count);
      double[] ranked = few.clone();
      Arrays.sort(ranked);
      Arrays.sort(pool);
      for (int k = 0; k < few.length; k++) {
        moves[k][week] = pool[Arrays.binarySearch(ranked, few[k]) * each + each / 2] - few[k];
      }
    }
    return moves;
  }
}
