package org.wardcast.fitting;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Treatment;
import org.wardcast.hospital.PatientFlow;
import org.wardcast.hospital.Progression;
import org.wardcast.numerics.Vectors;
import org.wardcast.transmission.Renewal;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;

/**
 * What is fitted to what. Observations are numbered series × days + day, from the model's start; a
 * week's total stands on its last day.
 */
public final class Problem {
  /** A series with the shares that its treatment took as reported. */
  private record Treated(double[] shares, Treatment treatment) {}

  final TransmissionModel model;
  final List<Observed> series;
  final LocalDate asOf;
  final int days;
  final Renewal engine;
  final PatientFlow flow;
  final double[] counts;

  /** The reporting probability; 0 where nothing is observed. */
  final double[] reported;

  /** The relative error in the logarithm of a reporting probability. */
  final double doubt;

  final Completeness completeness;
  private final List<Treated> treated;

  /** Which of the treatment's versions of the counts this is. */
  private final int version;

  final List<Note> notes = new ArrayList<>();
  private final Map<LocalDate, Double> eigenvalues = new ConcurrentHashMap<>();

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
        series,
        asOf,
        flow(model, progression, asOf, maxDelay),
        null,
        completeness,
        List.of(),
        0,
        0);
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
      TransmissionModel model,
      List<Observed> series,
      LocalDate asOf,
      PatientFlow flow,
      @Nullable Renewal prepared,
      Completeness completeness,
      List<Treated> earlier,
      int version,
      double doubt) {
    this.completeness = completeness;
    this.version = version;
    this.doubt = doubt;
    this.model = model;
    this.series = List.copyOf(series);
    this.asOf = asOf;
    this.flow = flow;
    days = day(asOf) + 1;
    engine = prepared != null ? prepared : new Renewal(model, days);
    counts = new double[series.size() * days];
    reported = new double[counts.length];
    treated = earlier.isEmpty() ? series.stream().map(this::treat).toList() : earlier;
    for (int k = 0; k < series.size(); k++) {
      enter(series.get(k), treated.get(k), k * days);
    }
  }

  private Observations known(Observed observed) {
    return observed.on(asOf, completeness).between(date(0), asOf);
  }

  private Treated treat(Observed observed) {
    Observations known = known(observed);
    return new Treated(known.shares(), Treatment.of(known));
  }

  private void enter(Observed observed, Treated by, int offset) {
    DailySeries known = observed.counts().between(date(0), asOf);
    int first = day(known.start());
    int runIn = model.disease().windows().runInDays();
    if (first < runIn / 2 && known.until(known.start().plusDays(6)).total() >= 7) {
      first = runIn;
      notes.add(
          Note.Topic.COUNTS.warning(
              "The %s are well under way when the model starts, so those before %s are not fitted. To use them, start the timeline %d weeks before the data.",
              observed.target().label(), Text.date(date(first)), runIn / 7));
    }
    notes.addAll(by.treatment.notes());
    Observations series = known(observed);
    Treatment.Version read = by.treatment.version(version);
    double[] shares = series.shares();
    for (int i = 0; i < shares.length; i++) {
      int t = day(series.date(i));
      if (t - series.periodDays() + 1 >= first && read.counts()[i] >= 0 && shares[i] > 0) {
        // The fit learns the latest weekly rhythm itself. A refit may have other shares.
        double rhythm = by.treatment.earlierRhythm(date(t));
        reported[offset + t] = read.factors()[i] / by.shares[i] * shares[i] * rhythm;
        counts[offset + t] = read.counts()[i];
      }
    }
  }

  /**
   * This problem under each version of the counts, with the chance that the first series gives it.
   */
  Map<Problem, Double> versions(double otherDoubt) {
    var versions = new LinkedHashMap<Problem, Double>();
    for (Treatment.Version each : treated.get(0).treatment.versions()) {
      int index = versions.size();
      versions.put(
          new Problem(model, series, asOf, flow, engine, completeness, treated, index, otherDoubt),
          each.weight());
    }
    return versions;
  }

  boolean undecided() {
    return treated.get(0).treatment.undecided();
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
        for (int t = 0; t < days; t++) {
          int o = k * days + t;
          sums[o] = Vectors.sum(Math.min(periodDays(k), t + 1), back -> daily[o - back]);
        }
      }
    }
    return sums;
  }

  Problem with(Timeline timeline) {
    TransmissionModel other = model.withTimeline(timeline);
    return new Problem(other, series, asOf, flow, null, completeness, treated, version, doubt);
  }

  /** The same counts, with other parameters and reporting delays. */
  Problem with(
      TransmissionModel other, Progression progression, List<Observed> same, int maxDelay) {
    PatientFlow patients = flow(other, progression, asOf, maxDelay);
    return new Problem(other, same, asOf, patients, null, completeness, treated, version, doubt);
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

  /** The leading eigenvalue of the contacts on a date. */
  double eigenvalue(LocalDate date) {
    return eigenvalues.computeIfAbsent(
        model.timeline().periods().floorKey(date), model::leadingEigenvalue);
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
