package org.wardcast.projection.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Lateness;
import org.wardcast.data.Reading;
import org.wardcast.data.TableRow;
import org.wardcast.fitting.Observed;
import org.wardcast.nowcast.Nowcast;
import org.wardcast.nowcast.WeeklyRevisions;
import org.wardcast.numerics.Vectors;

/**
 * The observed series as they stood on an analysis date, and how complete their last days were.
 *
 * @param later the whole of each series that is longer than what is observed; never fitted
 * @param completeness of the main series
 */
public record Surveillance(
    LocalDate asOf,
    Map<Target, Observed> observed,
    Map<Target, Observations> later,
    Completeness completeness,
    List<Note> notes) {
  static final List<Target> TARGETS =
      List.of(
          Target.ICU_ADMISSIONS,
          Target.HOSPITAL_ADMISSIONS,
          Target.ICU_OCCUPANCY,
          Target.HOSPITAL_OCCUPANCY);

  private static Target main(Set<Target> series) {
    return series.contains(Target.ICU_ADMISSIONS)
        ? Target.ICU_ADMISSIONS
        : Target.HOSPITAL_ADMISSIONS;
  }

  /** The admissions that are always fitted. */
  public Observed main() {
    return Objects.requireNonNull(observed.get(main(observed.keySet())));
  }

  /** The same counts on a later analysis date, by which they have become no more complete. */
  public Surveillance on(LocalDate date) {
    requireRecentOn(date);
    var moved = new EnumMap<>(observed);
    moved.replaceAll(
        (target, seen) ->
            seen.reporting().equals(Observed.COMPLETE)
                ? seen
                : new Observed(
                    target, seen.periods(), shifted(seen.reporting(), Dates.between(date, asOf))));
    return new Surveillance(date, moved, later, completeness, notes);
  }

  private void requireRecentOn(LocalDate date) {
    Observed main = main();
    LocalDate end = main.periods().lastKnown();
    if (Lateness.isStale(end, date)) {
      throw InputException.of(
          "The %s end on %s, more than four weeks before the analysis date %s. Choose an earlier date, or newer data.",
          main.target().label(), end, date);
    }
  }

  /** The sum of several regions, for each series that all of them have. */
  public static Surveillance sum(List<Surveillance> regions) {
    Surveillance first = regions.get(0);
    var observed = new EnumMap<Target, Observed>(Target.class);
    var later = new EnumMap<Target, Observations>(Target.class);
    for (Target target : TARGETS) {
      List<Observed> seen =
          regions.stream().flatMap(r -> Stream.ofNullable(r.observed.get(target))).toList();
      if (seen.size() == regions.size()) {
        Observations total = total(seen.stream().map(Observed::periods).toList());
        observed.put(target, new Observed(target, total, seen.get(0).reporting()));
      }
      if (regions.stream().allMatch(r -> r.later.containsKey(target))) {
        later.put(target, total(regions.stream().map(r -> r.later.get(target)).toList()));
      }
    }
    return new Surveillance(first.asOf, observed, later, first.completeness, List.of());
  }

  /** The sum of series of the same days or weeks; unknown wherever a part is. */
  private static Observations total(List<Observations> parts) {
    Observations longest = Collections.max(parts, Comparator.comparingInt(Observations::size));
    double[] sum = new double[longest.size()];
    double[] completed = new double[sum.length];
    double[] imported = new double[sum.length];
    for (Observations part : parts) {
      double[] counts = part.counts();
      double[] shares = part.shares();
      double[] imports = part.imported();
      for (int i = 0, own = part.period(longest.date(0)); i < sum.length; i++, own++) {
        boolean known = own >= 0 && own < counts.length && shares[own] > 0;
        sum[i] += known ? counts[own] : Double.NaN;
        completed[i] += known ? counts[own] / shares[own] : 0;
        imported[i] += known ? imports[own] : 0;
      }
    }
    return like(longest, sum)
        .withImported(imported)
        .withShares(
            Vectors.each(sum.length, i -> sum[i] > 0 ? sum[i] / completed[i] : 1),
            longest.completeness());
  }

  static Observations like(Observations series, double[] counts) {
    return Observations.of(series.name(), series.date(0), series.periodDays(), counts);
  }

  /** With other reporting delays for some of the series. */
  Surveillance with(Map<Target, Delay> reporting, Completeness known) {
    var all = new EnumMap<>(observed);
    reporting.forEach(
        (target, delay) ->
            all.computeIfPresent(target, (t, o) -> new Observed(t, unrevised(o.periods()), delay)));
    return new Surveillance(asOf, all, later, known, notes);
  }

  private static Observations unrevised(Observations counts) {
    return counts.isWeekly() && counts.completeness() == Completeness.ESTIMATED
        ? counts.withShares(Vectors.each(counts.size(), i -> 1), Completeness.STATED)
        : counts;
  }

  /** With the admissions and beds of the last days taken as final. */
  public Surveillance complete() {
    return with(
        TARGETS.stream().collect(Collectors.toMap(t -> t, t -> Observed.COMPLETE)),
        Completeness.STATED);
  }

  /** The series of a table that has a column for each. */
  static Map<Target, Feed> feeds(Reading reading) {
    var feeds = new EnumMap<Target, Feed>(Target.class);
    TARGETS.stream()
        .filter(target -> reading.has(target.key()))
        .forEach(target -> feeds.put(target, Feed.of(reading, target)));
    return feeds;
  }

  /**
   * Cuts the feeds off at a date. For weekly totals the analysis date is then the last day of the
   * last week known.
   *
   * @param stated the analysis date that the analysis file gives, if any
   * @param reporting the reporting delays that are given, of admissions
   * @param vintages if given, these replace the main series, and no other admissions are used
   */
  public static Surveillance on(
      Map<Target, Feed> feeds,
      @Nullable LocalDate asked,
      @Nullable LocalDate stated,
      Map<Target, Delay> reporting,
      @Nullable ReportingTriangle vintages) {
    Target main = main(feeds.keySet());
    Feed lead = feeds.get(main);
    if (lead == null) {
      throw new InputException(
          "There are no admissions to fit. Give a table with dates and icu_admissions or hospital_admissions.");
    }
    ReportingTriangle reports = vintages != null ? vintages : lead.triangle();
    LocalDate chosen = asked != null ? asked : stated;
    LocalDate date =
        chosen != null ? chosen : reports != null ? reports.lastReport() : lead.counts().end();
    Observations leading = lead.knownOn(date, vintages);
    LocalDate asOf = leading.isWeekly() ? leading.end() : date;
    var observed = new EnumMap<Target, Observed>(Target.class);
    var later = new EnumMap<Target, Observations>(Target.class);
    var notes = new ArrayList<Note>();
    Completeness known = Completeness.UNKNOWN;
    for (Map.Entry<Target, Feed> entry : feeds.entrySet()) {
      Target target = entry.getKey();
      Feed feed = entry.getValue();
      Target admissions = target.admissions();
      ReportingTriangle triangle = target == main ? reports : feed.triangle();
      if (target != main
          && (feed.counts().date(0).isAfter(asOf) || (vintages != null && admissions == target))) {
        continue;
      }
      Observations counts =
          (target == main ? leading : feed.knownOn(date, null).between(LocalDate.MIN, asOf))
              .withName(target.key());
      LocalDate drawnUp =
          triangle != null
              ? lastReport(triangle, date)
              : Dates.max(feed.drawnUp(), stated == null ? LocalDate.MIN : stated);
      Delay delay = givenDelay(feed, feeds.get(admissions), reporting.get(admissions));
      if (vintages != null && target == main && Observed.COMPLETE.equals(delay)) {
        delay = null; // that was said of the file, not of the vintages
      }
      boolean given = delay != null;
      if (!given && triangle != null && target.isAdmissions()) {
        if (!counts.isWeekly()) {
          delay = estimate(triangle.asOf(asOf), target, notes);
        } else {
          counts = WeeklyRevisions.withShares(counts, triangle, drawnUp);
          notes.add(WeeklyRevisions.ASSUMPTION);
        }
      }
      boolean settled = Lateness.isSettled(counts, drawnUp);
      if (target == main) {
        known =
            given || settled
                ? Completeness.STATED
                : delay != null ? Completeness.ESTIMATED : counts.completeness();
      }
      observed.put(
          target,
          new Observed(
              target,
              counts,
              delay == null ? Observed.COMPLETE : shifted(delay, Dates.between(asOf, drawnUp))));
      if (feed.counts().end().isAfter(asOf)) {
        later.put(target, feed.counts());
        if (triangle == null && target == main) {
          notes.add(
              Note.Topic.REPORTING.assumption(
                  "The counts are those of %s, cut off at the analysis date: they are more complete than they were on that day.",
                  Text.date(drawnUp)));
        }
      }
    }
    var seen = new Surveillance(asOf, observed, later, known, notes);
    // Reports on the last weeks may run on for months, so only a chosen date can be too late.
    seen.requireRecentOn(chosen != null ? chosen : asOf);
    return seen;
  }

  private static LocalDate lastReport(ReportingTriangle triangle, LocalDate by) {
    return triangle.reportDates().stream()
        .filter(date -> !date.isAfter(by))
        .reduce(LocalDate.MIN, Dates::max);
  }

  /** Beds from the same registry are as incomplete as its admissions. */
  private static @Nullable Delay givenDelay(
      Feed feed, @Nullable Feed admissions, @Nullable Delay delay) {
    return admissions != null && admissions.origin().equals(feed.origin()) ? delay : null;
  }

  private static @Nullable Delay estimate(
      ReportingTriangle triangle, Target target, List<Note> notes) {
    try {
      Delay delay = Nowcast.reportingProbabilities(triangle);
      notes.add(
          Note.Topic.REPORTING.assumption(
              "The completeness of the last %s is estimated from the reports up to the analysis date.",
              target.label()));
      return delay;
    } catch (InputException tooFewReports) {
      notes.add(
          Note.Topic.REPORTING.assumption(
              "The reports do not tell how late %s come in. %s",
              target.label(), String.valueOf(tooFewReports.getMessage())));
      return null;
    }
  }

  /**
   * The delay as seen from the analysis date, for counts that were drawn up so many days after it.
   */
  private static Delay shifted(Delay delay, int days) {
    return days == 0
        ? delay
        : Delay.rounded(
            d ->
                (int) d + days > delay.maxDays()
                    ? 1
                    : Math.min(1, delay.cumulative((int) d + days)),
            Math.max(0, delay.maxDays() - days + 1));
  }

  /** Reporting delays from a table of the shares reported by days before the analysis. */
  static Map<Target, Delay> reporting(Reading table) {
    var delays = new EnumMap<Target, Delay>(Target.class);
    for (Target target : List.of(Target.ICU_ADMISSIONS, Target.HOSPITAL_ADMISSIONS)) {
      String column = target.key().replace("_admissions", "");
      if (table.has(column)) {
        List<TableRow> rows = table.rows();
        for (int d = 0; d < rows.size(); d++) {
          if (rows.get(d).count("days_before_analysis") != d) {
            throw rows.get(d)
                .fault("days_before_analysis", "Give a row for every number of days from 0 on.");
          } else if (d > 0 && rows.get(d).number(column) < rows.get(d - 1).number(column)) {
            throw rows.get(d)
                .fault(
                    column,
                    "This is the share reported so far, which cannot fall from one day to the next.");
          }
        }
        delays.put(target, Delay.rounded(d -> rows.get((int) d).number(column), rows.size() - 1));
      }
    }
    return delays;
  }
}
