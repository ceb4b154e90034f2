package org.wardcast.data.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Kind;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Limits;

/** Tables with report dates: snapshots, vintages, increments and line lists. */
public final class Reports {
  static final String[] BY_REFERENCE = {
    "date", "week_start", "region", "subregion", "municipality", "age_group", "sex"
  };

  private Reports() {}

  /** Whether the table shows how counts came in: it has increments, or reports that overlap. */
  public static boolean revised(Frame frame) {
    String date = frame.time();
    boolean twoDates = frame.has("report_date") && frame.has(date);
    return frame.increments
        || (twoDates && frame.groups(date, "report_date").size() > frame.groups(date).size());
  }

  static ReportingTriangle triangle(Frame frame, String column, Account account) {
    if (!frame.changesOnly && !revised(frame) && !revised(frame.file())) {
      throw account.fault(
          "It does not show how the counts came in. A reporting triangle needs a folder of dated snapshots,"
              + " a table with reference_date, report_date and count, or a line list with both dates.");
    }
    Ages.check(frame, account);
    int step = Weeks.periodDays(frame, frame.ends(frame.filled(column, account)), account);
    Map<TableRow, Double> changes =
        frame.changesOnly ? frame.changes(column, BY_REFERENCE) : Map.of();
    var sums = new TreeMap<LocalDate, NavigableMap<LocalDate, Double>>();
    var withdrawn = new HashSet<List<LocalDate>>();
    for (TableRow row : frame.rows()) {
      LocalDate date = frame.end(row);
      LocalDate report = row.date("report_date");
      requireAfter(row, date, step - 1);
      if (report.isBefore(date)) {
        account.note("Reports on a week that had not yet ended count from its last day.");
      }
      if (row.has(column) || frame.changesOnly) {
        double count = row.has(column) ? changes.getOrDefault(row, row.number(column)) : 0;
        var reports = sums.computeIfAbsent(date, key -> new TreeMap<>());
        if (frame.increments || frame.changesOnly || !report.isBefore(date)) {
          reports.merge(Dates.max(date, report), count, Double::sum);
        }
      }
      if (!row.has(column)) {
        withdrawn.add(List.of(date, report));
      }
    }
    var cells = new ArrayList<ReportingTriangle.Cell>();
    sums.forEach(
        (date, reports) -> {
          double known = 0;
          for (var report : reports.entrySet()) {
            known =
                report.getValue()
                    + (frame.changesOnly || (frame.increments && frame.delays) ? known : 0);
            boolean gone = frame.changesOnly && withdrawn.contains(List.of(date, report.getKey()));
            cells.add(new ReportingTriangle.Cell(date, report.getKey(), gone ? Double.NaN : known));
          }
        });
    try {
      ReportingTriangle triangle;
      if (frame.increments && !frame.delays) {
        LocalDate last = Frame.dates("report_date", frame.file().rows()).last();
        triangle =
            ReportingTriangle.ofIncrements(column, cells, account.date("as_of").orElse(last));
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

  /** Refuses a report that comes more than some days before the date of its event. */
  private static void requireAfter(TableRow row, LocalDate date, int early) {
    if (row.has("report_date") && row.date("report_date").isBefore(date.minusDays(early))) {
      throw row.fault(
          "report_date",
          "That is before the event it reports (" + date + "). Correct one of the dates.");
    }
  }

  /** A day left out in the middle of a snapshot is a gap like any other. */
  private static List<ReportingTriangle.Cell> zeros(
      List<ReportingTriangle.Cell> cells, int step, boolean tallied, Account account) {
    var held = new TreeMap<LocalDate, NavigableSet<LocalDate>>();
    cells.forEach(
        cell -> held.computeIfAbsent(cell.report(), key -> new TreeSet<>()).add(cell.reference()));
    var zeros = new ArrayList<ReportingTriangle.Cell>();
    for (var report : held.entrySet()) {
      for (LocalDate date : Gaps.absent(report.getValue(), step)) {
        if (zeros.size() > Limits.CELLS / 10) {
          throw Limits.past(Limits.CELLS / 10, "cells in its triangle");
        } else if (tallied || account.is("gaps", "zero")) {
          zeros.add(new ReportingTriangle.Cell(date, report.getKey(), 0));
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
    ReportingTriangle triangle = triangle(frame, column, account);
    var changes = frame.changes(column, BY_REFERENCE);
    if (frame.increments) {
      Frame.filled(frame.rows(), column).forEach(row -> changes.put(row, row.number(column)));
    }
    var falls = Frame.falls(changes);
    if (!falls.isEmpty()) {
      double fallen = -falls.stream().mapToDouble(changes::get).sum();
      account.note(
          "%,d times a count was revised downwards, by %s in all (%s); the revisions were kept.",
          falls.size(), Text.number(fallen), Account.lines(falls));
    }
    var reports = new TreeSet<>(triangle.reportDates());
    var without = Gaps.absent(reports, 1);
    if (!without.isEmpty() && triangle.periodDays() == 1) {
      account.note("There is no report on %s; that is unknown, not zero.", Gaps.runs(without, 1));
    }
    if (triangle.periodDays() == 1
        && !frame.changesOnly
        && !frame.delays
        && triangle.latest().start().isAfter(triangle.start())) {
      account.note(
          "The reports leave days uncovered, so the latest series starts on %s.",
          triangle.latest().start());
    }
    if (frame.increments && !frame.delays && !account.has("as_of") && triangle.periodDays() == 1) {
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

  /** Turns a column of delays, in days or weeks, into report dates. */
  public static Frame fromDelays(Frame frame, Account account) {
    if (!frame.has("delay")) {
      return frame;
    }
    var columns = Columns.mainOrAll(frame, account);
    String column = columns.stream().filter(c -> !c.equals("delay")).findFirst().orElseThrow();
    var dates = Frame.dates("date", frame.rows());
    boolean weeks =
        Weeks.periodDays(frame, dates, account) > 1
            && frame.rows().stream().noneMatch(row -> row.text("delay_unit").equalsIgnoreCase("d"));
    frame.replaceColumn("delay", Field.date("report_date"), "delay");
    frame.removeColumn("delay_unit");
    for (TableRow row : frame.rows()) {
      row.set(
          "report_date", row.date("date").plusDays((weeks ? 7L : 1L) * row.count("report_date")));
    }
    frame.delays = true;
    account.note("Each report date is the date plus the delay, in %s.", weeks ? "weeks" : "days");
    // The corner that is still to be reported may be empty, or hold zeros.
    Predicate<TableRow> future = row -> row.date("report_date").isAfter(dates.last());
    var holes = frame.rows(future.negate().and(row -> !row.has(column)));
    if (!holes.isEmpty()) {
      account.warn(
          Topic.REPORTING,
          "Some delays that have passed have no number (%s); they are taken to have added nothing.",
          Account.lines(holes));
    }
    boolean padded = Frame.total(frame.rows(future), column) == 0;
    return frame.where(row -> row.has(column) && !(padded && future.test(row)));
  }

  /** Settles whether the counts of a table with two dates are increments or vintages. */
  public static Frame settle(Frame read, Account account) {
    if (!read.has("report_date")) {
      return read;
    }
    Frame frame = read;
    boolean flagged = frame.has("reported");
    if (flagged) {
      frame = read.where(row -> row.yes("reported"));
      frame.removeColumn("reported");
      account.note(
          "%,d rows marked as not yet reported were left out.", read.size() - frame.size());
      if (frame.size() == 0) {
        throw account.fault("No row is marked as reported. Correct the column reported.");
      }
    }
    Optional<String> told = account.option("counts");
    if (!flagged && !revised(frame)) {
      return frame;
    }
    Optional<Boolean> looks = flagged ? Optional.of(true) : increments(frame, account);
    if (told.isEmpty() && looks.isEmpty()) {
      throw account.fault(
          "A count may be what its report added (new), or all that was known by then (cumulative). Say which: %s",
          account.how("counts", rising(frame, account) ? "cumulative" : "new"));
    }
    frame.increments = told.map(kind -> !kind.equals("cumulative")).orElseGet(looks::orElseThrow);
    if (looks.isPresent() && looks.get() != frame.increments) {
      account.warn(
          Topic.REPORTING,
          "The counts were read as %s, as asked, but do not look it.",
          told.orElseThrow());
    }
    var steps = frame.changes(Columns.mainOrAll(frame, account).get(0), BY_REFERENCE).values();
    boolean repeats = steps.stream().filter(change -> change == 0).count() > 0.02 * steps.size();
    boolean changes = omissions(frame) > (repeats ? 0.2 * frame.size() : 0);
    frame.changesOnly = !frame.increments && (changes || account.is("gaps", "unknown"));
    account.note(
        frame.increments
            ? "Each count is what its report added."
            : frame.changesOnly
                ? "Each count is all that was known on its report date, and stands until a later row replaces it."
                : "Each count is all that was known on its report date.");
    return frame;
  }

  private static boolean rising(Frame frame, Account account) {
    var steps = frame.changes(Columns.main(frame, account), BY_REFERENCE);
    return steps.values().stream().filter(step -> step > 0).count()
        > 2L * Frame.falls(steps).size();
  }

  /**
   * How often a report leaves out a count that was given before, while its date is still revised.
   */
  private static int omissions(Frame frame) {
    var reports = Frame.dates("report_date", frame.rows());
    var last = new HashMap<LocalDate, LocalDate>();
    frame.rows().forEach(row -> last.merge(row.date("date"), row.date("report_date"), Dates::max));
    int omitted = 0;
    for (List<TableRow> rows : frame.groups(BY_REFERENCE)) {
      LocalDate first = rows.get(0).date("report_date");
      LocalDate end = last.getOrDefault(rows.get(0).date("date"), first);
      omitted += reports.subSet(first, true, end, true).size() - rows.size();
    }
    return omitted;
  }

  /**
   * A vintage ends near its peak, and increments die away. Small counts in a table that skips
   * reports may be either.
   */
  private static Optional<Boolean> increments(Frame frame, Account account) {
    String column = Columns.main(frame, account);
    double ends = 0;
    double peaks = 0;
    int dates = 0;
    for (List<TableRow> all : frame.groups(BY_REFERENCE)) {
      var rows = Frame.filled(all, column);
      if (rows.size() > 1) {
        ends += rows.get(rows.size() - 1).number(column);
        peaks += rows.stream().mapToDouble(row -> row.number(column)).max().orElse(0);
        dates++;
      }
    }
    if (ends < 0.5 * peaks) {
      return Optional.of(true);
    }
    return ends >= 0.9 * peaks && (peaks > 1.5 * dates || omissions(frame) == 0)
        ? Optional.of(false)
        : Optional.empty();
  }

  /** Puts a line list in order, with one row for each pair of dates. */
  public static Frame cases(Frame frame, boolean increments, Account account) {
    Predicate<TableRow> hasDates =
        row -> row.has("date") && (!frame.has("report_date") || row.has("report_date"));
    Frame dated =
        BadRows.checked(
            frame.where(hasDates), row -> requireAfter(row, row.date("date"), 0), account);
    var undated = frame.rows(hasDates.negate());
    double cases = dated.total("count");
    if (dated.size() == 0) {
      throw account.fault("No row has all its dates. Fill them in.");
    } else if (!undated.isEmpty()) {
      double lost = Frame.total(undated, "count");
      account.say(
          lost > 0.02 * (cases + lost) ? Kind.WARNING : Kind.CLEANING,
          Topic.COUNTS,
          "%s cases that lack a date were left out (%s).",
          Text.number(lost),
          Account.lines(undated));
    }
    var alike = dated.groups(Frame.KEY).stream();
    var merged = alike.map(rows -> rows.get(0).set("count", Frame.total(rows, "count")));
    Frame tidy = dated.take(merged.toList()).sortedBy(Frame.KEY);
    tidy.tallied = true;
    tidy.increments = increments && !frame.snapshots && frame.has("report_date");
    Frame.Column count = frame.column("count");
    if (frame.snapshots) {
      account.note(
          "Each file holds all cases known on its date: %s rows in all.", Text.number(cases));
    } else {
      boolean groups = count.field().type() == Field.Type.NUMBER; // rows that are counted are whole
      String each =
          groups ? "the number of cases under " + Text.brief(count.heading()) : "one case";
      account.note("Each row was counted as %s: %s in all.", each, Text.number(cases));
    }
    return tidy;
  }
}
