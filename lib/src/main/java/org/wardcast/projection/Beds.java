package org.wardcast.projection;

import static java.util.Objects.requireNonNull;
import static org.wardcast.core.Target.HOSPITAL_ADMISSIONS;
import static org.wardcast.core.Target.HOSPITAL_OCCUPANCY;
import static org.wardcast.core.Target.ICU_OCCUPANCY;
import static org.wardcast.core.Target.WARD_OCCUPANCY;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Dates;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.fitting.Observed;
import org.wardcast.hospital.Occupancy;
import org.wardcast.hospital.VaryingDelay;
import org.wardcast.projection.Ward.Anchor;
import org.wardcast.projection.Ward.Tie;
import org.wardcast.projection.internal.Inputs;

/** The beds of a projection: from its admissions, the stays asked for and the beds observed. */
final class Beds {
  /** How far the stays of the coming weeks may differ from those of the last, on the log scale. */
  private static final double STAY_SD = 0.12;

  private static final double LEAST_REPORTED = 0.8;

  /**
   * What is known of ICU or hospital beds.
   *
   * @param stay the one stay from which they follow; null if they follow the patients' routes
   * @param given whether the user gave the stay, which observed beds then leave alone
   */
  record Kind(Target beds, @Nullable Occupancy stay, boolean given, @Nullable Anchor anchor) {}

  /** One kind of bed in one draw and scenario, with the scenario's factor on stays by day. */
  private record Filled(Kind kind, Ward ward, Tie tie, IntToDoubleFunction stays) {}

  private final Fit fit;
  private final LocalDate start;
  final Map<Target, Kind> kinds = new EnumMap<>(Target.class);

  /** Whether the paths follow patients through ward and ICU, or only up to their admission. */
  final boolean routed;

  /** The first day that results show. */
  final int firstRow;

  Beds(Fit fit) {
    this.fit = fit;
    start = fit.start();
    routed = fit.inputs.targets().contains(WARD_OCCUPANCY);
    firstRow = day(fit.source.firstDay());
    Inputs.BEDS.stream()
        .filter(fit.inputs.targets()::contains)
        .forEach(beds -> kinds.put(beds, kind(beds)));
  }

  private Kind kind(Target beds) {
    Inputs in = fit.inputs;
    Map<Target, Double> given = fit.settings.stays;
    VaryingDelay usual =
        beds == ICU_OCCUPANCY ? in.progression().icuStay() : in.progression().wardStay();
    double days = given.getOrDefault(beds, usual.mean().nearest(in.asOf()) + 1);
    Observed seen = in.observed().get(beds);
    return new Kind(
        beds,
        !routed || given.containsKey(beds)
            ? new Occupancy(days, usual.size().nearest(in.asOf()))
            : null,
        given.containsKey(beds)
            || (beds == HOSPITAL_OCCUPANCY && given.containsKey(WARD_OCCUPANCY)),
        seen != null && fit.settings.orDefault(fit.settings.startsFromBeds) ? anchor(seen) : null);
  }

  int day(LocalDate date) {
    return Dates.between(start, date);
  }

  LocalDate date(int day) {
    return start.plusDays(day);
  }

  /** The last count of beds that is reported well enough, if it is recent. */
  private @Nullable Anchor anchor(Observed seen) {
    Observations counts = seen.periods();
    double[] known = counts.counts();
    int period = counts.period(seen.lastDayWith(LEAST_REPORTED, fit.inputs.asOf()).plusDays(1)) - 1;
    while (period >= 0 && Double.isNaN(known[period])) {
      period--;
    }
    LocalDate last = counts.date(period);
    return period < 0 || day(last) <= firstRow || day(fit.inputs.asOf()) - day(last) >= Ward.WINDOW
        ? null
        : new Anchor(day(last), seen.counts().between(date(firstRow), last).values());
  }

  /** Observed beds are held against the timeline as it was, also if no scenario follows it. */
  List<Scenario> withFitted(List<Scenario> scenarios) {
    boolean tied = kinds.values().stream().anyMatch(kind -> kind.anchor != null);
    return !tied || scenarios.get(0).changesNothing()
        ? scenarios
        : Stream.concat(Stream.of(Scenario.named("as fitted")), scenarios.stream()).toList();
  }

  /**
   * Applies a draw's factors to the admissions of each scenario, and fills the beds. The first
   * outcome follows the timeline as it was, and is the one that is held against observed beds.
   */
  void adjust(
      List<Map<Target, double[]>> outcomes,
      List<Scenario> scenarios,
      Map<Target, double[]> factors,
      Rng rng) {
    var ties = new EnumMap<Target, Tie>(Target.class);
    for (int s = 0; s < outcomes.size(); s++) {
      Map<Target, double[]> outcome = outcomes.get(s);
      Scenario scenario = scenarios.get(s);
      if (routed && asRouted(scenario, factors)) {
        continue;
      }
      var before = new EnumMap<>(outcome);
      var filled = new EnumMap<Target, Filled>(Target.class);
      for (Kind kind : kinds.values()) {
        Ward ward = ward(kind, outcome, factors);
        Tie tie = ties.computeIfAbsent(kind.beds, beds -> tie(kind, ward, rng));
        IntToDoubleFunction stays = stays(scenario, kind.beds);
        filled.put(kind.beds, new Filled(kind, ward, tie, stays));
        outcome.put(kind.beds, ward.beds(tie, stays));
      }
      if (routed) {
        Filled hospital = of(filled, HOSPITAL_OCCUPANCY);
        addIcu(outcome, of(filled, ICU_OCCUPANCY), hospital, stays(scenario, WARD_OCCUPANCY));
        subtractIcu(outcome, before, hospital.kind);
        shareExits(outcome, before);
      }
    }
  }

  private IntToDoubleFunction stays(Scenario scenario, Target beds) {
    return scenario.changesStays() ? t -> scenario.stayFactor(beds, date(t)) : t -> 1;
  }

  /** Whether the patients' routes already give the answer, as in the published analysis. */
  private boolean asRouted(Scenario scenario, Map<Target, double[]> factors) {
    return factors.values().stream().flatMapToDouble(Arrays::stream).allMatch(f -> f == 1)
        && kinds.values().stream()
            .allMatch(kind -> kind.stay == null && kind.anchor == null && !scenario.changesStays());
  }

  private static <T> T of(Map<Target, T> all, Target target) {
    return requireNonNull(all.get(target));
  }

  private Ward ward(Kind kind, Map<Target, double[]> outcome, Map<Target, double[]> factors) {
    Target source = kind.beds.admissions();
    double[] modelled = of(outcome, source);
    double[] admissions = modelled.clone();
    double[] factor = factors.get(source);
    for (int t = 0; factor != null && t < admissions.length; t++) {
      admissions[t] *= factor[t];
    }
    outcome.put(source, admissions);
    if (kind.stay == null) {
      return Ward.of(of(outcome, kind.beds), modelled).with(admissions);
    }
    return Ward.of(kind.stay.beds(admissions), admissions);
  }

  /** Admissions that were worked out from the beds say nothing of the stay. */
  private Tie tie(Kind kind, Ward ward, Rng rng) {
    if (kind.anchor == null) {
      return Tie.NONE;
    }
    double later = kind.given ? 1 : Math.exp(STAY_SD * rng.normal());
    return kind.given || fit.settings.bedsAlone
        ? ward.startingFrom(kind.anchor, later)
        : ward.scaledTo(kind.anchor, later);
  }

  /** Hospital beds include the ICU, so they get what was done to the ICU alone. */
  private static void addIcu(
      Map<Target, double[]> outcome, Filled icu, Filled hospital, IntToDoubleFunction wardStays) {
    Tie included = Tie.NONE;
    int from = 0;
    if (hospital.kind.anchor != null
        && !hospital.kind.given
        && icu.kind.given
        && icu.kind.anchor != null) {
      included = icu.ward.scaledTo(icu.kind.anchor, 1); // the ICU stays seen, not those given
      from = hospital.kind.anchor.day() + 1;
    } else if (hospital.kind.anchor != null || hospital.kind.stay != null) {
      included = icu.tie;
    }
    // A factor for the whole hospital, unlike one for its ward, covers whatever the ICU does.
    IntToDoubleFunction includedStays =
        t -> {
          double ward = wardStays.applyAsDouble(t);
          return hospital.stays.applyAsDouble(t) == ward ? ward : icu.stays.applyAsDouble(t);
        };
    double[] before = icu.ward.beds(included, includedStays);
    double[] after = of(outcome, ICU_OCCUPANCY);
    double[] beds = of(outcome, HOSPITAL_OCCUPANCY);
    for (int t = from; t < beds.length; t++) {
      beds[t] = Math.max(0, beds[t] + after[t] - before[t]);
    }
  }

  /** RIVM counts a patient who moves in both places that day; a count of beds does not. */
  private static void subtractIcu(
      Map<Target, double[]> outcome, Map<Target, double[]> routed, Kind hospital) {
    double[] ward = of(outcome, WARD_OCCUPANCY);
    boolean asRivm = hospital.anchor == null && hospital.stay == null;
    for (int t = 0; t < ward.length; t++) {
      double moving = asRivm ? ward[t] - outsideIcu(routed, t) : 0;
      ward[t] = Math.max(0, outsideIcu(outcome, t) + moving);
    }
  }

  private static double outsideIcu(Map<Target, double[]> load, int t) {
    return of(load, HOSPITAL_OCCUPANCY)[t] - of(load, ICU_OCCUPANCY)[t];
  }

  /** Deaths follow the admissions, whatever the stay; the others who leave are discharged. */
  private static void shareExits(Map<Target, double[]> outcome, Map<Target, double[]> routed) {
    double[] bedsBefore = of(routed, HOSPITAL_OCCUPANCY);
    double[] admittedBefore = of(routed, HOSPITAL_ADMISSIONS);
    double[] beds = of(outcome, HOSPITAL_OCCUPANCY);
    double[] admitted = of(outcome, HOSPITAL_ADMISSIONS);
    double[] patients = Ward.of(bedsBefore, admittedBefore).with(admitted).beds(Tie.NONE, t -> 1);
    double[] discharges = of(outcome, Target.DISCHARGES);
    double[] deaths = outcome.getOrDefault(Target.DEATHS, new double[beds.length]);
    for (int t = 1; t < beds.length; t++) {
      double leftBefore = bedsBefore[t - 1] + admittedBefore[t] - bedsBefore[t];
      double left = beds[t - 1] + admitted[t] - beds[t];
      double leaving = (discharges[t] + deaths[t]) * (leftBefore > 1e-9 ? left / leftBefore : 1);
      deaths[t] *= bedsBefore[t] > 1e-9 ? patients[t] / bedsBefore[t] : 1;
      discharges[t] = Math.max(0, leaving - deaths[t]);
    }
  }

  /** The day on which these beds are known, or -1. */
  int knownDay(Target beds) {
    if (beds == WARD_OCCUPANCY) {
      return knownDay(ICU_OCCUPANCY) == knownDay(HOSPITAL_OCCUPANCY) ? knownDay(ICU_OCCUPANCY) : -1;
    }
    Anchor anchor = of(kinds, beds).anchor;
    return anchor == null ? -1 : anchor.day();
  }

  /** The mean stay in days that the beds are in proportion to; null if observed beds set it. */
  @Nullable Double assumedStay(Target beds) {
    Kind kind = of(kinds, beds);
    return kind.stay == null || (kind.anchor != null && !kind.given) ? null : kind.stay.meanStay();
  }
}
