package org.wardcast.transmission;

import static org.wardcast.transmission.Compartment.COUNT;
import static org.wardcast.transmission.Compartment.H;
import static org.wardcast.transmission.Compartment.R;
import static org.wardcast.transmission.Compartment.S;
import static org.wardcast.transmission.Compartment.V;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The daily moves by waning (θ) and vaccination (ζ), as shares of the compartment that is left.
 * They are applied one after the other and each lies in [0, 1], so nothing can turn negative.
 *
 * <p>Doses do not go by who was infected. So the ζ are those that, in a population without
 * infection, give the protection that {@link Cohorts} works out from the doses.
 */
final class Protection {
  // Three moves by waning; then protection lost to a variant, and protection gained by a dose.
  static final int[] FROM = {H, V, R, V, H, S, S, H, S};
  static final int[] TO = {S, H, H, H, S, V, H, V, R};
  private static final int MOVES = FROM.length;

  /** By group, then day and move. */
  private final double[][] shares;

  private Protection(double[][] shares) {
    this.shares = shares;
  }

  /** The moves of a model; null if it has neither vaccination nor waning. */
  static @Nullable Protection of(TransmissionModel model, int days) {
    Vaccination vaccination = model.vaccination;
    if (vaccination == null && model.waning.values().stream().allMatch(Waning.NONE::equals)) {
      return null;
    }
    LocalDate start = model.timeline.start();
    double[][] shares = new double[model.population().groups().size()][days * MOVES];
    for (int i = 0; i < shares.length; i++) {
      Cohorts cohorts = vaccination == null ? null : new Cohorts(vaccination, i);
      double[] uninfected = new double[COUNT];
      uninfected[S] = 1;
      // Doses from before the start have protected, and waned, by the first day.
      for (LocalDate date = vaccination == null ? start : vaccination.firstDate();
          cohorts != null && date.isBefore(start);
          date = date.plusDays(1)) {
        cohorts.pass(date, model.waning(date));
      }
      for (int t = 0; t < days; t++) {
        Waning waning = model.waning(start.plusDays(t));
        double[] share = new double[MOVES];
        share[0] = -Math.expm1(-waning.againstAdmission());
        share[1] = -Math.expm1(-waning.afterVaccination());
        share[2] = -Math.expm1(-waning.afterInfection());
        if (cohorts != null) {
          cohorts.pass(start.plusDays(t), waning);
          reach(uninfected, share, cohorts.againstInfection(), cohorts.againstAdmission());
          if (Objects.requireNonNull(vaccination).straightToImmune) {
            share[8] = share[5];
            Arrays.fill(share, 3, 8, 0);
          }
        }
        System.arraycopy(share, 0, shares[i], t * MOVES, MOVES);
      }
    }
    return new Protection(shares);
  }

  /** Lets p wane, then finds the ζ that take it to V = v and V + R_H = a. */
  private static void reach(double[] p, double[] share, double v, double a) {
    for (int k = 0; k < 3; k++) {
      step(p, k, share[k]);
    }
    share[3] = shift(p, 3, p[V] - v);
    share[4] = shift(p, 4, p[V] + p[H] - a);
    // Those who gain full protection come from S and R_H alike, as far as S may lose people.
    double leavingS = a - p[V] - p[H];
    double alike = (v - p[V]) * p[S] / Math.max(p[S] + p[H], 1e-300);
    share[5] = shift(p, 5, Math.min(leavingS, alike));
    share[6] = shift(p, 6, a - p[V] - p[H]);
    share[7] = shift(p, 7, v - p[V]);
  }

  private static double shift(double[] p, int move, double people) {
    double share = people > 1e-14 && p[FROM[move]] > 0 ? Math.min(1, people / p[FROM[move]]) : 0;
    step(p, move, share);
    return share;
  }

  private static void step(double[] p, int move, double share) {
    double moved = p[FROM[move]] * share;
    p[FROM[move]] -= moved;
    p[TO[move]] += moved;
  }

  /** Applies a day's moves to the compartments of a group. */
  void move(double[] people, int day, int group) {
    double[] share = shares[group];
    for (int k = 0; k < MOVES; k++) {
      if (share[day * MOVES + k] > 0) {
        step(people, k, share[day * MOVES + k]);
      }
    }
  }

  /**
   * A move as a rate per day, for the differential equations. The daily engine makes it at
   * midnight, so here it is spread over the days on either side.
   */
  double rate(int day, int group, int move) {
    int next = Math.min(day + 1, shares[group].length / MOVES - 1);
    return (day == 0 ? 1 : 0.5) * hazard(day, group, move) + 0.5 * hazard(next, group, move);
  }

  /** A hazard of 20 empties a compartment. */
  private double hazard(int day, int group, int move) {
    return Math.min(20, -Math.log1p(-shares[group][day * MOVES + move]));
  }
}
