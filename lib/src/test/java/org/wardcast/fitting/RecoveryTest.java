package org.wardcast.fitting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.wardcast.samples.SampleEpidemic.ANALYSIS_DATE;
import static org.wardcast.samples.SampleEpidemic.START;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.contacts.Regime;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease;
import org.wardcast.core.Disease.Interval;
import org.wardcast.core.Estimate;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.core.Work;
import org.wardcast.hospital.HospitalLoad;
import org.wardcast.hospital.Progression;
import org.wardcast.numerics.Vectors;
import org.wardcast.samples.SampleEpidemic;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;

/** Fits to new counts of the sample epidemic, and of epidemics unlike it. */
class RecoveryTest {
  private static final Delay REPORTING = SampleEpidemic.reporting(Target.ICU_ADMISSIONS);
  private static final ChangePoints TRUE_STEPS =
      ChangePoints.of(List.of("2020-03-19", "2020-03-29", "2020-11-19"), false);
  private static final Progression PROGRESSION = SampleEpidemic.progression();
  private static final TransmissionModel TRUTH = SampleEpidemic.model();

  /** With the likelihood's own 30-day delays, so that the fitted model is the true one. */
  private static Problem simulated(TransmissionModel truth, long seed, double size) {
    var empty =
        new Observed(
            Target.ICU_ADMISSIONS,
            Observations.of(new DailySeries("icu", START, new double[329])),
            REPORTING);
    var problem =
        new Problem(
            TransmissionModel.of(TRUTH.timeline()).withSusceptibility(TRUTH.susceptibility()),
            PROGRESSION,
            List.of(empty),
            ANALYSIS_DATE,
            30,
            Completeness.STATED);
    double[][] infections =
        truth.simulate(329).infections().series().stream()
            .map(DailySeries::values)
            .toArray(double[][]::new);
    return noisy(problem, problem.flow.admissions(infections, 0)[1], seed, size);
  }

  private static Problem noisy(Problem problem, double[] mean, long seed, double size) {
    Rng rng = Rng.of(seed);
    Observed before = problem.series.get(0);
    double[] counts =
        IntStream.range(0, 329)
            .mapToDouble(t -> rng.negativeBinomial(mean[t] * before.reported(328 - t), size))
            .toArray();
    var observed =
        new Observed(
            Target.ICU_ADMISSIONS,
            Observations.of(new DailySeries("icu", START, counts)),
            REPORTING);
    return new Problem(
        problem.model, PROGRESSION, List.of(observed), ANALYSIS_DATE, 30, Completeness.STATED);
  }

  @Test
  void theIntervalsOfTheParametersCoverTheTruthNineteenTimesInTwenty() {
    coverage(100);
  }

  @Test
  @Tag("slow")
  void theyDoSoOverManyEpidemics() {
    coverage(400);
    convergence(24);
  }

  private static void coverage(int runs) {
    Problem problem = simulated(TRUTH, 0, Double.POSITIVE_INFINITY);
    double[] truth =
        DoubleStream.concat(
                DoubleStream.of(SampleEpidemic.INITIAL_INFECTIONS),
                SampleEpidemic.steps().keySet().stream().mapToDouble(TRUTH::transmissibility))
            .map(Math::log)
            .toArray();
    double[] mean = Steps.predictor(problem, List.of(0, 1, 2, 2, 2, 2, 2, 3, 3)).at(truth).mean;
    List<Posterior> fits =
        Work.map(
            "fits",
            runs,
            k -> TRUE_STEPS.fit(noisy(problem, mean, k, Double.POSITIVE_INFINITY), false));
    for (int p = 0; p < truth.length; p++) {
      int q = p;
      double coverage =
          fits.stream()
                  .filter(
                      f ->
                          Estimate.normal(f.estimates()[q], Math.sqrt(f.covariance()[q][q]))
                              .covers(truth[q]))
                  .count()
              / (double) runs;
      System.out.printf(
          Locale.ROOT, "coverage of %s: %.3f%n", fits.get(0).names().get(p), coverage);
      assertThat(coverage).isCloseTo(0.95, within(2.75 * Math.sqrt(0.95 * 0.05 / runs)));
    }
  }

  @Test
  void theSearchFindsTheTrueChangePointsAndTheBestOfAllSets() {
    Problem problem = simulated(TRUTH, 1, Double.POSITIVE_INFINITY);
    Posterior found = ChangePoints.of(List.of("auto"), false).fit(problem, false);
    assertThat(found.changePoints()).containsAll(TRUE_STEPS.groups().keySet());
    Posterior all = ChangePoints.of(List.of("exhaustive"), false).fit(problem, false);
    assertThat(all.candidates().rowCount()).isEqualTo(256);
    assertThat(found.changePoints()).isEqualTo(all.changePoints());
  }

  @Test
  void transitionDatesThatWereGivenWronglyAreFoundAgain() {
    var periods = new TreeMap<>(TRUTH.timeline().periods());
    periods.put(LocalDate.of(2020, 3, 14), periods.remove(LocalDate.of(2020, 3, 19)));
    periods.put(LocalDate.of(2020, 4, 4), periods.remove(LocalDate.of(2020, 3, 29)));
    Problem wrong = simulated(TRUTH, 2, Double.POSITIVE_INFINITY).with(new Timeline(periods));
    Posterior fit =
        ChangePoints.of(List.of("2020-03-14", "2020-04-04", "2020-11-19"), true).fit(wrong, false);
    assertThat(fit.changePoints().get(0))
        .isBetween(LocalDate.of(2020, 3, 17), LocalDate.of(2020, 3, 21));
    assertThat(fit.negativeLogLikelihood())
        .isLessThanOrEqualTo(
            TRUE_STEPS.fit(wrong.with(TRUTH.timeline()), false).negativeLogLikelihood() + 1e-3);
    assertThat(fit.parameterCount()).isEqualTo(7);
  }

  @Test
  void overdispersionIsEstimatedAndAPoissonFitWarnsOfIt() {
    Problem problem = simulated(TRUTH, 3, 7);
    assertThat(TRUE_STEPS.fit(problem, true).size(0)).isBetween(4.0, 12.0);
    assertThat(Drift.fit(problem, true).size(0)).isBetween(4.0, 12.0);
    assertThat(TRUE_STEPS.fit(problem, false).notes())
        .anyMatch(note -> note.text().contains("too narrow"));
  }

  @Test
  void bothMethodsConvergeWithoutStartingValuesOnEpidemicsOfAnySize() {
    convergence(8);
  }

  private static void convergence(int epidemics) {
    Work.map(
        "epidemics",
        epidemics,
        k -> {
          Rng rng = Rng.of(11, k);
          double[] factor = {
            rng.uniform(0.8, 1.25),
            rng.uniform(0.7, 1.4),
            rng.uniform(0.95, 1.2),
            rng.uniform(0.8, 1.3)
          };
          double[] beta =
              START
                  .datesUntil(ANALYSIS_DATE.plusDays(1))
                  .mapToDouble(
                      d ->
                          TRUTH.transmissibility(d)
                              * factor[SampleEpidemic.steps().headMap(d, true).size() - 1])
                  .toArray();
          TransmissionModel truth =
              TRUTH
                  .withTransmissibility(new DailySeries("beta", START, beta))
                  .withInitialInfections(Math.exp(rng.uniform(0, 4)));
          Problem problem = simulated(truth, k, Double.POSITIVE_INFINITY);
          double atTruth =
              new Likelihood(
                      Steps.predictor(problem, List.of(0, 1, 2, 2, 2, 2, 2, 3, 3)),
                      new double[] {Double.POSITIVE_INFINITY})
                  .value(
                      DoubleStream.concat(
                              DoubleStream.of(truth.initialInfections()),
                              SampleEpidemic.steps().keySet().stream()
                                  .mapToDouble(truth::transmissibility))
                          .map(Math::log)
                          .toArray());
          assertThat(
                  ChangePoints.of(List.of("auto"), false)
                      .fit(problem, false)
                      .negativeLogLikelihood())
              .as("steps %d", k)
              .isLessThan(atTruth + 4);
          assertThat(Drift.fit(problem, false).negativeLogLikelihood())
              .as("drift %d", k)
              .isLessThan(atTruth + 8);
          return k;
        });
  }

  static Stream<Disease> diseases() {
    Disease slow =
        Disease.COVID
            .withName("slow")
            .with(Interval.GENERATION_INTERVAL, 15)
            .with(Interval.INCUBATION, 12)
            .with(Interval.ONSET_TO_ADMISSION, 10);
    return Stream.of(Disease.COVID, Disease.INFLUENZA, Disease.RSV, slow);
  }

  /** R is 1.5 for twelve generations and then 0.8; the counts have their delays in full. */
  @ParameterizedTest(name = "{index}")
  @MethodSource("diseases")
  void bothMethodsRecoverTheReproductionNumbersOfAnyDisease(Disease disease) {
    int before = (int) (12 * disease.mean(Interval.GENERATION_INTERVAL));
    LocalDate change = START.plusDays(before);
    LocalDate end = change.plusDays(before + disease.windows().runInDays());
    Regime same =
        Regime.of(
            "same",
            ContactMatrix.ofIntensity(
                ByAge.of("population", AgeGroups.ALL, 1e9), new double[][] {{1}}));
    var periods = new TreeMap<LocalDate, Regime>();
    periods.put(START, same);
    periods.put(change, same);
    TransmissionModel model = TransmissionModel.of(new Timeline(periods)).withDisease(disease);
    Progression progression = Progression.of(disease, 1, 0);
    TransmissionModel truth =
        model
            .withInitialInfections(1)
            .withTransmissibility(
                DailySeries.of("beta", START, end, day -> day.isBefore(change) ? 1.5 : 0.8));
    int days = Dates.between(START, end) + 1;
    DailySeries mean =
        HospitalLoad.of(truth.simulate(days), progression).total(Target.HOSPITAL_ADMISSIONS);
    Rng rng = Rng.of(5);
    DailySeries counts = DailySeries.of("admissions", START, end, day -> rng.poisson(mean.on(day)));
    List<Observed> seen =
        List.of(
            new Observed(Target.HOSPITAL_ADMISSIONS, Observations.of(counts), Observed.COMPLETE));
    for (boolean drifts : new boolean[] {false, true}) {
      var problem =
          new Problem(
              model,
              progression,
              seen,
              end,
              disease.windows().maxDelay(drifts),
              Completeness.STATED);
      Posterior fit =
          drifts
              ? Drift.fit(problem, true)
              : ChangePoints.of(List.of("auto"), false).fit(problem, false);
      assertThat(fit.model().reproductionNumber(START.plusDays(before / 2)))
          .isCloseTo(1.5, within(0.1));
      assertThat(fit.model().reproductionNumber(change.plusDays(before / 2)))
          .isCloseTo(0.8, within(0.06));
    }
  }

  @Test
  void weeklyTotalsGiveTheSameEstimatesAsTheirDaysButForChance() {
    Problem daily = simulated(TRUTH, 4, Double.POSITIVE_INFINITY);
    double[] days = daily.series.get(0).counts().values();
    double[] totals = Vectors.each(47, w -> Vectors.sum(7, d -> days[7 * w + d]));
    totals[30] = Double.NaN;
    var weeks =
        new Observed(
            Target.ICU_ADMISSIONS,
            Observations.weekly("icu", START.plusDays(6), totals),
            REPORTING);
    Problem weekly =
        new Problem(
            daily.model, PROGRESSION, List.of(weeks), ANALYSIS_DATE, 30, Completeness.STATED);
    Posterior byDay = TRUE_STEPS.fit(daily, false);
    Posterior byWeek = TRUE_STEPS.fit(weekly, false);
    for (int p = 0; p < byDay.estimates().length; p++) {
      double error = Math.sqrt(byDay.covariance()[p][p]);
      assertThat(byWeek.estimates()[p]).isCloseTo(byDay.estimates()[p], within(error));
      assertThat(Math.sqrt(byWeek.covariance()[p][p])).isBetween(0.9 * error, 1.5 * error);
    }
    Posterior drift = Drift.fit(weekly, true);
    assertThat(drift.expected(0).between("2020-10-01", "2020-12-20").total())
        .isCloseTo(
            byDay.expected(0).between("2020-10-01", "2020-12-20").total(), withinPercentage(4));
  }
}
