package org.wardcast.transmission;

import java.time.LocalDate;
import java.util.Arrays;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.contacts.Regime;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;

/** Small models for tests. */
public final class Models {
  public static final AgeGroups AGES = AgeGroups.of("0-19", "20-59", "60+");
  public static final ByAge POPULATION = ByAge.of("population", AGES, 2e6, 5e6, 3e6);
  public static final LocalDate START = LocalDate.of(2021, 1, 1);

  private Models() {}

  public static Regime contacts(double scale) {
    double[][] c = {{40, 8, 2}, {8, 16, 5}, {2, 5, 12}};
    double[][] scaled =
        Arrays.stream(c)
            .map(row -> Arrays.stream(row).map(x -> x * scale).toArray())
            .toArray(double[][]::new);
    return Regime.of("times " + scale, ContactMatrix.ofIntensity(POPULATION, scaled));
  }

  public static TransmissionModel threeAges() {
    return TransmissionModel.of(Timeline.starting(START.toString(), contacts(1)))
        .withSusceptibility(ByAge.of("susceptibility", AGES, 0.5, 1, 1.4));
  }
}
