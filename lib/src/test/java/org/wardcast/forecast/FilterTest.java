package org.wardcast.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.wardcast.core.Rng;
import org.wardcast.forecast.Component.Hyperparameters;
import org.wardcast.numerics.Vectors;

/**
 * With huge counts, no outlier and a linear state equation, the model is Gaussian. Its exact
 * solution follows from conditioning the joint distribution of all levels, without any recursion.
 */
class FilterTest {
  private static final int KNOWN = 12;
  private static final int ALL = KNOWN + 4;
  private static final int MISSING = 7;
  private static final double PERSISTENCE = 0.85;
  private static final double DRIFT = 0.01;
  private static final Hyperparameters H = new Hyperparameters(0.1, 0.2, 0, 0);

  private record Linear() implements Component {
    @Override
    public List<Hyperparameters> grid() {
      return List.of(H);
    }

    @Override
    public double persistence(Hyperparameters h, double value) {
      return PERSISTENCE;
    }

    @Override
    public double drift(Hyperparameters h, int t, double value, double whole) {
      return DRIFT;
    }

    @Override
    public double changeShare() {
      return 1;
    }

    @Override
    public double lowestLevel() {
      return 0;
    }
  }

  private final double[] logs =
      Vectors.each(KNOWN, t -> t == MISSING ? Double.NaN : 18 + 0.1 * t + 0.06 * Math.sin(2.0 * t));

  @Test
  void theFilterAndItsDrawsAgreeWithTheExactGaussianSolution() {
    // Each level is a sum of independent shocks: the first level, the first growth, and the noises.
    RealMatrix loadings = MatrixUtils.createRealMatrix(ALL, ALL + 1);
    RealVector mean = new ArrayRealVector(ALL, logs[0]);
    for (int t = 0; t < ALL; t++) {
      loadings.setEntry(t, 0, 1);
      for (int s = 0; s < t; s++) {
        double lasting = (1 - Math.pow(PERSISTENCE, t - s)) / (1 - PERSISTENCE);
        loadings.setEntry(t, s + 1, lasting * H.processSd() * (s == 0 ? 2 : 1));
        mean.addToEntry(t, s == 0 ? 0 : lasting * DRIFT);
      }
    }
    RealMatrix prior = loadings.multiplyTransposed(loadings);
    RealMatrix observes = MatrixUtils.createRealMatrix(KNOWN - 1, ALL);
    RealVector seen = new ArrayRealVector(KNOWN - 1);
    for (int row = 0; row < KNOWN - 1; row++) {
      int t = row < MISSING ? row : row + 1;
      observes.setEntry(row, t, 1);
      seen.setEntry(row, logs[t]);
    }
    RealMatrix noise = MatrixUtils.createRealIdentityMatrix(KNOWN - 1).scalarMultiply(0.2 * 0.2);
    RealMatrix gain =
        prior
            .multiplyTransposed(observes)
            .multiply(
                MatrixUtils.inverse(
                    observes.multiply(prior).multiplyTransposed(observes).add(noise)));
    RealVector exact = mean.add(gain.operate(seen.subtract(observes.operate(mean))));
    RealMatrix covariance = prior.subtract(gain.multiply(observes).multiply(prior));

    double[] ones = Vectors.each(KNOWN, t -> 1);
    var counts =
        new Periods(
            LocalDate.of(2024, 6, 1),
            7,
            Vectors.each(KNOWN, t -> Math.exp(logs[t])),
            ones,
            new double[KNOWN]);
    var filter = new Filter(new Linear(), H, counts, ones, 0, true);
    assertThat(filter.state.levelVariance)
        .isCloseTo(covariance.getEntry(KNOWN - 1, KNOWN - 1), within(1e-7));
    assertThat(path(filter, () -> 0)).containsExactly(exact.toArray(), within(1e-6));

    Rng rng = Rng.of(1);
    double[][] draws = new double[20_000][];
    Arrays.setAll(draws, k -> path(filter, rng::normal));
    for (int t = 0; t < ALL; t++) {
      double[] levels = MatrixUtils.createRealMatrix(draws).getColumn(t);
      assertThat(StatUtils.variance(levels))
          .isCloseTo(covariance.getEntry(t, t), withinPercentage(4));
    }
  }

  private static double[] path(Filter filter, DoubleSupplier normal) {
    double[] levels = new double[ALL];
    double[] past = filter.state.draw(normal);
    double[] future = past.clone();
    levels[KNOWN - 1] = past[0];
    for (int t = KNOWN - 2; t >= 0; t--) {
      filter.backward(past, t, normal);
      levels[t] = past[0];
    }
    for (int t = KNOWN; t < ALL; t++) {
      filter.forward(future, t, 1, normal.getAsDouble());
      levels[t] = future[0];
    }
    return levels;
  }
}
