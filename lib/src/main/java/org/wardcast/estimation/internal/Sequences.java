package org.wardcast.estimation.internal;

import static org.wardcast.core.Note.Topic.DISEASE;
import static org.wardcast.core.Note.Topic.REPORTING;
import static org.wardcast.estimation.internal.Records.day;
import static org.wardcast.numerics.Vectors.each;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.Note;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.data.TableRow;

/**
 * Weekly counts of the variants that can be fitted. The one that was commonest at first comes
 * first.
 *
 * @param days the middle of each week, in days since 1970
 * @param counts by week and variant
 */
public record Sequences(List<String> names, double[] days, double[][] counts, List<Note> notes) {
  private static final String REST = "other";

  /** What laboratories write for a sample that has no variant yet, or never will. */
  private static final Pattern UNTYPED =
      Pattern.compile(
          "(?i)(.*\\b)?(un|not.?|non.?)(assigned|known|determined|classifi|(sub)?typ|sequenced|specified|identified|available).*"
              + "|none|n/?a|missing|pending|failed|inconclusive|indeterminate|[-?]");

  /** The days from the end of a week until its sequences are published. */
  private static final int LAG = 14;

  /** The weeks that were known on a date, without the variants that are too rare. */
  public static Sequences of(Reading reading, LocalDate asOf) {
    Records.require(
        reading,
        "Variant counts need the columns week_start, variant and cases, or RIVM's layout.",
        "week_start",
        "variant",
        "cases");
    var notes = new ArrayList<Note>();
    boolean later = reading.rows().stream().anyMatch(row -> row.date("week_start").isAfter(asOf));
    LocalDate lastWeek = later ? asOf.minusDays(6L + LAG) : asOf;
    if (later) {
      notes.add(
          REPORTING.cleaning(
              "The variant counts run beyond %s. Only weeks that had ended %d days earlier are used, as sequencing takes time.",
              Text.date(asOf), LAG));
    }
    var weeks = new TreeMap<LocalDate, Map<String, Double>>();
    reading.rows().stream()
        .filter(row -> !row.date("week_start").isAfter(lastWeek))
        .collect(Collectors.groupingBy(row -> row.date("week_start")))
        .forEach((week, rows) -> weeks.put(week, week(rows)));
    var untyped = reading.values("variant").stream().filter(UNTYPED.asMatchPredicate()).toList();
    if (!untyped.isEmpty()) {
      weeks.values().forEach(week -> untyped.forEach(week::remove));
      notes.add(
          DISEASE.cleaning(
              "Samples without a known variant were left out: %s.", String.join(", ", untyped)));
    }
    weeks.values().removeIf(Map::isEmpty);
    var names =
        new ArrayList<>(
            weeks.values().stream().flatMap(week -> week.keySet().stream()).distinct().toList());
    Map<String, Double> first = weeks.isEmpty() ? Map.of(REST, 0.0) : weeks.firstEntry().getValue();
    String resident = Collections.max(first.entrySet(), Map.Entry.comparingByValue()).getKey();
    names.remove(resident);
    var rare = names.stream().filter(name -> rare(name, weeks.values())).toList();
    names.removeAll(rare);
    names.add(0, resident);
    if (!rare.isEmpty()) {
      notes.add(
          DISEASE.cleaning(
              "Left out as too rare to fit (under 10 sequences, under 3 weeks, or never 1%% of a week): %s.",
              String.join(", ", rare)));
    }
    return new Sequences(
        names,
        each(weeks.keySet(), week -> day(week) + 3),
        weeks.values().stream()
            .map(week -> each(names, name -> week.getOrDefault(name, 0.0)))
            .toArray(double[][]::new),
        notes);
  }

  private static Map<String, Double> week(List<TableRow> rows) {
    var counts = new TreeMap<String, Double>();
    rows.forEach(row -> counts.merge(row.text("variant"), row.number("cases"), Double::sum));
    if (rows.get(0).has("sample_size")) {
      double rest = rows.get(0).number("sample_size") - total(counts);
      if (rest < 0) {
        throw rows.get(0)
            .fault(
                "sample_size",
                "The variants of this week add up to more. Count each sequence once.");
      }
      counts.merge(REST, rest, Double::sum);
    }
    counts.values().removeIf(n -> n == 0);
    return counts;
  }

  private static double total(Map<String, Double> week) {
    return week.values().stream().mapToDouble(n -> n).sum();
  }

  private static boolean rare(String name, Collection<Map<String, Double>> weeks) {
    var seen = weeks.stream().filter(week -> week.containsKey(name)).toList();
    return seen.size() < 3
        || seen.stream().mapToDouble(week -> week.getOrDefault(name, 0.0)).sum() < 10
        || seen.stream().allMatch(week -> week.getOrDefault(name, 0.0) < 0.01 * total(week));
  }

  /** The same counts without one variant. */
  public Sequences without(int variant, Note why) {
    int[] kept = IntStream.range(0, names.size()).filter(v -> v != variant).toArray();
    return new Sequences(
        Arrays.stream(kept).mapToObj(names::get).toList(),
        days,
        Arrays.stream(counts)
            .map(week -> Arrays.stream(kept).mapToDouble(v -> week[v]).toArray())
            .toArray(double[][]::new),
        Stream.concat(notes.stream(), Stream.of(why)).toList());
  }
}
