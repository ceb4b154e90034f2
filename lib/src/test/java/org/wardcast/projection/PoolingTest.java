package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wardcast.core.Target.HOSPITAL_ADMISSIONS;
import static org.wardcast.core.Target.HOSPITAL_OCCUPANCY;
import static org.wardcast.projection.Weeks.ahead;
import static org.wardcast.projection.Weeks.bell;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.core.Disease;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.core.Work;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Vectors;
import org.wardcast.report.NowcastReport;

/** Regions together: their total, their draws, and their verdict. */
class PoolingTest {
  private static final int WEEKS = 26;

  @Test
  void aRegionOutOfStepDoesNotSteerTheTotal() {
    study(3);
  }

  /** Prints the figures of docs/admissions-alone.md. */
  @Test
  @Tag("slow")
  void aRegionOutOfStepDoesNotSteerTheTotalOfManyEpidemics() {
    study(30);
  }

  private static void study(int epidemics) {
    for (double size : new double[] {0.04, 0.2, 0.5}) {
      for (int shift : new int[] {-7, -3, 3, 7}) {
        List<double[]> each =
            Work.map("Epidemics", epidemics, k -> compare(size, shift, Rng.of(8, shift, k)));
        double ratio =
            Vectors.sum(Vectors.each(each, e -> e[0])) / Vectors.sum(Vectors.each(each, e -> e[1]));
        double held = Vectors.sum(Vectors.each(each, e -> e[2])) / epidemics;
        System.out.printf(
            Locale.ROOT,
            "share %.2f, %+d weeks: pooled over summed %.2f, next week held %.2f%n",
            size,
            shift,
            ratio,
            held);
        assertThat(ratio).as("a share of %s, %d weeks later", size, shift).isLessThan(1.1);
        assertThat(held).isGreaterThan(epidemics < 10 ? 0.6 : 0.85);
      }
    }
  }

  /** The scores of the total and of the sum alone, and whether next week's interval held. */
  private static double[] compare(double size, int shift, Rng rng) {
    int known = 9 + rng.integer(11);
    double[] city = Weeks.counts(WEEKS, w -> (1 - size) * (20 + 3000 * bell(w, 13, 3.5)), rng);
    double[] island = Weeks.counts(WEEKS, w -> size * (20 + 3000 * bell(w, 13 + shift, 3.5)), rng);
    double[] sum = Vectors.plus(city, island);
    Projection total =
        Regions.project(Weeks.table(known, Map.of("city", city, "island", island)), Weeks::analysis)
            .total();
    assertThat(ahead(total, 0).value()).isEqualTo(sum[known - 1]);
    double modelled =
        total
            .mean("baseline", HOSPITAL_ADMISSIONS)
            .between(total.origin().minusDays(6), total.origin())
            .total();
    assertThat(modelled).isCloseTo(sum[known - 1], withinPercentage(10));
    return new double[] {
      Weeks.score(total, sum, known),
      Weeks.score(Weeks.analysis(known, sum).project(), sum, known),
      ahead(total, 1).covers(sum[known]) ? 1 : 0
    };
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 50})
  void theTotalGoesOnFromItsCountsHoweverFewTheRegionsBeganWith(double first) {
    var regions = new HashMap<String, double[]>();
    for (int r = 0; r < 8; r++) {
      regions.put("r" + r, Weeks.counts(WEEKS, w -> w < 3 ? first : 500, Rng.of(3, r)));
    }
    Projection total = Regions.project(Weeks.table(WEEKS, regions), Weeks::analysis).total();
    assertThat(ahead(total, 1).value()).isCloseTo(8 * 500, withinPercentage(10));
  }

  private static Map<String, double[]> rising(String... names) {
    Rng rng = Rng.of(5);
    var regions = new HashMap<String, double[]>();
    for (String name : names) {
      double size = 400 * (regions.size() + 1);
      int peak = 15 + regions.size();
      regions.put(name, Weeks.counts(WEEKS, w -> size * (0.02 + bell(w, peak, 4)), rng));
    }
    return regions;
  }

  @Test
  void theLimitsHardlyDependOnTheSeed() {
    for (var regions : List.of(rising("a"), rising("a", "b", "c"))) {
      Reading table = Weeks.table(11, regions);
      Regions many =
          Regions.project(table, rows -> Weeks.analysis(rows).withDraws(10_000).withSeed(99));
      for (int seed = 1; seed <= 4; seed++) {
        int own = seed;
        Regions few = Regions.project(table, rows -> Weeks.analysis(rows).withSeed(own));
        sameLimits(few.total(), many.total());
        sameLimits(few.get("a"), many.get("a"));
      }
    }
  }

  private static void sameLimits(Projection few, Projection many) {
    for (int week = 1; week <= 4; week++) {
      sameLimits(ahead(few, week), ahead(many, week));
    }
    sameLimits(
        few.quantiles(HOSPITAL_OCCUPANCY).on(few.end()),
        many.quantiles(HOSPITAL_OCCUPANCY).on(few.end()));
  }

  private static void sameLimits(Estimate few, Estimate many) {
    assertThat(few.lower()).isCloseTo(many.lower(), withinPercentage(10));
    assertThat(few.upper()).isCloseTo(many.upper(), withinPercentage(10));
  }

  @Test
  void theNamesAndOrderOfRegionsChangeNothing() {
    Regions one = Regions.project(Weeks.table(12, rising("a", "b", "c")), Weeks::analysis);
    Regions other = Regions.project(Weeks.table(12, rising("z", "x", "y")), Weeks::analysis);
    assertThat(other.total().summary()).isEqualTo(one.total().summary());
    assertThat(other.get("z").summary()).isEqualTo(one.get("a").summary());
  }

  @Test
  void nowcastAndProjectGiveOneVerdictOnWeeklyCounts() {
    double[] stepUp =
        Weeks.counts(WEEKS, w -> w < WEEKS - 2 ? 400 : w < WEEKS - 1 ? 990 : 910, Rng.of(2));
    assertThat(sameVerdict(Weeks.table(WEEKS, Map.of("one", stepUp)))).doesNotContain("shrinking");
    for (int weeks = 12; weeks <= 20; weeks += 2) {
      sameVerdict(Weeks.table(weeks, rising("a")));
      sameVerdict(Weeks.table(weeks, rising("a", "b", "c")));
    }
  }

  private static String sameVerdict(Reading table) {
    String nowcast = NowcastReport.of(table).withDisease(Disease.INFLUENZA).make().conclusion();
    String verdict = nowcast.substring(0, nowcast.indexOf(" On "));
    assertThat(verdict).startsWith("The epidemic");
    assertThat(Regions.project(table, Weeks::analysis).total().summary()).contains(verdict);
    return verdict;
  }

  @Test
  void tooManyRegionsAreRefusedBeforeAnyIsFitted() {
    var regions = new HashMap<String, double[]>();
    for (int r = 0; r < 2001; r++) {
      regions.put("r" + r, new double[] {5 + r % 7, 8, 4 + r % 3});
    }
    Reading table = Weeks.table(3, regions);
    assertThatThrownBy(() -> Regions.project(table, Weeks::analysis))
        .hasMessageContainingAll("2,001 regions", "2,000");
    assertThatThrownBy(() -> NowcastReport.of(table).withDisease(Disease.RSV).make())
        .hasMessageContaining("2,000");
  }
}
