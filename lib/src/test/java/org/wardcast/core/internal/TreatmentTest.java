package org.wardcast.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Mark;
import org.wardcast.core.Rng;

class TreatmentTest {
  private static final LocalDate MONDAY = LocalDate.of(2023, 5, 1);

  /** Poisson counts that grow from 200 a day, times a factor. */
  private static Observations series(int days, IntToDoubleFunction factor) {
    Rng rng = Rng.of(7);
    IntToDoubleFunction count =
        t -> rng.poisson(200 * Math.exp(0.004 * t) * factor.applyAsDouble(t));
    return Observations.daily(
        "cases", MONDAY, IntStream.range(0, days).mapToDouble(count).toArray());
  }

  private static List<Integer> leftOut(Observations series, int version) {
    double[] counts = Treatment.of(series).versions().get(version).counts();
    return IntStream.range(0, counts.length).filter(t -> Double.isNaN(counts[t])).boxed().toList();
  }

  @Test
  void backlogsAreFoundWhereverTheyLie() {
    var backlogs = List.of(0, 30, 31, 32, 100, 195);
    Observations counts = series(200, t -> backlogs.contains(t) ? 2.5 : 1);
    assertThat(leftOut(counts, 0)).isEqualTo(backlogs);
    assertThat(Treatment.of(counts).notes())
        .singleElement()
        .extracting(Note::text)
        .asString()
        .contains("31 May 2023 to 2 June 2023", "12 November 2023", "real=2023-11-12");
  }

  @Test
  void reportsThatWereHeldUpAreLeftOutWithTheirRelease() {
    Observations counts = series(77, t -> t >= 71 && t < 75 ? 0.25 : t == 75 ? 4 : 1);
    assertThat(leftOut(counts, 0)).contains(71, 72, 73, 74, 75);
  }

  @Test
  void aWaveThatBendsOverIsNotIncomplete() {
    Observations counts = series(70, t -> 5 * Math.exp(-0.005 * Math.pow(Math.max(0, t - 56), 2)));
    assertThat(Treatment.of(counts).notes()).isEmpty();
  }

  @Test
  void aLastingChangeIsNoArtefact() {
    Treatment treatment = Treatment.of(series(80, t -> t < 60 ? 1 : 2.5));
    assertThat(treatment.notes()).isEmpty();
    assertThat(treatment.versions().get(0).counts()).doesNotContain(Double.NaN);
  }

  @Test
  void aJumpOnTheLastDaysIsTakenBothWaysUnlessTheUserKnows() {
    Observations counts = series(70, t -> t < 68 ? 1 : 2);
    assertThat(Treatment.of(counts).undecided()).isTrue();
    assertThat(List.of(leftOut(counts, 0), leftOut(counts, 1)))
        .containsExactlyInAnyOrder(List.of(68, 69), List.of());
    for (Mark mark : List.of(Mark.REAL, Mark.UNRELIABLE)) {
      Observations marked = counts.withMark(mark, "2023-07-08", "2023-07-09");
      assertThat(Treatment.of(marked).undecided()).isFalse();
      assertThat(leftOut(marked, 0)).isEqualTo(mark == Mark.REAL ? List.of() : List.of(68, 69));
    }
  }

  @Test
  void theRemedyForAPooledCountKeepsIt() {
    Observations counts = series(60, t -> t == 40 || t == 41 ? 0 : t == 42 ? 12 : 1);
    assertThat(Treatment.of(counts).notes())
        .anyMatch(note -> note.text().contains("real=2023-06-12"));
    assertThat(Treatment.of(counts.withMark(Mark.REAL, "2023-06-12")).version(0).counts())
        .contains(counts.counts()[42]);
  }

  @Test
  void aDipOnTheUsersHolidayIsNoReasonForDoubt() {
    Observations counts = series(70, t -> t < 69 ? 1 : 0.6);
    assertThat(Treatment.of(counts).undecided()).isTrue();
    Treatment holiday = Treatment.of(counts.withMark(Mark.HOLIDAY, "2023-07-09"));
    assertThat(holiday.undecided()).isFalse();
    assertThat(holiday.notes()).anyMatch(note -> note.text().contains("public holiday"));
  }

  @Test
  void aHolidaysBacklogMayComeAfterTheWeekend() {
    Observations counts =
        series(72, t -> t == 66 || t == 67 ? 0.5 : t >= 70 ? 1.5 : 1)
            .withMark(Mark.HOLIDAY, "2023-07-06", "2023-07-07");
    assertThat(Treatment.of(counts).versions()).hasSize(1);
    assertThat(leftOut(counts, 0)).containsExactly(66, 67, 70, 71);
  }

  @Test
  void aSpikeThatFallsAwayIsNotTakenForARiseWithIncompleteDays() {
    double[] spike = {4, 3.5, 2.4, 1.5, 0.4};
    Treatment treatment = Treatment.of(series(70, t -> t < 65 ? 1 : spike[t - 65]));
    for (Treatment.Version version : treatment.versions()) {
      assertThat(version.factors()).containsOnly(1);
    }
    assertThat(treatment.versions()).anyMatch(version -> Double.isNaN(version.counts()[66]));
  }

  @Test
  void eachWeeklyRhythmIsLearntFromItsOwnWeeks() {
    double[] week = {1.8, 1, 1, 1, 1, 0.6, 0.6};
    Treatment treatment = Treatment.of(series(140, t -> t < 112 ? 1 : week[t % 7]));
    assertThat(treatment.weekday(MONDAY.plusWeeks(14))).isCloseTo(1, within(0.1));
    assertThat(treatment.weekday(MONDAY.plusWeeks(17))).isCloseTo(1.8, within(0.15));
    assertThat(treatment.weekday(MONDAY.plusWeeks(25).plusDays(5))).isCloseTo(0.6, within(0.1));
    assertThat(treatment.notes()).singleElement().asString().contains("rhythm", "August 2023");
  }

  /** A wave that peaks in week 13 and then falls ever faster, times a factor. */
  private static Observations wave(int weeks, long seed, IntToDoubleFunction factor) {
    Rng rng = Rng.of(seed);
    IntToDoubleFunction mean = w -> 3000 / Math.pow(Math.cosh((w - 13) / 3.5), 2);
    IntToDoubleFunction count = w -> rng.poisson(mean.applyAsDouble(w) * factor.applyAsDouble(w));
    return Observations.weekly(
        "flu", MONDAY, IntStream.range(0, weeks).mapToDouble(count).toArray());
  }

  @Test
  void noWeekOfAnOrdinaryWaveIsOddOrIncomplete() {
    for (int weeks = 1; weeks < 30; weeks++) {
      Observations counts = wave(weeks, weeks, w -> 1);
      Treatment treatment = Treatment.of(counts);
      assertThat(treatment.versions()).hasSize(1);
      assertThat(treatment.version(0).counts()).isEqualTo(counts.counts());
      assertThat(treatment.version(0).factors()).containsOnly(1);
    }
  }

  @Test
  void aLoneWeekThatIsFarOffIsNamedAndTheLastOneIsTakenBothWays() {
    for (double factor : new double[] {0, 0.1, 10}) {
      Observations inside = wave(20, 1, w -> w == 16 ? factor : 1);
      assertThat(leftOut(inside, 0)).containsExactly(16);
      assertThat(Treatment.of(inside).notes()).singleElement().asString().contains("21 August");
      Observations last = wave(17, 1, w -> w == 16 ? factor : 1);
      assertThat(Treatment.of(last).undecided()).isTrue();
      assertThat(leftOut(last, 1)).containsExactly(16);
      assertThat(Treatment.of(last.complete()).undecided()).isEqualTo(factor > 1);
      assertThat(Treatment.of(last.withMark(Mark.REAL, "2023-08-21")).notes()).isEmpty();
    }
    assertThat(leftOut(wave(17, 1, w -> w < 14 ? 1 : 0), 1)).containsExactly(14, 15, 16);
  }

  @Test
  void easterFallsAsInTheCalendar() {
    for (String sunday :
        List.of("1981-04-19", "2008-03-23", "2019-04-21", "2025-04-20", "2049-04-18")) {
      assertThat(Holidays.easter(LocalDate.parse(sunday).getYear())).isEqualTo(sunday);
    }
  }
}
