package org.wardcast.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.wardcast.numerics.Newton;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Vectors;

/**
 * Transmissibility as a random walk on top of the contact matrices. The size of the weekly steps is
 * not picked but averaged over, each size weighted by the marginal likelihood.
 */
public final class Drift {
  /** Options this much less likely than the best, on the log scale, are left out. */
  private static final double NEGLIGIBLE = 3;

  private static final double TOLERANCE = 1e-2;

  private final Predictor predictor;
  private Walk walk;
  private double[] sizes;

  private Drift(Walk walk, double[] sizes) {
    this.walk = walk;
    this.sizes = sizes;
    predictor = new Predictor(walk.problem(), walk.terms(walk.problem().days));
  }

  /** Fits the walk to each version of the counts. */
  public static Posterior fit(Problem given, boolean overdispersed) {
    double[] sizes =
        overdispersed ? Vectors.each(given.series, series -> 20) : Likelihood.poisson(given);
    List<Term> jumps = new RegimeErrors(given.model.timeline().until(given.asOf)).terms();
    var components = new ArrayList<Posterior.Component>();
    double logEvidence = 0;
    for (Map.Entry<Problem, Double> version : given.versions().entrySet()) {
      var drift = new Drift(Walk.of(version.getKey(), jumps), sizes);
      List<Posterior.Component> fits = drift.fit(overdispersed);
      components.addAll(weighed(fits, version.getValue()));
      logEvidence += version.getValue() * logTotal(fits);
    }
    return new Posterior(
        components, 2 + (overdispersed ? sizes.length : 0), List.of(), null, logEvidence);
  }

  /** The logarithm of the sum of the weights. */
  private static double logTotal(List<Posterior.Component> fits) {
    double[] logWeights = Vectors.each(fits, Posterior.Component::logWeight);
    double top = Arrays.stream(logWeights).max().orElseThrow();
    return top + Math.log(Vectors.sum(Search.weights(logWeights)));
  }

  /** Fits to different counts cannot be compared, so those of one version share its chance. */
  private static List<Posterior.Component> weighed(List<Posterior.Component> fits, double chance) {
    double shift = Math.log(chance) - logTotal(fits);
    return fits.stream()
        .map(
            c -> new Posterior.Component(c.logWeight() + shift, c.likelihood(), c.mode(), c.walk()))
        .toList();
  }

  /** Fits, tunes the priors around that fit, and fits again. */
  private List<Posterior.Component> fit(boolean overdispersed) {
    double[] x = new double[predictor.terms.size()];
    x[1] = walk.problem().neutral(t -> t >= 0);
    Predictor.Point point = refit(RoughFit.start(predictor, walk::sd, x));
    for (int round = 0; round < 2; round++) {
      Predictor.Point at = point;
      for (Scale scale : Scale.values()) {
        double best =
            Search.onGrid(scale.grid, walk.get(scale), v -> loss(walk.with(scale, v), at));
        walk = walk.with(scale, best);
      }
      sizes = overdispersed ? likelihood(walk).bestSizes(at) : sizes;
      point = refit(at);
    }
    return mixture(point);
  }

  /** Minus the log posterior of a walk's scales, from a point near its mode. */
  private double loss(Walk option, Predictor.Point near) {
    return likelihood(option).evidence(near) + option.penalty();
  }

  private Predictor.Point refit(Predictor.Point start) {
    Likelihood likelihood = likelihood(walk);
    return likelihood.point(likelihood.minimise(start, TOLERANCE).x());
  }

  /** Fits every step size that carries weight. */
  private List<Posterior.Component> mixture(Predictor.Point near) {
    List<Walk> options =
        Arrays.stream(Scale.STEP.grid)
            .filter(sd -> Math.abs(Math.log(sd / walk.get(Scale.STEP))) < 1.1)
            .mapToObj(sd -> walk.with(Scale.STEP, sd))
            .toList();
    return Search.within(NEGLIGIBLE, options, option -> loss(option, near)).stream()
        .map(option -> component(option, near))
        .toList();
  }

  private Posterior.Component component(Walk option, Predictor.Point near) {
    Likelihood likelihood = likelihood(option);
    Newton.Mode mode = likelihood.minimise(near, TOLERANCE);
    mode.require(
        "the drifting transmissibility",
        "Check that the counts are new admissions, and that the population and the hospital parameters suit them.");
    double logWeight = -likelihood.evidence(mode) - option.penalty();
    return new Posterior.Component(logWeight, likelihood, mode, option);
  }

  private Likelihood likelihood(Walk option) {
    return new Likelihood(predictor, sizes, Vectors.each(predictor.terms, option::sd));
  }
}
