package org.wardcast.hospital;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease;
import org.wardcast.core.Disease.Interval;
import org.wardcast.core.InputException;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import tech.tablesaw.api.Table;

/**
 * How infections become admissions and beds. The probabilities that vary, the delay to the ICU and
 * the stays all go by the day of hospital admission; outside their dates the nearest values hold.
 *
 * @param severe the probability that an infection becomes severe enough for hospital
 * @param admitted the probability of admission, given severe disease
 * @param icu the probability of ICU, given admission
 * @param wardAfterIcu the probability of returning to the ward, given ICU
 * @param incubation from infection to symptom onset
 * @param onsetToAdmission one for each age group, by the day of onset
 * @param wardStay of patients who never reach the ICU
 * @param byAge the delay to the ICU and the stays that differ by age, one for each group; they go
 *     before those for all ages
 * @param death the probability of dying in hospital, given admission; null if it is not known
 */
public record Progression(
    ByAge severe,
    AgeSeries admitted,
    AgeSeries icu,
    AgeSeries wardAfterIcu,
    Delay incubation,
    List<VaryingDelay> onsetToAdmission,
    VaryingDelay admissionToIcu,
    VaryingDelay wardStay,
    VaryingDelay icuStay,
    VaryingDelay wardStayAfterIcu,
    Map<Interval, List<VaryingDelay>> byAge,
    @Nullable AgeSeries death)
    implements Result {
  /** The incubation period of COVID-19 that RIVM used: Weibull, with a mean of 5 days. */
  public static final Delay COVID_INCUBATION = Disease.COVID.incubation();

  /** Checks that the age groups agree and that probabilities lie between 0 and 1. */
  public Progression {
    onsetToAdmission = List.copyOf(onsetToAdmission);
    byAge = Map.copyOf(byAge);
    if (onsetToAdmission.size() != severe.groups().size()) {
      throw InputException.of(
          "Each age group (%s) needs a delay from onset to admission.", severe.groups());
    }
    for (var step : byAge.entrySet()) {
      if (step.getKey().compareTo(Interval.ADMISSION_TO_ICU) < 0
          || step.getValue().size() != severe.groups().size()) {
        throw InputException.of(
            "Only the delay to the ICU and the stays can be given by age here, with one for each group (%s); not %d for the %s.",
            severe.groups(), step.getValue().size(), step.getKey().label());
      }
    }
    for (AgeSeries p :
        List.of(
            AgeSeries.constant(severe), admitted, icu, wardAfterIcu, death == null ? icu : death)) {
      severe.groups().requireSame(p.groups(), p.get(0).name());
      for (DailySeries series : p.series()) {
        if (Arrays.stream(series.values()).anyMatch(v -> v < 0 || v > 1)) {
          throw InputException.of(
              "%s must lie between 0 and 1; write 0.05 for 5%%.", series.name());
        }
      }
    }
  }

  /** Without deaths, and with the same delay to the ICU and the same stays at all ages. */
  public Progression(
      ByAge severe,
      AgeSeries admitted,
      AgeSeries icu,
      AgeSeries wardAfterIcu,
      Delay incubation,
      List<VaryingDelay> onsetToAdmission,
      VaryingDelay admissionToIcu,
      VaryingDelay wardStay,
      VaryingDelay icuStay,
      VaryingDelay wardStayAfterIcu) {
    this(
        severe,
        admitted,
        icu,
        wardAfterIcu,
        incubation,
        onsetToAdmission,
        admissionToIcu,
        wardStay,
        icuStay,
        wardStayAfterIcu,
        Map.of(),
        null);
  }

  /**
   * For a population without age groups, with a disease's delays and stays. Nobody returns to the
   * ward after the ICU.
   *
   * @param severe the share of infections that lead to hospital, from 0 to 1
   * @param icu the share of those patients who go on to the ICU
   */
  public static Progression of(Disease disease, double severe, double icu) {
    return of(
        disease,
        ByAge.constant("p_severe", AgeGroups.ALL, severe),
        ByAge.constant("p_icu", AgeGroups.ALL, icu),
        0);
  }

  /**
   * The same with chances by age, and a share of the ICU's patients who return to the ward.
   *
   * @hidden
   */
  public static Progression of(Disease disease, ByAge severe, ByAge icu, double wardAfterIcu) {
    AgeGroups groups = severe.groups();
    return new Progression(
        severe,
        AgeSeries.constant(ByAge.constant("p_admit", groups, 1)),
        AgeSeries.constant(icu),
        AgeSeries.constant(ByAge.constant("p_ward_after_icu", groups, wardAfterIcu)),
        disease.incubation(),
        Collections.nCopies(groups.size(), VaryingDelay.of(disease, Interval.ONSET_TO_ADMISSION)),
        VaryingDelay.of(disease, Interval.ADMISSION_TO_ICU),
        VaryingDelay.of(disease, Interval.WARD_STAY),
        VaryingDelay.of(disease, Interval.ICU_STAY),
        VaryingDelay.of(disease, Interval.WARD_STAY_AFTER_ICU));
  }

  /** The probability that an infection leads to the ICU, at the admission policy of a date. */
  public ByAge icuPerInfection(String date) {
    LocalDate day = Dates.parse(date);
    double[] p = severe.values();
    Arrays.setAll(p, i -> p[i] * admitted.get(i).nearest(day) * icu.get(i).nearest(day));
    return new ByAge("ICU admissions per infection", severe.groups(), p);
  }

  /**
   * The delay to admission or to the ICU, or a stay, for each age group.
   *
   * @hidden
   */
  public List<VaryingDelay> delays(Interval step) {
    return step == Interval.ONSET_TO_ADMISSION
        ? onsetToAdmission
        : byAge.getOrDefault(step, Collections.nCopies(severe.groups().size(), forAllAges(step)));
  }

  private VaryingDelay forAllAges(Interval step) {
    return switch (step) {
      case ADMISSION_TO_ICU -> admissionToIcu;
      case WARD_STAY -> wardStay;
      case ICU_STAY -> icuStay;
      case WARD_STAY_AFTER_ICU -> wardStayAfterIcu;
      default -> throw InputException.of("The %s is no delay or stay in hospital.", step.label());
    };
  }

  /**
   * The same with one mean stay at all ages and on every date, in the ICU or else on the ward.
   *
   * @param days as hospitals count them, the day of admission included
   * @hidden
   */
  public Progression withMeanStay(boolean inIcu, double days) {
    DailySeries mean = VaryingDelay.constant(Math.max(0, days - 1), 1).mean();
    var stay = new VaryingDelay(mean, (inIcu ? icuStay : wardStay).size());
    var others = new HashMap<>(byAge);
    others.remove(inIcu ? Interval.ICU_STAY : Interval.WARD_STAY);
    return new Progression(
        severe,
        admitted,
        icu,
        wardAfterIcu,
        incubation,
        onsetToAdmission,
        admissionToIcu,
        inIcu ? wardStay : stay,
        inIcu ? stay : icuStay,
        wardStayAfterIcu,
        others,
        death);
  }

  /**
   * With the chance of severe disease multiplied by a factor at every age, up to 1.
   *
   * @hidden
   */
  public Progression withSeverity(double factor) {
    double[] chances = Arrays.stream(severe.values()).map(p -> Math.min(1, factor * p)).toArray();
    return new Progression(
        new ByAge(severe.name(), severe.groups(), chances),
        admitted,
        icu,
        wardAfterIcu,
        incubation,
        onsetToAdmission,
        admissionToIcu,
        wardStay,
        icuStay,
        wardStayAfterIcu,
        byAge,
        death);
  }

  @Override
  public String summary() {
    return new ProgressionViews(this).summary();
  }

  /** The last probabilities and mean delays of each age group. A stay of d days fills d + 1. */
  @Override
  public Table table() {
    return new ProgressionViews(this).table();
  }

  /** The last delays and stays by age, as in Figure 1d-f of Klinkenberg et al. */
  @Override
  public Figure chart() {
    return new ProgressionViews(this).chart();
  }

  @Override
  public String toString() {
    return summary();
  }
}
