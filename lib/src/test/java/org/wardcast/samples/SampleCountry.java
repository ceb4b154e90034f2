package org.wardcast.samples;

import static org.wardcast.numerics.Vectors.dot;
import static org.wardcast.numerics.Vectors.each;
import static org.wardcast.numerics.Vectors.sum;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.Rng;
import org.wardcast.data.CountryFolder;
import org.wardcast.numerics.Perron;

/**
 * An invented country of about six million, and an influenza wave in any country. The wave is a
 * plain renewal equation by age, apart from the library's engines.
 */
public final class SampleCountry {
  public static final LocalDate START = LocalDate.of(2024, 11, 1);
  public static final List<String> SETTINGS = List.of("home", "school", "work", "community");
  private static final int GROUPS = 16;

  private SampleCountry() {}

  /** By single year of age; the last is 84+. */
  static double[] people() {
    return each(
        85, age -> Math.rint(100_000 * Math.exp(-Math.pow(age / 68.0, 3)) * (age == 84 ? 5 : 1)));
  }

  public static double[] inGroups(double[] people) {
    return each(
        GROUPS, i -> sum(people.length, age -> Math.min(15, age / 5) == i ? people[age] : 0));
  }

  /** The daily contacts of a person in each five-year group with each other. */
  static double[][] contacts(String setting) {
    double[] n = inGroups(people());
    double[][] m = new double[GROUPS][];
    Arrays.setAll(m, i -> each(GROUPS, j -> intensity(setting, i, j) * n[j] / sum(n)));
    return m;
  }

  private static double intensity(String setting, int i, int j) {
    int gap = Math.abs(i - j);
    int young = Math.min(i, j);
    int old = Math.max(i, j);
    return switch (setting) {
      case "home" -> 1 + 12 * Math.exp(-gap) + 5 * Math.exp(-Math.abs(gap - 6));
      case "school" ->
          young < 1 || young > 3 ? 0 : old <= 3 ? 55 * Math.exp(-2 * gap) : old < 13 ? 1 : 0;
      case "work" -> young >= 4 && old < 13 ? 8 : 0;
      default -> 3 + 8 * Math.exp(-gap);
    };
  }

  /**
   * The expected admissions by day, at R0 = 1.3 and influenza's usual delays and chances.
   *
   * @param closed the day from which there are no contacts at school
   */
  public static double[] admissions(
      double[] people, Function<String, double[][]> contacts, int closed, int days) {
    return admissions(people, contacts, closed, days, t -> 1.3, 2e-4);
  }

  /**
   * The same in the invented country, with a share of every age group immune.
   *
   * @param r by day: the reproduction number if the wave itself left no immunity
   */
  public static double[] admissions(double immune, IntToDoubleFunction r, int days) {
    double[] susceptible = Arrays.stream(inGroups(people())).map(n -> n * (1 - immune)).toArray();
    return admissions(susceptible, SampleCountry::contacts, days, days, r, 5e-5);
  }

  private static double[] admissions(
      double[] people,
      Function<String, double[][]> contacts,
      int closed,
      int days,
      IntToDoubleFunction r,
      double seeds) {
    List<double[][]> matrices = SETTINGS.stream().map(contacts).toList();
    double[][] open = new double[GROUPS][];
    Arrays.setAll(open, i -> each(GROUPS, j -> sum(4, s -> matrices.get(s)[i][j])));
    double eigenvalue = Perron.value(open);
    GenerationInterval interval = Disease.INFLUENZA.generationInterval();
    Delay toAdmission =
        Disease.INFLUENZA.incubation().plus(Delay.negativeBinomial(3.5, 1.77, 40), 40);
    double[] chance = Disease.INFLUENZA.risks().admitted(CountryFolder.GROUPS).values();
    double[] susceptible = people.clone();
    double[][] infected = new double[days][GROUPS];
    infected[0] = each(GROUPS, i -> seeds * people[i]);
    for (int day = 1; day < days; day++) {
      int t = day;
      double beta = r.applyAsDouble(t) / eigenvalue;
      double[] infectious =
          each(
              GROUPS,
              j -> sum(t, s -> interval.weight(s + 1) * infected[t - s - 1][j]) / people[j]);
      for (int i = 0; i < GROUPS; i++) {
        double met =
            dot(open[i], infectious) - (t >= closed ? dot(matrices.get(1)[i], infectious) : 0);
        infected[t][i] = -susceptible[i] * Math.expm1(-beta * met);
        susceptible[i] -= infected[t][i];
      }
    }
    return each(
        days, t -> sum(t + 1, d -> toAdmission.probability(d) * dot(chance, infected[t - d])));
  }

  /** Poisson counts from the third week up to a day, as a file. */
  public static String counted(double[] expected, int days, Rng rng) {
    return IntStream.range(14, days)
        .mapToObj(t -> START.plusDays(t) + "," + (long) rng.poisson(expected[t]) + "\n")
        .collect(Collectors.joining("", "date,hospital_admissions\n", ""));
  }
}
