package org.wardcast.data.internal;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.wardcast.core.AgeBand;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Limits;
import org.wardcast.data.internal.layouts.Headings;

/** What is checked, selected and remarked on in every table, whatever its layout. */
public final class Checks {
  private Checks() {}

  /** From the columns as read to the tidy table, with all that can be said of it. */
  public static Frame tidy(Schema layout, Frame read, Account account) {
    Frame sorted;
    try {
      sorted = read.sortedBy(layout.key().toArray(String[]::new));
    } catch (InputException twice) {
      throw read.own ? twice.followedBy(asCases(read, account)) : twice;
    }
    span(sorted);
    Frame frame = layout.step().apply(sorted, account);
    Map<String, Boolean> applies =
        Map.of(
            "series",
            read.own,
            "weeks",
            read.own || read.weekly,
            "unit",
            frame.has("population") || account.has("population"));
    for (String option : account.options().keySet()) {
      if (!applies.getOrDefault(option, true)) {
        throw account.fault(
            "The option %s does not apply to a table of %s. Leave it out.", option, layout.name());
      }
    }
    String counts = account.option("counts").orElse("new");
    if (!read.own && !counts.matches("new|rows")) {
      account.warn(
          Topic.FILE,
          "The option counts=%s was not used: a table of %s is read as its publisher defines it. If yours differs, give its columns headings of your own.",
          counts,
          layout.name());
    }
    return between(read.own ? frame : chosen(frame, account), account);
  }

  /** How to read a table whose dates come several times as a list of cases, or of their groups. */
  private static String asCases(Frame frame, Account account) {
    String main = Columns.mainOrAll(frame, account).get(0);
    return Headings.isFlow(main) || account.has("count_column")
        ? " If each row is a group of other cases, they can be added up: "
            + account.how("counts", "rows", "count_column", frame.column(main).heading())
        : " If each row is one case, set counts to rows: " + account.how("counts", "rows");
  }

  /** Refuses dates that lie further apart than the limit. */
  private static void span(Frame frame) {
    String column = frame.time();
    var rows = new TreeMap<LocalDate, TableRow>();
    frame.filled(column).forEach(row -> rows.putIfAbsent(row.date(column), row));
    if (!rows.isEmpty() && rows.firstKey().plusYears(Limits.YEARS).isBefore(rows.lastKey())) {
      String first = rows.firstKey() + " (" + rows.firstEntry().getValue() + ")";
      String limit = "That is more than the limit of " + Limits.YEARS + " years after ";
      throw rows.lastEntry().getValue().fault(column, limit + first + ". Correct the year.");
    }
  }

  /** Keeps the region, year, ages and sex that the options ask for. */
  public static Frame chosen(Frame whole, Account account) {
    Frame frame = whole;
    for (String key : List.of("region", "year", "age_group", "sex")) {
      if (account.has(key)) {
        frame = only(frame, key, account.option(key).orElseThrow(), account);
      }
    }
    return frame;
  }

  /** Keeps the dates that the options ask for. */
  public static Frame between(Frame frame, Account account) {
    if (!frame.has(frame.time()) || !(account.has("from") || account.has("as_of"))) {
      return frame;
    }
    LocalDate from = account.date("from").orElse(LocalDate.MIN);
    LocalDate to = account.date("as_of").orElse(LocalDate.MAX);
    boolean revised = frame.changesOnly || Reports.revised(frame.file());
    Predicate<TableRow> wanted =
        row ->
            !row.date(frame.time()).isBefore(from)
                && !(revised ? row.date("report_date") : frame.end(row)).isAfter(to);
    Frame kept = frame.during(wanted);
    if (kept.size() == 0) {
      throw account.fault("No rows are left between the dates from and as_of. Widen them.");
    }
    account.note("%,d rows outside the chosen dates were left out.", frame.size() - kept.size());
    if (!revised && account.has("as_of") && kept.size() < frame.size()) {
      account.note("The counts up to %s may include what was reported only afterwards.", to);
    }
    return kept;
  }

  public static Frame only(Frame frame, String column, String value, Account account) {
    boolean band = frame.column(column).field().type() == Field.Type.AGE_BAND;
    String wanted =
        band
            ? (Totals.isAll(value) ? AgeBand.ALL : AgeBand.parse(value)).toString()
            : value.strip();
    var kept = frame.rows(row -> row.text(column).equalsIgnoreCase(wanted));
    if (kept.isEmpty() && column.equals("region")) {
      kept = frame.rows(row -> row.text("subregion").equalsIgnoreCase(wanted));
    }
    if (kept.isEmpty()) {
      throw InputException.unknown(column, value, List.of(Text.few(frame.distinct(column), 60)))
          .at(account.source());
    }
    account.note("Only the rows with %s %s were kept.", column, value);
    return List.of(Frame.STRATA).contains(column) ? frame.part(kept) : frame.take(kept);
  }

  /** Adds to the account what would stand in the way of using the table. */
  public static List<Note> describe(Frame frame, Account account) {
    if (frame.has("age_group") && !frame.has("delay")) {
      attempt(() -> Ages.check(Totals.split(frame), account), account);
      long unknown = frame.rows(row -> !row.has("age_group")).size();
      if (unknown > 0) {
        account.note(
            "%,d rows have no known age: they count in totals, but in no age group.", unknown);
      }
    }
    if (frame.has("contact_age_group") && !frame.has("sample")) {
      attempt(() -> Ages.checkMatrices(frame, account), account);
    }
    if (frame.has("week_start") && !Counts.fits(frame)) {
      var absent = Gaps.absent(frame.dates("week_start"), 7);
      if (!absent.isEmpty()) {
        account.warn(
            Topic.COUNTS, "There are no rows for the weeks that start on %s.", Text.few(absent, 6));
      }
    }
    if (Counts.fits(frame)) {
      describeCounts(frame, account);
    }
    return List.copyOf(account.notes());
  }

  private static void describeCounts(Frame frame, Account account) {
    List<String> main = Columns.mainOrAll(frame, account);
    if (main.size() < frame.numbers().size() && !account.has("count_column")) {
      account.assume(
          Topic.FILE,
          "The main series is %s; the option count_column chooses another.",
          main.get(0));
    }
    String heading = frame.column(main.get(0)).heading();
    boolean placeless =
        Headings.says(heading, "admissions")
            && !Headings.says(heading, "hospital", "icu")
            && !Headings.isTarget(main.get(0));
    if (placeless
        && frame.numbers().stream()
            .anyMatch(c -> Headings.says(frame.column(c).heading(), "icu"))) {
      account.warn(
          Topic.HOSPITAL,
          "%s may be admissions to hospital or, as other columns are on intensive care, to the ICU. Set hospital_admissions_column or icu_admissions_column: %s",
          heading,
          account.how("icu_admissions_column", heading));
    }
    for (String column : frame.numbers()) {
      if (main.equals(List.of(column))) {
        fault(() -> new Counts(frame, column, account).periods())
            .ifPresent(why -> account.warn(Topic.COUNTS, why));
      } else if (main.contains(column) || Headings.isTarget(column)) {
        // What is doubtful in one column is no reason to doubt a result from another.
        Account own = account.copy();
        attempt(() -> new Counts(frame, column, own).periods(), own);
        own.notes().removeAll(account.notes());
        own.notes().forEach(note -> account.note(note.text()));
      }
    }
    attempt(() -> Rates.requireCounts(frame, Columns.main(frame, account), account), account);
    if (Reports.revised(frame)) {
      attempt(() -> Triangles.describe(Totals.split(frame), account), account);
    }
  }

  /** Such a fault refuses the use that it concerns, so no other use is warned of it. */
  private static void attempt(Runnable use, Account account) {
    fault(use)
        .filter(why -> !account.notes().contains(Topic.COUNTS.warning(why)))
        .ifPresent(why -> account.note("Needs attention before use: %s", why));
  }

  private static Optional<String> fault(Runnable use) {
    try {
      use.run();
      return Optional.empty();
    } catch (InputException e) {
      return Optional.ofNullable(e.getMessage());
    }
  }
}
