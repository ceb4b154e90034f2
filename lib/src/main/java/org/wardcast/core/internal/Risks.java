package org.wardcast.core.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;

/**
 * A disease's usual chances by age, for an analysis that has none of its own.
 *
 * @param peakWeek the hospital admissions per person in the highest week of a usual season: the
 *     mean over the seasons of CDC's FluSurv-NET (2018-25), RSV-NET (2018-25) and COVID-NET
 *     (2022-25) sites
 */
public record Risks(
    String disease,
    String source,
    int[] fromAge,
    double[] admitted,
    double[] icu,
    double peakWeek) {
  public static final Risks COVID =
      new Risks(
          "COVID-19",
          "RIVM's figures for COVID-19 in the Netherlands in 2020, before any immunity",
          new int[] {0, 10, 20, 30, 40, 50, 60, 70, 80},
          new double[] {0.0035, 0.0004, 0.0009, 0.0039, 0.0084, 0.0165, 0.0251, 0.0493, 0.0464},
          new double[] {0, 0.0625, 0.0962, 0.1103, 0.1642, 0.2023, 0.2443, 0.1963, 0.035},
          10e-5);

  /** The share in the ICU is 0.81 ICU days per admission, over a stay of 8.75 days. */
  public static final Risks OMICRON =
      new Risks(
          "COVID-19 in 2020",
          "RIVM's figures of 2020 for admission, and those of US hospitals in 2024-26 for the ICU",
          COVID.fromAge,
          COVID.admitted,
          DoubleStream.generate(() -> 0.093).limit(COVID.fromAge.length).toArray(),
          COVID.peakWeek);

  /** Half of CDC's admissions per symptomatic case, as half of the infections may give symptoms. */
  public static final Risks INFLUENZA =
      new Risks(
          "influenza",
          "CDC's figures for seasonal influenza, if half of the infections give symptoms",
          new int[] {0, 5, 18, 50, 65},
          new double[] {0.0035, 0.00135, 0.0028, 0.0053, 0.04545},
          new double[] {0.18, 0.18, 0.18, 0.18, 0.18},
          9.6e-5);

  public static final Risks RSV =
      new Risks(
          "RSV",
          "published figures for RSV in infants, and mostly rough assumptions at other ages",
          new int[] {0, 1, 5, 50, 65},
          new double[] {0.069, 0.005, 0.0002, 0.003, 0.02},
          new double[] {0.055, 0.1, 0.1, 0.15, 0.15},
          5e-5);

  /** The share of ICU patients who return to the ward, assumed for every disease. */
  public static final double WARD_AFTER_ICU = 0.75;

  /** The chance that an infection leads to admission. */
  public ByAge admitted(AgeGroups groups) {
    return averaged("p_severe", admitted, groups);
  }

  /** The chance that an admission leads to the ICU. */
  public ByAge icu(AgeGroups groups) {
    return averaged("p_icu", icu, groups);
  }

  /** Over each group's years of age; an open group counts up to 90. */
  private ByAge averaged(String name, double[] chance, AgeGroups groups) {
    IntToDoubleFunction atAge =
        age -> chance[(int) Arrays.stream(fromAge).filter(from -> from <= age).count() - 1];
    double[] means = new double[groups.size()];
    for (int a = 0; a < means.length; a++) {
      AgeBand band = groups.bands().get(a);
      int end = Math.max(band.from() + 1, Math.min(90, band.toExclusive()));
      means[a] = IntStream.range(band.from(), end).mapToDouble(atAge).average().orElseThrow();
    }
    return new ByAge(name, groups, means);
  }
}
