package org.wardcast.evaluation;

import java.time.LocalDate;
import java.util.List;
import java.util.OptionalDouble;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Prediction;
import org.wardcast.core.Quantiles;

/**
 * One model's quantiles for one date, with the count that came. The levels rise and include 0.5.
 */
record DayForecast(
    String model,
    LocalDate origin,
    LocalDate date,
    List<Double> levels,
    double[] values,
    double observed) {
  /** Those of a prediction's days after its origin that the truth has. */
  static List<DayForecast> of(String model, Prediction prediction, DailySeries truth) {
    Quantiles q = prediction.quantiles();
    return q.start()
        .datesUntil(q.end().plusDays(1))
        .filter(date -> date.isAfter(prediction.origin()) && truth.covers(date))
        .map(
            date ->
                new DayForecast(
                    model, prediction.origin(), date, Quantiles.LEVELS, q.at(date), truth.on(date)))
        .toList();
  }

  int horizon() {
    return Dates.between(origin, date);
  }

  int week() {
    return (horizon() + 6) / 7;
  }

  double median() {
    return values[levels.indexOf(0.5)];
  }

  /** The weighted interval score (Bracher et al., 2021): twice the mean quantile loss. */
  double wis() {
    double sum = 0;
    for (int k = 0; k < values.length; k++) {
      sum += ((observed < values[k] ? 1 : 0) - levels.get(k)) * (values[k] - observed);
    }
    return 2 * sum / values.length;
  }

  /**
   * 1 if the interval from this level to its mirror holds the count; empty without those levels.
   */
  OptionalDouble covered(double lowerLevel) {
    int lower = levels.indexOf(lowerLevel);
    int upper = levels.indexOf(Math.rint(1e3 * (1 - lowerLevel)) / 1e3);
    return lower < 0 || upper < 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(values[lower] <= observed && observed <= values[upper] ? 1 : 0);
  }
}
