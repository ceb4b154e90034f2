package org.wardcast.projection;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;
import org.wardcast.contacts.Regime;
import org.wardcast.core.Dates;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.core.Work;
import org.wardcast.fitting.Draw;
import org.wardcast.fitting.Posterior;
import org.wardcast.fitting.RegimeErrors;
import org.wardcast.hospital.PatientFlow;
import org.wardcast.hospital.Progression;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;
import org.wardcast.transmission.Renewal;
import org.wardcast.transmission.TransmissionModel;

/** Runs the draws of the age model through scenarios. Every scenario gets the same draws. */
final class Simulator {
  /**
   * Each pool and each draw of the estimated parameters needs a fit of its own, so draws share
   * them.
   */
  private static final int PARAMETER_SETS = 40;

  /** RIVM's allowance for change in a transmissibility that is otherwise frozen. */
  private static final double FROZEN_SPREAD = 0.02;

  private final Fit fit;
  private final Settings settings;
  private final List<Scenario> scenarios;
  private final int days;
  private final int today;

  Simulator(Fit fit, List<Scenario> scenarios, int days) {
    this.fit = fit;
    this.scenarios = scenarios;
    this.days = days;
    settings = fit.settings;
    today = Dates.between(fit.start(), fit.inputs.asOf());
  }

  /** The expected values, by draw and scenario. */
  List<List<Map<Target, double[]>>> run(PoolFits pools) {
    if (!settings.parameterUncertainty && pools.prior.isExact()) {
      return run(pools.best.inputs(), pools.best.posterior(), 0, settings.draws, settings.seed);
    }
    List<PoolFits.Member> sets = pools.sample(Math.min(PARAMETER_SETS, settings.draws));
    return Work.map("Projecting each set of parameters", sets.size(), set -> run(pools, sets, set))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** The draws that share one size of the pool, and one draw of any estimated parameters. */
  private List<List<Map<Target, double[]>>> run(
      PoolFits pools, List<PoolFits.Member> sets, int set) {
    PoolFits.Member member = sets.get(set);
    Inputs inputs = member.inputs();
    Posterior posterior = member.posterior();
    if (settings.parameterUncertainty) {
      Inputs drawn =
          Objects.requireNonNull(inputs.uncertainty()).apply(Rng.of(settings.seed, 3, set));
      inputs = pools.sized(drawn, member.z());
      posterior =
          posterior.refit(
              inputs.model(), inputs.progression(), AgeModel.fittedSeries(settings, inputs));
    }
    int first = set * settings.draws / sets.size();
    int count = (set + 1) * settings.draws / sets.size() - first;
    var runs = run(inputs, posterior, first, count, settings.seed + 1_000_003L * (set + 1));
    for (int k = 0; k < count; k++) {
      double factor =
          pools.prior.infections(inputs.model(), Rng.of(settings.seed, 8, first + k).normal());
      runs.get(k)
          .forEach(outcome -> MathArrays.scaleInPlace(factor, outcome.get(Target.INFECTIONS)));
    }
    return runs;
  }

  private List<List<Map<Target, double[]>>> run(
      Inputs inputs, Posterior posterior, int first, int count, long seed) {
    List<Draw> draws = posterior.draws(count, days, seed, settings.reweighted);
    double spread = settings.method == Method.CHANGEPOINTS ? FROZEN_SPREAD : 0;
    double[] factors =
        IntStream.range(0, count)
            .mapToDouble(k -> 1 + Rng.of(seed, 4, k).uniform(-spread, spread))
            .toArray();
    return run(posterior.model(), inputs.progression(), first, draws, factors);
  }

  /** Runs given draws, numbered from {@code first}, each with its factor on the recent β. */
  List<List<Map<Target, double[]>>> run(
      TransmissionModel model,
      Progression progression,
      int first,
      List<Draw> draws,
      double[] factors) {
    var flow = new PatientFlow(progression, model.timeline().start(), days, PatientFlow.FULL);
    List<Scenario> all = fit.beds().withFitted(scenarios);
    List<TransmissionModel> models = all.stream().map(s -> s.apply(model, fit.inputs)).toList();
    List<Renewal> engines = models.stream().map(m -> new Renewal(m, days)).toList();
    List<RegimeErrors.Move> moves =
        IntStream.range(0, all.size())
            .mapToObj(s -> move(model, all.get(s), models.get(s)))
            .toList();
    int recent = Math.max(0, today - model.disease().windows().unsettledDays() + 1);
    // With drift, the jumps already allow for errors in the matrices that have come into force.
    int sampledFrom = settings.method == Method.DRIFT ? today + 1 : recent;
    return Work.map(
        "Projecting",
        draws.size(),
        k -> {
          Draw draw = draws.get(k);
          var outcomes = new ArrayList<Map<Target, double[]>>();
          for (int s = 0; s < all.size(); s++) {
            RegimeErrors.Course course = moves.get(s).of(draw, first + k);
            double[] beta = course.beta();
            for (int t = recent; t < days; t++) {
              beta[t] *= factors[k];
            }
            Renewal engine = engines.get(s).sampled(first + k, recent, settings.seed);
            if (!course.shortfalls().isEmpty()) {
              engine.fillMixing(0, regime -> course.contacts(regime, Regime::mean));
            }
            engine.fillMixing(
                sampledFrom, regime -> course.contacts(regime, r -> r.sample(first + k)));
            Renewal.Run run = engine.run(draw.initialInfections(), beta);
            Map<Target, double[]> outcome = flow.load(run.fromSusceptible());
            outcome.put(Target.INFECTIONS, run.infections());
            outcome.put(Target.RT, run.rt());
            outcome.keySet().retainAll(fit.inputs.targets());
            outcomes.add(outcome);
          }
          fit.beds().adjust(outcomes, all, draw.factors(), Rng.of(settings.seed, 5, first + k));
          return outcomes.subList(all.size() - scenarios.size(), all.size());
        });
  }

  /** How a scenario changes the β of a draw. */
  private RegimeErrors.Move move(
      TransmissionModel fitted, Scenario scenario, TransmissionModel own) {
    LocalDate asOf = fit.inputs.asOf();
    if (settings.method == Method.DRIFT) {
      TransmissionModel baseline = scenarios.get(0).apply(fitted, fit.inputs);
      return RegimeErrors.move(fitted.timeline().until(asOf), baseline, own, days, settings.seed);
    }
    // A change point cannot be told from its measures, so no change in these means none in β.
    LocalDate frozen = scenario.frozenFrom();
    int last =
        frozen.isAfter(asOf)
            ? days
            : Math.max(0, Dates.between(fitted.timeline().start(), frozen) - 1);
    return (draw, number) ->
        new RegimeErrors.Course(Vectors.each(days, t -> draw.beta()[Math.min(t, last)]), Map.of());
  }
}
