package org.wardcast.forecast;

import java.util.ArrayList;
import java.util.List;

/**
 * The state equation of a level ℓ, which is the logarithm of a rate or of a share, and of its
 * growth g. It is a local linear trend with damping (Harvey, 1989), in steps of one period:
 *
 * <pre>
 * ℓ(t + 1) = ℓ(t) + g(t)
 * g(t + 1) = persistence · g(t) + drift + process noise
 * </pre>
 */
interface Component {
  /**
   * One point of the grid over which the posterior is summed. Its values are by the week.
   *
   * @param restraint what slows growth: k for a {@link Wave}, and δ for a {@link Share}
   */
  record Hyperparameters(
      double processSd, double observationSd, double restraint, double logPrior) {
    /** With next to no observation noise; its logarithm is reported, so it cannot be 0. */
    Hyperparameters poisson() {
      return new Hyperparameters(processSd, 1e-6, restraint, logPrior);
    }
  }

  /** The points of the grid. */
  List<Hyperparameters> grid();

  /** The share of the growth that is left after a period at this rate or share. */
  double persistence(Hyperparameters h, double value);

  /**
   * What period t adds to the growth.
   *
   * @param value exp(ℓ)
   * @param whole the weekly rate of which that is a share; 1 for a wave
   */
  double drift(Hyperparameters h, int t, double value, double whole);

  /** The part of an outlying error that is put down to a change in the state. */
  double changeShare();

  /** The level below which counts can show no decline. */
  double lowestLevel();

  /** A grid over the log-normal priors of both noises, for one value of the restraint. */
  static List<Hyperparameters> noises(
      double processSd, double observationSd, double restraint, double logPrior) {
    var grid = new ArrayList<Hyperparameters>();
    for (int i = -1; i <= 1; i++) {
      for (int j = -2; j <= 2; j++) {
        grid.add(
            new Hyperparameters(
                processSd * Math.exp(i * ForecastPriors.PROCESS_SD_SPREAD),
                observationSd * Math.exp(j * ForecastPriors.OBSERVATION_SD_SPREAD),
                restraint,
                logPrior - (i * i + j * j) / 2.0));
      }
    }
    return grid;
  }
}
