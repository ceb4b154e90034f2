package org.wardcast.data.internal;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.wardcast.core.Dates;
import org.wardcast.core.Note.Kind;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;

/** What the counts beside report dates are: vintages, their changes, increments or cases. */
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

  /** Turns a column of delays, in days or weeks, into report dates. */
  public static Frame fromDelays(Frame frame, Account account) {
    if (!frame.has("delay")) {
      return frame;
    }
    var columns = Columns.mainOrAll(frame, account);
    String column = columns.stream().filter(c -> !c.equals("delay")).findFirst().orElseThrow();
    var dates = frame.dates("date");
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
    var reports = frame.dates("report_date");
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
    // Reports that each add one case look like vintages of ones, unless these are no whole numbers.
    return ends >= 0.9 * peaks && (peaks > 1.5 * dates || ends % 1 != 0 || omissions(frame) == 0)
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

  /** Refuses a report that comes more than some days before the date of its event. */
  static void requireAfter(TableRow row, LocalDate date, int early) {
    if (row.has("report_date") && row.date("report_date").isBefore(date.minusDays(early))) {
      throw row.fault(
          "report_date",
          "That is before the event it reports (" + date + "). Correct one of the dates.");
    }
  }
}
