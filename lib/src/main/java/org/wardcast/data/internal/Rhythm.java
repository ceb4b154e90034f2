package org.wardcast.data.internal;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.wardcast.core.Dates;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.Text;
import org.wardcast.data.internal.layouts.Headings;

/**
 * The counts that the rows stand for. Rows for every day may be weekly totals all the same: padded
 * with zeros, spread over their days, or rolling.
 *
 * @param sums whether each day's row holds the total of a week
 */
record Rhythm(Observations counts, boolean sums) {
  static Rhythm of(Observations written, String heading, Account account) {
    String told = account.option("counts").orElse("");
    if (told.isEmpty() && !Headings.says(heading, "mean") && Headings.says(heading, "longer")) {
      throw account.fault(
          "%s seems to hold totals over more than a week, which overlap. Use daily or weekly counts. If they are such, say so: %s",
          Text.brief(heading), account.how("counts", "new"));
    } else if (written.isWeekly()) {
      return new Rhythm(weekly(written, heading, account), false);
    } else if (written.size() >= 7 && isPadded(written)) {
      return new Rhythm(unpadded(written, account), false);
    } else if (written.size() < 7 || told.equals("new")) {
      return new Rhythm(written, false);
    }
    double[] y = written.counts();
    int firstEnd = IntStream.range(6, 13).filter(end -> isSpread(y, end)).findFirst().orElse(-1);
    return firstEnd >= 0
        ? spread(written, firstEnd, heading, account)
        : rolling(written, heading, account);
  }

  /** A row for each week may hold the mean of its days. */
  private static Observations weekly(Observations weeks, String heading, Account account) {
    if (account.is("counts", "rolling-mean")) {
      account.assume(
          Topic.COUNTS, "%s, times 7, is used as the total of each week.", Text.brief(heading));
      return weeks.withCounts(
          Arrays.stream(weeks.counts()).map(mean -> Math.rint(7 * mean)).toArray());
    } else if (!account.has("counts") && Headings.says(heading, "mean")) {
      throw account.fault(
          "%s is an average. Say whether each week's number is its total (new) or the mean of its days (rolling-mean): %s",
          Text.brief(heading), account.how("counts", "rolling-mean"));
    }
    return weeks;
  }

  /** Whether the option or, failing that, the heading says that each number is a week's total. */
  private static boolean saidToBeSums(String heading, Account account) {
    return isToldRolling(account)
        ? account.is("counts", "rolling-sum")
        : Headings.says(heading, "weekly") && !Headings.says(heading, "mean");
  }

  private static boolean isToldRolling(Account account) {
    return account.option("counts").orElse("").startsWith("rolling");
  }

  private static Rhythm spread(Observations days, int firstEnd, String heading, Account account) {
    double[] y = days.counts();
    boolean repeated = saidToBeSums(heading, account);
    account.warn(
        Topic.COUNTS,
        "%s changes only once a week. The %s is used as the total of each week; if that is wrong, set counts to new, or to %s.",
        Text.brief(heading),
        repeated ? "repeated number" : "sum of the seven days",
        repeated ? "rolling-mean" : "rolling-sum for a total that is repeated");
    IntToDoubleFunction total =
        t -> repeated ? y[t] : Math.rint(Arrays.stream(y, t - 6, t + 1).sum());
    return new Rhythm(weeks(days, firstEnd, total), repeated);
  }

  private static Rhythm rolling(Observations days, String heading, Account account) {
    double[] y = days.counts();
    boolean told = account.has("counts");
    boolean averaged = Headings.says(heading, "mean");
    boolean headed = Headings.says(heading, "mean", "weekly");
    var changes = DailyChanges.of(y);
    boolean rolling = told ? isToldRolling(account) : headed || changes.areRolling();
    if (!rolling) {
      if (!told && changes.mayBeRolling()) {
        account.warn(
            Topic.COUNTS,
            "%s moves as occupied beds or a rolling seven-day sum do. It is taken as daily counts, which would make either several times too high. Set counts to new if that is right, hospital_occupancy_column or icu_occupancy_column for beds, or for a sum: %s",
            Text.brief(heading),
            account.how("counts", "rolling-sum"));
      }
      return new Rhythm(days, false);
    } else if (!told && averaged && Headings.isRate(heading)) {
      throw account.fault(
          "%s is a rolling rate, which publishers give for a week (rolling-sum) or for a day (rolling-mean). Say which: %s",
          Text.brief(heading), account.how("counts", "rolling-sum"));
    }
    boolean fractions = Arrays.stream(y).filter(count -> count % 1 > 0).count() > y.length / 2;
    boolean mean =
        !saidToBeSums(heading, account) && (told || averaged || fractions || changes.areOfMeans());
    String text =
        Text.format(
            "%s holds rolling seven-day %s, not daily counts. Every seventh%s is used as the total of the week that ends on its date.",
            Text.brief(heading), mean ? "means" : "sums", mean ? ", times 7," : "");
    if (told) {
      account.assume(Topic.COUNTS, text);
    } else {
      account.warn(
          Topic.COUNTS,
          "%s That follows from %s; if it is wrong, set counts to new, rolling-sum or rolling-mean.",
          text,
          headed ? "its heading" : "the numbers");
    }
    return new Rhythm(
        weeks(days, (y.length - 1) % 7, t -> mean ? Math.rint(7 * y[t]) : y[t]), !mean);
  }

  /** The weeks that end on every seventh day from the first. */
  private static Observations weeks(Observations days, int first, IntToDoubleFunction total) {
    int[] ends = IntStream.iterate(first, t -> t < days.size(), t -> t + 7).toArray();
    double[] shares = days.shares();
    return Observations.weekly(
            days.name(), days.date(first), IntStream.of(ends).mapToDouble(total).toArray())
        .withShares(IntStream.of(ends).mapToDouble(t -> shares[t]).toArray(), days.completeness());
  }

  /** Whether the days of each week are equal but for rounding, while most weeks differ by more. */
  private static boolean isSpread(double[] y, int firstEnd) {
    var weeks =
        IntStream.iterate(firstEnd, t -> t < y.length, t -> t + 7)
            .mapToObj(t -> Arrays.stream(y, t - 6, t + 1).summaryStatistics())
            .toList();
    double range =
        weeks.stream().mapToDouble(week -> week.getMax() - week.getMin()).max().orElse(0);
    IntToDoubleFunction step =
        w -> Math.abs(weeks.get(w).getAverage() - weeks.get(w - 1).getAverage());
    long jumps =
        IntStream.range(1, weeks.size())
            .mapToDouble(step)
            .filter(size -> size > 1.5 * range)
            .count();
    return range <= 1 && jumps >= 3 && 2 * jumps >= weeks.size();
  }

  private static List<LocalDate> withCases(Observations days) {
    double[] y = days.counts();
    return IntStream.range(0, y.length).filter(t -> y[t] > 0).mapToObj(days::date).toList();
  }

  /** Whether most weeks have a count, on the same weekday, and all other days have none. */
  private static boolean isPadded(Observations days) {
    var dates = withCases(days);
    DayOfWeek usual = Weeks.usualDay(dates);
    long regular = dates.stream().filter(date -> date.getDayOfWeek() == usual).count();
    double total = Arrays.stream(days.counts()).filter(Double::isFinite).sum();
    return regular >= 3
        && regular >= 0.85 * dates.size()
        && (regular >= 8 || total >= 5.0 * regular);
  }

  private static Observations unpadded(Observations days, Account account) {
    var dates = withCases(days);
    DayOfWeek usual = Weeks.usualDay(dates);
    LocalDate first = Weeks.nearest(dates.get(0), usual);
    LocalDate last = Dates.max(days.end(), Weeks.nearest(dates.get(dates.size() - 1), usual));
    double[] totals = new double[Dates.between(first, last) / 7 + 1];
    double[] y = days.counts();
    dates.forEach(
        date ->
            totals[Dates.between(first, Weeks.nearest(date, usual)) / 7] += y[days.period(date)]);
    account.warn(
        Topic.COUNTS,
        "%s is zero on all but one day of the week. Those counts are taken as weekly totals, up to that day.",
        days.name());
    return Observations.weekly(days.name(), first, totals);
  }
}
