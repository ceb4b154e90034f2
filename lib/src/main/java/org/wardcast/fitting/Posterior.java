package org.wardcast.fitting;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Note;
import org.wardcast.core.Text;
import org.wardcast.hospital.Progression;
import org.wardcast.numerics.Cholesky;
import org.wardcast.numerics.Newton;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Vectors;
import org.wardcast.transmission.TransmissionModel;
import tech.tablesaw.api.Table;

/** What a fit has learnt: one normal approximation, or a weighted mixture of them. */
public final class Posterior implements Fitted {
  /** A converged fit; the walk is null for change points. */
  record Component(double logWeight, Likelihood likelihood, Newton.Mode mode, @Nullable Walk walk) {
    /** The terms over so many days. */
    List<Term> terms(int days) {
      return walk == null ? likelihood.predictor.terms : walk.terms(days);
    }

    /** The model at the best estimates. */
    Predictor.Point point() {
      return likelihood.point(mode.x());
    }

    Cholesky factor() {
      return Objects.requireNonNull(mode.factor());
    }
  }

  final List<Component> components;
  final Component best;
  final Problem problem;
  private final int extraParameters;
  private final List<LocalDate> changePoints;
  private final @Nullable Table candidates;
  private final double logEvidence;

  Posterior(
      List<Component> components,
      int extraParameters,
      List<LocalDate> changePoints,
      @Nullable Table candidates,
      double logEvidence) {
    this.logEvidence = logEvidence;
    this.components = List.copyOf(components);
    this.extraParameters = extraParameters;
    this.changePoints = changePoints;
    this.candidates = candidates;
    best = Search.best(components, component -> -component.logWeight());
    problem = best.likelihood().predictor.problem;
  }

  @Override
  public TransmissionModel model() {
    Draw draw = best.likelihood().predictor.spell(best.mode().x());
    return problem
        .model
        .withTransmissibility(new DailySeries("transmissibility", problem.date(0), draw.beta()))
        .withInitialInfections(draw.initialInfections());
  }

  @Override
  public List<Observed> series() {
    return problem.series;
  }

  @Override
  public DailySeries expected(int series) {
    double[] mean = best.point().daily;
    return new DailySeries(
        problem.series.get(series).target().key(),
        problem.date(0),
        Arrays.copyOfRange(mean, series * problem.days, (series + 1) * problem.days));
  }

  @Override
  public double size(int series) {
    return best.likelihood().sizes[series];
  }

  @Override
  public double negativeLogLikelihood() {
    return best.likelihood().negativeLogLikelihood(best.point());
  }

  @Override
  public double parameterCount() {
    double[][] covariance = covariance();
    double[] sd = best.likelihood().priorSd;
    return extraParameters + Vectors.sum(sd.length, p -> 1 - covariance[p][p] / (sd[p] * sd[p]));
  }

  @Override
  public List<String> names() {
    return best.likelihood().predictor.terms.stream().map(Term::name).toList();
  }

  @Override
  public Map<String, double[]> derived() {
    var jumps = new LinkedHashMap<String, double[]>();
    Walk walk = best.walk();
    if (walk != null) {
      for (LocalDate date : problem.model.timeline().until(problem.asOf).transitions()) {
        jumps.put("jump_" + date, walk.jump(date));
      }
    }
    return jumps;
  }

  @Override
  public double[] estimates() {
    return best.mode().x().clone();
  }

  @Override
  public double[][] covariance() {
    return best.factor().inverse();
  }

  @Override
  public OptionalDouble weeklyStep() {
    return best.walk() == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(best.walk().get(Scale.STEP));
  }

  @Override
  public List<LocalDate> changePoints() {
    return changePoints;
  }

  @Override
  public Table candidates() {
    return candidates == null ? Fitted.super.candidates() : candidates.copy();
  }

  /**
   * The weight of this fit among others to the same counts: the log marginal likelihood, or -AIC /
   * 2 for change points, whose priors are flat.
   */
  public double logEvidence() {
    return logEvidence;
  }

  /**
   * So many draws, each over so many days from the model's start.
   *
   * @param reweighted whether to correct a normal approximation by the likelihood
   */
  public List<Draw> draws(int count, int days, long seed, boolean reweighted) {
    return Sampler.draws(this, count, days, seed, reweighted);
  }

  /** The same change points or walk, fitted again to a slightly different problem. */
  public Posterior refit(TransmissionModel model, Progression progression, List<Observed> series) {
    Problem other = problem.with(model, progression, series);
    Likelihood old = best.likelihood();
    Walk walk = best.walk();
    var predictor = new Predictor(other, old.predictor.terms);
    double[] guess = estimates();
    double ratio =
        problem.model.leadingEigenvalue(other.asOf) / other.model.leadingEigenvalue(other.asOf);
    for (int p = 1; p < guess.length; p++) { // β is relative to the matrices, so keep R as it was
      if (Double.isInfinite(old.priorSd[p])) {
        guess[p] += Math.log(ratio);
      }
    }
    var likelihood = new Likelihood(predictor, old.sizes, old.priorSd);
    ToDoubleFunction<Term> prior =
        term -> Math.min(RoughFit.FAINT, walk == null ? term.sd() : walk.sd(term));
    Newton.Mode mode = likelihood.minimise(RoughFit.start(predictor, prior, guess), 1e-3);
    mode.require(
        "transmissibility to one draw of the estimated parameters",
        "Switch their uncertainty off, or give more records.");

    var only = new Component(0, likelihood, mode, walk);
    return new Posterior(List.of(only), extraParameters, changePoints, candidates, logEvidence);
  }

  @Override
  public boolean undecided() {
    return problem.seen.undecided();
  }

  /** What the reader should know about this fit. */
  public List<Note> notes() {
    var notes = new ArrayList<>(problem.seen.notes);
    double[] mean = best.point().mean;
    double pearson = 0;
    int used = 0;
    for (int t = 0; t < problem.days; t++) {
      double mu = mean[t] * problem.seen.reported[t];
      if (mu > 1) {
        pearson +=
            Math.pow(problem.seen.counts[t] - mu, 2)
                / (mu * (1 + mu / size(0) / problem.periodDays(0)));
        used++;
      }
    }
    if (used > 20 && pearson > 1.6 * used) {
      notes.add(
          Note.Topic.METHOD.warning(
              "The counts scatter around the fit with %s times the variance that it allows for, so the"
                  + " intervals are too narrow. %s",
              Text.number(pearson / used, 2),
              best.walk() == null || Double.isInfinite(size(0))
                  ? "Try the method drift with negative binomial noise."
                  : "Look at the chart of the fit."));
    }
    return notes;
  }
}
