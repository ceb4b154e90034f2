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

/** Rows for every day that are weekly totals all the same: padded with zeros, or rolling. */
final class Rhythm {
  private Rhythm() {}

  /** Whether the days hold seven times their own counts. */
  static boolean holdsSums(Observations days, String heading, Account account) {
    Observations read = recognise(days, heading, account);
    double[] totals = read.counts();
    double[] y = days.counts();
    return read.periodDays() > 1
        && !isPadded(days)
        && IntStream.range(0, totals.length).anyMatch(w -> totals[w] > 0)
        && IntStream.range(0, totals.length)
            .noneMatch(w -> totals[w] > y[days.period(read.date(w))]);
  }

  static Observations recognise(Observations days, String heading, Account account) {
    String told = account.option("counts").orElse("");
    boolean rolling = told.startsWith("rolling");
    boolean averaged = Headings.says(heading, "mean");
    if (told.isEmpty() && !averaged && Headings.says(heading, "longer")) {
      throw account.fault(
          "%s seems to hold totals over more than a week, which overlap. Use daily or weekly counts. If they are such, say so: %s",
          Text.brief(heading), account.how("counts", "new"));
    } else if (days.periodDays() > 1 || days.size() < 7) {
      return days;
    } else if (isPadded(days)) {
      return unpadded(days, account);
    } else if (told.equals("new")) {
      return days;
    }
    double[] y = days.counts();
    boolean weekly = Headings.says(heading, "weekly");
    boolean sums = rolling ? told.equals("rolling-sum") : weekly && !averaged;
    int spread = IntStream.range(6, 13).filter(end -> isSpread(y, end)).findFirst().orElse(-1);
    if (spread >= 0) {
      account.warn(
          Topic.COUNTS,
          "%s changes only once a week. The %s is used as the total of each week; if that is wrong, set counts to new, or to %s.",
          Text.brief(heading),
          sums ? "repeated number" : "sum of the seven days",
          sums ? "rolling-mean" : "rolling-sum for a total that is repeated");
      return weeks(
          days, spread, t -> sums ? y[t] : Math.rint(Arrays.stream(y, t - 6, t + 1).sum()));
    }
    boolean headed = told.isEmpty() && (averaged || weekly);
    Changes changes = Changes.of(y);
    if (!rolling && !headed && !(told.isEmpty() && changes.areRolling())) {
      if (told.isEmpty() && changes.mayBeRolling()) {
        account.warn(
            Topic.COUNTS,
            "%s moves as occupied beds or a rolling seven-day sum do. It is taken as daily counts, which would make either several times too high. Set counts to new if that is right, hospital_occupancy_column or icu_occupancy_column for beds, or for a sum: %s",
            Text.brief(heading),
            account.how("counts", "rolling-sum"));
      }
      return days;
    } else if (!rolling && averaged && Headings.isRate(heading)) {
      throw account.fault(
          "%s is a rolling rate, which publishers give for a week (rolling-sum) or for a day (rolling-mean). Say which: %s",
          Text.brief(heading), account.how("counts", "rolling-sum"));
    }
    // Sums of Poisson counts scatter by 2/7 of their size, and their means by a seventh of that.
    boolean fractions = Arrays.stream(y).filter(count -> count % 1 > 0).count() > y.length / 2;
    boolean mean = !sums && (rolling || averaged || fractions || changes.scatter < 0.11);
    String text =
        Text.format(
            "%s holds rolling seven-day %s, not daily counts. Every seventh%s is used as the total of the week that ends on its date.",
            Text.brief(heading), mean ? "means" : "sums", mean ? ", times 7," : "");
    String basis = " That follows from " + (headed ? "its heading" : "the numbers");
    account.add(
        rolling
            ? Topic.COUNTS.assumption(text)
            : Topic.COUNTS.warning(
                text
                    + basis
                    + "; if it is wrong, set counts to new, rolling-sum or rolling-mean."));
    return weeks(days, (y.length - 1) % 7, t -> mean ? Math.rint(7 * y[t]) : y[t]);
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
    long jumps =
        IntStream.range(1, weeks.size())
            .filter(
                w ->
                    Math.abs(weeks.get(w).getAverage() - weeks.get(w - 1).getAverage())
                        > 1.5 * range)
            .count();
    return range <= 1 && jumps >= 3 && 2 * jumps >= weeks.size();
  }

  /**
   * The daily changes about their trend. A day enters a rolling sum and leaves it a week later, so
   * changes seven days apart have a correlation of −1/2, and those of successive days none. With
   * daily counts it is the other way round, and their changes have a variance of at least twice the
   * count.
   *
   * @param scatter their variance over the counts
   * @param noisy whether there are enough of them, with more noise than rounding gives
   */
  private record Changes(
      int size, double scatter, double level, double nextDay, double nextWeek, boolean noisy) {
    static Changes of(double[] y) {
      double[] changes =
          IntStream.range(1, y.length)
              .mapToDouble(
                  t -> Math.min(y[t], y[t - 1]) >= 3 ? Math.log(y[t] / y[t - 1]) : Double.NaN)
              .toArray();
      double[] e = new double[changes.length];
      for (int t = 0; t < e.length; t++) {
        var near = Arrays.stream(changes, Math.max(0, t - 4), Math.min(e.length, t + 5));
        e[t] = (changes[t] - near.average().orElseThrow()) * Math.sqrt(y[t]);
      }
      double[] sizes = Arrays.stream(e).filter(Double::isFinite).map(Math::abs).sorted().toArray();
      if (sizes.length < 20) {
        return new Changes(sizes.length, Double.NaN, 0, 0, 0, false);
      }
      double limit = sizes[(int) (0.95 * sizes.length)]; // so that one backlog does not decide
      Arrays.setAll(e, t -> Double.isNaN(e[t]) ? 0 : Math.max(-limit, Math.min(limit, e[t])));
      double scatter = Arrays.stream(sizes).map(size -> size * size).average().orElseThrow();
      double level = Arrays.stream(y).filter(count -> count >= 3).average().orElseThrow();
      boolean whole = Arrays.stream(y).noneMatch(count -> count % 1 > 0);
      double nextDay = correlation(e, 1);
      boolean noisy = nextDay < 0.3 && scatter > 0.01 && (!whole || scatter * level > 0.4);
      return new Changes(sizes.length, scatter, level, nextDay, correlation(e, 7), noisy);
    }

    boolean areRolling() {
      double chance = scatter < 0.7 ? 0.15 : Math.max(0.22, 2 / Math.sqrt(size));
      return size >= 26 && isCalm() && nextWeek < -chance;
    }

    /** Growth gives a sum's changes the weekday pattern of its days, which hides the −1/2. */
    boolean mayBeRolling() {
      return isCalm() && nextDay > Math.min(nextWeek - 0.1, -0.15);
    }

    private boolean isCalm() {
      return noisy && (scatter < 0.7 || (scatter < 0.08 * 0.08 * level && nextDay > -0.33));
    }
  }

  private static double correlation(double[] e, int lag) {
    double products = IntStream.range(lag, e.length).mapToDouble(t -> e[t] * e[t - lag]).sum();
    return products / Arrays.stream(e).map(x -> x * x).sum();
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
