package org.wardcast.projection;

import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wardcast.contacts.Regime;
import org.wardcast.core.DailySeries;
import org.wardcast.core.InputException;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.fitting.Completeness;
import org.wardcast.fitting.Observed;
import org.wardcast.hospital.Progression;
import org.wardcast.transmission.TransmissionModel;

/**
 * What was known on an analysis date.
 *
 * @param later the whole of each series that is longer than what is observed; never fitted
 * @param completeness of the main series
 * @param alone whether the model has no contacts or immunity, only one series
 * @param readings the files
 * @param uncertainty gives these inputs with one draw of the estimated parameters
 */
record Inputs(
    LocalDate asOf,
    TransmissionModel model,
    Progression progression,
    Map<String, Regime> regimes,
    Map<Target, Observed> observed,
    Map<Target, DailySeries> later,
    Completeness completeness,
    boolean alone,
    List<String> notes,
    List<String> warnings,
    List<Reading> readings,
    @Nullable Function<Rng, Inputs> uncertainty) {

  /** Builds the inputs of a date (by default the latest), with the main series from vintages. */
  @FunctionalInterface
  interface Source {
    Inputs on(@Nullable LocalDate asOf, @Nullable ReportingTriangle vintages);
  }

  Inputs with(
      TransmissionModel otherModel,
      Progression otherProgression,
      Map<Target, Observed> otherObserved) {
    return new Inputs(
        asOf,
        otherModel,
        otherProgression,
        regimes,
        otherObserved,
        later,
        completeness,
        alone,
        notes,
        warnings,
        readings,
        uncertainty);
  }

  Inputs withUncertainty(Function<Rng, Inputs> draw) {
    return new Inputs(
        asOf,
        model,
        progression,
        regimes,
        observed,
        later,
        completeness,
        alone,
        notes,
        warnings,
        readings,
        draw);
  }

  /** With the admissions and beds of the last days taken as final. */
  Inputs complete() {
    var all = new EnumMap<>(observed);
    all.replaceAll((target, o) -> new Observed(target, o.counts(), Observed.COMPLETE));
    return new Inputs(
        asOf,
        model,
        progression,
        regimes,
        all,
        later,
        Completeness.STATED,
        alone,
        notes,
        warnings,
        readings,
        uncertainty);
  }

  Regime regime(String name) {
    Regime regime = regimes.get(name);
    if (regime == null) {
      throw InputException.unknown("regime", name, regimes.keySet());
    }
    return regime;
  }

  /** The series that is always fitted: ICU admissions if there are any. */
  Observed main() {
    return observed.containsKey(Target.ICU_ADMISSIONS)
        ? Objects.requireNonNull(observed.get(Target.ICU_ADMISSIONS))
        : Objects.requireNonNull(observed.get(Target.HOSPITAL_ADMISSIONS));
  }

  /** The beds that the main series fills. */
  Target beds() {
    return main().target() == Target.ICU_ADMISSIONS
        ? Target.ICU_OCCUPANCY
        : Target.HOSPITAL_OCCUPANCY;
  }

  /** The mean stay in those beds, in days, if there is only one series. */
  double meanStay() {
    return (beds() == Target.ICU_OCCUPANCY ? progression.icuStay() : progression.wardStay())
        .mean()
        .nearest(asOf);
  }

  /** What a projection from these inputs can speak of. */
  List<Target> targets() {
    if (alone) {
      return List.of(main().target(), beds(), Target.RT);
    }
    return List.of(
        Target.ICU_ADMISSIONS,
        Target.HOSPITAL_ADMISSIONS,
        Target.ICU_OCCUPANCY,
        Target.HOSPITAL_OCCUPANCY,
        Target.INFECTIONS,
        Target.RT);
  }
}
