package org.wardcast.estimation;

import static org.wardcast.core.Note.Topic.AGES;
import static org.wardcast.numerics.Vectors.dot;
import static org.wardcast.numerics.Vectors.each;
import static org.wardcast.numerics.Vectors.highest;
import static org.wardcast.numerics.Vectors.sum;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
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
import org.wardcast.core.internal.Risks;
import org.wardcast.estimation.internal.Intervals;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * The probability that an infection becomes severe enough for hospital: the severe cases up to some
 * days before a survey, divided by the infections that it found. Each admission stands for 1 /
 * p_admit severe cases. Those days are what antibodies take longer than admission.
 */
public final class SeverityFit extends Noted {

  private final Seroprevalence serology;
  private final ProbabilityFit admission;
  private final ByAge population;

  /** By group and day, up to the group's cut-off: admissions, with those not yet on record. */
  private final double[][] admitted;

  private final double[] counted;
  private final List<Estimate> severe;
  private final List<Estimate> perInfection;

  private SeverityFit(Episodes episodes, Seroprevalence serology, ByAge population) {
    this.serology = serology;
    this.population = population;
    AgeGroups groups = population.groups();
    groups.requireSame(episodes.scope.groups(), "the hospital records");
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
      int days =
          Dates.between(own.start(), serology.date(a))
              - episodes.scope.disease().windows().antibodyLag()
              + 1;
      if (days < 1 || days > own.days()) {
        throw InputException.of(
            "The hospital records run from %s to %s, but must run from the start of the epidemic to the survey of %s.",
            own.start(), own.end(), serology.date(a));
      }
      IntToDoubleFunction onRecord = t -> Math.max(0.05, reporting.cumulative(own.days() - 1 - t));
      admitted[a] = each(days, t -> withUnknownAge * own.get(t) / onRecord.applyAsDouble(t));
      counted[a] = sum(Arrays.copyOf(own.values(), days));
    }
    int n = groups.size();
    List<Estimate> both = Intervals.of(500, rng -> severeThenAdmitted(episodes.scope.end(), rng));
    severe = both.subList(0, n);
    perInfection = both.subList(n, 2 * n);
    Risks risks = episodes.scope.disease().risks();
    double[] infections = each(n, a -> population.get(a) * serology.byAge().get(a));
    double ratio = sum(counted) / dot(infections, risks.admitted(groups).values());
    if (ratio < 0.1 || ratio > 10) {
      notes.add(
          AGES.warning(
              "The admissions per infection are %s times the usual ones, which are %s. Check that the records hold all admissions of this population since the epidemic began, and that the antibodies do not come from vaccines or earlier waves.",
              Text.number(ratio, 2), risks.source()));
    }
    for (int a = 0; a < n; a++) {
      if (severe.get(a).value() == 1) {
        notes.add(
            AGES.warning(
                "At ages %s there are more severe cases than infections. Check that the population is that of the hospitals.",
                groups.labels().get(a)));
      } else if (counted[a] < 5) {
        notes.add(
            AGES.assumption(
                "Ages %s had only %.0f admissions before the survey, so their severity is rough.",
                groups.labels().get(a), counted[a]));
      }
    }
  }

  /** By group p_severe, and after those the probability of admission per infection on a date. */
  private double[] severeThenAdmitted(LocalDate date, @Nullable Rng rng) {
    AgeSeries admit = admission.series(rng);
    double[] p = severe(serology.infected(rng), admit, rng).values();
    int n = p.length;
    return each(2 * n, k -> k < n ? p[k] : p[k - n] * admit.get(k - n).on(date));
  }

  /** The records must hold all admissions of this population since the epidemic began. */
  public static SeverityFit of(Episodes episodes, Seroprevalence serology, ByAge population) {
    return new SeverityFit(episodes, serology, population);
  }

  /** The estimate for given shares infected and p_admit; a draw has the noise of the counts too. */
  ByAge severe(ByAge infected, AgeSeries admit, @Nullable Rng rng) {
    double[] p = new double[counted.length];
    for (int a = 0; a < p.length; a++) {
      double[] daily = admitted[a];
      DailySeries share = admit.get(a);
      double perAdmission =
          counted[a] == 0 ? 1 : sum(daily.length, t -> daily[t] / share.get(t)) / counted[a];
      double admissions = rng == null ? Math.max(0.25, counted[a]) : rng.gamma(counted[a] + 0.5, 1);
      p[a] = Math.min(1, perAdmission * admissions / (population.get(a) * infected.get(a)));
    }
    return new ByAge("p_severe", population.groups(), p);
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
    int worst = highest(counted.length, a -> perInfection.get(a).value());
    return Text.format(
        "The probability of admission per infection is highest at ages %s: %s. It rests on %,.0f admissions before the survey.",
        population.groups().labels().get(worst),
        Intervals.percent(perInfection.get(worst)),
        sum(counted));
  }

  @Override
  public Table table() {
    List<String> labels = population.groups().labels();
    return Tables.over("Probabilities per infection", labels)
        .column("age_group", ages -> ages)
        .column("admissions", ages -> (int) counted[labels.indexOf(ages)])
        .column("infections", ages -> population.get(ages) * serology.byAge().get(ages))
        .estimate("p_severe", "", this::severe)
        .estimate("p_admission", "admission_", this::admission)
        .table();
  }

  @Override
  public Figure chart() {
    ByAge infected = serology.byAge();
    List<String> labels = population.groups().labels();
    return Figure.byCategory("Probabilities per infection", "age in years", "probability", labels)
        .intervals("severe disease", severe)
        .intervals("admission, now", perInfection)
        .dashed(
            "admissions per infection, as counted",
            each(counted.length, a -> a),
            each(counted.length, a -> counted[a] / (population.get(a) * infected.get(a))))
        .withLogScale();
  }
}
