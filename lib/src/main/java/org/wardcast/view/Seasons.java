package org.wardcast.view;

import static java.util.stream.Collectors.averagingDouble;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.time.LocalDate;
import java.time.Month;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;

/** The years of a series laid over each other, on the dates of the last. */
final class Seasons {
  private Seasons() {}

  /** Each season starts in the quietest month, so that a wave stays whole in either hemisphere. */
  static Figure draw(Observations series, Figure blank) {
    if (series.size() * series.periodDays() <= 366) {
      throw InputException.of("%s. To compare seasons, give over a year.", series);
    }
    double[] counts = series.counts();
    List<Integer> known = IntStream.of(series.known()).boxed().toList();
    Map<Month, Double> means =
        known.stream()
            .collect(
                groupingBy(
                    t -> series.date(t).getMonth(), TreeMap::new, averagingDouble(t -> counts[t])));
    Month first = Collections.min(means.entrySet(), Map.Entry.comparingByValue()).getKey();
    TreeMap<Integer, List<Integer>> byYear =
        known.stream()
            .collect(groupingBy(t -> firstYear(series.date(t), first), TreeMap::new, toList()));
    Figure figure = blank;
    for (var season : byYear.descendingMap().entrySet()) {
      int year = season.getKey();
      int yearsAgo = byYear.lastKey() - year;
      List<Integer> periods = season.getValue();
      figure =
          figure.line(
              first == Month.JANUARY ? "" + year : year + "/" + (year + 1),
              periods.stream()
                  .mapToDouble(t -> (double) series.date(t).plusYears(yearsAgo).toEpochDay())
                  .toArray(),
              periods.stream().mapToDouble(t -> counts[t]).toArray());
    }
    return figure;
  }

  private static int firstYear(LocalDate date, Month first) {
    return date.minusMonths(first.ordinal()).getYear();
  }
}
