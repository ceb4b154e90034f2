package org.wardcast.data.internal;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.WeekFields;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.wardcast.core.Dates;
import org.wardcast.core.Note.Topic;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.layouts.Headings;

/** Weeks that are written by year and number, such as 2024-W05. Each is dated by its last day. */
public final class NumberedWeeks {
  /** The CDC's weeks run from Sunday; as with ISO's, week 1 has four days of the year or more. */
  private static final WeekFields MMWR = WeekFields.of(DayOfWeek.SUNDAY, 4);

  private static final String WORD = "(?:w|wk|kw|s|ew|week|woche|sem\\w*)";
  private static final String YEAR = "(?<year>(?:19|20|21)\\d\\d)";
  private static final List<Pattern> SPELLINGS =
      List.of(
          Pattern.compile(
              YEAR + "[-_/., ]*" + WORD + "?[-_. ]*(?<week>\\d\\d?)(?:(?<=w\\d\\d)-[1-7])?"),
          Pattern.compile(WORD + "?[-_. ]*(?<week>\\d\\d?)[-_/., ]+" + YEAR));

  /** A season such as 2023/24 runs from summer to summer. */
  private static final int SEASON_START = 27;

  /** A week with no other within so many weeks stands alone. */
  private static final int FAR = 8;

  private NumberedWeeks() {}

  private record Week(int year, int number) {
    static Optional<Week> parse(String text) {
      String plain = text.toLowerCase(Locale.ROOT).replaceFirst("\\.0$", "");
      return SPELLINGS.stream()
          .map(spelling -> spelling.matcher(plain))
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

    /** Whether another week lies within so many weeks of this one. */
    boolean isNear(Week other, int weeks) {
      return !equals(other)
          && Math.abs(Dates.between(end(WeekFields.ISO), other.end(WeekFields.ISO))) <= 7 * weeks;
    }

    /** The week of this number in the next or last year, if some of its days lie in this year. */
    Optional<Week> acrossNewYear() {
      var other = new Week(number == 1 ? year + 1 : year - 1, number);
      return Stream.of(WeekFields.ISO, MMWR)
          .filter(other::existsIn)
          .filter(system -> other.end(system).minusDays(number == 1 ? 6 : 0).getYear() == year)
          .map(system -> other)
          .findFirst();
    }
  }

  /** Whether a cell is a week of a year. Without a letter, only its heading can tell. */
  public static boolean isWeek(String cell, boolean headed) {
    return (headed || cell.matches(".*\\p{L}.*")) && Week.parse(cell).isPresent();
  }

  /** Turns the weeks, with their year in their column or beside it, into their last days. */
  public static Frame toDates(Frame frame, Account account) {
    Map<TableRow, Week> weeks = weeks(frame, "date", account);
    boolean onlyMmwr =
        weeks.values().stream().anyMatch(w -> w.existsIn(MMWR) && !w.existsIn(WeekFields.ISO));
    boolean seemsMmwr = onlyMmwr || Headings.says(frame.column("date").heading(), "mmwr");
    boolean mmwr = account.has("weeks") ? account.is("weeks", "mmwr") : seemsMmwr;
    date(frame, "date", weeks, mmwr);
    frame.removeColumn("week_year");
    if (frame.has("report_date") && frame.column("report_date").field().type() == Field.Type.TEXT) {
      date(frame, "report_date", weeks(frame, "report_date", account), mmwr);
    }
    frame.weekly = true;
    account.assume(
        Topic.COUNTS,
        mmwr
            ? "The weeks are taken as MMWR weeks, from Sunday to Saturday, and dated by their last day; the option weeks=iso takes Monday to Sunday."
            : "The weeks are taken as ISO weeks, from Monday to Sunday, and dated by their last day; the option weeks=mmwr takes Sunday to Saturday.");
    return frame;
  }

  private static void date(Frame frame, String column, Map<TableRow, Week> weeks, boolean mmwr) {
    WeekFields system = mmwr ? MMWR : WeekFields.ISO;
    weeks.forEach(
        (row, week) -> {
          if (!week.existsIn(system)) {
            String calendar = week.year + " has no such " + (mmwr ? "MMWR" : "ISO");
            throw row.fault(
                column, calendar + " week. Correct it, or add it to the week that it belongs to.");
          }
          row.set(column, week.end(system));
        });
    frame.replaceColumn(column, Field.date(column), frame.column(column).heading());
  }

  /**
   * The week of each row. Spreadsheets give 30 December 2024 the year 2024 and the week 1. Such a
   * week is known by the rows on both sides of it, or by standing alone where it is written.
   */
  private static Map<TableRow, Week> weeks(Frame frame, String column, Account account) {
    var weeks = new LinkedHashMap<TableRow, Week>();
    frame.filled(column).forEach(row -> weeks.put(row, week(row, column)));
    Set<Week> all = Set.copyOf(weeks.values());
    var runs = new ArrayList<List<TableRow>>();
    var order = new ArrayList<Week>();
    weeks.forEach(
        (row, week) -> {
          if (order.isEmpty() || !order.get(order.size() - 1).equals(week)) {
            order.add(week);
            runs.add(new ArrayList<>());
          }
          runs.get(runs.size() - 1).add(row);
        });
    var moved = new ArrayList<TableRow>();
    for (int i = 0; i < order.size(); i++) {
      Week written = order.get(i);
      Week meant = written.acrossNewYear().orElse(null);
      if (meant != null
          && (isBetween(meant, order, i)
              || (!hasNear(written, all, FAR) && hasNear(meant, all, 1)))) {
        runs.get(i).forEach(row -> weeks.put(row, meant));
        moved.addAll(runs.get(i));
      } else if (all.size() == order.size() && startsAgain(order, i)) {
        throw runs.get(i)
            .get(0)
            .fault(
                column,
                "The weeks start again, but the year stays "
                    + written.year
                    + ". Give each week its own year, or write the season as 2024/25.");
      }
    }
    if (!moved.isEmpty()) {
      account.warn(
          Topic.COUNTS,
          "A week that spans New Year seems to have the calendar year beside it (%s), and was moved a year to join its neighbours. If that is wrong, write dates.",
          Account.lines(moved));
    }
    return weeks;
  }

  private static boolean isBetween(Week week, List<Week> order, int at) {
    return at > 0
        && at + 1 < order.size()
        && week.isNear(order.get(at - 1), 1)
        && week.isNear(order.get(at + 1), 1);
  }

  /** Whether the weeks run 51, 52, 1, 2 within one year, which then is that of a season. */
  private static boolean startsAgain(List<Week> order, int at) {
    return at > 1
        && at + 1 < order.size()
        && order.get(at - 2).isNear(order.get(at - 1), 1)
        && order.get(at - 1).isNear(new Week(order.get(at).year + 1, 1), 1)
        && order.get(at + 1).equals(new Week(order.get(at).year, 2));
  }

  private static boolean hasNear(Week week, Set<Week> all, int weeks) {
    return all.stream().anyMatch(other -> week.isNear(other, weeks));
  }

  private static Week week(TableRow row, String column) {
    String week = row.text(column).replaceFirst("\\.0$", "");
    String year = row.text("week_year").replaceFirst("\\.0$", "");
    if (year.matches("\\d{4}[-/]\\d{2,4}") && week.matches("\\d\\d?")) {
      int first = Integer.parseInt(year.substring(0, 4));
      year = String.valueOf(Integer.parseInt(week) < SEASON_START ? first + 1 : first);
    }
    return Week.parse(year.isEmpty() ? week : year + " " + week)
        .orElseThrow(() -> row.fault(column, "That is no week of a year. Write it as 2024-W05."));
  }
}
