package org.wardcast.nowcast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;
import org.wardcast.numerics.Counts;

class RtTest {
  private static final GenerationInterval INTERVAL = GenerationInterval.gamma(5, 2);

  private static DailySeries series(int days, java.util.function.IntToDoubleFunction count) {
    return new DailySeries(
        "cases",
        Triangles.START,
        IntStream.range(0, days).mapToDouble(count).map(Math::rint).toArray());
  }

  @Test
  void steadyGrowthGivesTheReproductionNumberOfThatRateOnEveryDay() {
    for (double rate : new double[] {0.06, -0.04}) {
      Rt rt = Rt.of(series(60, t -> 3000 * Math.exp(rate * t)), INTERVAL);
      double truth = INTERVAL.reproductionNumber(rate);
      assertThat(rt.quantiles()).hasSize(1);
      assertThat(Arrays.stream(rt.quantiles().get(0).level(0.5).values()))
          .allMatch(r -> Math.abs(r / truth - 1) < 0.03);
      assertThat(rt.summary())
          .startsWith(rate > 0 ? "The epidemic is growing" : "The epidemic is shrinking");
    }
  }

  @Test
  void aWeeklyRhythmIsNotTransmission() {
    double[] week = {3, 1, 1, 1, 1, 0, 0};
    Rng rng = Rng.of(1);
    Rt rt = Rt.of(series(70, t -> rng.poisson(500 * week[t % 7])), INTERVAL);
    assertThat(Arrays.stream(rt.quantiles().get(0).level(0.5).values()))
        .allMatch(r -> Math.abs(r - 1) < 0.06);
    assertThat(rt.latest().orElseThrow().upper()).isLessThan(1.3);
  }

  @Test
  void aSuddenStepIsFoundWithinDays() {
    double[] y = new double[85];
    Rng rng = Rng.of(2);
    for (int t = 0; t < y.length; t++) {
      y[t] =
          t < 15
              ? 200
              : rng.poisson((t < 80 ? 1.2 : 0.7) * Infectors.infectiousness(y, INTERVAL)[t]);
    }
    Rt rt = Rt.of(series(85, t -> y[t]), INTERVAL);
    assertThat(rt.latest().orElseThrow().value()).isCloseTo(0.7, within(0.05));
    assertThat(rt.on(Triangles.START.plusDays(78)).orElseThrow().value())
        .isCloseTo(1.2, within(0.05));
  }

  @Test
  void oneFreakDayIsNamedAndPassedOverButALastingChangeIsNot() {
    Rng rng = Rng.of(3);
    for (double last : new double[] {0, 9000}) {
      Rt rt = Rt.of(series(60, t -> t == 59 ? last : rng.poisson(300)), INTERVAL);
      assertThat(rt.latest().orElseThrow().value()).isCloseTo(1, within(0.1));
      assertThat(rt.summary()).contains("far off the trend");
      assertThat(rt.warnings()).singleElement().asString().contains("29 April 2021");
    }
    DailySeries counts = series(60, t -> rng.poisson(t < 56 ? 300 : 10));
    Rt stopped = Rt.of(Observations.of(counts).complete(), INTERVAL);
    assertThat(stopped.latest().orElseThrow().upper()).isLessThan(0.2);
    assertThat(stopped.summary()).doesNotContain("far off the trend");
  }

  @Test
  void whereRtCannotBeToldThereIsAReasonAndNoNumber() {
    Rt over = Rt.of(series(90, t -> t < 40 ? 50 : 0), INTERVAL);
    assertThat(over.latest()).isEmpty();
    assertThat(over.probabilityOfGrowth(Triangles.START.plusDays(89))).isEmpty();
    assertThat(over.summary()).contains("cannot be estimated", "too few cases");
    assertThat(over.on(Triangles.START.plusDays(2))).isEmpty();
    assertThat(over.on(Triangles.START.plusDays(25)).orElseThrow().covers(1)).isTrue();
    Rt brief = Rt.of(series(3, t -> 100), INTERVAL);
    assertThat(brief.summary()).contains("starts too shortly");
    assertThat(brief.chart().png()).isNotEmpty();
    assertThat(brief.table().column("rt").countMissing()).isEqualTo(3);
  }

  @Test
  void aSlowDiseaseIsJudgedOnTwoOfItsGenerations() {
    Rt rt = Rt.of(series(120, t -> t % 2), GenerationInterval.gamma(15, 4));
    assertThat(rt.latest().orElseThrow().covers(1)).isTrue();
    assertThat(rt.warnings()).isEmpty();
    assertThat(rt.notes()).anyMatch(note -> note.contains("mean of 15 days"));
  }

  @Test
  void importedCasesInfectOthersButAreNotOffspring() {
    Rng rng = Rng.of(4);
    double[] imported = series(70, t -> rng.poisson(40 * Math.exp(0.03 * t))).values();
    double[] all = new double[70];
    double[] local = new double[70];
    for (int t = 0; t < all.length; t++) {
      local[t] = rng.poisson(0.6 * Infectors.infectiousness(all, INTERVAL)[t]);
      all[t] = local[t] + imported[t];
    }
    Rt rt =
        Rt.of(Observations.daily("cases", Triangles.START, local).withImported(imported), INTERVAL);
    assertThat(rt.latest().orElseThrow().value()).isCloseTo(0.6, within(0.04));
    assertThat(rt.summary()).contains("local transmission alone");
  }

  @Test
  void weeklyTotalsGiveTheReproductionNumberOfTheirGrowthEvenWithAWeekUnknown() {
    for (double rate : new double[] {0.07, -0.05}) {
      double[] daily = series(84, t -> 3000 * Math.exp(rate * t)).values();
      double[] weeks = new double[12];
      Arrays.setAll(weeks, w -> w == 9 ? Double.NaN : Arrays.stream(daily, 7 * w, 7 * w + 7).sum());
      Rt rt = Rt.of(Observations.weekly("cases", Triangles.START.plusDays(6), weeks), INTERVAL);
      assertThat(rt.on(Triangles.START.plusDays(83)).orElseThrow().value())
          .isCloseTo(INTERVAL.reproductionNumber(rate), within(0.04));
      double missing = Arrays.stream(daily, 63, 70).sum();
      assertThat(rt.finalCounts().quantiles().on(Triangles.START.plusDays(69)).covers(missing))
          .isTrue();
    }
  }

  @Test
  void aGammaIntervalKeepsItsMeanHoweverWideItIs() {
    for (double[] days : new double[][] {{3, 3}, {1.5, 2}, {1, 1}, {4.7, 2.9}, {15, 9}, {4, 0.1}}) {
      assertThat(GenerationInterval.gamma(days[0], days[1]).mean())
          .isCloseTo(days[0], within(0.01));
    }
  }

  @Test
  void doubtAboutTheSerialIntervalWidensRtAsFarAsItMatters() {
    Rt fast = Rt.of(series(60, t -> 300 * Math.exp(0.1 * t)), INTERVAL);
    Estimate wide = fast.withIntervalError(0.5, 0).latest().orElseThrow();
    assertThat(wide.lower())
        .isCloseTo(GenerationInterval.gamma(4.02, 2).reproductionNumber(0.1), within(0.03));
    assertThat(wide.upper())
        .isCloseTo(GenerationInterval.gamma(5.98, 2).reproductionNumber(0.1), within(0.03));
    Rt flat = Rt.of(series(60, t -> 300), INTERVAL);
    assertThat(flat.withIntervalError(0.5, 0.5).latest().orElseThrow().upper())
        .isCloseTo(flat.latest().orElseThrow().upper(), within(0.005));
    assertThatThrownBy(() -> flat.withIntervalError(9, 0)).hasMessageContaining("from 0 to 3 days");
  }

  @Test
  void casesThatResumeAfterAGapGiveNoEstimateUntilTheirInfectorsAreKnown() {
    DailySeries counts = series(100, t -> t < 30 || t >= 70 ? 20 : 0);
    for (Rt rt : List.of(Rt.cori(counts, INTERVAL), Rt.of(counts, INTERVAL))) {
      assertThat(rt.table().last(70).doubleColumn("rt").max()).isLessThan(2);
      assertThat(rt.table().stringColumn("no_estimate_because").get(75)).contains("after a gap");
      assertThat(rt.latest().orElseThrow().covers(1)).isTrue();
    }
  }

  @Test
  void daysWhoseCasesWereNeverReportedDoNotRaiseRtAfterThem() {
    for (int gap : new int[] {4, 30}) {
      Rng rng = Rng.of(gap);
      Rt rt = Rt.of(series(110, t -> t >= 30 && t < 30 + gap ? 0 : rng.poisson(500)), INTERVAL);
      assertThat(rt.table().last(80 - gap).doubleColumn("rt").max()).isLessThan(1.1);
    }
  }

  @Test
  void aProbableDirectionIsNotAlsoCalledUncertain() {
    String words = Rt.of(series(60, t -> 30 * Math.exp(0.012 * t)), INTERVAL).summary();
    assertThat(words).contains("probably growing", "or halve every").doesNotContain("uncertain");
  }

  @Test
  void negativeCountsAreRefusedByDate() {
    assertThatThrownBy(() -> Rt.of(series(30, t -> t == 9 ? -2 : 20), INTERVAL))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("2021-03-10");
  }

  @Test
  void theFilterIsKalmansWhenCountsAreLarge() {
    var state = new TrendState();
    state.levelVariance = 1e-4;
    state.observe(10_100, Math.log(10_000), 1e12);
    assertThat(state.level).isCloseTo(Math.log(1.01) / 2, within(5e-5));
    assertThat(state.levelVariance).isCloseTo(0.5e-4, within(1e-6));
    double normal = -Math.log(2 * Math.PI * 20_000) / 2 - 100.0 * 100 / (2 * 20_000);
    assertThat(state.logLikelihood + Counts.constant(10_100, Double.POSITIVE_INFINITY))
        .isCloseTo(normal, within(0.02));
  }
}
