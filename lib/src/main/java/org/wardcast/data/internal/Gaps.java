package org.wardcast.data.internal;

import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Limits;
import org.wardcast.numerics.Vectors;

/**
 * Puts rows on the days or weeks of a series. A period without a number is refused, unknown, or
 * filled as the user chose, and then named.
 */
final class Gaps {
  /** So many days in a row without a number are more likely a mistake than a quiet spell. */
  private static final int LONG = 28;

  /** From this count on, chance gives a zero less than once in a hundred times. */
  static final int BUSY = 5;

  /** So many counts of 1 without any of 0 show that a file leaves its zeros out. */
  private static final int MANY_ONES = 20;

  private final Frame frame;
  private final String column;
  private final Account account;
  private final NavigableSet<LocalDate> dates;
  private final int step;
  private final String rule;
  private final LocalDate start;
  private final int size;
  private final NavigableSet<LocalDate> gaps = new TreeSet<>();

  Gaps(Frame frame, String column, Account account) {
    this.frame = frame;
    this.column = column;
    this.account = account;
    NavigableSet<LocalDate> own = frame.ends(frame.filled(column, account));
    boolean line = frame.isLevel(column) && account.is("gaps", "interpolate");
    step = line ? 1 : Weeks.periodDays(frame, own, account);
    String usual = step > 1 || frame.changesOnly ? "unknown" : "refuse";
    if (step > 1 && !account.has("gaps") && omitsZeros(frame.file(), column)) {
      usual = "zero";
      account.assume(
          Topic.COUNTS,
          "The file has many counts of 1 and none of 0, so a week without a row is taken to have had none; gaps=unknown leaves it open.");
    }
    rule = frame.tallied ? "zero" : account.option("gaps").orElse(usual);
    if (step == 1 && !line && !rule.equals("zero")) {
      Weeks.refuseMixed(own, account);
    }
    // With zeros a region runs on as long as its file, and empty cells at the end are gaps too.
    boolean zeros = rule.equals("zero");
    dates = zeros ? frame.ends(frame.file().filled(column)) : own;
    NavigableSet<LocalDate> all =
        frame.ends(zeros && step == 1 ? frame.file().rows() : frame.rows());
    start = step == 1 ? dates.first() : Weeks.nearest(dates.first(), Weeks.usualDay(own));
    LocalDate asOf = account.date("as_of").orElse(step == 1 ? all.last() : dates.last());
    size = 1 + (zeros ? Dates.between(start, asOf) / step : period(dates.last()));
    if (step == 1 && account.has("as_of") && asOf.isAfter(date(size))) {
      account.note(
          "%s ends on %s, before the analysis date. If the days since had no cases, set gaps to zero.",
          column, dates.last());
    } else if (period(all.first()) < 0 || period(all.last()) >= size) {
      account.note("%s has numbers from %s to %s only.", column, own.first(), own.last());
    }
  }

  /** Whether a file has many counts of 1, and no lower or empty one. */
  private static boolean omitsZeros(Frame file, String column) {
    return file.rows().stream().allMatch(row -> row.has(column) && row.number(column) >= 1)
        && file.rows(row -> row.number(column) == 1).size() >= MANY_ONES;
  }

  private int period(LocalDate date) {
    return Math.floorDiv(Dates.between(start, date) + step / 2, step);
  }

  private LocalDate date(int period) {
    return start.plusDays((long) period * step);
  }

  /** The sum of some groups of rows. With {@code late}, a busy one's closing zeros are unknown. */
  Observations sum(Collection<List<TableRow>> groups, boolean late) {
    if ((long) size * groups.size() > Limits.CELLS) {
      throw Limits.past(Limits.CELLS, "days over all regions and ages").at(account.source());
    }
    var parts = new LinkedHashMap<String, double[]>();
    for (List<TableRow> group : groups) {
      List<TableRow> rows = Frame.filled(group, column);
      if (!rows.isEmpty()) {
        refuseWeeksAmongDays(rows);
        parts.put(Frame.label(rows.get(0), Frame.STRATA), fill(rows));
      }
    }
    describe();
    return new Parts(parts, start, step, size, account).sum(column, late && !frame.tallied);
  }

  private void refuseWeeksAmongDays(List<TableRow> rows) {
    if (step == 1
        && !rule.equals("zero")
        && !frame.isLevel(column)
        && Weeks.areApart(frame.ends(rows), 4)) {
      throw account.fault(
          "%s has weekly numbers and others have daily ones, so they cannot be added up. Choose one: %s",
          Frame.label(rows.get(0), Frame.STRATA),
          account.how("region", rows.get(0).text("region")));
    }
  }

  static int[] known(double[] y) {
    return IntStream.range(0, y.length).filter(t -> !Double.isNaN(y[t])).toArray();
  }

  private double[] fill(List<TableRow> rows) {
    double[] y = Vectors.each(size, t -> Double.NaN);
    for (TableRow row : rows) {
      int t = Math.min(size - 1, period(frame.end(row)));
      if (!Double.isNaN(y[t])) {
        String remedy = step == 1 ? "Choose among them with where(column, value)." : "Keep one.";
        throw row.fault(frame.time(), "Its " + unit() + " has several rows. " + remedy);
      }
      y[t] = row.number(column);
    }
    int[] known = known(y);
    int first = known[0];
    int last = known[known.length - 1];
    if (rule.equals("zero")) {
      // A busy region that stops while the others go on is late, and one that starts has joined.
      int from = isBusy(y, first) ? first : 0;
      int to = isBusy(y, last - 2) && last < period(dates.last()) ? last + 1 : size;
      IntStream.range(from, to).filter(t -> Double.isNaN(y[t])).forEach(t -> set(y, t, 0));
      return y;
    }
    for (int k = 1; k < known.length; k++) {
      int before = known[k - 1];
      double slope = (y[known[k]] - y[before]) / (known[k] - before);
      for (int t = before + 1; t < known[k]; t++) {
        set(y, t, rule.equals("interpolate") ? y[before] + slope * (t - before) : Double.NaN);
      }
    }
    if (rule.equals("refuse") && !gaps.isEmpty()) {
      throw refusal(rows);
    }
    return y;
  }

  private boolean isBusy(double[] y, int from) {
    return !frame.tallied
        && IntStream.range(from, from + 3).allMatch(t -> t >= 0 && t < size && y[t] >= BUSY);
  }

  private void set(double[] y, int t, double value) {
    y[t] = value;
    gaps.add(date(t));
  }

  private InputException refusal(List<TableRow> rows) {
    var later = rows.stream().filter(row -> frame.end(row).isAfter(gaps.first()));
    TableRow near = later.findFirst().orElseThrow();
    String group = Frame.label(near, Frame.STRATA);
    String advice = frame.isLevel(column) ? "interpolate" : onSameWeekdays() ? "zero" : "unknown";
    return InputException.of(
        "%s: there is no number for %s%s%s. Add the rows, or set gaps to unknown, to zero (if there were no cases, or a later day holds them) or to interpolate: %s",
        near,
        runs(gaps, 1),
        group.isEmpty() ? "" : " in " + Text.brief(group),
        gaps.size() > 300 ? ", which may be a mistyped year" : "",
        account.how("gaps", advice));
  }

  private boolean onSameWeekdays() {
    long weekdays = gaps.stream().map(LocalDate::getDayOfWeek).distinct().count();
    return step == 1 && gaps.size() >= 6 && weekdays <= 2;
  }

  private String unit() {
    return step == 1 ? "day" : "week";
  }

  /** Notes what was filled in, and warns where that has probably done harm. */
  private void describe() {
    if (gaps.isEmpty()) {
      return;
    }
    String which =
        Text.format(
            "%,d %s without a number for %s",
            gaps.size(), unit() + (gaps.size() > 1 ? "s" : ""), column);
    if (rule.equals("unknown")) {
      String zero = account.has("gaps") ? "" : " If there were no cases then, set gaps to zero.";
      account.warn(Topic.COUNTS, "%s: taken as unknown (%s).%s", which, runs(gaps, step), zero);
    } else {
      String how = rule.equals("zero") ? "counted as zero" : "filled in on a straight line";
      account.note("%s: %s (%s).", which, how, runs(gaps, step));
    }
    if (!rule.equals("zero") && onSameWeekdays() && !frame.isLevel(column)) {
      account.warn(
          Topic.COUNTS,
          "The gaps in %s fall on the same weekdays. If the next day's count holds those days too, they now count twice: set gaps to zero.",
          column);
    }
    if (rule.equals("zero")
        && frame.isLevel(column)
        && frame.total(column) >= BUSY * frame.size()) {
      account.warn(
          Topic.COUNTS,
          "With gaps=zero, %s drops to nothing on the %ss without a number. If it was only not counted then, set gaps to interpolate.",
          column,
          unit());
    }
    boolean filled =
        !rule.equals("unknown") && account.has("gaps") && !frame.tallied && frame.additive(column);
    for (LocalDate date : filled ? dates.headSet(dates.last()) : Set.<LocalDate>of()) {
      LocalDate next = Objects.requireNonNull(dates.higher(date));
      if (Dates.between(date, next) > LONG) {
        String span = column + " has no number between " + date + " and " + next;
        account.warn(
            Topic.COUNTS,
            "%s, and the whole of that was filled in. Check the year of both dates.",
            span);
        return;
      }
    }
  }

  /** The dates that are lacking from a series with so many days between its dates. */
  static List<LocalDate> absent(NavigableSet<LocalDate> dates, int step) {
    var all = dates.first().datesUntil(dates.last(), Period.ofDays(step));
    return all.filter(date -> !dates.contains(date)).toList();
  }

  /** Sorted dates in words, with those that are a step apart as a range. */
  static String runs(Collection<LocalDate> dates, int step) {
    var all = Set.copyOf(dates);
    var runs = new ArrayList<String>();
    for (LocalDate first : dates) {
      if (!all.contains(first.minusDays(step))) {
        LocalDate last = first;
        while (all.contains(last.plusDays(step))) {
          last = last.plusDays(step);
        }
        runs.add(last.equals(first) ? first.toString() : first + " to " + last);
      }
    }
    return Text.few(runs, 6);
  }
}
