package org.wardcast.data.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeBand;
import org.wardcast.core.Note.Kind;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Vocabulary;

/**
 * Rows that are the total of other rows: a country beside its regions, all ages beside age groups.
 * A sum takes the publisher's total, a split takes the parts, and nothing takes both.
 */
public final class Totals {
  private Totals() {}

  /** The rows that count everybody once: the finest in these columns, the coarsest in the rest. */
  public static Frame split(Frame frame, String... by) {
    if (!frame.own) {
      return frame;
    }
    List<String> fine = List.of(by);
    Frame rows = frame;
    if (!frame.totals.isEmpty()) {
      rows = prefer(frame, row -> !frame.totals.contains(place(row)));
      Frame whole = frame.where(row -> !fine.contains("region") && place(row).equals(frame.top));
      rows = whole.size() > 0 ? whole : rows;
    }
    if (frame.has("sex")) {
      rows = prefer(rows, row -> isAll(row.text("sex")) != fine.contains("sex"));
    }
    return frame.has("age_group") ? ages(rows, fine.contains("age_group")) : rows;
  }

  private static Frame prefer(Frame frame, Predicate<TableRow> which) {
    Frame kept = frame.where(which);
    return kept.size() > 0 ? kept : frame;
  }

  private static String place(TableRow row) {
    return row.has("subregion") ? Frame.label(row, "region", "subregion") : row.text("region");
  }

  public static boolean isAll(String label) {
    return Vocabulary.words("all")
        .contains(label.toLowerCase(Locale.ROOT).replace(" ", "").replace("_", ""));
  }

  private static Frame ages(Frame frame, boolean fine) {
    var kept = new HashSet<TableRow>();
    for (List<TableRow> rows : frame.groups("region", "subregion")) {
      var chosen = bands(rows, fine);
      boolean endsEarly = frame.ends(chosen).last().isBefore(frame.ends(rows).last());
      kept.addAll(endsEarly && !fine ? bands(rows, true) : chosen);
    }
    return frame.where(kept::contains);
  }

  /** The rows of the bands that hold no other or, unless fine, that lie in no other. */
  private static List<TableRow> bands(List<TableRow> rows, boolean fine) {
    var bands = new HashSet<AgeBand>();
    Frame.filled(rows, "age_group").forEach(row -> bands.add(row.ageBand("age_group")));
    var unwanted = new HashSet<@Nullable Object>();
    for (AgeBand wide : bands) {
      bands.stream()
          .filter(narrow -> !wide.equals(narrow) && wide.contains(narrow))
          .forEach(narrow -> unwanted.add(fine ? wide : narrow));
    }
    if (!fine && bands.contains(AgeBand.ALL)) {
      unwanted.add(null); // unknown ages are in the total
    }
    return rows.stream().filter(row -> !unwanted.contains(row.get("age_group"))).toList();
  }

  /** Finds the regions that are totals, and says how all totals compare with their parts. */
  public static Frame find(Frame frame, Account account) {
    String column = Columns.mainOrAll(frame, account).get(0);
    if (frame.has("sex") && frame.additive(column)) {
      sexes(frame, series(split(frame), column, row -> row.text("sex")));
    }
    if (frame.has("region") && frame.additive(column)) {
      regions(frame, series(split(frame), column, Totals::place), account);
    }

    for (String by : List.of("region", "age_group", "sex")) {
      Frame whole = split(frame);
      Frame parts = split(frame, by);
      if (!parts.rows().equals(whole.rows()) && frame.additive(column)) {
        compare(by, whole, parts, column, account);
      }
    }
    return frame;
  }

  /** The latest counts of each group on all dates of the table, with 0 where it has no row. */
  private static Map<String, double[]> series(
      Frame frame, String column, Function<TableRow, String> group) {
    var dates = List.copyOf(Frame.dates("date", frame.file().rows()));
    var series = new HashMap<String, double[]>();
    for (List<TableRow> reports : frame.groups(Reports.BY_REFERENCE)) {
      TableRow last = reports.get(reports.size() - 1);
      double count = Frame.total(frame.increments ? reports : List.of(last), column);
      double[] counts = series.computeIfAbsent(group.apply(last), name -> new double[dates.size()]);
      counts[Collections.binarySearch(dates, last.date("date"))] += count;
    }
    return series;
  }

  private static void compare(String by, Frame whole, Frame parts, String column, Account account) {
    var shared = Frame.dates("date", Frame.filled(parts.rows(), column));
    shared.retainAll(Frame.dates("date", Frame.filled(whole.rows(), column)));
    double stated = total(whole, column, shared);
    double excess = (total(parts, column, shared) - stated) / Math.max(1, stated);
    String size = Text.number(100 * Math.abs(excess), 2);
    // Far less than the total is a choice of parts, and a little less is a loss.
    account.say(
        Math.abs(excess) > 0.02 && excess > -0.25 ? Kind.WARNING : Kind.CLEANING,
        by.equals("region") ? Topic.REGIONS : Topic.AGES,
        "The rows by %s add up to %stheir total%s, which is what a series of the whole takes.",
        by.replace('_', ' '),
        excess == 0 ? "" : size + (excess < 0 ? "% less than " : "% more than "),
        by.equals("region") ? " \"" + Text.brief(whole.top) + '"' : "");
  }

  private static double total(Frame frame, String column, Set<LocalDate> dates) {
    Frame during = frame.where(row -> dates.contains(row.date("date")));
    return series(during, column, row -> "").values().stream().mapToDouble(Totals::sum).sum();
  }

  /** Both sexes together may go by a code, such as 0 or T. */
  private static void sexes(Frame frame, Map<String, double[]> series) {
    for (var sex : series.entrySet()) {
      double[] y = sex.getValue();
      double[] rest = sum(series.values().stream().filter(other -> other != y).toList(), y.length);
      if (series.size() > 2 && follows(y, rest)) {
        frame
            .rows(row -> row.text("sex").equals(sex.getKey()))
            .forEach(row -> row.set("sex", "all"));
      }
    }
  }

  private static double[] sum(List<double[]> parts, int dates) {
    return IntStream.range(0, dates)
        .mapToDouble(t -> parts.stream().mapToDouble(part -> part[t]).sum())
        .toArray();
  }

  private static void regions(Frame frame, Map<String, double[]> series, Account account) {
    var names = new ArrayList<>(series.keySet());
    Function<String, double[]> counts = name -> Objects.requireNonNull(series.get(name));
    names.sort(
        Comparator.comparingDouble((String name) -> sum(counts.apply(name)))
            .thenComparing(name -> name));
    var totals = new LinkedHashSet<String>();
    var smaller = new Span();
    var twins = new ArrayList<String>();
    var fuller = new ArrayList<String>();
    for (String name : names) {
      List<double[]> own = isAll(name) ? List.of() : smaller.partsOf(counts.apply(name));
      if (isAll(name) || own.size() > 1) {
        totals.add(name);
      } else if (own.size() == 1) {
        twins.add(name);
      }
      if (own.size() > 1
          && sum(counts.apply(name)) > 1.02 * own.stream().mapToDouble(Totals::sum).sum()) {
        fuller.add(name);
      }
    }
    // Among regions and their subregions, one may consist of a single subregion.
    if (totals.stream().anyMatch(name -> !isAll(name))) {
      totals.addAll(twins);
    }
    // A total of all may also hold cases of no known region, and so differ a little.
    String largest = names.get(names.size() - 1);
    double[] y = counts.apply(largest);
    var rivals = names.stream().filter(name -> sum(counts.apply(name)) > 0.9 * sum(y)).toList();
    var parts =
        names.stream()
            .filter(name -> !totals.contains(name) && !rivals.contains(name))
            .map(counts)
            .toList();
    double[] rest = sum(parts, y.length);
    for (String name : parts.size() > 1 ? rivals : List.<String>of()) {
      if (follows(counts.apply(name), rest)) {
        totals.add(name);
      }
    }
    double ratio = sum(y) / sum(rest);
    boolean above =
        parts.size() > 1
            && sum(y) > 20
            && IntStream.range(0, y.length).filter(t -> y[t] < rest[t]).count() < 0.05 * y.length;
    // Codes such as DE and DE-BB tell of a total also where some of its parts are not listed.
    if (above && names.stream().allMatch(name -> name.startsWith(largest))) {
      totals.add(largest);
    }
    frame.totals = totals.size() < names.size() ? totals : Set.of();
    if (frame.totals.contains(largest) && (ratio > 0.95 || isAll(largest))) {
      // A total that lacks days gives way to parts that make up all of it.
      boolean lacking = IntStream.range(0, y.length).anyMatch(t -> y[t] == 0 && rest[t] > 0);
      frame.top = lacking && ratio < 1.02 ? "" : largest;
    } else if (above) {
      account.say(
          ratio < 1.25 ? Kind.WARNING : Kind.ASSUMPTION,
          Topic.REGIONS,
          "On nearly every date \"%s\" has at least as many as the other regions together. It is taken as one of them. If it is their total, choose it alone: %s",
          Text.brief(largest),
          account.how("region", largest));
    }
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

  /**
   * Whether a series is about as large as another and shares its noise. Two independent counts
   * differ with a variance of at least their sum.
   */
  private static boolean follows(double[] y, double[] rest) {
    double k = sum(y) / sum(rest);
    double[] z =
        IntStream.range(0, y.length)
            .filter(t -> y[t] > 0 && rest[t] > 0)
            .mapToDouble(t -> Math.pow(y[t] - k * rest[t], 2) / (y[t] + k * k * rest[t]))
            .sorted()
            .toArray();
    double median = z.length < 8 ? 1 : z[z.length / 2]; // 0.45 or more for independent counts
    boolean near = k > 0.95 && k < 1.25 && sum(y) > 10.0 * z.length;
    return (sum(y) > 20 && Arrays.equals(y, rest))
        || (near && median < (z.length < 30 ? 0.01 : 0.1));
  }

  /** Whether a series is as rough as counts are. Smooth curves resemble one another in any case. */
  private static boolean isNoisy(double[] y) {
    return IntStream.range(2, y.length)
            .filter(t -> Math.pow(y[t] - 2 * y[t - 1] + y[t - 2], 2) > y[t])
            .count()
        > y.length / 4;
  }

  private static double sum(double[] values) {
    return Arrays.stream(values).sum();
  }

  /** The series so far, made orthogonal (Gram–Schmidt), to see if the next is a sum of some. */
  private static final class Span {
    /** Each holds a unit vector over the dates, and then its weights on the series so far. */
    private final List<double[]> basis = new ArrayList<>();

    private final List<double[]> series = new ArrayList<>();

    private static final int MOST = 400;

    /** Those of the series so far that add up to this one; if none do, it joins them. */
    List<double[]> partsOf(double[] y) {
      int n = y.length;
      double[] v = Arrays.copyOf(y, n + MOST);
      for (double[] unit : basis) {
        double along = IntStream.range(0, n).mapToDouble(t -> unit[t] * v[t]).sum();
        Arrays.setAll(v, t -> v[t] - along * unit[t]);
      }
      // What is left is y less its least-squares fit, in which each part has a weight near 1.
      var parts =
          IntStream.range(0, series.size())
              .filter(i -> v[n + i] < -0.5)
              .mapToObj(series::get)
              .toList();
      double[] rest = sum(parts, n);
      if (follows(y, rest) && (Arrays.equals(y, rest) || (parts.size() > 1 && isNoisy(y)))) {
        return parts;
      }
      double left = Math.sqrt(Arrays.stream(v, 0, n).map(x -> x * x).sum());
      if (left > 1e-6 * (1 + sum(y) / n) && basis.size() < MOST) {
        v[n + basis.size()] = 1;
        basis.add(Arrays.stream(v).map(x -> x / left).toArray());
        series.add(y);
      }
      return List.of();
    }
  }
}
