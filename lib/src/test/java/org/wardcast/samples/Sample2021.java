package org.wardcast.samples;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.Rng;

/** The truth behind data-samples/2021: invented variants, weather, immunity and Rt. */
public final class Sample2021 {
  public static final LocalDate FIRST_WEEK = LocalDate.of(2020, 11, 30);
  public static final LocalDate WEATHER_FROM = LocalDate.of(2019, 9, 1);
  public static final LocalDate RT_FROM = LocalDate.of(2020, 4, 1);
  public static final LocalDate END = LocalDate.of(2021, 10, 31);
  public static final List<String> VARIANTS = List.of("other", "Alpha", "Beta", "Delta", "Eta");

  /** The dates from which other measures hold. */
  public static final List<String> MEASURES =
      List.of("2020-06-02", "2020-10-15", "2020-12-15", "2021-04-28", "2021-06-26");

  public static final double ALPHA_GROWTH = 0.075;
  public static final double DELTA_GROWTH = 0.195;

  /** The change in ln Rt per degree. */
  public static final double PER_DEGREE = -0.025;

  /** The usual temperature lies so many degrees above and below its mean. */
  public static final double SWING = 7.5;

  private static final double[] LEVELS = {0.85, 1.35, 1.0, 0.8, 1.0, 1.15};

  private Sample2021() {}

  /** The true shares of the samples of a day: Alpha passes the wild type on 14 February. */
  public static double[] shares(LocalDate date) {
    int t = Dates.between(LocalDate.of(2021, 2, 14), date);
    double[] odds = {
      1,
      Math.exp(ALPHA_GROWTH * t),
      Math.exp(0.05 * t - 3),
      Math.exp(ALPHA_GROWTH * 131 + DELTA_GROWTH * (t - 131)),
      Math.exp(0.03 * t - 7)
    };
    double sum = Arrays.stream(odds).sum();
    return Arrays.stream(odds).map(x -> x / sum).toArray();
  }

  /**
   * Counts by week and variant. Samples come in clusters, so they scatter more than independent
   * ones; {@code drift} is the standard deviation of a lasting error in the log of each share.
   */
  public static int[][] sequences(int weeks, double drift, Rng rng) {
    var errors = VARIANTS.stream().map(name -> noise(weeks, 0.6, drift, rng)).toList();
    int[][] counts = new int[weeks][VARIANTS.size()];
    for (int w = 0; w < weeks; w++) {
      double[] p = shares(FIRST_WEEK.plusDays(7L * w + 3));
      for (int v = 0; v < p.length; v++) {
        p[v] *= Math.exp(errors.get(v)[w]);
      }
      for (int left = Math.min(1500, 200 + 100 * w); left > 0; ) {
        int cluster = Math.min(left, 1 + (int) rng.poisson(0.8));
        counts[w][rng.choose(p)] += cluster;
        left -= cluster;
      }
    }
    return counts;
  }

  /** Daily temperature in °C and relative humidity in %, with spells of a few days. */
  public static List<DailySeries> weather(Rng rng) {
    int days = Dates.between(WEATHER_FROM, END) + 1;
    double[] spell = noise(days, 0.8, 3, rng);
    double[] damp = noise(days, 0.6, 7, rng);
    IntToDoubleFunction winter =
        t ->
            Math.cos(
                2
                    * Math.PI
                    * Dates.between(LocalDate.of(2020, 1, 20), WEATHER_FROM.plusDays(t))
                    / 365.2425);
    return List.of(
        new DailySeries(
            "temperature",
            WEATHER_FROM,
            IntStream.range(0, days)
                .mapToDouble(
                    t -> Math.rint(10 * (10.5 - SWING * winter.applyAsDouble(t) + spell[t])) / 10)
                .toArray()),
        new DailySeries(
            "humidity",
            WEATHER_FROM,
            IntStream.range(0, days)
                .mapToDouble(
                    t -> Math.min(100, Math.rint(78 + 7 * winter.applyAsDouble(t) + damp[t])))
                .toArray()));
  }

  /** Infection brings 12% immunity by 2021, and vaccination 45% more in its first summer. */
  public static DailySeries immunity() {
    return new DailySeries(
        "share_immune",
        RT_FROM,
        IntStream.rangeClosed(0, Dates.between(RT_FROM, END))
            .mapToDouble(
                t ->
                    Math.rint(1e4 * (0.03 + 0.00035 * t + 0.45 / (1 + Math.exp((440 - t) / 28.0))))
                        / 1e4)
            .toArray());
  }

  /** The true factor from variants. */
  public static DailySeries variants(LocalDate first, LocalDate last) {
    var interval = GenerationInterval.ofStages(0.875);
    double alpha = interval.reproductionNumber(ALPHA_GROWTH);
    double[] relative = {
      1,
      alpha,
      interval.reproductionNumber(0.05),
      alpha * interval.reproductionNumber(DELTA_GROWTH - ALPHA_GROWTH),
      interval.reproductionNumber(0.03)
    };
    return new DailySeries(
        "variants",
        first,
        first
            .datesUntil(last.plusDays(1))
            .map(date -> shares(date.plusDays(3)))
            .mapToDouble(
                p -> IntStream.range(0, p.length).mapToDouble(v -> p[v] * relative[v]).sum())
            .toArray());
  }

  /** Rt from measures, immunity, variants and temperature, with an error that lasts for weeks. */
  public static DailySeries rt(DailySeries temperature, double perDegree, Rng rng) {
    DailySeries immune = immunity();
    DailySeries variants = variants(RT_FROM, END);
    double[] rt = noise(immune.days(), 0.94, 0.06, rng);
    for (int t = 0; t < rt.length; t++) {
      LocalDate date = RT_FROM.plusDays(t);
      double level =
          LEVELS[
              (int) MEASURES.stream().filter(from -> !LocalDate.parse(from).isAfter(date)).count()];
      rt[t] =
          level
              * (1 - immune.get(t))
              * variants.get(t)
              * Math.exp(perDegree * (temperature.on(date) - 10.5) + rt[t]);
    }
    return new DailySeries("rt", RT_FROM, rt);
  }

  private static double[] noise(int days, double rho, double sd, Rng rng) {
    double[] x = new double[days];
    for (int t = 0; t < days; t++) {
      x[t] =
          t == 0
              ? sd * rng.normal()
              : rho * x[t - 1] + sd * Math.sqrt(1 - rho * rho) * rng.normal();
    }
    return x;
  }
}
