package org.wardcast.data.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.wardcast.core.Note.Kind;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.numerics.Vectors;

/** Finds the regions and sexes that are totals of others, by their names and by their numbers. */
public final class TotalSearch {
  /** A total that lies within this share of its parts' sum agrees with it. */
  private static final double AGREES = 0.02;

  /** The least and most that a total is of its parts; it may hold cases of no known region. */
  private static final double LEAST = 0.95;

  private static final double MOST = 1.25;

  /** Up to so many cases, series may be equal by chance. */
  private static final int FEW_CASES = 20;

  private TotalSearch() {}

  /** A group's latest counts on all dates of the table, with 0 where it has no row. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Series(String name, double[] y) {
    static Series sum(List<Series> parts, int dates) {
      return new Series(
          "", Vectors.each(dates, t -> parts.stream().mapToDouble(part -> part.y[t]).sum()));
    }

    double total() {
      return Arrays.stream(y).sum();
    }

    /**
     * Whether this is about as large as another and shares its noise. Two independent counts differ
     * with a variance of at least their sum, so that the median of z² is 0.45 or more.
     */
    boolean follows(Series other) {
      double[] x = other.y;
      double k = total() / other.total();
      double[] z2 =
          IntStream.range(0, y.length)
              .filter(t -> y[t] > 0 && x[t] > 0)
              .mapToDouble(t -> Math.pow(y[t] - k * x[t], 2) / (y[t] + k * k * x[t]))
              .sorted()
              .toArray();
      boolean sameSize = k > LEAST && k < MOST && total() > 10.0 * z2.length;
      boolean sameNoise = z2.length >= 8 && z2[z2.length / 2] < (z2.length < 30 ? 0.01 : 0.1);
      return (total() > FEW_CASES && Arrays.equals(y, x)) || (sameSize && sameNoise);
    }

    /** Whether it is as rough as counts are. Smooth curves resemble one another in any case. */
    boolean isNoisy() {
      IntPredicate rough = t -> Math.pow(y[t] - 2 * y[t - 1] + y[t - 2], 2) > y[t];
      return IntStream.range(2, y.length).filter(rough).count() > y.length / 4;
    }
  }

  /** Marks the totals, and says how they compare with their parts. */
  public static Frame find(Frame frame, Account account) {
    String column = Columns.mainOrAll(frame, account).get(0);
    if (!frame.additive(column)) {
      return frame;
    }
    if (frame.has("sex")) {
      sexes(frame, series(Totals.split(frame), column, row -> row.text("sex")));
    }
    if (frame.has("region")) {
      regions(frame, series(Totals.split(frame), column, Totals::place), account);
    }
    Frame whole = Totals.split(frame);
    for (String by : List.of("region", "age_group", "sex")) {
      Frame parts = frame.has(by) ? Totals.split(frame, by) : whole;
      if (!parts.rows().equals(whole.rows())) {
        compare(by, whole, parts, column, account);
      }
    }
    return frame;
  }

  /** The series of each group, from small to large. */
  private static List<Series> series(Frame frame, String column, Function<TableRow, String> group) {
    var dates = List.copyOf(frame.file().dates("date"));
    var series = new TreeMap<String, Series>();
    for (List<TableRow> reports : frame.groups(Reports.BY_REFERENCE)) {
      TableRow last = reports.get(reports.size() - 1);
      Series own =
          series.computeIfAbsent(
              group.apply(last), name -> new Series(name, new double[dates.size()]));
      int t = Collections.binarySearch(dates, last.date("date"));
      own.y[t] += Frame.total(frame.increments ? reports : List.of(last), column);
    }
    return series.values().stream().sorted(Comparator.comparingDouble(Series::total)).toList();
  }

  private static void compare(String by, Frame whole, Frame parts, String column, Account account) {
    var shared = parts.take(parts.filled(column)).dates("date");
    shared.retainAll(whole.take(whole.filled(column)).dates("date"));
    double stated = total(whole, column, shared);
    double excess = (total(parts, column, shared) - stated) / Math.max(1, stated);
    String size = Text.number(100 * Math.abs(excess), 2);
    // Far less than the total is a choice of parts, and a little less is a loss.
    account.say(
        Math.abs(excess) > AGREES && excess > -0.25 ? Kind.WARNING : Kind.CLEANING,
        by.equals("region") ? Topic.REGIONS : Topic.AGES,
        "The rows by %s add up to %stheir total%s, which is what a series of the whole takes.",
        by.replace('_', ' '),
        excess == 0 ? "" : size + (excess < 0 ? "% less than " : "% more than "),
        by.equals("region") ? " \"" + Text.brief(whole.top) + '"' : "");
  }

  private static double total(Frame frame, String column, Set<LocalDate> dates) {
    Frame during = frame.where(row -> dates.contains(row.date("date")));
    return series(during, column, row -> "").stream().mapToDouble(Series::total).sum();
  }

  /** Both sexes together may go by a code, such as 0 or T. */
  private static void sexes(Frame frame, List<Series> sexes) {
    Series largest = sexes.get(sexes.size() - 1);
    Series rest = Series.sum(sexes.subList(0, sexes.size() - 1), largest.y.length);
    if (sexes.size() > 2 && largest.follows(rest)) {
      frame.rows(row -> row.text("sex").equals(largest.name)).forEach(row -> row.set("sex", "all"));
    }
  }

  /** Finds the regions that are called totals, or are the sum of some smaller ones. */
  private static void regions(Frame frame, List<Series> regions, Account account) {
    var totals = new LinkedHashSet<String>();
    var twins = new ArrayList<String>();
    var fuller = new ArrayList<String>();
    var smaller = new Span();
    for (Series region : regions) {
      List<Series> parts = Totals.isAll(region.name) ? List.of() : smaller.partsOf(region);
      if (Totals.isAll(region.name) || parts.size() > 1) {
        totals.add(region.name);
      } else if (parts.size() == 1) {
        twins.add(region.name);
      }
      if (parts.size() > 1
          && region.total() > (1 + AGREES) * parts.stream().mapToDouble(Series::total).sum()) {
        fuller.add(region.name);
      }
    }
    // Among regions and their subregions, one may consist of a single subregion.
    if (!totals.stream().allMatch(Totals::isAll)) {
      totals.addAll(twins);
    }
    whole(frame, regions, totals, account);
    if (frame.top.isEmpty() && !fuller.isEmpty()) {
      account.warn(
          Topic.REGIONS,
          "The sum takes the parts of %s, which add up to over 2%% less than these totals.",
          Text.few(fuller));
    }
    if (!frame.totals.isEmpty()) {
      account.add(
          Topic.REGIONS.cleaning(
              "These are totals of other regions, and are not added to them: %s. The option region chooses one.",
              Text.few(totals)));
    }
  }

  /** Adds the total of all regions, which needs no more dates than regions, and marks them all. */
  private static void whole(
      Frame frame, List<Series> regions, Set<String> totals, Account account) {
    Series largest = regions.get(regions.size() - 1);
    int dates = largest.y.length;
    Predicate<Series> rival = region -> region.total() > 0.9 * largest.total();
    var parts =
        regions.stream().filter(rival.negate()).filter(r -> !totals.contains(r.name)).toList();
    Series rest = Series.sum(parts, dates);
    for (Series region : regions) {
      if (parts.size() > 1 && rival.test(region) && region.follows(rest)) {
        totals.add(region.name);
      }
    }
    long below = IntStream.range(0, dates).filter(t -> largest.y[t] < rest.y[t]).count();
    boolean above = parts.size() > 1 && largest.total() > FEW_CASES && below < 0.05 * dates;
    // Codes such as DE and DE-BB tell of a total also where some of its parts are not listed.
    if (above && regions.stream().allMatch(region -> region.name.startsWith(largest.name))) {
      totals.add(largest.name);
    }
    frame.totals = totals.size() < regions.size() ? totals : Set.of();
    double ratio = largest.total() / rest.total();
    if (frame.totals.contains(largest.name) && (ratio > LEAST || Totals.isAll(largest.name))) {
      // A total that lacks days gives way to parts that make up all of it.
      boolean lacking = IntStream.range(0, dates).anyMatch(t -> largest.y[t] == 0 && rest.y[t] > 0);
      frame.top = lacking && ratio < 1 + AGREES ? "" : largest.name;
    } else if (above) {
      account.say(
          ratio < MOST ? Kind.WARNING : Kind.ASSUMPTION,
          Topic.REGIONS,
          "On nearly every date \"%s\" has at least as many as the other regions together. It is taken as one of them. If it is their total, choose it alone: %s",
          Text.brief(largest.name),
          account.how("region", largest.name));
    }
  }

  /** The series so far, made orthogonal (Gram–Schmidt), to see if the next is a sum of some. */
  private static final class Span {
    private static final int MOST_SERIES = 400;

    /** Each holds a unit vector over the dates, and then its weights on the series so far. */
    private final List<double[]> basis = new ArrayList<>();

    private final List<Series> members = new ArrayList<>();

    /** Those of the series so far that add up to this one; if none do, it joins them. */
    List<Series> partsOf(Series next) {
      int n = next.y.length;
      double[] v = Arrays.copyOf(next.y, n + MOST_SERIES);
      for (double[] unit : basis) {
        double along = Vectors.sum(n, t -> unit[t] * v[t]);
        Arrays.setAll(v, t -> v[t] - along * unit[t]);
      }
      // What is left is y less its least-squares fit, in which each part has a weight near 1.
      var parts =
          IntStream.range(0, members.size())
              .filter(i -> v[n + i] < -0.5)
              .mapToObj(members::get)
              .toList();
      Series rest = Series.sum(parts, n);
      if (next.follows(rest)
          && (Arrays.equals(next.y, rest.y) || (parts.size() > 1 && next.isNoisy()))) {
        return parts;
      }
      double left = Math.sqrt(Vectors.sum(n, t -> v[t] * v[t]));
      if (left > 1e-6 * (1 + next.total() / n) && basis.size() < MOST_SERIES) {
        v[n + basis.size()] = 1;
        basis.add(Vectors.each(v.length, t -> v[t] / left));
        members.add(next);
      }
      return List.of();
    }
  }
}
