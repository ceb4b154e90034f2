package org.wardcast.projection;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.core.Work;
import org.wardcast.fitting.Draw;
import org.wardcast.fitting.Fitted;
import org.wardcast.fitting.Posterior;
import org.wardcast.fitting.RegimeErrors;
import org.wardcast.hospital.PatientFlow;
import org.wardcast.hospital.Progression;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;
import org.wardcast.transmission.Renewal;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;

/** Runs the draws of a fit through scenarios. Every scenario gets the same draws. */
final class Simulator {
  /** Each draw of the estimated parameters needs a fit of its own, so draws share them. */
  private static final int PARAMETER_SETS = 40;

  private final Fit fit;
  private final Settings settings;
  private final List<Scenario> scenarios;
  private final int days;
  private final int today;
  private final Beds beds;

  Simulator(Fit fit, List<Scenario> scenarios, int days) {
    this.fit = fit;
    this.scenarios = scenarios;
    this.days = days;
    settings = fit.settings;
    today = Dates.between(fit.model().timeline().start(), fit.inputs.asOf());
    beds = new Beds(fit);
  }

  /** The expected values, by draw and scenario. */
  List<List<Map<Target, double[]>>> run() {
    Function<Rng, Inputs> uncertainty = fit.inputs.uncertainty();
    if (!settings.parameterUncertainty) {
      return run(fit.inputs, fit.posterior, 0, settings.draws, settings.seed);
    } else if (uncertainty == null || !(fit.posterior instanceof Posterior)) {
      throw new InputException(
          "Only parameters that are estimated from records have an uncertainty to carry. Name records in the analysis file, or switch it off.");
    }
    int sets = Math.min(PARAMETER_SETS, settings.draws);
    return Work.map(
            "Fitting draws of the estimated parameters",
            sets,
            set -> {
              Inputs drawn = uncertainty.apply(Rng.of(settings.seed, 3, set));
              Posterior refitted =
                  ((Posterior) fit.posterior)
                      .refit(drawn.model(), drawn.progression(), fit.fittedSeries(drawn));
              int first = set * settings.draws / sets;
              return run(
                  drawn,
                  refitted,
                  first,
                  (set + 1) * settings.draws / sets - first,
                  settings.seed + 1_000_003L * (set + 1));
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private List<List<Map<Target, double[]>>> run(
      Inputs inputs, Fitted posterior, int first, int count, long seed) {
    List<Draw> draws = posterior.draws(count, days, seed, settings.reweighted);
    // RIVM's allowance for change in a transmissibility that is otherwise frozen.
    double spread = settings.method == Method.CHANGEPOINTS ? 0.02 : 0;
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
    // Observed beds are compared with the timeline as it was, also if no scenario follows it.
    List<Scenario> all =
        !beds.tied() || scenarios.get(0).changesNothing()
            ? scenarios
            : Stream.concat(Stream.of(Scenario.named("as fitted")), scenarios.stream()).toList();
    List<TransmissionModel> models = all.stream().map(s -> s.apply(model, fit.inputs)).toList();
    List<Renewal> engines = models.stream().map(m -> new Renewal(m, days)).toList();
    Timeline fitted = model.timeline().until(fit.inputs.asOf());
    TransmissionModel baseline = scenarios.get(0).apply(model, fit.inputs);
    List<RegimeErrors.Move> moves =
        models.stream()
            .map(m -> RegimeErrors.move(fitted, baseline, m, days, settings.seed))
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
            double[] beta =
                settings.method == Method.DRIFT
                    ? moves.get(s).beta(draw, first + k)
                    : frozen(draw.beta(), all.get(s), model.timeline().start());
            for (int t = recent; t < days; t++) {
              beta[t] *= factors[k];
            }
            Renewal.Run run =
                engines
                    .get(s)
                    .sampled(first + k, sampledFrom, recent, settings.seed)
                    .run(draw.initialInfections(), beta);
            Map<Target, double[]> outcome = load(flow, run.fromSusceptible());
            outcome.put(Target.INFECTIONS, run.infections());
            outcome.put(Target.RT, run.rt());
            outcome.keySet().retainAll(fit.inputs.targets());
            outcomes.add(outcome);
          }
          beds.adjust(outcomes, all, draw.factors(), Rng.of(settings.seed, 5, first + k));
          return outcomes.subList(all.size() - scenarios.size(), all.size());
        });
  }

  /** The beds of a single series come from its admissions alone, so no other route is followed. */
  private Map<Target, double[]> load(PatientFlow flow, double[][] infections) {
    if (!fit.inputs.alone()) {
      return flow.load(infections);
    }
    Target target = fit.inputs.main().target();
    double[] admissions = flow.admissions(infections, 0)[target == Target.ICU_ADMISSIONS ? 1 : 0];
    return new EnumMap<>(Map.of(target, admissions));
  }

  /** A change point cannot be told from its measures, so no change in these means none in β. */
  private double[] frozen(double[] fitted, Scenario scenario, LocalDate start) {
    double[] beta = fitted.clone();
    if (!scenario.frozenFrom().isAfter(fit.inputs.asOf())) {
      int from = Math.max(1, Dates.between(start, scenario.frozenFrom()));
      Arrays.fill(beta, from, days, fitted[from - 1]);
    }
    return beta;
  }
}
