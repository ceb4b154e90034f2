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

/**
 * Counts by reference date (the day of the event), as they were known on each report date.
 *
 * <p>Counts are cumulative over reports and may fall. A date without a report is unknown, not zero.
 */
public final class ReportingTriangle {
  /** A count of events on a reference date, in the report of another date. */
  public record Cell(LocalDate reference, LocalDate report, double count) {
    /** Checks that the count is a number, and is not reported before it happened. */
    public Cell {
      if (report.isBefore(reference) || !Double.isFinite(count)) {
        throw InputException.of(
            "A count of %s for %s cannot have been reported on %s. Check the two date columns.",
            count, reference, report);
      }
    }
  }

  private final String name;
  private final NavigableMap<LocalDate, NavigableMap<LocalDate, Double>> byReference;
  private final NavigableSet<LocalDate> reports;

  /** Whether a cell that is left out means that nothing was added, as in a line list. */
  private final boolean complete;

  private ReportingTriangle(
      String name,
      NavigableMap<LocalDate, NavigableMap<LocalDate, Double>> byReference,
      NavigableSet<LocalDate> reports,
      boolean complete) {
    if (byReference.isEmpty()) {
      throw InputException.of("The reporting triangle of %s has no counts.", name);
    }
    this.name = name;
    this.byReference = byReference;
    this.reports = reports;
    this.complete = complete;
  }

  /** From snapshots or vintages: each cell is all that was known on its report date. */
  public static ReportingTriangle ofTotals(String name, Collection<Cell> cells) {
    var rows = new TreeMap<LocalDate, NavigableMap<LocalDate, Double>>();
    var reports = new TreeSet<LocalDate>();
    for (Cell cell : cells) {
      var row = rows.computeIfAbsent(cell.reference(), date -> new TreeMap<>());
      if (row.put(cell.report(), cell.count()) != null || cell.count() < 0) {
        throw InputException.of(
            "The report of %s needs one count, 0 or more, for %s.",
            cell.report(), cell.reference());
      }
      reports.add(cell.report());
    }
    return new ReportingTriangle(name, rows, reports, false);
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
            if (total < 0) {
              throw InputException.of(
                  "The report of %s takes away more than was counted for %s. Correct the counts.",
                  entry.getKey(), reference);
            }
          }
        });
    var reports = new TreeSet<>(first.datesUntil(analysisDate.plusDays(1)).toList());
    return new ReportingTriangle(name, rows, reports, true);
  }

  /** What is counted, such as {@code icu_admissions}. */
  public String name() {
    return name;
  }

  /** The same counts under another name. */
  public ReportingTriangle withName(String other) {
    return new ReportingTriangle(other, byReference, reports, complete);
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
    if (!complete) {
      Double count = row.get(report);
      return count == null ? OptionalDouble.empty() : OptionalDouble.of(count);
    }
    if (!reports.contains(report) || reference.isAfter(report) || reference.isBefore(start())) {
      return OptionalDouble.empty();
    }
    var last = row.floorEntry(report);
    return OptionalDouble.of(last == null ? 0 : last.getValue());
  }

  /**
   * The series as it was known on a date: each day from the latest report up to then that holds it.
   * If the reports leave days uncovered, the series starts after the last of these.
   */
  public DailySeries knownOn(LocalDate reportDate) {
    LocalDate report = reportBy(reportDate);
    double[] values = new double[Dates.between(start(), report) + 1];
    int from = 0;
    int to = complete ? values.length : 0;
    for (var row : byReference.headMap(report, true).entrySet()) {
      var last = row.getValue().floorEntry(report);
      if (last != null) {
        int day = Dates.between(start(), row.getKey());
        values[day] = last.getValue();
        from = day > to ? day : from;
        to = Math.max(to, day + 1);
      }
    }
    return new DailySeries(name, start().plusDays(from), Arrays.copyOfRange(values, from, to));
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
    return new ReportingTriangle(name, rows, reports.headSet(report, true), complete);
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

  @Override
  public String toString() {
    return Text.format(
        "Reporting triangle of %s from %s, in %d reports from %s to %s",
        name, start(), reports.size(), reports.first(), reports.last());
  }
}
