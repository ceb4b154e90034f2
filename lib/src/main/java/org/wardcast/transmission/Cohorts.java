package org.wardcast.transmission;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.wardcast.core.DailySeries;

/**
 * One age group, without infection, split by the last dose that has taken effect. Vaccines work all
 * or nothing: a dose protects a share of those who get it in full, and the others not at all.
 */
final class Cohorts {
  private final Vaccination vaccination;
  private final List<Dose> doses;
  private final int group;
  // As shares of the age group, for each dose: its cohort, and those in it who are protected.
  private final double[] size;
  private final double[] infection;
  private final double[] admission;

  /** The effectiveness that the cohorts' protection goes by. */
  private final Effectiveness[] current;

  private double unvaccinated = 1;
  private double unplaced;

  Cohorts(Vaccination vaccination, int group) {
    this.vaccination = vaccination;
    this.group = group;
    doses = List.copyOf(vaccination.given.keySet());
    size = new double[doses.size()];
    infection = new double[doses.size()];
    admission = new double[doses.size()];
    current =
        doses.stream()
            .map(d -> vaccination.effectiveness(d, group, LocalDate.EPOCH))
            .toArray(Effectiveness[]::new);
  }

  /** One day: protection wanes, follows the variants, and comes from doses that take effect. */
  void pass(LocalDate date, Waning waning) {
    if (date.isBefore(vaccination.firstDate())) {
      return;
    }
    Waning rates = vaccination.straightToImmune ? Waning.NONE : waning; // R has its own waning
    double keepV = Math.exp(-rates.afterVaccination());
    double keepH = Math.exp(-rates.againstAdmission());
    for (int k = 0; k < size.length; k++) {
      Effectiveness now = vaccination.effectiveness(doses.get(k), group, date);
      admission[k] = infection[k] + keepH * (admission[k] - infection[k]);
      admission[k] =
          Math.min(
              size[k], admission[k] * ratio(now.againstAdmission(), current[k].againstAdmission()));
      infection[k] =
          Math.min(
              admission[k],
              keepV * infection[k] * ratio(now.againstInfection(), current[k].againstInfection()));
      current[k] = now;
    }
    for (int k = 0; k < size.length; k++) {
      DailySeries given = Objects.requireNonNull(vaccination.given.get(doses.get(k))).get(group);
      LocalDate jab = date.minusDays(current[k].delayDays());
      if (given.covers(jab) && given.on(jab) > 0) {
        give(k, given.on(jab) / vaccination.population().get(group));
      }
    }
  }

  private static double ratio(double now, double before) {
    return before > 0 ? now / before : 1;
  }

  /** A dose goes to those who had the dose before it, of the same vaccine if there are any. */
  private void give(int to, double share) {
    Dose dose = doses.get(to);
    double left = share;
    for (int round = 0; round < 2; round++) {
      for (int from = to - 1; from >= 0; from--) {
        Dose earlier = doses.get(from);
        if (round == 0
            ? earlier.vaccine().equals(dose.vaccine()) && earlier.number() == dose.number() - 1
            : earlier.number() < dose.number()) {
          double moved = Math.min(left, size[from]);
          if (moved > 0) {
            double v = infection[from] / size[from];
            double a = admission[from] / size[from];
            size[from] -= moved;
            infection[from] = v * size[from];
            admission[from] = a * size[from];
            left -= enter(to, moved, v, a);
          }
        }
      }
    }
    double moved = dose.number() == 1 ? enter(to, Math.min(left, unvaccinated), 0, 0) : 0;
    unvaccinated -= moved;
    unplaced += left - moved;
  }

  /** A further dose never lowers the protection that people still have. */
  private double enter(int k, double people, double v, double a) {
    size[k] += people;
    infection[k] += people * Math.max(v, current[k].againstInfection());
    admission[k] += people * Math.max(a, current[k].againstAdmission());
    return people;
  }

  double againstInfection() {
    return Arrays.stream(infection).sum();
  }

  double againstAdmission() {
    return Arrays.stream(admission).sum();
  }

  /** The doses, per person of the group, for which nobody was eligible. */
  double unplaced() {
    return unplaced;
  }
}
