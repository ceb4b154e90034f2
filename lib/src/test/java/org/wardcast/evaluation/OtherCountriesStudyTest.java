package org.wardcast.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.wardcast.Shared;
import org.wardcast.core.Observations;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Score;
import org.wardcast.projection.Analysis;

/**
 * Each country of RespiCast alone, replayed every week. Prints the figures of
 * docs/admissions-alone.md.
 */
@Tag("slow")
class OtherCountriesStudyTest {
  @Test
  void loneWeeklySeriesBeatTheBaselineAndTheirIntervalsHold() {
    Reading file = Reading.of(Shared.path("hubs/formats/respicast/latest-hospital_admissions.csv"));
    var groups = new TreeMap<String, List<Scored>>();
    for (String country : file.values("region")) {
      Analysis analysis = Analysis.of(file.where("region", country));
      Observations counts = analysis.observations();
      if (Arrays.stream(counts.counts()).filter(Double::isFinite).count() > 52) {
        Scores scores = Backtest.of(analysis).scores();
        for (String model : List.of(Backtest.MODEL, "flat_empirical")) {
          for (Scored s : scores.of(model)) {
            var task = new Scored.Task(country, s.task().origin(), s.task().date(), 7);
            for (String group :
                groups(counts.between(task.origin().minusWeeks(7), task.origin()).counts())) {
              groups
                  .computeIfAbsent(group, k -> new ArrayList<>())
                  .add(new Scored(model, task, s.score()));
            }
          }
        }
      }
    }
    System.out.println("forecasts; log WIS over the baseline's; 50% and 95% coverage; log bias");
    groups.forEach(
        (name, some) -> {
          var scores = new Scores(some, List.of());
          List<Scored> ours = scores.of(Backtest.MODEL);
          double ratio = Rival.of(ours, scores.of("flat_empirical")).ratio(Score::logWis);
          System.out.printf(
              Locale.ROOT,
              "| %s | %d | %.2f | %.1f | %.1f | %.2f |%n",
              name,
              ours.size(),
              ratio,
              100 * scores.coverage(Backtest.MODEL, 50),
              100 * scores.coverage(Backtest.MODEL, 95),
              Scored.mean(ours, s -> Math.log1p(s.median()) - Math.log1p(s.observed())));
          assertThat(ratio).as(name).isLessThan(name.equals("all") ? 0.9 : 1.1);
          assertThat(scores.coverage(Backtest.MODEL, 95)).as(name).isBetween(0.90, 0.98);
        });
  }

  /** By the eight weeks before: level if each is within 15% and chance of their mean. */
  private static List<String> groups(double[] weeks) {
    double mean = Arrays.stream(weeks).average().orElseThrow();
    double reach = 0.15 * mean + 2 * Math.sqrt(mean);
    var groups = new ArrayList<>(List.of("all"));
    if (mean >= 15 && Arrays.stream(weeks).allMatch(y -> Math.abs(y - mean) < reach)) {
      groups.add("after eight level weeks");
    } else if (mean < 15) {
      groups.add("under 15 a week");
    }
    return groups;
  }
}
