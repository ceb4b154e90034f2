package org.wardcast.forecast;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.forecast.Component.Hyperparameters;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Vectors;

/**
 * The posterior of one {@link Component}: a {@link Filter} for each point of its grid, weighted by
 * its prior and its likelihood (a multi-process model: Harrison and Stevens, 1976).
 */
final class Mixture {
  private final List<Filter> filters = new ArrayList<>();
  private final double[] weights;

  /**
   * @param versions of the counts, if their last days may be real or an artefact
   * @param probabilities of those versions, which the likelihood cannot compare
   * @param whole by period, the rate of which the component is a share; 1 for a wave
   */
  Mixture(
      Component component,
      boolean overdispersed,
      List<Periods> versions,
      double[] probabilities,
      double[] whole) {
    List<Hyperparameters> grid =
        component.grid().stream().map(h -> overdispersed ? h : h.poisson()).toList();
    weights = new double[versions.size() * grid.size()];
    for (int v = 0; v < versions.size(); v++) {
      Periods counts = versions.get(v);
      var own =
          grid.stream()
              .map(h -> new Filter(component, h, counts, whole, counts.size(), false))
              .toList();
      double[] posterior =
          Vectors.normalised(
              Search.weights(Vectors.each(own, f -> f.h.logPrior() + f.logLikelihood)));
      for (int g = 0; g < grid.size(); g++) {
        weights[filters.size()] = probabilities[v] * posterior[g];
        filters.add(own.get(g));
      }
    }
  }

  /** The likeliest filter, with its steps. */
  Filter best() {
    Filter best = filters.get(Vectors.highest(weights.length, i -> weights[i]));
    return best.withSteps(best.counts.size());
  }

  /** The posterior mean of some property of a filter. */
  double mean(ToDoubleFunction<Filter> property) {
    return Vectors.dot(weights, Vectors.each(filters, property));
  }

  /** The posterior mean and interval of the logarithm of a hyperparameter. */
  Estimate logOf(ToDoubleFunction<Hyperparameters> parameter) {
    double mean = mean(f -> Math.log(parameter.applyAsDouble(f.h)));
    double variance = mean(f -> Math.pow(Math.log(parameter.applyAsDouble(f.h)) - mean, 2));
    return Estimate.normal(mean, Math.sqrt(variance));
  }

  /**
   * One draw of the hyperparameters and of the state in the last period.
   *
   * @param scale its factor on all noise
   * @param rng from which it goes on
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  record Draw(Filter filter, double scale, double[] state, Rng rng) {
    /** Goes on to the next period, which is t, and returns the level there. */
    double next(int t, double whole) {
      filter.forward(state, t, whole, scale * rng.normal());
      return state[0];
    }
  }

  Draw draw(double scaleSd, Rng rng) {
    Filter filter = filters.get(rng.choose(weights));
    double scale = Math.exp(scaleSd * rng.normal());
    return new Draw(filter, scale, filter.state.draw(() -> scale * rng.normal()), rng);
  }
}
