package org.wardcast.nowcast;

import java.util.List;

/**
 * The priors of the daily nowcast and of the default Rt, which {@link Nowcast} and {@link Trend}
 * state as models. None is estimated by a program: they are judgements, adjusted on the data that
 * each part names. The test named there checks them.
 */
record NowcastPriors(OfDelay delay, OfErrors errors, OfDisruption disruption, OfTrend trend) {
  static final NowcastPriors DEFAULT =
      new NowcastPriors(
          new OfDelay(
              new Curve(0.5, 3, -2, 1, 0, 0, 2), // rises
              new Curve(-4, 3, -1.5, 1, 0, 0, 2), // falls
              new Curve(0.3, 1, -1.1, 0.3, -0.15, 0.07, 0.2), // spedUp
              0.1, // week
              0.3, // weekday
              0.1, // weekdayLately
              0.5), // noise
          new OfErrors(0.11, 0.04, 2, 20, 0.3),
          new OfDisruption(
              0.01, // odds
              30, // onHoliday
              0.2, // ended
              List.of(0.05, 0.15, 0.3, 0.45, 0.6, 1.6, 2.2, 3.2, 6.0), // paces
              0.2, // paceSd
              0.55), // arrearsLeft
          new OfTrend(
              List.of(new Sd(0.003, 0.8), new Sd(0.03, 0.15), new Sd(0.1, 0.05)), // level
              List.of( // slope
                  new Sd(0.028, 0.3),
                  new Sd(0.015, 0.35),
                  new Sd(0.007, 0.2),
                  new Sd(0.003, 0.1),
                  new Sd(0.001, 0.05)),
              List.of(new Cycle(0.93, 0), new Cycle(0.99, 0)), // ofCounts
              List.of( // ofRt
                  new Cycle(0.9, 0),
                  new Cycle(0.9, 0.06),
                  new Cycle(0.95, 0.1),
                  new Cycle(0.95, 0.15)),
              0.03, // startSlopeSd
              new Sd(0.4, 0.005), // step
              new Sd(0.04, 0.005), // turn
              new Sd(0.8, 0.002), // leap
              0.5)); // variation

  /**
   * Of {@link Revisions}, on the logit scale; adjusted on Belgian and German reports ({@code
   * NowcastAccuracyTest}, {@code GermanHubTest}). Each number is the mean of an exponential prior
   * on a standard deviation, as in Simpson et al. (2017).
   *
   * @param spedUp after a {@link SpeedUp} few reports show the new delay, so it is held close to a
   *     geometric one; adjusted on simulated outbreaks ({@code ShorteningDelaysTest}, {@code
   *     ArtefactStudyTest})
   * @param week of the effects of slow and busy weeks
   * @param weekday of the effects of the report's weekday
   * @param weekdayLately of how the last three weeks depart from those
   * @param noise of the effect of a single day and age
   */
  record OfDelay(
      Curve rises,
      Curve falls,
      Curve spedUp,
      double week,
      double weekday,
      double weekdayLately,
      double noise) {}

  /**
   * The normal priors of intercept + slope ln age + decay age, and the scale of the bends in it. A
   * term whose standard deviation is 0 is left out.
   */
  record Curve(
      double intercept,
      double interceptSd,
      double slope,
      double slopeSd,
      double decay,
      double decaySd,
      double bends) {}

  /**
   * Of {@link PastErrors}; adjusted on German reports for coverage ({@code GermanHubTest}).
   *
   * @param up the standard deviation of the log error upward that no past shows, for each week that
   *     a report lies ahead. It is the larger, since delays longer than any seen can only add
   * @param down the same downward
   * @param overdispersion the variance of the cases to come over their mean
   * @param weight how much that counts beside past errors, as a variance in cases
   * @param spedUp the standard deviation of the log error after a {@link SpeedUp}, which the past
   *     fits hide since they know of it; adjusted on {@code ShorteningDelaysTest}
   */
  record OfErrors(double up, double down, double overdispersion, double weight, double spedUp) {}

  /**
   * Of {@link Disruptions}; adjusted on simulated triangles ({@code ArtefactStudyTest}) and on
   * German reports.
   *
   * @param odds that a disruption begins with a given report, shared among the paces
   * @param onHoliday the factor on those for a backlog that begins on a holiday
   * @param ended the factor for each of the five reports with which it may have ended
   * @param paces the factors on the hazard of being reported
   * @param paceSd of the log pace about each of these
   * @param arrearsLeft the part of a backlog that each later report leaves, if the first does not
   *     clear it
   */
  record OfDisruption(
      double odds,
      double onHoliday,
      double ended,
      List<Double> paces,
      double paceSd,
      double arrearsLeft) {}

  /**
   * Of {@link Trend}, per day and on the log scale; adjusted on the simulation study of Sumalinab
   * et al. (2024) with other seeds ({@code RtStudyTest}).
   *
   * @param level the process noise of the level
   * @param slope the process noise of the slope
   * @param ofCounts the cycles of log counts, equally likely
   * @param ofRt those of ln Rt: none, or waves of about 105, 63 and 42 days
   * @param startSlopeSd of the first slope, beyond its stationary one
   * @param step a change point in the level on a given day
   * @param turn a change point in the slope on a given day
   * @param leap a large change point in the level, however long ago
   * @param variation the mean of an exponential prior on the overdispersion, as the coefficient of
   *     variation 1 / √size
   */
  record OfTrend(
      List<Sd> level,
      List<Sd> slope,
      List<Cycle> ofCounts,
      List<Cycle> ofRt,
      double startSlopeSd,
      Sd step,
      Sd turn,
      Sd leap,
      double variation) {}

  /** A standard deviation, and its prior probability. */
  record Sd(double sd, double probability) {}

  /** The share of the slope that persists for a day, and the angular frequency of a swing to 0. */
  record Cycle(double persistence, double frequency) {}
}
