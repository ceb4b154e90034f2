package org.wardcast.core;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.internal.Period;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * One series of counts over consecutive days or weeks, with what is known of their reporting. A
 * period is dated by its last day, and its count may be unknown.
 */
public final class Observations implements Tabular {
  /** What the user knows of a day. */
  public enum Mark {
    /** Its count says nothing of the epidemic. */
    UNRELIABLE,
    /** Its count is right, however odd it looks. */
    REAL,
    /** A public holiday, on which fewer cases may be registered. */
    HOLIDAY
  }

  /**
   * What is known of how complete the last counts are.
   *
   * @hidden
   */
  public enum Completeness {
    /** The shares reported are given, or the counts are final. */
    STATED,
    /** They are estimated from earlier reports, from which a single week departs. */
    ESTIMATED,
    /** Nothing. */
    UNKNOWN
  }

  private final String name;
  private final LocalDate start;
  private final int periodDays;
  private final double[] counts;

  // These are set on a fresh copy only.
  private double[] shares;
  private double[] imported;
  private Completeness completeness = Completeness.UNKNOWN;
  private NavigableMap<LocalDate, Mark> marks = new TreeMap<>();
  private List<Note> remarks = List.of();

  private Observations(String name, LocalDate start, int periodDays, double[] counts) {
    if (counts.length == 0 || Arrays.stream(counts).anyMatch(Double::isInfinite)) {
      throw InputException.of("The series %s needs at least one count, and finite ones.", name);
    }
    this.name = name;
    this.start = start;
    this.periodDays = periodDays;
    this.counts = counts.clone();
    imported = new double[counts.length];
    shares = new double[counts.length];
    Arrays.fill(shares, 1);
  }

  /** A count for every day. */
  public static Observations of(DailySeries counts) {
    return daily(counts.name(), counts.start(), counts.values());
  }

  /** The counts of consecutive days; {@code Double.NaN} where one is unknown. */
  public static Observations daily(String name, LocalDate firstDay, double... counts) {
    return new Observations(name, firstDay, 1, counts);
  }

  /** The totals of consecutive weeks; {@code Double.NaN} where one is unknown. */
  public static Observations weekly(String name, LocalDate firstWeekEnd, double... totals) {
    return new Observations(name, firstWeekEnd, 7, totals);
  }

  /**
   * The counts of consecutive periods of 1 or 7 days, from the one that ends on a date.
   *
   * @hidden
   */
  public static Observations of(String name, LocalDate firstEnd, int periodDays, double[] counts) {
    return new Observations(name, firstEnd, periodDays, counts);
  }

  /** What is counted, such as {@code icu_admissions}. */
  public String name() {
    return name;
  }

  /** The days in a period: 1 or 7. */
  public int periodDays() {
    return periodDays;
  }

  /**
   * The day or the week, with its length and its words.
   *
   * @hidden
   */
  public Period unit() {
    return Period.ofDays(periodDays);
  }

  /**
   * Whether the counts are weekly totals.
   *
   * @hidden
   */
  public boolean isWeekly() {
    return unit() == Period.WEEK;
  }

  /** The number of periods. */
  public int size() {
    return counts.length;
  }

  /** The last day of a period, counted from 0. */
  public LocalDate date(int period) {
    return start.plusDays((long) period * periodDays);
  }

  /** The last day of the last period. */
  public LocalDate end() {
    return date(size() - 1);
  }

  /**
   * The period that holds a date; below 0 or from {@link #size} on if the series does not.
   *
   * @hidden
   */
  public int period(LocalDate date) {
    return Math.floorDiv(Dates.between(start, date) + periodDays - 1, periodDays);
  }

  /** The count of each period as reported so far; NaN where it is unknown. */
  public double[] counts() {
    return counts.clone();
  }

  /**
   * The share of each period's final count that is reported; 1 unless more is known.
   *
   * @hidden
   */
  public double[] shares() {
    return shares.clone();
  }

  /**
   * The imported cases of each period, which are not among the counts; 0 unless given.
   *
   * @hidden
   */
  public double[] imported() {
    return imported.clone();
  }

  /**
   * Where the shares come from.
   *
   * @hidden
   */
  public Completeness completeness() {
    return completeness;
  }

  /**
   * The days that the user has marked, which may lie outside the series.
   *
   * @hidden
   */
  public Map<LocalDate, Mark> marks() {
    return Collections.unmodifiableMap(marks);
  }

  /**
   * The periods that hold a day with a mark.
   *
   * @hidden
   */
  public NavigableSet<Integer> marked(Mark mark) {
    var periods = new TreeSet<Integer>();
    marks.keySet().stream()
        .filter(day -> marks.get(day) == mark)
        .map(this::period)
        .forEach(periods::add);
    return periods.subSet(0, true, size(), false);
  }

  /** The warnings on these counts, and the account of their cleaning. */
  public List<Note> remarks() {
    return remarks;
  }

  /** With a mark on days written as 2021-01-06. For weekly totals it holds for the whole week. */
  public Observations withMark(Mark mark, String... dates) {
    Observations copy = with(name, 0, counts);
    copy.marks = new TreeMap<>(marks);
    Arrays.stream(dates).forEach(date -> copy.marks.put(Dates.parse(date), mark));
    return copy;
  }

  /** With each period's imported cases, who infect others but were not infected here. */
  public Observations withImported(double... cases) {
    if (cases.length != size() || !Arrays.stream(cases).allMatch(n -> n >= 0 && n < 1e15)) {
      throw InputException.of("%s needs 0 or more imported cases for each of its periods.", name);
    }
    Observations copy = with(name, 0, counts);
    copy.imported = cases.clone();
    return copy;
  }

  /** With the last counts taken as final, however low they are. */
  public Observations complete() {
    return withShares(shares, Completeness.STATED);
  }

  /**
   * With the share reported of each period, 0 or more. It exceeds 1 where counts will fall.
   *
   * @hidden
   */
  public Observations withShares(double[] reported, Completeness source) {
    if (reported.length != size() || !Arrays.stream(reported).allMatch(share -> share >= 0)) {
      throw InputException.of("%s needs a share of 0 or more for each of its periods.", name);
    }
    Observations copy = with(name, 0, counts);
    copy.shares = reported.clone();
    copy.completeness = source;
    return copy;
  }

  /**
   * With more notes.
   *
   * @hidden
   */
  public Observations withRemarks(Collection<Note> more) {
    Observations copy = with(name, 0, counts);
    copy.remarks = Stream.concat(remarks.stream(), more.stream()).distinct().toList();
    return copy;
  }

  /**
   * With other counts for the same periods.
   *
   * @hidden
   */
  public Observations withCounts(double[] others) {
    return with(name, 0, others);
  }

  /** With the marks of another series, and its imported cases on the same dates. */
  Observations withMarksOf(Observations other) {
    Observations copy = with(name, 0, counts);
    copy.marks = other.marks;
    copy.imported = new double[size()];
    for (int t = 0; t < size(); t++) {
      int there = other.period(date(t));
      copy.imported[t] = there >= 0 && there < other.size() ? other.imported[there] : 0;
    }
    return copy;
  }

  /**
   * The same counts under another name.
   *
   * @hidden
   */
  public Observations withName(String other) {
    return with(other, 0, counts);
  }

  /** The periods that end from one date to another, both included. */
  public Observations between(LocalDate first, LocalDate last) {
    int from = period(Dates.max(first, start));
    int to = period(Dates.min(last, end()).plusDays(1));
    if (to <= from) {
      throw InputException.of("%s, and none from %s to %s.", this, first, last);
    }
    return with(name, from, Arrays.copyOfRange(counts, from, to));
  }

  /** The same, with dates written as 2021-01-06. */
  public Observations between(String first, String last) {
    return between(Dates.parse(first), Dates.parse(last));
  }

  /**
   * The periods that have a count, in order.
   *
   * @hidden
   */
  public int[] known() {
    return IntStream.range(0, size()).filter(t -> !Double.isNaN(counts[t])).toArray();
  }

  /**
   * The last day of the last period that has a count; that of the first period if none has.
   *
   * @hidden
   */
  public LocalDate lastKnown() {
    return date(Arrays.stream(known()).max().orElse(0));
  }

  /**
   * The totals of the whole weeks that end with the last count; unknown if a part of one is.
   *
   * @hidden
   */
  public Observations weekly() {
    int each = unit().within(7);
    double[] totals = new double[Math.max(1, size() / each)];
    Arrays.setAll(
        totals,
        week -> {
          int end = size() - each * (totals.length - 1 - week);
          return end < each ? Double.NaN : Arrays.stream(counts, end - each, end).sum();
        });
    return weekly(name, end().minusWeeks(totals.length - 1L), totals);
  }

  /** The sum of the counts, which must all be known. */
  public double total() {
    for (int t = 0; t < size(); t++) {
      if (Double.isNaN(counts[t])) {
        throw InputException.of(
            "%s has no count for %s. Add up other dates with between.", name, date(t));
      }
    }
    return Arrays.stream(counts).sum();
  }

  private Observations with(String newName, int from, double[] newCounts) {
    var copy = new Observations(newName, date(from), periodDays, newCounts);
    copy.shares = Arrays.copyOfRange(shares, from, from + newCounts.length);
    copy.imported = Arrays.copyOfRange(imported, from, from + newCounts.length);
    copy.completeness = completeness;
    copy.marks = marks;
    copy.remarks = remarks;
    return copy;
  }

  /** A row for each period, dated by its last day; an unknown count is left empty. */
  @Override
  public Table table() {
    var dates = DateColumn.create("date", IntStream.range(0, size()).mapToObj(this::date));
    return Table.create(name, dates, DoubleColumn.create(name, counts));
  }

  @Override
  public String toString() {
    String periods = isWeekly() ? "weeks, ending" : "days";
    return Text.format("%s: %d %s from %s to %s", name, size(), periods, start, end());
  }
}
