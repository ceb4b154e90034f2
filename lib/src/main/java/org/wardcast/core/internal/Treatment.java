package org.wardcast.core.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Mark;
import org.wardcast.core.internal.Curves.Cause;

/**
 * The one treatment of observations, which parts their reporting from the epidemic: the user's
 * marks, days that are reported together, the weekly rhythm, and odd days. The expected count of a
 * period is the epidemic's level times its factor and the factor of its weekday.
 */
public final class Treatment {
  /**
   * One way to take the counts, by period.
   *
   * @param weight its probability
   * @param counts NaN where the count is to be left out
   * @param factors the share reported, times the days that the count covers
   * @param variance the squared relative error of each factor
   * @param artefacts the periods that are not taken as they stand, for looking odd or by a mark
   */
  public record Version(
      double weight, double[] counts, double[] factors, double[] variance, Set<Integer> artefacts) {
    /** Its part of so many draws. */
    public int draws(int total) {
      return (int) Math.round(total * weight);
    }
  }

  /** What to say of the epidemic's direction if that turns on which version is right. */
  public static final String NO_VERDICT =
      "The epidemic may be growing or shrinking: the last counts are far off the trend, and the data cannot tell whether reporting or transmission changed.";

  /** Where a day has this many cases on average, a count of 0 is no accident. */
  private static final double BUSY = 7;

  /** The relative error of ln share, as a single week departs from the usual. */
  public static final double SHARE_ERROR = 0.25;

  private final Observations series;
  private final int size;
  private final double[] counts;
  private final double[] shares;
  private final double[] shareVariance;

  /** The days that each count covers. It stands on the middle one. */
  private final int[] span;

  private final PeriodNotes notes;
  private final List<Version> versions = new ArrayList<>();
  private final NavigableMap<Integer, Cause> found;
  private final OddEnd end;
  private final NavigableSet<Integer> changes = new TreeSet<>();
  private final double[] reportedWeekdays;
  private final Set<Integer> marked;
  private final NavigableSet<Integer> real;
  private double[] weekdays;
  private Set<Integer> unreported = Set.of();

  private Treatment(Observations series, double[] shareVariance) {
    this.series = series;
    this.shareVariance = shareVariance.clone();
    size = series.size();
    counts = CountChecks.requireNotNegative(series).counts();
    shares = series.shares();
    marked = series.marked(Mark.UNRELIABLE);
    real = series.marked(Mark.REAL);
    span = IntStream.range(0, size).map(t -> 1).toArray();
    weekdays = IntStream.range(0, size + 7).mapToDouble(t -> 1).toArray();
    notes = new PeriodNotes(series);
    leaveOutMarked();
    if (series.isWeekly()) {
      var odd = new OddWeeks(series, counts, real);
      found = odd.found;
      end = odd.end;
    } else {
      OddDays odd = treatDays();
      found = odd.found;
      end = odd.end;
    }
    reportedWeekdays = pooledWeekly() ? asReported() : weekdays;
    notes.newRhythms(changes);
    decide();
  }

  private OddDays treatDays() {
    poolEmptyDays();
    Weekdays rhythm = rhythm(Set.of());
    changes.addAll(rhythm.changes());
    weekdays = rhythm.factors(changes);
    OddDays first = search();
    Set<Integer> suspect = new TreeSet<>(first.found.keySet());
    suspect.addAll(first.end.striking ? first.end.periods.keySet() : Set.of());
    if (suspect.isEmpty()) {
      return first;
    }
    weekdays = rhythm(suspect).factors(changes); // they have bent the rhythm
    return search();
  }

  private OddDays search() {
    double[] factors = IntStream.range(0, size).mapToDouble(this::factor).toArray();
    return new OddDays(series, counts, factors, shareVariance, real);
  }

  /** Treats a series. */
  public static Treatment of(Observations series) {
    DoubleUnaryOperator shareVariance = p -> p > 0 ? Math.pow(SHARE_ERROR * Math.log(p), 2) : 0;
    return of(series, Arrays.stream(series.shares()).map(shareVariance).toArray());
  }

  /** Treats a series whose shares have these squared relative errors. */
  public static Treatment of(Observations series, double[] shareVariance) {
    return new Treatment(series, shareVariance);
  }

  /** One version; or two, the likelier first, if the last periods may be real or an artefact. */
  public List<Version> versions() {
    return List.copyOf(versions);
  }

  /** The version at a position, or the only one. */
  public Version version(int index) {
    return versions.get(Math.min(index, versions.size() - 1));
  }

  /** Whether the last periods are plainly off the curve, and the data cannot tell why. */
  public boolean undecided() {
    return versions.size() > 1 && end.striking;
  }

  /** The last periods, if they are plainly off the curve. */
  public Set<Integer> oddEnd() {
    return end.striking ? end.periods.keySet() : unreported;
  }

  /** The last periods, if they are plainly off the curve and may be incomplete. */
  public Set<Integer> incomplete() {
    return end.striking ? with(end.periods, Cause.INCOMPLETE) : Set.of();
  }

  /** Whether a period stands for the count of several days. */
  public boolean pooled(int period) {
    return span[period] > 1;
  }

  /** The factor of a date's weekday; after the last day, that of the latest rhythm. */
  public double weekday(LocalDate date) {
    return weekdays[position(date)];
  }

  /** The same without pooling: next to 0 on a weekday that never has a report. */
  public double reportedWeekday(LocalDate date) {
    return reportedWeekdays[position(date)];
  }

  /** A date's weekday factor over that of the latest rhythm; 1 if the rhythm never changed. */
  public double earlierRhythm(LocalDate date) {
    int t = position(date);
    return changes.higher(t) == null
        ? 1
        : weekdays[t] / weekdays[size + Math.floorMod(t - size, 7)];
  }

  private int position(LocalDate date) {
    int t = series.period(date);
    return t < 0 ? Math.floorMod(t, 7) : t < size ? t : size + (t - size) % 7;
  }

  /** What was found and done. */
  public List<Note> notes() {
    return notes.all();
  }

  private void leaveOutMarked() {
    var unknown = IntStream.range(0, size).filter(t -> Double.isNaN(counts[t])).boxed().toList();
    notes.tell(unknown, unknown.contains(size - 1), "are unknown, and are left out.");
    notes.tell(marked, false, "are marked as unreliable, and are left out.");
    IntStream.range(0, size)
        .filter(t -> marked.contains(t) || shares[t] == 0)
        .forEach(t -> counts[t] = Double.NaN);
  }

  /**
   * In a busy series, days without a case are days without a report: they are pooled with the next
   * count. If there is none yet, they are not yet reported.
   */
  private void poolEmptyDays() {
    double[] given = counts.clone();

    var pooled = new TreeSet<Integer>();
    for (int from = 0, next = 0; from < size; from = next + 1) {
      next = from;
      while (next < size && given[next] == 0 && !real.contains(next)) {
        next++;
      }
      int start = Math.max(0, from - 14);
      double[] before = Arrays.copyOfRange(given, start, Math.min(size, start + 14));
      double usual = Arrays.stream(before).filter(Double::isFinite).average().orElse(0);
      List<Integer> empty = IntStream.range(from, next).boxed().toList();
      boolean asUsual = from >= 7 && empty.stream().allMatch(t -> given[t - 7] == 0);
      if (empty.isEmpty() || usual < BUSY || (shares[from] < 0.5 && !asUsual)) {
        continue;
      }
      boolean ended = next - from > 7 && series.completeness() == Observations.Completeness.STATED;
      if (next == size && from > 0 && given[from - 1] >= usual / 3 && !ended) {
        Arrays.fill(counts, from, size, Double.NaN);
        unreported = asUsual ? Set.of() : Set.copyOf(empty);
        notes.tell(
            empty, !asUsual, "drop to 0. Those days are taken as not yet reported, and left out.");
      } else if (next < size && next - from < 7 && (given[next] >= BUSY || asUsual)) {
        int middle = (from + next + 1) / 2;
        Arrays.fill(counts, from, next + 1, Double.NaN);
        counts[middle] = given[next];
        shareVariance[middle] = shareVariance[next];
        span[middle] = next + 1 - from;
        pooled.addAll(empty);
        if (real.contains(next)) {
          real.add(middle);
        }
      }
    }
    notes.tell(
        pooled, false, "are 0 between busy days, so they are taken to be in the next count.");
    if (pooled.contains(6) && given[0] > 0) { // the day before the first was then empty too
      counts[0] = Double.NaN;
      notes.tell(List.of(0), false, "may cover days before the series, and are left out.");
    }
  }

  /** The rhythm without some days, with each pooled count spread evenly over its days. */
  private Weekdays rhythm(Set<Integer> without) {
    double[] spread = counts.clone();
    for (int t = 0; t < size; t++) {
      if (!Double.isNaN(counts[t])) {
        double each = without.contains(t) ? Double.NaN : counts[t] / span[t];
        Arrays.fill(spread, t - span[t] / 2, t - span[t] / 2 + span[t], each);
      }
    }
    return new Weekdays(spread, shares);
  }

  private boolean pooledWeekly() {
    return IntStream.range(Math.max(7, size - 14), size)
        .anyMatch(t -> span[t] > 1 && span[t - 7] > 1);
  }

  private double[] asReported() {
    var rhythm = new Weekdays(series.counts(), shares);
    return rhythm.factors(rhythm.changes());
  }

  /** The share of a count that is in, times the factors of the weekdays that it covers. */
  private double factor(int period) {
    int from = period - span[period] / 2;
    int to = from + span[period];
    return shares[to - 1] * Arrays.stream(weekdays, from, to).sum();
  }

  /** Leaves out the artefacts. Last periods that may be real are left out of one version only. */
  private void decide() {
    var artefacts = new TreeMap<>(found);
    if (end.periods.isEmpty() || end.surelyAnArtefact()) {
      artefacts.putAll(end.periods);
      versions.add(version(1, artefacts.keySet()));
    } else {
      double weight = end.probability;
      var both = new TreeSet<>(artefacts.keySet());
      both.addAll(end.periods.keySet());
      versions.add(version(1 - weight, artefacts.keySet()));
      versions.add(weight > 0.5 ? 0 : 1, version(weight, both));
    }
    artefacts.values().stream().distinct().forEach(c -> notes.artefact(with(artefacts, c), c));
    if (undecided()) {
      Cause cause = end.periods.firstEntry().getValue();
      notes.undecided(with(end.periods, cause), cause);
    }
  }

  private Version version(double weight, Set<Integer> without) {
    double[] factors = IntStream.range(0, size).mapToDouble(t -> factor(t) / weekdays[t]).toArray();
    var artefacts = new TreeSet<>(without);
    artefacts.addAll(marked);
    artefacts.addAll(unreported);
    var version = new Version(weight, counts.clone(), factors, shareVariance.clone(), artefacts);
    for (int t : without) {
      double shortfall = end.departure[t];
      if (end.periods.get(t) == Cause.INCOMPLETE && shortfall < 2) { // over an eighth is in
        version.factors[t] *= Math.exp(-shortfall);
        version.variance[t] += 1.5 * shortfall * shortfall; // more, as the days err together
      } else {
        version.counts[t] = Double.NaN;
      }
    }
    return version;
  }

  /** The periods with a cause; a pooled count is named by the day on which it was given. */
  private NavigableSet<Integer> with(Map<Integer, Cause> periods, Cause cause) {
    var chosen = new TreeSet<Integer>();
    periods.keySet().stream()
        .filter(t -> periods.get(t) == cause)
        .forEach(t -> chosen.add(t + (span[t] - 1) / 2));
    return chosen;
  }
}
