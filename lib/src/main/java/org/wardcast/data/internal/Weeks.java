package org.wardcast.data.internal;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.format.TextStyle;
import java.time.temporal.TemporalAdjusters;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.internal.layouts.Headings;

/** Whether counts are weekly, and which seven days each covers. A week is dated by its last day. */
public final class Weeks {
  private Weeks() {}

  /** Settles whether dates a week apart are the first or the last days of their weeks. */
  public static Frame settle(Frame frame, Account account) {
    var dates = frame.dates("date");
    String told = account.option("weeks").orElse("");
    boolean dated = told.equals("starting") || told.equals("ending");
    String heading = frame.column("date").heading();
    boolean apart =
        !frame.weekly && areApart(dates, dated || Headings.says(heading, "week") ? 1 : 2);
    if (!told.isEmpty() && (dated ? !apart : !frame.weekly)) {
      throw account.fault(
          "The option weeks=%s needs %s. Leave it out.",
          told, dated ? "dates that lie a week apart" : "numbered weeks");
    } else if (!apart || frame.isLevel(Columns.mainOrAll(frame, account).get(0))) {
      return frame;
    }
    DayOfWeek day = usualDay(dates);
    boolean mmwr = frame.unused.stream().anyMatch(other -> Headings.says(other, "mmwr"));
    boolean early =
        !frame.delays
            && frame.filled("report_date").stream()
                .anyMatch(row -> row.number("report_date") < row.number("date") + 6);
    boolean firstDay = !early && (day == DayOfWeek.MONDAY || (mmwr && day == DayOfWeek.SUNDAY));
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
        day.getDisplayName(TextStyle.FULL, Locale.ENGLISH),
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
      int from = Math.min(steps.length, lastDaily + 2);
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
    return date.minusDays(3).with(TemporalAdjusters.nextOrSame(day));
  }
}
