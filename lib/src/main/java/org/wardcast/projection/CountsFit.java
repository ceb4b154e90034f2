package org.wardcast.projection;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.hipparchus.linear.MatrixUtils;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Estimate;
import org.wardcast.fitting.Fitted;
import org.wardcast.fitting.Observed;
import org.wardcast.forecast.Path;
import org.wardcast.forecast.Series;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.transmission.TransmissionModel;

/**
 * What a fit to counts alone shows of itself. No projection is made from any of it.
 *
 * @param delay the mean days from infection to admission
 */
record CountsFit(Inputs inputs, Series counts, int delay, long seed) implements Fitted {
  private static final int DRAWS = 200;

  /** The geometric mean of the draws of the trend, up to so many days after the analysis date. */
  private Path trend(int more) {
    List<Path> paths = counts.paths(start(), inputs.asOf().plusDays(more), DRAWS, seed);
    double[] trend =
        Vectors.each(
            paths.get(0).trend().length,
            t -> Math.exp(Vectors.sum(DRAWS, k -> Math.log(paths.get(k).trend()[t])) / DRAWS));
    return new Path(trend, trend, 0);
  }

  private LocalDate start() {
    return inputs.model().timeline().start();
  }

  /** A transmission model whose infections are the trend, earlier by the delay. */
  @Override
  public TransmissionModel model() {
    Path best = trend(delay);
    double[] weights = inputs.model().generationInterval().delay().probabilities();
    double[] infections = Arrays.copyOfRange(best.trend(), delay, best.trend().length);
    var path = new Path(infections, infections, 0);
    TransmissionModel unit = CountsDraws.withoutInfections(inputs.model());
    double[] own = unit.simulate(infections.length).rt().values();
    double[] beta = Vectors.each(own.length, t -> path.rt(weights, t) / own[t]);
    return unit.withTransmissibility(new DailySeries("transmissibility", start(), beta))
        .withInitialInfections(infections[0]);
  }

  @Override
  public List<Observed> series() {
    return List.of(inputs.main());
  }

  @Override
  public DailySeries expected(int series) {
    return new DailySeries(inputs.main().target().key(), start(), trend(0).trend());
  }

  @Override
  public double size(int series) {
    return counts.size();
  }

  @Override
  public double negativeLogLikelihood() {
    return -counts.logLikelihood();
  }

  @Override
  public double parameterCount() {
    return names().size();
  }

  @Override
  public List<String> names() {
    return List.copyOf(counts.parameters().keySet());
  }

  @Override
  public double[] estimates() {
    return Vectors.each(counts.parameters().values(), Estimate::value);
  }

  /** Only the variances are given. */
  @Override
  public double[][] covariance() {
    double[] variances =
        Vectors.each(
            counts.parameters().values(), e -> Math.pow((e.upper() - e.value()) / Estimate.Z95, 2));
    return MatrixUtils.createRealDiagonalMatrix(variances).getData();
  }

  /** A step in the weekly growth is one in ln Rt, times the weeks that a generation takes. */
  @Override
  public OptionalDouble weeklyStep() {
    return OptionalDouble.of(counts.processSd() * inputs.model().generationInterval().mean() / 7);
  }

  @Override
  public boolean undecided() {
    return counts.undecided();
  }
}
