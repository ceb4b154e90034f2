package org.wardcast.data.internal.layouts;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wardcast.data.internal.Field;
import org.wardcast.data.internal.decoding.Vocabulary;

/** What a heading says, from the stems that the vocabulary has for each notion. */
public final class Headings {
  /** The notions of which the heading of a known series is made. */
  private static final List<String> NOTIONS = Vocabulary.words("notions");

  private static final List<String> MEANINGS = Vocabulary.words("meanings");

  private static final Map<String, Pattern> PATTERNS = new ConcurrentHashMap<>();

  private Headings() {}

  /** In a stem, an underscore at either end stands for the edge of a word. */
  private static Matcher stems(String notion, String heading) {
    Function<String, String> edges =
        stem -> stem.replaceAll("^_", "(?<![a-z])").replaceAll("_$", "(?![a-z])");
    Function<String, Pattern> compile =
        key ->
            Pattern.compile(
                Vocabulary.words("stem." + key).stream()
                    .map(edges)
                    .collect(Collectors.joining("|")));
    return PATTERNS.computeIfAbsent(notion, compile).matcher(words(heading));
  }

  private static String words(String heading) {
    return Field.tidy(heading.replace("%", " percent "));
  }

  /** Whether a heading speaks of any of these notions. */
  public static boolean says(String heading, String... notions) {
    return Stream.of(notions).anyMatch(notion -> stems(notion, heading).find());
  }

  /** Whether a heading says nothing else than these notions. */
  private static boolean saysOnly(String heading, List<String> notions) {
    char[] left = words(heading).toCharArray();
    notions.forEach(
        notion ->
            stems(notion, heading)
                .results()
                .forEach(m -> Arrays.fill(left, m.start(), m.end(), '_')));
    return new String(left).matches("_*");
  }

  /** The tidy name of what a heading means; the heading itself, tidied, if that is not known. */
  public static String meaning(String heading) {
    for (String notion : List.of("infections", "rt", "imported")) {
      if (says(heading, notion)
          && saysOnly(heading, List.of(notion, "new", "cumulative", "cases", "filler"))) {
        return notion;
      }
    }
    return saysOnly(heading, NOTIONS) && !isRate(heading)
        ? meaningAsCount(heading)
        : Field.tidy(heading);
  }

  /** What a heading speaks of, whatever else it says. */
  public static String meaningAsCount(String heading) {
    String place =
        Stream.of("icu", "ward", "hospital")
            .filter(notion -> says(heading, notion))
            .findFirst()
            .orElse("");
    // New patients are admissions, where patients are beds.
    boolean arriving =
        says(heading, "admissions") || (says(heading, "new") && !says(heading, "daily"));
    if (place.isEmpty()) {
      return says(heading, "beds", "in") && !arriving ? Field.tidy(heading) : "count";
    } else if (arriving && !says(heading, "current") && !place.equals("ward")) {
      return place + "_admissions";
    }
    return !arriving && says(heading, "beds", "in") ? place + "_occupancy" : Field.tidy(heading);
  }

  /** Whether a heading counts beds, with or without a place. "Patients" may as well be new ones. */
  public static boolean isBeds(String heading) {
    return says(heading, "beds")
        && !Field.tidy(heading).matches(".*pa[tzc]ien.*")
        && !says(heading, "admissions", "new");
  }

  /** Whether a heading is one of those that the tidy table replaces by their meaning. */
  public static boolean isStandard(String heading) {
    String bare = stems("standard_filler", heading).replaceAll("").replace("_", "");
    return bare.isEmpty() || stems("standard", bare).matches();
  }

  /** Whether a tidy name is one of the meanings. */
  public static boolean isKnown(String column) {
    return MEANINGS.contains(column);
  }

  public static boolean isTarget(String column) {
    return isKnown(column) && !column.equals("count");
  }

  /** Whether a column counts events per day, as opposed to beds or a ratio. */
  public static boolean isFlow(String column) {
    return !isDerived(column)
        && (column.endsWith("admissions") || column.equals("count") || column.equals("infections"));
  }

  /** Whether a heading is that of a row number, a code or a part of a date. */
  static boolean isLabel(String heading) {
    return Field.tidy(heading).isEmpty() || says(heading, "label");
  }

  /** Whether a heading is that of the number of a place, as dep and region_id are. */
  static boolean isCode(String heading) {
    return says(heading, "place")
        && (isLabel(heading)
            || (saysOnly(heading, List.of("place")) && !says(heading, "hospital")));
  }

  /** Whether a heading speaks of anything that is counted. */
  static boolean isCounted(String heading) {
    return Vocabulary.words("counted").stream().anyMatch(notion -> says(heading, notion));
  }

  /** Whether a heading says only that its column holds numbers, as "value" does. */
  public static boolean isPlain(String heading) {
    return says(heading, "count") && saysOnly(heading, List.of("count"));
  }

  static String withoutAge(String heading) {
    return Field.tidy(stems("age", heading).replaceAll(""));
  }

  public static boolean isRate(String heading) {
    return says(heading, "rate") && !says(heading, "share");
  }

  /** The number of people to which a rate refers. */
  public static double denominator(String heading) {
    String words = Field.tidy(heading);
    Matcher m =
        Pattern.compile("(?<!\\d)1(?:_?0){3,6}(?!\\d)")
            .matcher(words.replaceAll("(?<=\\d)_?k", "000"));
    return m.find()
        ? Double.parseDouble(m.group().replace("_", ""))
        : words.matches(".*(mill?ion|miljoen|_1m).*") ? 1e6 : 1e5;
  }

  /** Of several series, the one to offer: the first of admissions, or else the first. */
  public static String likeliest(List<String> names) {
    return names.stream().filter(name -> says(name, "admissions")).findFirst().orElse(names.get(0));
  }

  private static boolean isDerived(String column) {
    return says(column, "cumulative", "mean", "rate", "share", "imported");
  }

  /**
   * The columns that may be the main one: not averages, rates or running totals beside counts;
   * admissions first, and then a column that is plainly the count.
   */
  public static List<String> candidates(List<String> all) {
    var columns = all.stream().filter(column -> !says(column, "people")).toList();
    var counts = columns.stream().filter(column -> !isDerived(column)).toList();
    var admissions =
        counts.stream().filter(c -> says(c, "admissions") && !says(c, "bound")).toList();
    var plain =
        counts.stream()
            .filter(
                column ->
                    isPlain(column)
                        || says(column, "local")
                        || Vocabulary.words("all").contains(column))
            .toList();
    return Stream.of(admissions, counts, plain, columns)
        .filter(some -> some.size() == 1)
        .findFirst()
        .orElse(all);
  }
}
