package org.wardcast.core.internal;

import static org.wardcast.core.Disease.Interval.ADMISSION_TO_ICU;
import static org.wardcast.core.Disease.Interval.GENERATION_INTERVAL;
import static org.wardcast.core.Disease.Interval.ICU_STAY;
import static org.wardcast.core.Disease.Interval.INCUBATION;
import static org.wardcast.core.Disease.Interval.ONSET_TO_ADMISSION;

import org.wardcast.core.Disease;
import org.wardcast.core.Disease.Interval;

/** The windows and lags that follow from the means of a {@link Disease}. */
public record Windows(Disease disease) {
  private double mean(Interval interval) {
    return disease.mean(interval);
  }

  /** The rate γ at which each of the four stages is left: a generation takes 3.5 / γ days. */
  public double stageRate() {
    return stageRate(mean(GENERATION_INTERVAL));
  }

  /** The same for any mean generation interval in days. */
  public static double stageRate(double generation) {
    return 3.5 / generation;
  }

  /** The mean days from infection to admission: to the ICU, or else to hospital. */
  public double daysToAdmission(boolean icu) {
    return mean(INCUBATION) + mean(ONSET_TO_ADMISSION) + (icu ? mean(ADMISSION_TO_ICU) : 0);
  }

  /** The days before a change in transmission begins to show in admissions. */
  public int daysUntilSeen() {
    return (int) Math.max(1, daysToAdmission(false));
  }

  /** The last days, of whose transmission the admissions say next to nothing yet. */
  public int unsettledDays() {
    return (int) Math.round(daysToAdmission(true)) + 1;
  }

  /**
   * The whole weeks, in days, that a model needs to fill its delays when data start in
   * mid-epidemic: two generations, and one and a half times the way to the ICU.
   */
  public int runInDays() {
    double days = 2 * mean(GENERATION_INTERVAL) + 1.5 * daysToAdmission(true);
    return 7 * (int) Math.max(2, Math.round(days / 7));
  }

  /**
   * Where a likelihood cuts the delays to admission: RIVM's 30 days, or more for a slower disease.
   * Drift, which need not match RIVM, cuts half as late again.
   */
  public int maxDelay(boolean drift) {
    return stretched(
        drift ? 45 : 30, daysToAdmission(true) / Disease.COVID.windows().daysToAdmission(true));
  }

  /** In records, a longer delay than so many days is taken for a mistake. */
  public int implausibleDelay() {
    return 2 * maxDelay(false);
  }

  /** After so many days at home, an admission is put down to a new infection. */
  public int newInfectionDays() {
    return 3 * maxDelay(false);
  }

  /** A record of this stay that is open for more days was probably never closed. */
  public int staleDays(Interval stay) {
    return stretched(stay == ICU_STAY ? 120 : 60, mean(stay) / Disease.COVID.mean(stay));
  }

  /**
   * The days of a first wave, about twenty generations, in which care and testing change fastest.
   */
  public int earlyDays() {
    return 7 * (int) Math.round(3 * mean(GENERATION_INTERVAL));
  }

  /** The days from infection to a swab, which is taken two days after onset. */
  public int daysToSample() {
    return (int) Math.round(mean(INCUBATION)) + 2;
  }

  /** The days after an infector's onset by which nearly all of its infectees have fallen ill. */
  public int daysToLastInfectee() {
    return (int) Math.round(3.5 * mean(GENERATION_INTERVAL));
  }

  /** The days by which antibodies, taken to show 13 days after onset, come later than admission. */
  public int antibodyLag() {
    return (int) Math.round(13 - mean(ONSET_TO_ADMISSION));
  }

  private static int stretched(int days, double slowness) {
    return (int) Math.round(days * Math.max(1, slowness));
  }
}
