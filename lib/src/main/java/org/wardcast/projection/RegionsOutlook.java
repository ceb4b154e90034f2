package org.wardcast.projection;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.Work;

/**
 * A region's admissions in the last week, or its beds, and the same on the last day that the words
 * speak of. A rise is likely if three in four draws have one.
 */
record RegionsOutlook(
    String region, Projection projection, double now, double later, boolean likely) {
  private static final int MOST_IN_WORDS = 3;

  /** Ten admissions are added to both ends of a rise, or the smallest regions would always lead. */
  private static final double DAMPER = 10;

  /** Where a rise is likely, and where a capacity is likely to be passed. */
  static List<String> sentences(Map<String, Projection> parts, String kind) {
    List<String> names = List.copyOf(parts.keySet());
    List<Projection> each = List.copyOf(parts.values());
    List<String> rises =
        Work.map("Projecting regions", names.size(), r -> of(names.get(r), each.get(r))).stream()
            .filter(RegionsOutlook::likely)
            .sorted(Comparator.comparingDouble(one -> (one.now + DAMPER) / (one.later + DAMPER)))
            .map(RegionsOutlook::words)
            .toList();
    String steepest = String.join(", ", rises.stream().limit(MOST_IN_WORDS).toList());
    long rising = each.stream().filter(p -> p.fit.source.growth() > 0).count();
    String now = " The counts are clearly rising now in " + ofThem(rising, names.size()) + ".";
    String later = ofThem(rises.size(), names.size()) + ", most steeply in " + steepest;
    var sentences = new ArrayList<String>();
    sentences.add(
        Text.format(
            "%s projected.%s By %s a rise in %s is likely (three chances in four) in %s.",
            names.size() == 1 ? "One " + kind + " is" : names.size() + " " + kind + "s are",
            rising == 0 ? "" : now,
            Text.date(Conclusion.ahead(each.get(0))),
            each.get(0).counted().isBeds() ? "beds" : "admissions",
            rises.isEmpty() ? "none" : later));
    if (each.stream().anyMatch(p -> !p.capacities().isEmpty())) {
      var full =
          parts.entrySet().stream()
              .filter(part -> overflows(part.getValue()))
              .map(Map.Entry::getKey)
              .toList();
      sentences.add(
          "The capacity is more likely than not to be passed in "
              + (full.isEmpty() ? "none" : Text.few(full))
              + ".");
    }
    return sentences;
  }

  private static String ofThem(long some, int all) {
    return (some == all ? "all" : some) + " of them";
  }

  private static boolean overflows(Projection p) {
    return p.capacities().entrySet().stream()
        .anyMatch(
            limit ->
                Comparison.chance(p, p.scenarios().get(0), limit.getKey(), limit.getValue()) > 0.5);
  }

  private static RegionsOutlook of(String region, Projection p) {
    Target counted = p.counted();
    LocalDate ahead = Conclusion.ahead(p);
    Function<LocalDate, Quantiles> upTo =
        day ->
            counted.isBeds()
                ? p.quantiles(counted).between(day, day)
                : p.baseline().week(counted, day);
    double now = upTo.apply(p.origin()).values(0.5)[0];
    Quantiles later = upTo.apply(ahead);
    return new RegionsOutlook(region, p, now, later.values(0.5)[0], later.values(0.25)[0] > now);
  }

  private String words() {
    if (projection.counted().isBeds()) {
      return Text.format("%s (from %,.0f to %,.0f beds)", region, now, later);
    }
    return Text.format(
        "%s (from %s to %s a %s)",
        region,
        Conclusion.perPeriod(projection, now),
        Conclusion.perPeriod(projection, later),
        projection.periodDays() == 1 ? "day" : "week");
  }
}
