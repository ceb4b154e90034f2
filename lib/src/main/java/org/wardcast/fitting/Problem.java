package org.wardcast.fitting;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.hospital.PatientFlow;
import org.wardcast.hospital.Progression;
import org.wardcast.numerics.Vectors;
import org.wardcast.transmission.Renewal;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;

/** What is fitted to what: a model, the way of its infections to hospital, and the counts. */
public final class Problem {
  final TransmissionModel model;
  final List<Observed> series;
  final LocalDate asOf;
  final int days;
  final Renewal engine;
  final PatientFlow flow;
  final FittedCounts seen;

  /** A fit to ICU or hospital admissions, or both, with delays cut at {@code maxDelay} days. */
  public Problem(
      TransmissionModel model,
      Progression progression,
      List<Observed> series,
      LocalDate asOf,
      int maxDelay,
      Completeness completeness) {
    this(
        model,
        flow(model, progression, asOf, maxDelay),
        new FittedCounts(model, series, asOf, completeness),
        null);
  }

  private static PatientFlow flow(
      TransmissionModel model, Progression progression, LocalDate asOf, int maxDelay) {
    model
        .population()
        .groups()
        .requireSame(progression.severe().groups(), "the hospital parameters");
    LocalDate start = model.timeline().start();
    if (Dates.between(start, asOf) < 14) {
      throw InputException.of(
          "The analysis date %s must lie at least 14 days after the start of the timeline, %s.",
          asOf, start);
    }
    return new PatientFlow(progression, start, Dates.between(start, asOf) + 1, maxDelay);
  }

  private Problem(
      TransmissionModel model, PatientFlow flow, FittedCounts seen, @Nullable Renewal engine) {
    this.model = model;
    this.flow = flow;
    this.seen = seen;
    series = seen.series;
    asOf = seen.asOf;
    days = day(asOf) + 1;
    this.engine = engine != null ? engine : new Renewal(model, days);
  }

  /** This problem under each version of the counts, with the chance of that version. */
  Map<Problem, Double> versions() {
    var versions = new LinkedHashMap<Problem, Double>();
    seen.versions(model)
        .forEach(
            (counts, chance) -> versions.put(new Problem(model, flow, counts, engine), chance));
    return versions;
  }

  /** The days that a count of a series covers. */
  int periodDays(int k) {
    return series.get(k).periods().periodDays();
  }

  /** For each observation, the sum of daily values over the days that it covers. */
  double[] overPeriods(double[] daily) {
    double[] sums = daily;
    for (int k = 0; k < series.size(); k++) {
      if (periodDays(k) > 1) {
        sums = sums.clone();
        double[] own = Arrays.copyOfRange(daily, k * days, (k + 1) * days);
        System.arraycopy(Vectors.trailingSums(own, periodDays(k)), 0, sums, k * days, days);
      }
    }
    return sums;
  }

  /** With another timeline that starts on the same day. */
  Problem with(Timeline timeline) {
    return new Problem(model.withTimeline(timeline), flow, seen, null);
  }

  /** The same counts and timeline, with other parameters and reporting delays. */
  Problem with(TransmissionModel other, Progression progression, List<Observed> same) {
    TransmissionModel timed = other.withTimeline(model.timeline());
    return new Problem(timed, flow.with(progression), seen.with(timed, same), null);
  }

  int day(LocalDate date) {
    return Dates.between(model.timeline().start(), date);
  }

  LocalDate date(int day) {
    return model.timeline().start().plusDays(day);
  }

  /** The last day with an observation of the first series. */
  int lastObserved() {
    return Math.min(days - 1, day(series.get(0).counts().end()));
  }

  /** The last day on which a change in transmission can have shown in the counts. */
  int lastSeen() {
    return lastObserved() - model.disease().windows().daysUntilSeen();
  }

  /** The first day of each period that has begun by the analysis date. */
  int[] periodStarts() {
    return model.timeline().until(asOf).periods().keySet().stream().mapToInt(this::day).toArray();
  }

  /** The ln β at which the reproduction number is 1 on average over some days. */
  double neutral(IntPredicate onDay) {
    TransmissionModel unit =
        model.withTransmissibility(new DailySeries("beta", asOf, new double[] {1}));
    return IntStream.range(0, days)
        .filter(t -> onDay.test(t) && (t % 7 == 0 || !onDay.test(t - 1)))
        .mapToDouble(t -> -Math.log(unit.reproductionNumber(date(t))))
        .average()
        .orElseThrow();
  }
}
