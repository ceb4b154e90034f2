package org.wardcast.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.LocalDate;
import java.util.function.BiPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.nowcast.Nowcast;
import org.wardcast.projection.Analysis;
import org.wardcast.projection.Projection;
import org.wardcast.projection.Regions;
import org.wardcast.view.Tables;

/** Reports that lack a region. North has 100 admissions a day and South 50, over four reports. */
class LateRegionsTest {
  private static final LocalDate FIRST = LocalDate.of(2025, 3, 1);
  private static final int DAYS = 60;

  private static Reading reports(String kind, BiPredicate<String, Integer> lacks) {
    var rows = Tables.named("reports", "date", "report_date", "region", "hospital_admissions");
    Rng rng = Rng.of(5);
    boolean vintages = kind.equals("cumulative");
    for (String region : new String[] {"North", "South"}) {
      for (int day = 0; day < DAYS; day++) {
        double known = 0;
        for (int report = day; report < (vintages ? DAYS : Math.min(DAYS, day + 4)); report++) {
          double added = report < day + 4 ? rng.poisson(region.equals("North") ? 25 : 12.5) : 0;
          known += added;
          if (!lacks.test(region, report)) {
            rows.add(FIRST.plusDays(day), FIRST.plusDays(report), region, vintages ? known : added);
          }
        }
      }
    }
    return Reading.of(rows.build(), "counts=" + kind);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cumulative", "new"})
  void aLateRegionIsNoFallInTheSumOrInTheRegionsTogether(String kind) {
    Reading late = reports(kind, (region, report) -> region.equals("North") && report >= DAYS - 3);
    assertThat(late.warnings()).anyMatch(text -> text.contains("North has no report after"));
    assertThat(late.triangle().lastReport()).isEqualTo(FIRST.plusDays(DAYS - 4));
    assertThat(Nowcast.of(late.triangle()).totalOfLast(7).value())
        .isCloseTo(7 * 150, withinPercentage(8));
    Projection total = Regions.project(late, Analysis::of).total();
    assertThat(total.origin()).isEqualTo(FIRST.plusDays(DAYS - 1));
    assertThat(total.quantiles(Target.HOSPITAL_ADMISSIONS).on(total.origin()).value())
        .isCloseTo(150, withinPercentage(12));
  }

  @Test
  void anEarlierVintageThatLacksARegionIsNoRevision() {
    Reading gap = reports("cumulative", (region, report) -> region.equals("North") && report == 50);
    assertThat(gap.triangle().reportDates()).hasSize(DAYS - 1).doesNotContain(FIRST.plusDays(50));
    assertThat(gap.where("region", "South").triangle().reportDates()).hasSize(DAYS);
  }

  @Test
  void aRegionThatNeverReportsAtWeekendsIsNotLateOnOne() {
    // The last two days are such a pause.
    Reading usual =
        reports("new", (region, report) -> region.equals("North") && (DAYS - 1 - report) % 7 < 2);
    assertThat(usual.triangle().lastReport()).isEqualTo(FIRST.plusDays(DAYS - 1));
    assertThat(usual.warnings()).noneMatch(text -> text.contains("no report after"));
  }

  @Test
  void aRegionThatStoppedLongAgoIsNamedAndNotWaitedFor() {
    Reading stopped = reports("new", (region, report) -> region.equals("North") && report > 20);
    assertThat(stopped.triangle().lastReport()).isEqualTo(FIRST.plusDays(DAYS - 1));
    assertThat(stopped.warnings()).anyMatch(text -> text.contains("later counts are lacking"));
  }

  @Test
  void bedsThatAreFilledInWithZerosAreWarnedOf() {
    var rows = Tables.named("beds", "date", "icu_occupancy");
    for (int day : new int[] {0, 1, 2, 3, 4, 7, 8, 9}) {
      rows.add(FIRST.plusDays(day), 40 + day % 3);
    }
    assertThat(Reading.of(rows.build(), "gaps=zero").warnings())
        .anyMatch(text -> text.contains("drops to nothing"));
  }
}
