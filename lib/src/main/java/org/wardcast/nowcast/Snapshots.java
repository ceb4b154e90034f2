package org.wardcast.nowcast;

import static org.wardcast.core.internal.Period.DAY;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Text;
import org.wardcast.numerics.Vectors;

/**
 * A reporting triangle as arrays: for each day, its count at each age (days since that day) at
 * which it was reported. Days and reports are numbered from the triangle's start.
 */
final class Snapshots {
  /** Delays are followed for so many days, unless a longer maximum is asked for. */
  private static final int LONGEST = 182;

  final ReportingTriangle triangle;
  final Observations latest;

  /** The date of each report, by its number. */
  final NavigableMap<Integer, LocalDate> reports = new TreeMap<>();

  /** The number of the first day of {@link #latest}. */
  final int offset;

  /** The number of the last report. */
  final int now;

  final int maxDelay;

  /** The lowest age at which any day is reported: 1 if reports end on the day before. */
  final int youngest;

  final List<Change> changes;

  /** By day: the age and count of its last report, or of the first from the maximum delay on. */
  final int[] age;

  final double[] count;

  private final int askedDays;

  /** The ages from which some count was followed into a later report. */
  private final BitSet followed = new BitSet();

  /** With a maximum delay in days; negative for the longest at which a count changed. */
  Snapshots(ReportingTriangle triangle, int maxDays) {
    this(triangle, maxDays, Set.of(), Set.of());
  }

  private Snapshots(
      ReportingTriangle triangle, int maxDays, Set<Integer> passed, Set<Integer> rewrites) {
    this.triangle = triangle;
    askedDays = maxDays;
    latest = triangle.unbrokenOn(triangle.lastReport());
    offset = Dates.between(triangle.start(), latest.date(0));
    now = Dates.between(triangle.start(), triangle.lastReport());
    triangle.reportDates().forEach(r -> reports.put(Dates.between(triangle.start(), r), r));
    age = new int[offset + latest.size()];
    count = new double[age.length];
    int limit = maxDays < 0 ? LONGEST : maxDays;
    var all = new ArrayList<Change>();
    int lowest = Integer.MAX_VALUE;
    for (int t = 0; t < age.length; t++) { // follows each day from report to report
      age[t] = -1;
      for (int report : reports.tailMap(t, true).keySet()) {
        double known = passed.contains(report) ? Double.NaN : countAt(t, report - t);
        boolean leftBehind =
            Double.isNaN(known) && age[t] >= 0 && report - t > limit && !passed.contains(report);
        if (age[t] >= limit || leftBehind) {
          break;
        } else if (!Double.isNaN(known)) {
          if (age[t] >= 0 && !rewrites.contains(report)) {
            all.add(new Change(t, age[t], report - t, count[t], known));
            followed.set(age[t]);
          }
          age[t] = report - t;
          count[t] = known;
          lowest = Math.min(lowest, age[t]);
        }
      }
      for (int report : rewrites) { // they reach back further than any delay
        double change = report > t + age[t] ? added(t, report) : 0;
        count[t] = Double.isNaN(change) ? count[t] : Math.max(0, count[t] + change);
      }
    }
    if (all.isEmpty() && limit > 0) {
      throw InputException.of(
          "No day of %s is in two reports within %s of it, up to %s, so the reporting delay cannot be told. Give at least two reports that overlap.",
          triangle.name(), DAY.span(limit), triangle.lastReport());
    }
    int longest = all.stream().filter(c -> c.size() > 0).mapToInt(Change::toAge).max().orElse(0);
    maxDelay = maxDays < 0 ? Math.min(longest, limit) : limit;
    youngest = lowest;
    changes =
        all.stream().filter(c -> c.fromAge() < maxDelay).map(c -> c.endingBy(maxDelay)).toList();
  }

  /**
   * The same triangle with some reports set aside.
   *
   * @param passed reports that count as not made
   * @param rewrites reports whose counts hold, but whose changes are no delay
   */
  Snapshots without(Set<Integer> passed, Set<Integer> rewrites) {
    return passed.isEmpty() && rewrites.isEmpty()
        ? this
        : new Snapshots(triangle, askedDays, passed, rewrites);
  }

  LocalDate date(int day) {
    return triangle.start().plusDays(day);
  }

  /** A day's count, 0 or more, in the report of so many days later; NaN if there is none. */
  double countAt(int day, int age) {
    LocalDate report = reports.get(day + age);
    return report == null
        ? Double.NaN
        : Math.max(0, triangle.known(date(day), report).orElse(Double.NaN));
  }

  /** What a report added to a day's count in the report before it; NaN if that is unknown. */
  double added(int day, int report) {
    Integer before = reports.lowerKey(report);
    boolean fromNothing = before == null ? triangle.isOfIncrements() : before - day < youngest;
    return countAt(day, report - day)
        - (fromNothing ? 0 : before == null ? Double.NaN : countAt(day, before - day));
  }

  /** By report, how many cases it added to or took from the days that were known. */
  double[] moved() {
    double[] moved = new double[now + 1];
    changes.forEach(c -> moved[c.report()] += c.size());
    return moved;
  }

  /** The first age, up to three days, whose share only the prior can give. */
  OptionalInt unfollowed() {
    return IntStream.rangeClosed(1, 3)
        .filter(d -> !Double.isNaN(countAt(now - d, d)) && !followed.get(d))
        .findFirst();
  }

  /** The weekday of a day, from 0 for Monday. */
  int weekday(int day) {
    return date(day).getDayOfWeek().ordinal();
  }

  /** The date of a report, in words. */
  String dateOfReport(int report) {
    return Text.date(Objects.requireNonNull(reports.get(report)));
  }

  /** What reports after the maximum delay added, as a share of all. */
  double late() {
    double[] shown = latest.counts();
    double late =
        Vectors.sum(
            shown.length,
            t -> age[offset + t] >= maxDelay ? Math.max(0, shown[t]) - count[offset + t] : 0);
    return late / Math.max(1, Vectors.sum(shown));
  }

  /** How the reports were used, and the signs that more come after the maximum delay. */
  List<Note> remarks() {
    var notes = new ArrayList<Note>();
    notes.add(
        Topic.REPORTING.assumption(
            maxDelay == 0
                ? "No count is taken to change after its own day, so nothing is added."
                : "A day's count is taken to be complete after %s.",
            DAY.span(maxDelay)));
    if (Math.abs(late()) >= (askedDays < 0 ? 0.005 : 1e-9)) {
      notes.add(
          Topic.REPORTING.warning(
              "Reports later than %s changed the counts by %s%%. They are in the counts shown, but are not predicted for the last days, and Rt leaves them out.",
              DAY.span(maxDelay), Text.number(100 * late(), 2)));
    }
    if (maxDelay > 0 && now - maxDelay < 3) {
      notes.add(
          Topic.REPORTING.warning(
              "The reports do not run long enough to show that counts settle. If reports come later still, the nowcast and Rt are too low."));
    }
    return notes;
  }
}
