package org.wardcast.data.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Kind;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.ReportingTriangle.Cell;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Limits;

/** The view of a table with report dates as a reporting triangle. */
final class Triangles {
  private Triangles() {}

  static ReportingTriangle of(Frame frame, String column, Account account) {
    if (!frame.changesOnly && !Reports.revised(frame) && !Reports.revised(frame.file())) {
      throw account.fault(
          "It does not show how the counts came in. A reporting triangle needs a folder of dated snapshots,"
              + " a table with reference_date, report_date and count, or a line list with both dates.");
    }
    Ages.check(frame, account);
    int step = Weeks.periodDays(frame, frame.ends(frame.filled(column, account)), account);
    var late = new LateReports(frame, column, account);
    List<Cell> cells = cells(late.whole(), column, step, account);
    try {
      ReportingTriangle triangle;
      if (frame.increments && !frame.delays) {
        LocalDate last = frame.file().dates("report_date").last();
        LocalDate asOf = late.end().or(() -> account.date("as_of")).orElse(last);
        triangle = ReportingTriangle.ofIncrements(column, cells, asOf);
      } else if (frame.changesOnly || frame.increments) {
        triangle = ReportingTriangle.ofChanges(column, cells);
      } else {
        cells.addAll(zeros(cells, step, frame.tallied, account));
        triangle = ReportingTriangle.ofTotals(column, cells);
      }
      return step == 1 ? triangle : triangle.weekly();
    } catch (InputException e) {
      throw e.in(account.source(), "");
    }
  }

  /** The sum over regions and ages for each date and report. Changes and delays are added up. */
  private static List<Cell> cells(Frame frame, String column, int step, Account account) {
    Map<TableRow, Double> changes =
        frame.changesOnly ? frame.changes(column, Reports.BY_REFERENCE) : Map.of();
    var sums = new TreeMap<LocalDate, NavigableMap<LocalDate, Double>>();
    var withdrawn = new HashSet<List<LocalDate>>();
    for (TableRow row : frame.rows()) {
      LocalDate date = frame.end(row);
      LocalDate report = row.date("report_date");
      Reports.requireAfter(row, date, step - 1);
      boolean early = report.isBefore(date);
      if (early) {
        account.note("Reports on a week that had not yet ended count from its last day.");
      }
      if (frame.changesOnly || (row.has(column) && (frame.increments || !early))) {
        double count = row.has(column) ? changes.getOrDefault(row, row.number(column)) : 0;
        sums.computeIfAbsent(date, key -> new TreeMap<>())
            .merge(Dates.max(date, report), count, Double::sum);
      }
      if (frame.changesOnly && !row.has(column)) {
        withdrawn.add(List.of(date, report));
      }
    }
    boolean running = frame.changesOnly || (frame.increments && frame.delays);
    var cells = new ArrayList<Cell>();
    sums.forEach(
        (date, reports) -> {
          double known = 0;
          for (var report : reports.entrySet()) {
            known = report.getValue() + (running ? known : 0);
            boolean gone = withdrawn.contains(List.of(date, report.getKey()));
            cells.add(new Cell(date, report.getKey(), gone ? Double.NaN : known));
          }
        });
    return cells;
  }

  /** A day left out in the middle of a snapshot is a gap like any other. */
  private static List<Cell> zeros(List<Cell> cells, int step, boolean tallied, Account account) {
    var held = new TreeMap<LocalDate, NavigableSet<LocalDate>>();
    cells.forEach(
        cell -> held.computeIfAbsent(cell.report(), key -> new TreeSet<>()).add(cell.reference()));
    var zeros = new ArrayList<Cell>();
    for (var report : held.entrySet()) {
      for (LocalDate date : Gaps.absent(report.getValue(), step)) {
        if (zeros.size() > Limits.CELLS / 10) {
          throw Limits.past(Limits.CELLS / 10, "cells in its triangle");
        } else if (tallied || account.is("gaps", "zero")) {
          zeros.add(new Cell(date, report.getKey(), 0));
          account.note("Dates left out within a report were counted as zero.");
        } else if (step == 1) {
          throw account.fault(
              "The report of %s has no number for %s. Add it, or set gaps to unknown, or to zero if there were no cases: %s",
              report.getKey(), date, account.how("gaps", "unknown"));
        }
      }
    }
    return zeros;
  }

  /** Notes the downward revisions and the days without a report. */
  static void describe(Frame frame, Account account) {
    String column = Columns.main(frame, account);
    ReportingTriangle triangle = of(frame, column, account);
    var changes = frame.changes(column, Reports.BY_REFERENCE);
    if (frame.increments) {
      frame.filled(column).forEach(row -> changes.put(row, row.number(column)));
    }
    var falls = Frame.falls(changes);
    if (!falls.isEmpty()) {
      double fallen = -falls.stream().mapToDouble(changes::get).sum();
      account.note(
          "%,d times a count was revised downwards, by %s in all (%s); the revisions were kept.",
          falls.size(), Text.number(fallen), Account.lines(falls));
    }
    if (triangle.periodDays() > 1) {
      return;
    }
    var reports = new TreeSet<>(triangle.reportDates());
    var without = Gaps.absent(reports, 1);
    if (!without.isEmpty()) {
      account.note("There is no report on %s; that is unknown, not zero.", Gaps.runs(without, 1));
    }
    if (!frame.changesOnly
        && !frame.delays
        && triangle.latest().start().isAfter(triangle.start())) {
      account.note(
          "The reports leave days uncovered, so the latest series starts on %s.",
          triangle.latest().start());
    }
    if (frame.increments && !frame.delays && !account.has("as_of")) {
      LocalDate weekBefore = reports.last().minusDays(7);
      Frame week = frame.file().where(row -> row.date("report_date").isAfter(weekBefore));
      TableRow last =
          Collections.max(week.rows(), Comparator.comparing(row -> row.date("report_date")));
      boolean sparse = week.groups("report_date").size() < 5 || week.total(column) < 35;
      account.say(
          sparse ? Kind.WARNING : Kind.ASSUMPTION,
          Topic.REPORTING,
          "The analysis date is taken to be that of the last report, %s (%s). If quiet days followed, or that date is wrong, set it: %s",
          reports.last(),
          last.place(),
          account.how("as_of", "DATE"));
    }
  }
}
