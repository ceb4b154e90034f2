package org.wardcast.data.internal;

import java.time.LocalDate;
import java.time.Period;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Limits;

/**
 * Puts rows on the days or weeks of a series. A period without a number is refused, unknown, or
 * filled as the user chose, and then named.
 */
final class Gaps {
  /** So many days in a row without a number are more likely a mistake than a quiet spell. */
  private static final int LONG = 28;

  /** From this count on, chance gives a zero less than once in a hundred times. */
  private static final int BUSY = 5;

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
    dates = zeros ? frame.ends(Frame.filled(frame.file().rows(), column)) : own;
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

  private static boolean omitsZeros(Frame file, String column) {
    var small = file.rows(row -> !row.has(column) || row.number(column) <= 1);
    return small.size() >= 20 && small.stream().allMatch(row -> row.text(column).equals("1"));
  }

  private int period(LocalDate date) {
    return Math.floorDiv(Dates.between(start, date) + step / 2, step);
  }

  private LocalDate date(int period) {
    return start.plusDays((long) period * step);
  }

  /** The sum of some groups of rows. Where a group is lacking, the others are a share of it. */
  Observations sum(Collection<List<TableRow>> groups, boolean late) {
    if ((long) size * groups.size() > Limits.CELLS) {
      throw Limits.past(Limits.CELLS, "days over all regions and ages").at(account.source());
    }
    var parts = new LinkedHashMap<String, double[]>();
    for (List<TableRow> group : groups) {
      List<TableRow> rows = Frame.filled(group, column);
      if (!rows.isEmpty()) {
        if (step == 1
            && !rule.equals("zero")
            && !frame.isLevel(column)
            && Weeks.areApart(frame.ends(rows), 4)) {
          String region = rows.get(0).text("region");
          throw account.fault(
              "%s has weekly numbers and others have daily ones, so they cannot be added up. Choose one: %s",
              Frame.label(rows.get(0), Frame.STRATA), account.how("region", region));
        }
        parts.put(Frame.label(rows.get(0), Frame.STRATA), fill(rows));
      }
    }
    if (late && !frame.tallied && parts.values().stream().anyMatch(y -> y[size - 1] > 0)) {
      parts.values().forEach(this::doubtClosingZeros);
    }
    bridgeSuccessions(parts);
    double[] sum = unknown();
    for (double[] part : parts.values()) {
      Arrays.setAll(sum, t -> Double.isNaN(sum[t]) ? part[t] : sum[t] + orZero(part[t]));
    }
    describe();
    Observations total =
        step == 1
            ? Observations.daily(column, start, sum)
            : Observations.weekly(column, start, sum);
    return total.withShares(shares(parts, sum), total.completeness());
  }

  /** Parts that stop just as others start were renamed or merged, so nothing is lacking. */
  private void bridgeSuccessions(Map<String, double[]> parts) {
    var starts = new HashSet<Integer>();
    var handovers = new HashSet<Integer>();
    for (double[] y : parts.values()) {
      int[] known = known(y);
      starts.add(known[0]);
      handovers.add(known[known.length - 1] + 1);
    }
    handovers.retainAll(starts);
    for (double[] y : parts.values()) {
      int[] known = known(y);
      int end = known[known.length - 1] + 1;
      Arrays.fill(y, 0, handovers.contains(known[0]) ? known[0] : 0, 0);
      Arrays.fill(y, handovers.contains(end) ? end : size, size, 0);
    }
    for (int t : handovers) {
      account.assume(
          Topic.REGIONS,
          "Groups that stop just before %s are taken to go on in those that start then.",
          date(t));
    }
  }

  /** Zeros that close a part after seven high counts in a row stand for reports still to come. */
  private void doubtClosingZeros(double[] y) {
    int from = size;
    while (from > 0 && y[from - 1] == 0) {
      from--;
    }
    if (from >= 7 && Arrays.stream(y, from - 7, from).allMatch(count -> count >= 2 * BUSY)) {
      Arrays.fill(y, from, size, Double.NaN);
    }
  }

  private static int[] known(double[] y) {
    return IntStream.range(0, y.length).filter(t -> !Double.isNaN(y[t])).toArray();
  }

  private double[] unknown() {
    return DoubleStream.generate(() -> Double.NaN).limit(size).toArray();
  }

  private static double orZero(double count) {
    return Double.isNaN(count) ? 0 : count;
  }

  private double[] fill(List<TableRow> rows) {
    double[] y = unknown();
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

  /** One less the share that each lacking part has in the nearest periods with a number for it. */
  private double[] shares(Map<String, double[]> parts, double[] sum) {
    double[] shares = DoubleStream.generate(() -> 1).limit(size).toArray();
    var lacking = new ArrayList<String>();
    parts.forEach(
        (name, y) -> {
          int[] known = known(y);
          int[] absent =
              IntStream.range(0, size)
                  .filter(t -> Double.isNaN(y[t]) && !Double.isNaN(sum[t]))
                  .toArray();
          int window = Math.min(known.length, step == 1 ? 7 : 4);
          for (int t : absent) {
            int at = -Arrays.binarySearch(known, t) - 1;
            int from = Math.max(0, Math.min(known.length - window, at - window / 2));
            double own = Arrays.stream(known, from, from + window).mapToDouble(u -> y[u]).sum();
            double all = Arrays.stream(known, from, from + window).mapToDouble(u -> sum[u]).sum();
            shares[t] = Math.max(0, shares[t] - own / Math.max(1, all));
          }
          if (absent.length > 0) {
            lacking.add(
                runs(IntStream.of(absent).mapToObj(this::date).toList(), step) + " in " + name);
          }
        });
    if (!lacking.isEmpty()) {
      account.warn(
          Topic.REGIONS,
          "Part of the sum is late, lacking or joined later: there is no number for %s%s. The rest is taken to be its usual share of the whole.",
          String.join("; ", lacking.subList(0, Math.min(3, lacking.size()))),
          lacking.size() > 3 ? ", and " + (lacking.size() - 3) + " more groups have gaps" : "");
    }
    return shares;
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
