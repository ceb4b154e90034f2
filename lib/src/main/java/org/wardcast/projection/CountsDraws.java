package org.wardcast.projection;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.core.Work;
import org.wardcast.core.internal.Once;
import org.wardcast.forecast.ForecastPriors;
import org.wardcast.forecast.Path;
import org.wardcast.forecast.Series;
import org.wardcast.hospital.PatientFlow;
import org.wardcast.numerics.Vectors;
import org.wardcast.transmission.Compartment;
import org.wardcast.transmission.Epidemic;
import org.wardcast.transmission.TransmissionModel;

/**
 * The draws of a {@link CountsModel} under some scenarios. Infections are the trend of the
 * admissions, earlier by the mean delay. A scenario multiplies their Rt, and the admissions change
 * as the delayed infections do. Each target is worked out when it is first asked for.
 */
final class CountsDraws {
  private final Fit fit;
  private final Series series;
  private final List<Scenario> scenarios;
  private final LocalDate start;
  private final int days;
  private final int delay;
  private final Target target;
  private final List<Path> fitted;

  /** By scenario and draw. */
  private final List<List<Path>> paths;

  private final Once<List<List<Map<Target, double[]>>>> loads = new Once<>(this::fillBeds);

  CountsDraws(Fit fit, Series series, List<Scenario> scenarios, int days, int delay) {
    this.fit = fit;
    this.series = series;
    this.scenarios = scenarios;
    this.days = days;
    this.delay = delay;
    target = fit.inputs.main().target();
    start = fit.inputs.model().timeline().start();
    fitted =
        series.paths(
            start, start.plusDays(days - 1L + delay), fit.settings.draws, fit.settings.seed);
    paths = scenarios.stream().map(this::under).toList();
  }

  /**
   * What the analysis's own model does to Rt is in the counts so far; its later changes are new.
   */
  private List<Path> under(Scenario scenario) {
    TransmissionModel own = fit.inputs.model();
    if (scenario.changesOnlyStays() && isConstant(own)) {
      return fitted;
    }
    TransmissionModel changed = withoutInfections(scenario.apply(own, fit.inputs));
    Epidemic before = withoutInfections(own).simulate(days);
    Epidemic after = changed.simulate(days);
    double[] onRt = relative(after.rt().values(), before.rt().values());
    double[] onRisk =
        relative(unprotected(after, changed), unprotected(before, withoutInfections(own)));
    double[] factors = Vectors.each(days + delay, t -> t < delay ? 1 : onRt[t - delay]);
    var flow = new PatientFlow(fit.inputs.progression(), start, days, PatientFlow.FULL);
    return Work.map(
        "Projecting",
        fitted.size(),
        k -> {
          Path path = fitted.get(k);
          Path moved = path.under(factors, changed.generationInterval(), ForecastPriors.ESTIMATED);
          double[] with =
              admitted(flow, Vectors.each(days, t -> moved.trend()[t + delay] * onRisk[t]));
          double[] without = admitted(flow, Arrays.copyOfRange(path.trend(), delay, delay + days));
          double[] expected =
              Vectors.each(
                  days, t -> path.expected()[t] * (without[t] > 0 ? with[t] / without[t] : 1));
          return new Path(moved.trend(), expected, path.depletion());
        });
  }

  private static boolean isConstant(TransmissionModel model) {
    return model.multipliers().isEmpty()
        && model.vaccination().isEmpty()
        && model.timeline().transitions().isEmpty();
  }

  /** With β = 1 and no epidemic, so that its Rt shows only what the model's parts do. */
  static TransmissionModel withoutInfections(TransmissionModel model) {
    var one = new DailySeries("transmissibility", model.timeline().start(), new double[] {1});
    return model.withTransmissibility(one).withInitialInfections(0);
  }

  /** Values over those of the analysis's own model, which stay as on the analysis date. */
  private double[] relative(double[] values, double[] own) {
    int today = Dates.between(start, fit.inputs.asOf());
    return Vectors.each(
        days, t -> own[Math.min(t, today)] > 0 ? values[t] / own[Math.min(t, today)] : 1);
  }

  /** The share of those who pass on an infection that can be admitted: S / (S + η R_H). */
  private double[] unprotected(Epidemic none, TransmissionModel model) {
    double[] susceptible = none.people(Compartment.SUSCEPTIBLE).total().values();
    double[] rt = none.rt().values();

    double people = model.population().total();
    return Vectors.each(
        days,
        t ->
            rt[t] > 0
                ? susceptible[t] / people * model.reproductionNumber(start.plusDays(t)) / rt[t]
                : 1);
  }

  private double[] admitted(PatientFlow flow, double[] infections) {
    return flow.admissions(new double[][] {infections}, 0)[target == Target.ICU_ADMISSIONS ? 1 : 0];
  }

  /** The expected values of a scenario, by draw and day. */
  double[][] of(int scenario, Target asked) {
    List<Path> own = paths.get(scenario);
    if (asked == Target.RT) {

      return Arrays.stream(series.rt(own, start, fit.inputs.model().generationInterval()))
          .map(rt -> Arrays.copyOfRange(rt, delay, delay + days))
          .toArray(double[][]::new);
    }
    return IntStream.range(0, own.size())
        .mapToObj(
            k ->
                asked == target
                    ? admissions(scenario, k)
                    : Objects.requireNonNull(loads.get().get(k).get(scenario).get(asked)))
        .toArray(double[][]::new);
  }

  private double[] admissions(int scenario, int draw) {
    return Arrays.copyOf(paths.get(scenario).get(draw).expected(), days);
  }

  /** By draw and scenario. */
  private List<List<Map<Target, double[]>>> fillBeds() {
    return Work.map(
        "Filling beds",
        fitted.size(),
        k -> {
          List<Map<Target, double[]>> outcomes = new ArrayList<>();
          for (int s = 0; s < scenarios.size(); s++) {
            outcomes.add(new EnumMap<>(Map.of(target, admissions(s, k))));
          }
          fit.beds().adjust(outcomes, scenarios, Map.of(), Rng.of(fit.settings.seed, 5, k));
          return outcomes;
        });
  }
}
