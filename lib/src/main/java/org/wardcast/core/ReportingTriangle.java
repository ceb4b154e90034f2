package org.wardcast.core;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * Counts by reference date (the day of the event), as they were known on each report date.
 *
 * <p>Counts are cumulative over reports and may fall. A date without a report is unknown, not zero.
 * The counts are of days, or of weeks that are dated by their last day.
 */
public final class ReportingTriangle implements Tabular {
  /** A count of events on a reference date, in the report of another date. */
  public record Cell(LocalDate reference, LocalDate report, double count) {
    /** Checks that the count is not infinite, and is not reported before it happened. */
    public Cell {
      if (report.isBefore(reference) || Double.isInfinite(count)) {
        throw InputException.of(
            "A count of %s for %s cannot have been reported on %s. Check the two date columns.",
            count, reference, report);
      }
    }
  }

  /** What it means that a report leaves a cell out. */
  private enum Absent {
    UNKNOWN,
    UNCHANGED,
    /** Unchanged, and zero before the first cell, as in a line list. */
    NOTHING_ADDED
  }

  private final String name;
  private final NavigableMap<LocalDate, NavigableMap<LocalDate, Double>> byReference;
  private final NavigableSet<LocalDate> reports;

  private final Absent absent;
  private final int periodDays;

  /** The series whose marks and imported cases hold for this one too. */
  private final @Nullable Observations marked;

  private ReportingTriangle(
      String name,
      NavigableMap<LocalDate, NavigableMap<LocalDate, Double>> byReference,
      NavigableSet<LocalDate> reports,
      Absent absent,
      int periodDays,
      @Nullable Observations marked) {
    if (byReference.isEmpty()) {
      throw InputException.of("The reporting triangle of %s has no counts.", name);
    }
    this.name = name;
    this.byReference = byReference;
    this.reports = reports;
    this.absent = absent;
    this.periodDays = periodDays;
    this.marked = marked;
  }

  /** From snapshots or vintages: each cell is all that was known on its report date. */
  public static ReportingTriangle ofTotals(String name, Collection<Cell> cells) {
    return of(name, cells, Absent.UNKNOWN);
  }

  /**
   * From vintages that hold changes only: a count stands until a later cell replaces it, and {@code
   * Double.NaN} withdraws it.
   */
  public static ReportingTriangle ofChanges(String name, Collection<Cell> cells) {
    return of(name, cells, Absent.UNCHANGED);
  }

  private static ReportingTriangle of(String name, Collection<Cell> cells, Absent absent) {
    var rows = new TreeMap<LocalDate, NavigableMap<LocalDate, Double>>();
    var reports = new TreeSet<LocalDate>();
    for (Cell cell : cells) {
      var row = rows.computeIfAbsent(cell.reference(), date -> new TreeMap<>());
      boolean valid = cell.count() >= 0 || absent == Absent.UNCHANGED;
      if (row.put(cell.report(), cell.count()) != null || !valid) {
        throw InputException.of(
            "The report of %s needs one count, 0 or more, for %s.",
            cell.report(), cell.reference());
      }
      reports.add(cell.report());
    }
    return new ReportingTriangle(name, rows, reports, absent, 1, null);
  }

  /**
   * From increments or a line list: each cell is what its report added. Every day from the first
   * report to the analysis date is a report date, quiet or not; later cells are left out.
   */
  public static ReportingTriangle ofIncrements(
      String name, Collection<Cell> cells, LocalDate analysisDate) {
    var rows = new TreeMap<LocalDate, NavigableMap<LocalDate, Double>>();
    LocalDate first = analysisDate;
    for (Cell cell : cells) {
      if (!cell.report().isAfter(analysisDate)) {
        rows.computeIfAbsent(cell.reference(), date -> new TreeMap<>())
            .merge(cell.report(), cell.count(), Double::sum);
        first = Dates.min(first, cell.report());
      }
    }
    rows.forEach(
        (reference, row) -> {
          double total = 0;
          for (var entry : row.entrySet()) {
            total += entry.getValue();
            entry.setValue(total);
            if (!(total >= 0)) {
              throw InputException.of(
                  "The report of %s takes away more than was counted for %s. Correct the counts.",
                  entry.getKey(), reference);
            }
          }
        });
    var reports = new TreeSet<>(first.datesUntil(analysisDate.plusDays(1)).toList());
    return new ReportingTriangle(name, rows, reports, Absent.NOTHING_ADDED, 1, null);
  }

  /** Takes each count as the total of the week up to its date. It does not add up days. */
  public ReportingTriangle weekly() {
    var made =
        absent == Absent.NOTHING_ADDED
            ? new TreeSet<>(List.of(lastReport()))
            : new TreeSet<>(reports);
    byReference.forEach(
        (week, row) -> {
          if (Dates.between(start(), week) % 7 != 0) {
            throw InputException.of(
                "The weeks of %s must end on one weekday, and %s and %s do not. If these are counts of days, use them as they are: a nowcast gives their weekly totals.",
                name, start(), week);
          }
          made.addAll(row.keySet());
        });
    return new ReportingTriangle(name, byReference, made, absent, 7, marked);
  }

  /**
   * Whether the cells were increments, so that nothing was known before the first report.
   *
   * @hidden
   */
  public boolean isOfIncrements() {
    return absent == Absent.NOTHING_ADDED;
  }

  /** The days in a period: 1 or 7. */
  public int periodDays() {
    return periodDays;
  }

  /** What is counted, such as {@code icu_admissions}. */
  public String name() {
    return name;
  }

  /** The same counts under another name. */
  public ReportingTriangle withName(String other) {
    return new ReportingTriangle(other, byReference, reports, absent, periodDays, marked);
  }

  /**
   * With the marks and imported cases of the same file's observations.
   *
   * @hidden
   */
  public ReportingTriangle withMarksOf(Observations other) {
    return new ReportingTriangle(name, byReference, reports, absent, periodDays, other);
  }

  /** The dates that have a report, from first to last. */
  public List<LocalDate> reportDates() {
    return List.copyOf(reports);
  }

  /** The date of the last report. */
  public LocalDate lastReport() {
    return reports.last();
  }

  /** The first reference date. */
  public LocalDate start() {
    return byReference.firstKey();
  }

  /** The count in one report; empty if there is no such report or it does not hold that date. */
  public OptionalDouble known(LocalDate reference, LocalDate report) {
    var row = byReference.getOrDefault(reference, Collections.emptyNavigableMap());
    var last = row.floorEntry(report);
    if (!reports.contains(report) || reference.isAfter(report) || reference.isBefore(start())) {
      return OptionalDouble.empty();
    } else if (last == null) {
      return absent == Absent.NOTHING_ADDED ? OptionalDouble.of(0) : OptionalDouble.empty();
    }
    boolean stands = absent != Absent.UNKNOWN || last.getKey().equals(report);
    return stands && !last.getValue().isNaN()
        ? OptionalDouble.of(last.getValue())
        : OptionalDouble.empty();
  }

  /**
   * The days or weeks as they were known on a date, each from the latest report up to then that
   * holds it. Those that no report holds are unknown.
   */
  public Observations observationsOn(LocalDate reportDate) {
    LocalDate report = reportBy(reportDate);
    double[] counts = new double[Dates.between(start(), report) / periodDays + 1];
    for (int t = 0; t < counts.length; t++) {
      var row = byReference.get(start().plusDays((long) t * periodDays));
      var last = row == null ? null : row.floorEntry(report);
      counts[t] = last != null ? last.getValue() : absent == Absent.NOTHING_ADDED ? 0 : Double.NaN;
    }
    int[] held = IntStream.range(0, counts.length).filter(t -> !Double.isNaN(counts[t])).toArray();
    if (held.length == 0) {
      throw InputException.of(
          "All counts of %s were withdrawn by %s. Choose another date.", name, report);
    }
    LocalDate first = start().plusDays((long) held[0] * periodDays);
    double[] values = Arrays.copyOfRange(counts, held[0], held[held.length - 1] + 1);
    Observations known = Observations.of(name, first, periodDays, values);
    return marked == null ? known : known.withMarksOf(marked);
  }

  /**
   * The series as it was known on a date: each day from the latest report up to then that holds it.
   * If the reports leave days uncovered, the series starts after the last of these.
   */
  public DailySeries knownOn(LocalDate reportDate) {
    if (periodDays > 1) {
      throw InputException.of("%s holds weekly totals, not days. Use observationsOn(date).", name);
    }
    Observations known = unbrokenOn(reportDate);
    return new DailySeries(name, known.date(0), known.counts());
  }

  /**
   * The days or weeks that were known on a date, after the last one that was not.
   *
   * @hidden
   */
  public Observations unbrokenOn(LocalDate reportDate) {
    Observations all = observationsOn(reportDate);
    double[] counts = all.counts();
    int gap =
        IntStream.range(0, counts.length).filter(t -> Double.isNaN(counts[t])).max().orElse(-1);
    return all.between(all.date(gap + 1), all.end());
  }

  /** The series as it is known after the last report. */
  public DailySeries latest() {
    return knownOn(lastReport());
  }

  /** The triangle as it stood on a date: all later reports are dropped. */
  public ReportingTriangle asOf(LocalDate date) {
    LocalDate report = reportBy(date);
    var rows = new TreeMap<LocalDate, NavigableMap<LocalDate, Double>>();
    byReference.forEach(
        (reference, row) -> {
          if (!row.firstKey().isAfter(report)) {
            rows.put(reference, row.headMap(report, true));
          }
        });
    return new ReportingTriangle(
        name, rows, reports.headSet(report, true), absent, periodDays, marked);
  }

  /** The triangle as it stood on a date written as 2021-01-06. */
  public ReportingTriangle asOf(String date) {
    return asOf(Dates.parse(date));
  }

  private LocalDate reportBy(LocalDate date) {
    LocalDate report = reports.floor(date);
    if (report == null) {
      throw InputException.of(
          "The first report of %s is from %s, so nothing was known on %s. Choose a later date.",
          name, reports.first(), date);
    }
    return report;
  }

  /** A row for each day or week, with the count known 0 to 7 of them later and the latest. */
  @Override
  public Table table() {
    Table table = unbrokenOn(lastReport()).withName("latest").table().setName(name);
    for (int delay = 0; delay <= 7; delay++) {
      var column = DoubleColumn.create("delay_" + delay);
      for (LocalDate date : table.dateColumn(0)) {
        LocalDate from = date.plusDays((long) delay * periodDays);
        LocalDate report = reports.ceiling(from);
        boolean inPeriod = report != null && report.isBefore(from.plusDays(periodDays));
        column.append(inPeriod ? known(date, report).orElse(Double.NaN) : Double.NaN);
      }
      table.insertColumn(delay + 1, column);
    }
    return table;
  }

  @Override
  public String toString() {
    return Text.format(
        "Reporting triangle of %s from %s, in %d reports from %s to %s",
        name, start(), reports.size(), reports.first(), reports.last());
  }
}
