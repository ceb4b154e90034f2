package org.wardcast.transmission;

import static org.wardcast.transmission.Compartment.COUNT;
import static org.wardcast.transmission.Compartment.H;
import static org.wardcast.transmission.Compartment.S;
import static org.wardcast.transmission.Compartment.V;

import java.time.LocalDate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The daily moves of one age group by waning and vaccination, as shares of the compartment that is
 * left. They are applied in turn and each lies in [0, 1], so nothing can turn negative.
 *
 * <p>Doses do not go by who was infected. So the ζ are those that, in a population without
 * infection, give the protection that {@link Cohorts} works out from the doses.
 */
final class Protection {
  static final Move[] MOVES = Move.values();

  /** By day and move. */
  private final double[][] shares;

  /** The compartments of a population without infection, as shares. */
  private final double[] uninfected = new double[COUNT];

  private Protection(TransmissionModel model, int group, int days) {
    shares = new double[days][MOVES.length];
    uninfected[S] = 1;
    Vaccination programme = model.vaccination().orElse(Vaccination.none(model.population()));
    var cohorts = new Cohorts(programme, group);
    LocalDate start = model.timeline.start();
    // Doses from before the start have protected, and waned, by the first day.
    for (LocalDate date = programme.firstDate; date.isBefore(start); date = date.plusDays(1)) {
      cohorts.pass(date, model.waning(date));
    }
    for (int t = 0; t < days; t++) {
      Waning waning = model.waning(start.plusDays(t));
      cohorts.pass(start.plusDays(t), waning);
      wane(t, waning);
      vaccinate(t, cohorts.againstInfection(), cohorts.againstAdmission());
      if (programme.straightToImmune) {
        double protects = shares[t][Move.DOSE_PROTECTS.ordinal()];
        Arrays.fill(shares[t], Move.VARIANT_ESCAPES_VACCINE.ordinal(), MOVES.length, 0);
        shares[t][Move.DOSE_MAKES_IMMUNE.ordinal()] = protects;
      }
    }
  }

  /** The moves of each age group; null if the model has neither vaccination nor waning. */
  static Protection @Nullable [] of(TransmissionModel model, int days) {
    if (model.vaccination == null && model.waning.values().stream().allMatch(Waning.NONE::equals)) {
      return null;
    }
    var groups = new Protection[model.population().groups().size()];
    Arrays.setAll(groups, i -> new Protection(model, i, days));
    return groups;
  }

  /** At a rate θ, a share 1 - exp(-θ) leaves in a day. */
  private void wane(int day, Waning theta) {
    moveShare(day, Move.ADMISSION_PROTECTION_WANES, -Math.expm1(-theta.againstAdmission()));
    moveShare(day, Move.VACCINE_WANES, -Math.expm1(-theta.afterVaccination()));
    moveShare(day, Move.IMMUNITY_WANES, -Math.expm1(-theta.afterInfection()));
  }

  /** The ζ that make V = {@code againstInfection} and V + R_H = {@code againstAdmission}. */
  private void vaccinate(int day, double againstInfection, double againstAdmission) {
    double[] p = uninfected;
    movePeople(day, Move.VARIANT_ESCAPES_VACCINE, p[V] - againstInfection);
    movePeople(day, Move.VARIANT_ESCAPES_ADMISSION_PROTECTION, p[V] + p[H] - againstAdmission);
    // Those who gain full protection come from S and R_H alike, as far as S may lose people.
    double mayLeaveS = againstAdmission - p[V] - p[H];
    double fairPartOfS = (againstInfection - p[V]) * p[S] / Math.max(p[S] + p[H], 1e-300);
    movePeople(day, Move.DOSE_PROTECTS, Math.min(mayLeaveS, fairPartOfS));
    movePeople(day, Move.DOSE_PROTECTS_AGAINST_ADMISSION, againstAdmission - p[V] - p[H]);
    movePeople(day, Move.DOSE_COMPLETES_PROTECTION, againstInfection - p[V]);
  }

  private void movePeople(int day, Move move, double people) {
    double present = uninfected[move.from];
    moveShare(day, move, people > 1e-14 && present > 0 ? Math.min(1, people / present) : 0);
  }

  private void moveShare(int day, Move move, double share) {
    shares[day][move.ordinal()] = share;
    move.apply(uninfected, share);
  }

  /** Applies a day's moves to the compartments of the group. */
  void apply(double[] people, int day) {
    double[] today = shares[day];
    for (int k = 0; k < today.length; k++) {
      if (today[k] > 0) {
        MOVES[k].apply(people, today[k]);
      }
    }
  }

  /**
   * A move as a rate per day, for the differential equations. The daily engine makes it at
   * midnight, so here it is spread over the days on either side.
   */
  double rate(int day, Move move) {
    int next = Math.min(day + 1, shares.length - 1);
    return (day == 0 ? 1 : 0.5) * hazard(day, move) + 0.5 * hazard(next, move);
  }

  /** A hazard of 20 empties a compartment. */
  private double hazard(int day, Move move) {
    return Math.min(20, -Math.log1p(-shares[day][move.ordinal()]));
  }
}
