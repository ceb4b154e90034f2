package org.wardcast.forecast;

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
 * filter. A draw is the same however far it is followed, either way. The draws are {@link
 * Stratified} by the rate that they reach in four weeks.
 */
final class Sampler {
  private static final int CANDIDATES = 12;

  /** So many draws, over the periods from one to another, which include the next four weeks. */
  record Request(int from, int to, int count, long seed) {}

  private final IntFunction<Mixture> posterior;
  private final Periods counts;
  private final double scaleSd;
  private final long stream;
  private final Map<List<Long>, int[]> chosen = new ConcurrentHashMap<>();

  /**
   * @param posterior from which the draw with a number is taken
   * @param stream sets its random numbers apart from those of other components
   */
  Sampler(IntFunction<Mixture> posterior, Periods counts, double scaleSd, long stream) {
    this.posterior = posterior;
    this.counts = counts;
    this.scaleSd = scaleSd;
    this.stream = stream;
  }

  /** The period that ends four weeks after the last count. */
  static int horizon(Periods counts) {
    return counts.size() - 1 + 28 / counts.days();
  }

  /** A draw in the last period. */
  Draw draw(Request asked, double[][] whole, int number) {
    List<Long> key = List.of((long) asked.count, asked.seed);
    return candidate(asked, number, chosen.computeIfAbsent(key, k -> choose(asked, whole))[number]);
  }

  private Draw candidate(Request asked, int number, int candidate) {
    return posterior.apply(number).draw(scaleSd, Rng.of(asked.seed + stream, number, candidate));
  }

  private int[] choose(Request asked, double[][] whole) {
    double[][] outcomes = new double[asked.count][CANDIDATES];
    for (int k = 0; k < asked.count; k++) {
      Work.checkStop();
      for (int j = 0; j < CANDIDATES; j++) {
        Draw draw = candidate(asked, k, j);
        for (int t = counts.size(); t <= horizon(counts); t++) {
          double all = whole[k][t - asked.from];
          outcomes[k][j] = all + draw.next(t, Math.exp(all));
        }
      }
    }
    return Stratified.choose(outcomes);
  }

  /**
   * The logarithm of the weekly rate, by draw and by period from the first that is asked for.
   *
   * @param whole the same for the rate of which this component is a share; 0 for a wave
   */
  double[][] logRates(Request asked, double[][] whole) {
    var smoothers = new HashMap<Filter, Filter>();
    int last = counts.size() - 1;
    double[][] logRates = new double[asked.count][];
    for (int k = 0; k < asked.count; k++) {
      Work.checkStop();
      Draw draw = draw(asked, whole, k);
      double[] own = whole[k].clone();
      double[] state = draw.state().clone();
      own[last - asked.from] += state[0];
      for (int t = last + 1; t <= asked.to; t++) {
        own[t - asked.from] += draw.next(t, Math.exp(own[t - asked.from]));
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
}
