package org.wardcast.data.internal;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.WeekFields;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.layouts.Headings;

/** Whether counts are weekly, and which seven days each covers. A week is dated by its last day. */
public final class Weeks {
  /** The CDC's weeks run from Sunday; as with ISO's, week 1 has four days of the year or more. */
  private static final WeekFields MMWR = WeekFields.of(DayOfWeek.SUNDAY, 4);

  private static final String WORD = "(?:w|wk|kw|s|ew|week|woche|sem\\w*)";
  private static final String YEAR = "(?<year>(?:19|20|21)\\d\\d)";
  private static final List<Pattern> SPELLINGS =
      List.of(
          Pattern.compile(
              YEAR + "[-_/., ]*" + WORD + "?[-_. ]*(?<week>\\d\\d?)(?:(?<=w\\d\\d)-[1-7])?"),
          Pattern.compile(WORD + "?[-_. ]*(?<week>\\d\\d?)[-_/., ]+" + YEAR));

  private Weeks() {}

  private record Week(int year, int number) {
    static Optional<Week> parse(String text) {
      return SPELLINGS.stream()
          .map(
              spelling -> spelling.matcher(text.toLowerCase(Locale.ROOT).replaceFirst("\\.0$", "")))
          .filter(Matcher::matches)
          .map(m -> new Week(Integer.parseInt(m.group("year")), Integer.parseInt(m.group("week"))))
          .findFirst();
    }

    LocalDate end(WeekFields system) {
      return LocalDate.of(year, 1, 4).with(system.dayOfWeek(), 7).plusWeeks(number - 1L);
    }

    boolean existsIn(WeekFields system) {
      return end(system).get(system.weekBasedYear()) == year;
    }
  }

  /** Whether a cell is a week of a year. Without a letter, only its heading can tell. */
  public static boolean isWeek(String cell, boolean headed) {
    return (headed || cell.matches(".*\\p{L}.*")) && Week.parse(cell).isPresent();
  }

  /** Turns a column of weeks, with their year in it or beside it, into their last days. */
  public static Frame date(Frame frame, Account account) {
    if (frame.column("date").field().type() == Field.Type.DATE) {
      return frame;
    }
    var weeks = new LinkedHashMap<TableRow, Week>();
    Frame.filled(frame.rows(), "date").forEach(row -> weeks.put(row, week(row, "date")));
    String heading = frame.column("date").heading();
    boolean onlyMmwr =
        weeks.values().stream().anyMatch(w -> w.existsIn(MMWR) && !w.existsIn(WeekFields.ISO));
    boolean mmwr =
        account
            .option("weeks")
            .map("mmwr"::equals)
            .orElse(onlyMmwr || Headings.says(heading, "mmwr"));
    WeekFields system = mmwr ? MMWR : WeekFields.ISO;
    for (var week : weeks.entrySet()) {
      if (!week.getValue().existsIn(system)) {
        String calendar = week.getValue().year + " has no such " + (mmwr ? "MMWR" : "ISO");
        throw week.getKey()
            .fault(
                "date", calendar + " week. Correct it, or add it to the week that it belongs to.");
      }
    }
    frame.replaceColumn("date", Field.date("date"), heading);
    frame.removeColumn("week_year");
    weeks.forEach((row, week) -> row.set("date", week.end(system)));
    if (frame.has("report_date") && frame.column("report_date").field().type() == Field.Type.TEXT) {
      frame.replaceColumn(
          "report_date", Field.date("report_date"), frame.column("report_date").heading());
      Frame.filled(frame.rows(), "report_date")
          .forEach(row -> row.set("report_date", week(row, "report_date").end(system)));
    }
    frame.weekly = true;
    account.assume(
        Topic.COUNTS,
        mmwr
            ? "The weeks are taken as MMWR weeks, from Sunday to Saturday, and dated by their last day; the option weeks=iso takes Monday to Sunday."
            : "The weeks are taken as ISO weeks, from Monday to Sunday, and dated by their last day; the option weeks=mmwr takes Sunday to Saturday.");
    return frame;
  }

  private static Week week(TableRow row, String column) {
    String week = row.text(column).replaceFirst("\\.0$", "");
    String year = row.text("week_year").replaceFirst("\\.0$", "");
    if (year.matches("\\d{4}[-/]\\d{2,4}") && week.matches("\\d\\d?")) {
      // A season such as 2023/24 runs from summer to summer.
      int first = Integer.parseInt(year.substring(0, 4));
      year = String.valueOf(Integer.parseInt(week) < 27 ? first + 1 : first);
    }
    return Week.parse(year.isEmpty() ? week : year + " " + week)
        .orElseThrow(() -> row.fault(column, "That is no week of a year. Write it as 2024-W05."));
  }

  /** Settles whether dates a week apart are the first or the last days of their weeks. */
  public static Frame settle(Frame frame, Account account) {
    var dates = Frame.dates("date", frame.rows());
    String told = account.option("weeks").orElse("");
    boolean dated = told.equals("starting") || told.equals("ending");
    boolean apart = !frame.weekly && areApart(dates, dated ? 1 : 2);
    if (!told.isEmpty() && (dated ? !apart : !frame.weekly)) {
      throw account.fault(
          "The option weeks=%s needs %s. Leave it out.",
          told, dated ? "dates that lie a week apart" : "numbered weeks");
    } else if (!apart || frame.isLevel(Columns.mainOrAll(frame, account).get(0))) {
      return frame;
    }
    String heading = frame.column("date").heading();
    DayOfWeek day = usualDay(dates);
    boolean mmwr = frame.unused.stream().anyMatch(other -> Headings.says(other, "mmwr"));
    boolean early =
        !frame.delays
            && Frame.filled(frame.rows(), "report_date").stream()
                .anyMatch(row -> row.number("report_date") < row.number("date") + 6);
    boolean firstDay = !early && day == (mmwr ? DayOfWeek.SUNDAY : DayOfWeek.MONDAY);
    boolean said = Headings.says(heading, "start") || (firstDay && !Headings.says(heading, "end"));
    boolean starting = dated ? told.equals("starting") : said;
    frame.periodEnd = date -> nearest(date, day).plusDays(starting ? 6 : 0);
    if (starting && frame.delays) {
      frame
          .file()
          .rows()
          .forEach(row -> row.set("report_date", row.date("report_date").plusDays(6)));
    }
    frame.weekly = true;
    account.assume(
        Topic.COUNTS,
        "These are weekly totals. Each date, a %s, is taken as the %s.",
        day.getDisplayName(java.time.format.TextStyle.FULL, Locale.ENGLISH),
        starting
            ? "first day of its week, which results date by its last; the option weeks=ending takes it as the last"
            : "last day of its week; the option weeks=starting takes it as the first");
    return frame;
  }

  /** The days from one count to the next: 1 or 7. */
  static int periodDays(Frame frame, NavigableSet<LocalDate> dates, Account account) {
    int[] steps = steps(dates);
    boolean months = IntStream.of(steps).allMatch(step -> step >= 28 && step <= 31);
    boolean fortnights = IntStream.of(steps).allMatch(step -> step == 14);
    if (steps.length > 1
        && (months || fortnights)
        && !frame.tallied
        && frame.file().size() == frame.size()) {
      throw account.fault(
          "Its dates lie a %s apart (%s), so these look like %1$sly totals. Use a file with a row for each day or week.",
          months ? "month" : "fortnight", Text.few(dates, 3));
    }
    return frame.weekly || frame.has("week_start") || (!frame.tallied && areApart(dates, 2))
        ? 7
        : 1;
  }

  /** Whether there are so many steps or more, nearly all of whole weeks. */
  static boolean areApart(NavigableSet<LocalDate> dates, int least) {
    int[] steps = steps(dates);
    long whole = IntStream.of(steps).filter(step -> step % 7 == 0).count();
    return steps.length >= least
        && whole > 0.75 * steps.length
        && IntStream.of(steps).allMatch(step -> step > 3);
  }

  /** Refuses daily counts that turn into weekly ones, which no rule for gaps makes into days. */
  static void refuseMixed(NavigableSet<LocalDate> dates, Account account) {
    var list = List.copyOf(dates);
    int[] steps = steps(dates);
    IntPredicate weekly = t -> IntStream.range(t, t + 3).allMatch(u -> steps[u] == 7);
    int[] found = IntStream.range(0, steps.length - 2).filter(weekly).toArray();
    if (found.length > 0) {
      int lastDaily = IntStream.range(0, steps.length).filter(t -> steps[t] < 4).max().orElse(0);
      int from = Math.min(steps.length, Math.max(lastDaily + 2, 0));
      LocalDate rest = list.get(lastDaily < found[0] ? from : found[found.length - 1] + 4);
      throw account.fault(
          "Its dates lie a week apart from %s, and a day apart elsewhere. Use one part, such as the last: %s",
          list.get(found[0]), account.how("from", rest.toString()));
    }
  }

  private static int[] steps(NavigableSet<LocalDate> dates) {
    long[] days = dates.stream().mapToLong(LocalDate::toEpochDay).toArray();
    return IntStream.range(1, days.length).map(t -> (int) (days[t] - days[t - 1])).toArray();
  }

  static DayOfWeek usualDay(Collection<LocalDate> dates) {
    var days = dates.stream().map(LocalDate::getDayOfWeek).toList();
    return Collections.max(
        List.of(DayOfWeek.values()),
        Comparator.comparingInt(day -> Collections.frequency(days, day)));
  }

  /** The nearest such weekday; a holiday may have moved a week's date. */
  static LocalDate nearest(LocalDate date, DayOfWeek day) {
    return date.minusDays(3).with(java.time.temporal.TemporalAdjusters.nextOrSame(day));
  }
}
