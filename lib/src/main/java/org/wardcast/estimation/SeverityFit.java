package org.wardcast.estimation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * The probability that an infection becomes severe enough for hospital: the severe cases up to a
 * week before a survey, divided by the infections that it found. Each admission stands for 1 /
 * p_admit severe cases. The week is what antibodies take longer than admission.
 */
public final class SeverityFit implements Result {
  private static final int ANTIBODY_LAG = 7;
  private final Seroprevalence serology;
  private final ProbabilityFit admission;
  private final ByAge population;

  /** By group and day, up to the group's cut-off: admissions, with those not yet on record. */
  private final double[][] admitted;

  private final double[] counted;
  private final List<Estimate> severe = new ArrayList<>();
  private final List<Estimate> perInfection = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private SeverityFit(Episodes episodes, Seroprevalence serology, ByAge population) {
    this.serology = serology;
    this.population = population;
    AgeGroups groups = population.groups();
    groups.requireSame(episodes.groups(), "the hospital records");
    groups.requireSame(serology.byAge().groups(), "the serology");
    admission = episodes.admissionProbability();
    AgeSeries byAge = episodes.byAge(Target.HOSPITAL_ADMISSIONS);
    double withUnknownAge =
        episodes.series(Target.HOSPITAL_ADMISSIONS).total() / Math.max(1, byAge.total().total());
    Delay reporting = episodes.reporting(Target.HOSPITAL_ADMISSIONS).onAnalysisDate();
    admitted = new double[groups.size()][];
    counted = new double[groups.size()];
    for (int a = 0; a < groups.size(); a++) {
      DailySeries own = byAge.get(a);
      int days = Dates.between(own.start(), serology.date(a)) - ANTIBODY_LAG + 1;
      if (days < 1 || days > own.days()) {
        throw InputException.of(
            "The hospital records run from %s to %s, but must run from the start of the epidemic to the survey of %s.",
            own.start(), own.end(), serology.date(a));
      }
      admitted[a] =
          Maths.each(
              days,
              t ->
                  own.get(t) == 0
                      ? 0
                      : withUnknownAge
                          * own.get(t)
                          / Math.max(0.05, reporting.cumulative(own.days() - 1 - t)));
      counted[a] = Maths.sum(Arrays.copyOf(own.values(), days));
    }
    LocalDate today = episodes.date();
    Draw best = draw(today, null);
    List<Draw> draws = Maths.draws(500, rng -> draw(today, rng));
    for (int a = 0; a < groups.size(); a++) {
      int i = a;
      severe.add(Maths.interval(best.severe.get(i), draws, d -> d.severe.get(i)));
      perInfection.add(
          Maths.interval(
              best.severe.get(i) * best.admitted.get(i),
              draws,
              d -> d.severe.get(i) * d.admitted.get(i)));
      if (best.severe.get(a) == 1) {
        notes.add(
            Text.format(
                "At ages %s there are more severe cases than infections. Check that the population is that of the hospitals.",
                groups.labels().get(a)));
      } else if (counted[a] < 5) {
        notes.add(
            Text.format(
                "Ages %s had only %.0f admissions before the survey, so their severity is rough.",
                groups.labels().get(a), counted[a]));
      }
    }
  }

  private record Draw(ByAge severe, ByAge admitted) {}

  private Draw draw(LocalDate today, @Nullable Rng rng) {
    AgeSeries p = admission.series(rng);
    return new Draw(
        severe(rng == null ? serology.byAge() : serology.draw(rng), p, rng), p.on(today));
  }

  /** The records must hold all admissions of this population since the epidemic began. */
  public static SeverityFit of(Episodes episodes, Seroprevalence serology, ByAge population) {
    return new SeverityFit(episodes, serology, population);
  }

  /** The estimate for given shares infected and p_admit; a draw has the noise of the counts too. */
  ByAge severe(ByAge infected, AgeSeries admit, @Nullable Rng rng) {
    return new ByAge(
        "p_severe",
        population.groups(),
        Maths.each(
            counted.length,
            a -> {
              double each =
                  counted[a] == 0
                      ? 1
                      : Maths.sum(
                              Maths.each(
                                  admitted[a].length, t -> admitted[a][t] / admit.get(a).get(t)))
                          / counted[a];
              double cases =
                  rng == null ? Math.max(0.25, counted[a]) : rng.gamma(counted[a] + 0.5, 1);
              return Math.min(1, each * cases / (population.get(a) * infected.get(a)));
            }));
  }

  /** The probability of severe disease, per infection. */
  public Estimate severe(String ageGroup) {
    return severe.get(population.groups().indexHolding(AgeBand.parse(ageGroup)));
  }

  /** The probability of admission, per infection, on the analysis date. */
  public Estimate admission(String ageGroup) {
    return perInfection.get(population.groups().indexHolding(AgeBand.parse(ageGroup)));
  }

  /** The best estimate of the probability of severe disease in each age group. */
  public ByAge byAge() {
    return severe(serology.byAge(), admission.byAge(), null);
  }

  @Override
  public String summary() {
    int worst =
        IntStream.range(0, counted.length)
            .boxed()
            .max(Comparator.comparingDouble(a -> perInfection.get(a).value()))
            .orElseThrow();
    return Text.format(
        "The probability of admission per infection is highest at ages %s: %s. It rests on %,.0f admissions before the survey.",
        population.groups().labels().get(worst),
        Maths.percent(perInfection.get(worst)),
        Maths.sum(counted));
  }

  @Override
  public Table table() {
    var rows =
        Tables.named(
            "Probabilities per infection",
            "age_group",
            "admissions",
            "infections",
            "p_severe",
            "lower95",
            "upper95",
            "p_admission",
            "admission_lower95",
            "admission_upper95");
    for (int a = 0; a < counted.length; a++) {
      rows.add(
          population.groups().labels().get(a),
          (int) counted[a],
          population.get(a) * serology.byAge().get(a),
          severe.get(a),
          perInfection.get(a));
    }
    return rows.build();
  }

  @Override
  public Figure chart() {
    ByAge infected = serology.byAge();
    return Figure.byCategory(
            "Probabilities per infection",
            "age in years",
            "probability",
            population.groups().labels())
        .intervals("severe disease", severe)
        .intervals("admission, now", perInfection)
        .dashed(
            "admissions per infection, as counted",
            Maths.each(counted.length, a -> a),
            Maths.each(counted.length, a -> counted[a] / (population.get(a) * infected.get(a))))
        .withLogScale();
  }

  @Override
  public List<String> notes() {
    return List.copyOf(notes);
  }

  @Override
  public String toString() {
    return summary();
  }
}
