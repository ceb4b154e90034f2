package org.wardcast.evaluation;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wardcast.HubPhase;
import org.wardcast.Shared;
import org.wardcast.numerics.Score;

/**
 * Prints the scores of docs/backtest.md against the hubs' ensembles, on the tasks that both made.
 */
@Tag("slow")
class HubStudyTest {
  private record Both(Score ours, double wis, double logWis, double covered) {}

  @ParameterizedTest
  @CsvSource({
    "us-flu-weekly,influenza,FluSight-ensemble,0.85",
    "us-covid-weekly,covid,CovidHub-ensemble,0.95"
  })
  void replaysOfTheRealVintagesScoreBetterThanTheEnsemble(
      String set, String disease, String ensemble, double most) {
    Map<String, String> rounds =
        Shared.csv("hubs/" + set + "/origins.csv").stream()
            .collect(toMap(row -> row.get("report_date"), row -> row.get("origin")));
    var peers = new HashMap<List<String>, Map<String, String>>();
    for (var row : Shared.csv("hubs/" + set + "/peers.csv.gz")) {
      if (row.get("model").equals(ensemble)) {
        peers.put(List.of(row.get("location"), row.get("origin"), row.get("target_end_date")), row);
      }
    }
    Map<List<String>, Double> truth =
        Shared.csv("hubs/" + set + "/truth.csv").stream()
            .filter(row -> !row.get("count").isEmpty())
            .collect(
                toMap(
                    row -> List.of(row.get("location"), row.get("date")),
                    row -> Double.parseDouble(row.get("count"))));
    var groups = new TreeMap<String, List<Both>>();
    for (Scored s : BacktestStudy.hub(set, disease).scores().of(Backtest.MODEL)) {
      Scored.Task task = s.task();
      String round = rounds.get(task.origin().toString());
      var peer = peers.get(List.of(task.region(), round, task.date().toString()));
      if (peer != null) {
        var both =
            new Both(
                s.score(),
                Double.parseDouble(peer.get("wis")),
                Double.parseDouble(peer.get("wis_log")),
                Double.parseDouble(peer.get("covered95")));
        String season = "season from " + task.origin().minusMonths(7).getYear();
        LocalDate known = LocalDate.parse(round).minusWeeks(1);
        String phase =
            HubPhase.of(
                weeks ->
                    truth.getOrDefault(
                        List.of(task.region(), known.plusWeeks(weeks).toString()), Double.NaN));
        for (String group : List.of("all", season, phase, "week " + s.week())) {
          groups.computeIfAbsent(group, k -> new ArrayList<>()).add(both);
        }
      }
    }
    System.out.println(
        set + ": tasks; WIS over the ensemble's, log and counts; 95% coverage, ours and its");
    groups.forEach(
        (name, some) ->
            System.out.printf(
                Locale.ROOT,
                "| %s | %d | %.3f | %.3f | %.1f | %.1f |%n",
                name,
                some.size(),
                logRatio(some),
                Score.mean(some, b -> b.ours.wis()) / Score.mean(some, Both::wis),
                100 * Score.mean(some, b -> b.ours.covered(95)),
                100 * Score.mean(some, Both::covered)));
    List<Both> all = groups.get("all");
    long asked = peers.keySet().stream().filter(task -> !task.get(0).equals("US")).count();
    assertThat(all.size()).isGreaterThan((int) (0.99 * asked));
    assertThat(logRatio(all)).isLessThanOrEqualTo(most);
    assertThat(Score.mean(all, b -> b.ours.covered(95))).isBetween(0.90, 0.98);
  }

  private static double logRatio(List<Both> some) {
    return Score.mean(some, b -> b.ours.logWis()) / Score.mean(some, Both::logWis);
  }
}
