package org.wardcast.core.internal;

import java.util.List;

/**
 * The priors of the model of odd counts, which {@link OddDays} states. Sizes are on the log scale.
 * All are judgements, not estimates. {@code ArtefactStudyTest} checks those of days on simulated
 * epidemics, and {@code SeasonsTest} those of weeks on real seasons.
 *
 * @param slopeSds the process noise of the slope, per day; each value is as likely as another
 * @param startSlopeSd of the slope on a window's first day
 * @param run a run of high days from a given day on; a low run is its mirror image. The odds fall
 *     with the run's length to the power 1.5
 * @param runAtEnd the factor on those odds if the run reaches the last day
 * @param heldUp a low run that a high one follows at once, since a backlog comes from somewhere
 * @param holiday a low run that begins and ends on holidays
 * @param holidayCutShort the factor on those odds if the run ends before the holiday does
 * @param catchUp up to three high days after low ones; the odds fall with their number
 * @param incomplete an incomplete end. Its odds are shared among its lengths and missing shares,
 *     and its size is a factor on its log shares
 * @param incompleteDays the lengths of an incomplete end
 * @param missing the shares of the last day that may be missing
 * @param longDelay the factor on the odds of an incomplete end of over a week
 * @param longDelayMostlyIn that factor instead, if under 60% of the last day is missing
 * @param step a change point in Rt on a given day. Half of its odds are for a step in the level
 *     alone, as when testing changes
 * @param generation the days after which a step in Rt changes the growth
 * @param turn a change point in the daily growth rate on a given day
 * @param bend a wave that bends over, from a given day of the last three weeks on
 * @param oddDay the smallest artefact in a day's count
 * @param oddWeek the smallest artefact in a weekly total: a factor of 2.7
 * @param jump the standard deviations by which a count must leave its neighbour, in a weekly series
 *     or before the last six weeks of a daily one, to be looked at
 * @param negligible below this probability of an artefact, the last counts are taken as real
 * @param certain above this one they are taken as an artefact
 * @param striking from these odds of an artefact against the curve alone, the last counts are
 *     plainly off it
 */
record OddPriors(
    List<Double> slopeSds,
    double startSlopeSd,
    Prior run,
    double runAtEnd,
    Prior heldUp,
    Prior holiday,
    double holidayCutShort,
    Prior catchUp,
    Prior incomplete,
    List<Integer> incompleteDays,
    List<Double> missing,
    double longDelay,
    double longDelayMostlyIn,
    Prior step,
    double generation,
    Prior turn,
    Prior bend,
    double oddDay,
    double oddWeek,
    double jump,
    double negligible,
    double certain,
    double striking) {
  static final OddPriors DEFAULT =
      new OddPriors(
          List.of(0.002, 0.006, 0.018), // slopeSds
          0.2, // startSlopeSd
          new Prior(0.001, 0.4, 0.8), // run
          15, // runAtEnd
          new Prior(0.03, -0.4, 0.8), // heldUp
          new Prior(0.1, -0.5, 0.4), // holiday
          0.05, // holidayCutShort
          new Prior(0.5, 0.4, 0.3), // catchUp
          new Prior(0.7, 1, 0.25), // incomplete
          List.of(2, 3, 4, 5, 7, 10, 14, 19), // incompleteDays
          List.of(0.2, 0.4, 0.6, 0.8, 0.9, 0.97), // missing
          0.15, // longDelay
          0.03, // longDelayMostlyIn
          new Prior(0.005, 0, 0.45), // step
          4.5, // generation
          new Prior(0.005, 0, 0.05), // turn
          new Prior(0.005, 0, 0.015), // bend
          0.15, // oddDay
          1, // oddWeek
          3.3, // jump
          0.1, // negligible
          0.98, // certain
          3); // striking

  /** The prior odds of a hypothesis, and the normal prior of its size. */
  record Prior(double odds, double mean, double sd) {
    Prior times(double factor) {
      return new Prior(odds * factor, mean, sd);
    }

    Prior mirrored() {
      return new Prior(odds, -mean, sd);
    }
  }
}
