package org.wardcast.hospital;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease;
import org.wardcast.core.Disease.Interval;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.transmission.Epidemic;
import org.wardcast.transmission.TransmissionModel;

class PatientFlowTest {
  private static final AgeGroups AGES = AgeGroups.of("0-59", "60+");
  private static final LocalDate START = LocalDate.parse("2024-01-01");
  private static final double[] ICU = {0.1, 0.3};
  private static final double[] DEATH = {0.05, 0.25};
  private static final double[] TO_ICU = {1, 4};
  private static final double[] WARD = {2, 9};
  private static final double[] IN_ICU = {5, 18};
  private static final double[] AFTER = {3, 8};

  @Test
  void thePatientsOfAFastEpidemicAreFollowedUntilTheyHaveLeft() {
    Progression progression = Progression.of(Disease.COVID, 0.02, 0.2);
    Epidemic whole = Epidemic.of(1e6, 6, Disease.COVID);
    HospitalLoad load = HospitalLoad.of(whole, progression);
    double toIcu = 0.02 * 0.2 * whole.infections().total().total();
    assertThat(load.total(Target.ICU_ADMISSIONS).total()).isCloseTo(toIcu, withinPercentage(0.2));
    assertThat(load.total(Target.ICU_OCCUPANCY).total())
        .isCloseTo(toIcu * Disease.COVID.mean(Interval.ICU_STAY), withinPercentage(3));
    assertThat(load.summary()).doesNotContain("later");
    Epidemic cut = TransmissionModel.of(1e6, 6, Disease.COVID).simulate(30);
    assertThat(HospitalLoad.of(cut, progression).summary()).contains("more are admitted later");
  }

  @Test
  void aSlowDiseaseLosesNoPatientsAndAFastOneKeepsItsGeneration() {
    Disease slow =
        Disease.COVID.with(Interval.INCUBATION, 30).with(Interval.ONSET_TO_ADMISSION, 40);
    Epidemic epidemic = Epidemic.of(1e6, 3, slow);
    assertThat(
            HospitalLoad.of(epidemic, Progression.of(slow, 0.01, 0.1))
                .total(Target.HOSPITAL_ADMISSIONS)
                .total())
        .isCloseTo(0.01 * epidemic.infections().total().total(), withinPercentage(0.5));
    for (double mean = 1; mean < 6; mean += 0.25) {
      assertThat(slow.with(Interval.GENERATION_INTERVAL, mean).generationInterval().mean())
          .isCloseTo(mean, withinPercentage(2));
    }
  }

  private static AgeSeries chance(double... byAge) {
    return AgeSeries.constant(ByAge.of("p", AGES, byAge));
  }

  private static List<VaryingDelay> delays(double... means) {
    return Arrays.stream(means).mapToObj(mean -> VaryingDelay.constant(mean, 2)).toList();
  }

  private static Progression progression(double[] ward) {
    VaryingDelay unused = VaryingDelay.constant(1, 1);
    return new Progression(
        ByAge.of("severe", AGES, 1, 1),
        chance(1, 1),
        chance(ICU),
        chance(0.6, 0.6),
        new Delay(new double[] {1}),
        delays(3, 5),
        unused,
        unused,
        unused,
        unused,
        Map.of(
            Interval.ADMISSION_TO_ICU, delays(TO_ICU),
            Interval.WARD_STAY, delays(ward),
            Interval.ICU_STAY, delays(IN_ICU),
            Interval.WARD_STAY_AFTER_ICU, delays(AFTER)),
        chance(DEATH));
  }

  @Test
  void theFlowByAgeIsThatOfPatientsFollowedOneByOne() {
    int patients = 100_000;
    double[][] infections = new double[2][400];
    var counted = new EnumMap<Target, double[]>(Target.class);
    Arrays.stream(Target.values()).forEach(target -> counted.put(target, new double[400]));
    Rng rng = Rng.of(1);
    for (int p = 0; p < 2 * patients; p++) {
      int age = p % 2;
      infections[age][0]++;
      int in = (int) rng.negativeBinomial(age == 0 ? 3 : 5, 2);
      int out = in + (int) rng.negativeBinomial(WARD[age], 2);
      if (rng.uniform() < ICU[age]) {
        int moved = in + (int) rng.negativeBinomial(TO_ICU[age], 2);
        out = moved + (int) rng.negativeBinomial(IN_ICU[age], 2);
        counted.get(Target.ICU_ADMISSIONS)[moved]++;
        fill(counted.get(Target.ICU_OCCUPANCY), moved, out);
        out += rng.uniform() < 0.6 ? (int) rng.negativeBinomial(AFTER[age], 2) : 0;
      }
      fill(counted.get(Target.HOSPITAL_OCCUPANCY), in, out);
      counted.get(rng.uniform() < DEATH[age] ? Target.DEATHS : Target.DISCHARGES)[out]++;
    }
    var load = new PatientFlow(progression(WARD), START, 400, PatientFlow.FULL).load(infections);
    for (Target target :
        List.of(
            Target.ICU_ADMISSIONS,
            Target.ICU_OCCUPANCY,
            Target.HOSPITAL_OCCUPANCY,
            Target.DISCHARGES,
            Target.DEATHS)) {
      for (int week = 0; week < 2; week++) {
        assertThat(Arrays.stream(load.get(target), 7 * week, 7 * week + 7).sum())
            .as("%s in week %d", target, week)
            .isCloseTo(
                Arrays.stream(counted.get(target), 7 * week, 7 * week + 7).sum(),
                withinPercentage(4));
      }
    }
  }

  private static void fill(double[] beds, int first, int last) {
    for (int t = first; t <= last; t++) {
      beds[t]++;
    }
  }

  @Test
  void aLongStayIsNotCutShort() {
    double[][] infections = {new double[600], new double[0]};
    infections[0][0] = 1000;
    var load =
        new PatientFlow(progression(new double[] {49, 49}), START, 600, PatientFlow.FULL)
            .load(infections);
    double bedDays = 900 * 50 + 100 * (1 + 5 + 0.6 * 3 + 1);
    assertThat(Arrays.stream(load.get(Target.HOSPITAL_OCCUPANCY)).sum())
        .isCloseTo(bedDays, withinPercentage(0.5));
  }

  @Test
  void bedsGiveBackTheAdmissionsThatFilledThem() {
    var stay = new Occupancy(9, 1.7);
    double[] admissions = new double[71];
    Arrays.setAll(admissions, t -> Math.rint(200 + 900 * Math.exp(-Math.pow((t - 45) / 14.0, 2))));
    double[] beds = stay.beds(admissions);
    assertThat(beds[0]).isCloseTo(200 * 9, withinPercentage(1e-6));
    double[] exact = stay.admissions(Observations.daily("beds", START, beds), "a").counts();
    double[] weekly = new double[11];
    Arrays.setAll(weekly, week -> beds[7 * week]);
    double[] totals = stay.admissions(Observations.weekly("beds", START, weekly), "a").counts();
    for (int week = 0; week < 10; week++) {
      double truth = Arrays.stream(admissions, 7 * week + 1, 7 * week + 8).sum();
      assertThat(exact[week]).isEqualTo(truth);
      assertThat(totals[week]).isCloseTo(truth, withinPercentage(4));
    }
  }
}
