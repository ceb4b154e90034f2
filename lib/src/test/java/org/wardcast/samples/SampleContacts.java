package org.wardcast.samples;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.contacts.ContactsBySetting;
import org.wardcast.contacts.Measures;
import org.wardcast.contacts.Regime;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;

/** The invented contacts and packages of measures on which the sample epidemic runs. */
public final class SampleContacts {
  private static final AgeGroups GROUPS = AgeGroups.decades(80);

  private SampleContacts() {}

  /** The Netherlands on 1 January 2020 (CBS). */
  public static ByAge population() {
    return ByAge.of(
        "population",
        GROUPS,
        1_772_895,
        2_002_362,
        2_233_550,
        2_147_931,
        2_208_076,
        2_532_418,
        2_113_846,
        1_574_419,
        822_088);
  }

  /** The true matrices: 15 contacts a day, mostly with one's own age, parents and children. */
  public static ContactsBySetting bySetting() {
    double[] everybody = {1, 1, 1, 1, 1, 1, 0.9, 0.8, 0.6};
    double[] workers = {0.02, 0.2, 1, 1, 1, 0.9, 0.4, 0.05, 0.02};
    double[] pupils = {1, 1, 0.35, 0.12, 0.12, 0.1, 0.04, 0.01, 0.01};
    double[] travellers = {0.4, 1, 1.1, 0.8, 0.8, 0.7, 0.6, 0.4, 0.3};
    double[] outgoing = {0.8, 1.1, 1.2, 1, 0.9, 0.9, 0.9, 0.8, 0.6};
    double[] shoppers = {0.5, 0.7, 1, 1, 1, 1, 1.1, 1.1, 1};
    return ContactsBySetting.of(
        Map.of(
            "home",
                matrix(2.8, everybody, gap -> 0.15 + bump(gap, 0, 0.7) + 0.7 * bump(gap, 3, 0.7)),
            "work", matrix(3.6, workers, gap -> 0.5 + bump(gap, 0, 2)),
            "school", matrix(2.6, pupils, gap -> 0.2 + bump(gap, 0, 0.5)),
            "transport", matrix(0.6, travellers, gap -> 0.5 + bump(gap, 0, 1)),
            "leisure", matrix(3.4, outgoing, gap -> 0.2 + bump(gap, 0, 0.8)),
            "other", matrix(2.0, shoppers, gap -> 1 + bump(gap, 0, 2))));
  }

  /** The packages of data-samples/measures.csv. */
  public static List<Measures> packages() {
    return List.of(
        measures("first_lockdown", 10, 65, 95, 95, 80, 75, 50).reduce("leisure", "70+", 90),
        measures("reopening", 10, 55, 80, 40, 70, 65, 40).reduce("leisure", "70+", 80),
        measures("summer", 5, 55, 90, 90, 50, 40, 35),
        measures("september", 5, 40, 25, 5, 40, 40, 25),
        measures("partial_lockdown", 10, 60, 40, 5, 65, 75, 45).reduce("leisure", "0-19", 40),
        measures("winter_lockdown", 10, 65, 95, 95, 70, 80, 60));
  }

  /** The baseline, pre_control, and the regime of each package. */
  public static Map<String, Regime> regimes() {
    return bySetting().regimes(packages());
  }

  private static Measures measures(
      String name,
      int home,
      int work,
      int school,
      int primarySchool,
      int transport,
      int leisure,
      int other) {
    Measures all =
        Measures.named(name).reduce("home", home).reduce("work", work).reduce("school", school);
    return (primarySchool == school ? all : all.reduce("school", "0-9", primarySchool))
        .reduce("transport", transport)
        .reduce("leisure", leisure)
        .reduce("other", other);
  }

  private static double bump(double gap, double centre, double width) {
    return Math.exp(-Math.pow((gap - centre) / width, 2) / 2);
  }

  /** Intensity in proportion to both people's activity and a function of their gap in decades. */
  private static ContactMatrix matrix(
      double perDay, double[] activity, java.util.function.DoubleUnaryOperator byGap) {
    double[][] c = new double[9][9];
    for (int i = 0; i < 9; i++) {
      for (int j = 0; j < 9; j++) {
        c[i][j] = activity[i] * activity[j] * byGap.applyAsDouble(Math.abs(i - j));
      }
    }
    double scale = perDay / ContactMatrix.ofIntensity(population(), c).meanContacts();
    for (double[] row : c) {
      Arrays.setAll(row, j -> scale * row[j]);
    }
    return ContactMatrix.ofIntensity(population(), c);
  }
}
