package org.wardcast.projection;

import java.time.LocalDate;
import java.util.Arrays;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;
import org.wardcast.numerics.Vectors;

/**
 * An SIR epidemic on top of a steady level, which is not the projection's own model.
 *
 * @param counts by day
 * @param days how many of them are known
 */
public record SimulatedWave(LocalDate first, double[] counts, int days) {
  public static final int WEEKS_AHEAD = 3;

  public enum Phase {
    /** Two to five weeks into growth that goes on unchanged. */
    GOING_ON,
    RISING,
    PEAK,
    FALLING
  }

  public static SimulatedWave of(Phase phase, Rng rng) {
    double growth = rng.uniform(0.03, 0.09);
    double usual = Math.exp(rng.uniform(1, 4));
    int quiet = 35 + rng.integer(150);
    double[] wave = incidence(growth, Math.exp(rng.uniform(2, 4)));
    int peak = Vectors.highest(wave.length, t -> wave[t]);
    double today =
        switch (phase) {
          case GOING_ON -> rng.uniform(14, 35);
          case RISING -> peak - rng.uniform(1.2, 3.5) / growth;
          case PEAK -> peak + rng.uniform(-7, 7);
          case FALLING -> peak + rng.uniform(1.2, 3.5) / growth;
        };
    int known = 7 * ((quiet + (int) today) / 7 + 1);
    int start = known - (int) today;
    double[] counts =
        Vectors.each(
            known + 7 * WEEKS_AHEAD,
            t -> {
              int day = Math.max(0, t - start);
              return rng.negativeBinomial(
                  usual * (phase == Phase.GOING_ON ? Math.exp(growth * day) : 1 + wave[day]), 100);
            });
    return new SimulatedWave(LocalDate.of(2023, 1, 1).plusDays(rng.integer(365)), counts, known);
  }

  /** The incidence of an SIR epidemic with an early growth by the day, scaled to a peak. */
  public static double[] incidence(double growth, double peak) {
    return incidence(growth, peak, 0, 1);
  }

  /** The same epidemic on the same scale, with a factor on transmission from a day on. */
  public static double[] incidence(double growth, double peak, int from, double factor) {
    double top = Arrays.stream(sir(growth, 0, 1)).max().orElseThrow();
    return Arrays.stream(sir(growth, from, factor)).map(x -> peak * x / top).toArray();
  }

  private static double[] sir(double growth, int from, double factor) {
    double recovery = 0.25;
    double susceptible = 1;
    double infected = 1e-6;
    double[] incidence = new double[900];
    for (int t = 0; t < incidence.length; t++) {
      incidence[t] = (t < from ? 1 : factor) * (recovery + growth) * susceptible * infected;
      susceptible -= incidence[t];
      infected += incidence[t] - recovery * infected;
    }
    return incidence;
  }

  /** The counts that are known, by day or by week. */
  public Observations known(int period) {
    double[] totals =
        Vectors.each(days / period, t -> Arrays.stream(counts, t * period, (t + 1) * period).sum());
    return Observations.of("hospital_admissions", first.plusDays(period), period, totals);
  }

  /** The total of a week after those. */
  public double week(int ahead) {
    return Arrays.stream(counts, days + 7 * (ahead - 1), days + 7 * ahead).sum();
  }
}
