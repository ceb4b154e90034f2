package org.wardcast.view;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.time.LocalDate;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.internal.SeasonOfYear;

/**
 * The years of a series laid over each other, on the dates of the last.
 *
 * @hidden
 */
public final class Seasons {
  private Seasons() {}

  static Figure draw(Observations series, Figure blank) {
    if (series.size() * series.periodDays() <= 366) {
      throw InputException.of("%s. To compare seasons, give over a year.", series);
    }
    return draw(series, SeasonOfYear.of(series), Integer.MAX_VALUE, blank);
  }

  /** A line for each of the last so many seasons. */
  public static Figure draw(Observations series, SeasonOfYear year, int most, Figure blank) {
    double[] counts = series.counts();
    TreeMap<LocalDate, List<Integer>> seasons =
        IntStream.of(series.known())
            .boxed()
            .collect(groupingBy(t -> year.start(series.date(t)), TreeMap::new, toList()));
    Figure figure = blank;
    for (var season : seasons.descendingMap().entrySet().stream().limit(most).toList()) {
      int yearsAgo = seasons.lastKey().getYear() - season.getKey().getYear();
      List<Integer> periods = season.getValue();
      figure =
          figure.line(
              year.name(season.getKey()),
              periods.stream()
                  .mapToDouble(t -> (double) series.date(t).plusYears(yearsAgo).toEpochDay())
                  .toArray(),
              periods.stream().mapToDouble(t -> counts[t]).toArray());
    }
    return figure;
  }
}
