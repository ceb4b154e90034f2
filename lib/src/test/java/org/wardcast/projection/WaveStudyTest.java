package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.wardcast.core.Target.HOSPITAL_ADMISSIONS;
import static org.wardcast.projection.SimulatedWave.WEEKS_AHEAD;

import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Rng;
import org.wardcast.core.Work;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.SimulatedWave.Phase;
import tech.tablesaw.api.Table;

/**
 * Coverage in each phase of simulated waves, which are SIR epidemics on top of a steady level and
 * so not the projection's own model.
 */
class WaveStudyTest {
  @Test
  void intervalsHoldInEveryPhase() {
    study(24, 0.75); // 0.85 less the chance in so few waves
  }

  @Test
  @Tag("slow")
  void intervalsHoldInEveryPhaseOfManyWaves() {
    study(200, 0.85);
  }

  private static void study(int waves, double least) {
    for (Phase phase : Phase.values()) {
      for (int period : new int[] {1, 7}) {
        List<double[]> held =
            Work.map("Waves", waves, k -> held(phase, period, Rng.of(21, phase.ordinal(), k)));
        double all = Vectors.sum(Vectors.each(held, Vectors::sum)) / waves / WEEKS_AHEAD;
        double last = Vectors.sum(Vectors.each(held, h -> h[WEEKS_AHEAD - 1])) / waves;
        System.out.printf(
            Locale.ROOT, "%s, by %d days: %.3f; third week %.3f%n", phase, period, all, last);
        assertThat(all).as("%s by %d days", phase, period).isGreaterThanOrEqualTo(least);
      }
    }
  }

  /** For each week ahead, 1 if its total lies in the 95% interval. */
  private static double[] held(Phase phase, int period, Rng rng) {
    var wave = SimulatedWave.of(phase, rng);
    Table rows = wave.known(period).table();
    rows.column("date").setName(period == 1 ? "date" : "week_ending");
    Projection p = Analysis.of(Reading.of(rows, "counts=new")).project();
    Quantiles weeks = p.weekly(HOSPITAL_ADMISSIONS);
    return Vectors.each(
        WEEKS_AHEAD, w -> weeks.on(p.origin().plusWeeks(w + 1L)).covers(wave.week(w + 1)) ? 1 : 0);
  }
}
