package org.wardcast.power;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.wardcast.power.FirstWave.number;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import tech.tablesaw.api.Table;

class SwitchingFitTest {
  private static double gain(Map<String, String> row, long seed) {
    int states = Integer.parseInt(row.get("model").substring("switching".length()));
    return FirstWave.of(row).withSeed(seed).switching(states).logLikelihood()
        - number(row, "loglik");
  }

  private static List<Map<String, String>> references() {
    return FirstWave.rows("expected-fits").stream()
        .filter(r -> r.get("model").startsWith("switching"))
        .toList();
  }

  @Test
  void everyReferenceLogLikelihoodIsReachedOrBettered() {
    assertThat(references())
        .hasSize(20)
        .allSatisfy(row -> assertThat(gain(row, 1)).isGreaterThan(-0.01));
  }

  @Test
  @Tag("slow")
  void otherSeedsReachThemToo() {
    double worst = 0;
    for (var row : references()) {
      var gains =
          IntStream.rangeClosed(1, 10).mapToDouble(seed -> gain(row, seed)).summaryStatistics();
      System.out.println(
          Text.format(
              "%s %s %s: %+.4f to %+.4f",
              row.get("series"),
              row.get("window"),
              row.get("model"),
              gains.getMin(),
              gains.getMax()));
      worst = Math.min(worst, gains.getMin());
    }
    assertThat(worst).isGreaterThan(-0.01);
  }

  @Test
  void levelsTransitionsAndPathsMatchTheReference() {
    var paths = FirstWave.rows("expected-switching-paths");
    for (var rows :
        FirstWave.groups("expected-switching-parameters", "series", "window", "states")) {
      var first = rows.get(0);
      SwitchingFit fit = FirstWave.of(first).switching(rows.size());
      Table states = fit.table();
      for (int i = 0; i < rows.size(); i++) {
        assertThat(states.doubleColumn("p").get(i))
            .as("%s", first)
            .isCloseTo(number(rows.get(i), "p"), within(1e-4));
        for (int j = 1; j <= rows.size(); j++) {
          assertThat(states.doubleColumn("to_" + j).get(i))
              .as("%s", first)
              .isCloseTo(number(rows.get(i), "to" + j), within(1e-3));
        }
      }
      var expected =
          paths.stream()
              .filter(
                  r ->
                      Stream.of("series", "window", "states")
                          .allMatch(c -> r.get(c).equals(first.get(c))))
              .toList();
      Table path = fit.path();
      assertThat(path.intColumn("state").asList())
          .isEqualTo(expected.stream().map(r -> Integer.valueOf(r.get("viterbi"))).toList());
      for (int t = 0; t < expected.size(); t++) {
        assertThat(path.doubleColumn("probability_" + expected.get(t).get("viterbi")).get(t))
            .isCloseTo(number(expected.get(t), "smoothed_prob"), within(1e-3));
      }
    }
  }

  @Test
  void theLikelihoodIsTheSumOverAllPaths() {
    List<Day> days =
        ReproductivePower.of(
                new DailySeries("cases", LocalDate.of(2020, 1, 1), new double[] {3, 2, 4, 1, 0, 5}))
            .days;
    double[] p = {0.4, 0.1};
    double[][] a = {{0.7, 0.3}, {0.1, 0.9}};
    double sum = 0;
    for (int path = 0; path < 32; path++) {
      double product = (path & 1) == 0 ? 0.25 : 0.75;
      for (int t = 0; t < 5; t++) {
        int state = path >> t & 1;
        product *=
            (t == 0 ? 1 : a[path >> (t - 1) & 1][state])
                * Math.pow(p[state], days.get(t).z())
                * Math.pow(1 - p[state], days.get(t).y());
      }
      sum += product;
    }
    assertThat(new Chain(days, p, a).fit).isCloseTo(Math.log(sum), within(1e-12));
  }

  @Test
  void oneStateIsTheConstantModelAndSeedsRepeat() {
    double[] truth = new double[60];
    Arrays.setAll(truth, t -> t / 20 == 1 ? 0.04 : 0.1);
    var power = ReproductivePower.of(FirstWave.simulate(truth, 0, Rng.of(2))).withStarts(20);
    assertThat(power.switching(1).aic()).isCloseTo(power.constant().aic(), within(1e-6));
    SwitchingChoice choice = power.switchingUpTo(3);
    assertThat(choice.best().logLikelihood()).isEqualTo(power.switching(2).logLikelihood());
    assertThat(choice.best().table().doubleColumn("p").get(1)).isCloseTo(0.04, within(0.003));
    assertThat(power.switchingUpTo(2).notes())
        .anyMatch(note -> note.contains("larger one may score better"));
  }

  @Test
  void aHandfulOfCasesGivesAFitWithAWarning() {
    var power =
        ReproductivePower.of(
            new DailySeries(
                "cases", LocalDate.of(2020, 1, 1), new double[] {1, 0, 0, 1, 0, 0, 0, 0}));
    assertThat(power.withStarts(10).switching(3).notes())
        .anyMatch(note -> note.contains("do not support"));
    assertThatThrownBy(() -> power.switching(8)).hasMessageContaining("fewer states");
  }
}
