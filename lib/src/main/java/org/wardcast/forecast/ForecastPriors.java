package org.wardcast.forecast;

/**
 * The priors of the model for counts alone. Time is in weeks, and standard deviations are on the
 * log scale. The components are estimated from real seasons and hub vintages, by {@code mvn -Pslow
 * -pl lib test -Dtest=PriorsStudyTest}. The constants are set by hand, each with its reason.
 *
 * @param damping δ, the rate at which growth fades by itself
 * @param depletion the median of k, the share of its transmission that a wave loses in a week at
 *     the usual peak
 * @param depletionSd of ln k, from season to season
 * @param newDepletionSd of ln k, in addition, when no earlier season is known
 * @param headroom the usual peak that is guessed from the last half year alone, over its highest
 *     week
 * @param headroomWeight the weight of that guess, where last season has weight 1
 * @param memory the weight of a season, over that of the season after it
 * @param seasonality b, the share of the usual growth at this time of year that is added in a week
 * @param shrinkage the weight of a year without any pattern, in the mean of the earlier years
 * @param commonProcessSd the process noise in growth that all regions have in common
 * @param localProcessSd the process noise in growth that averages out over regions
 * @param observationSd the overdispersion of a count: its scatter on top of Poisson's
 * @param changeShare the part of an outlying error that is put down to a change in the state
 * @param scaleSd of a path's own factor on all noise, which gives the paths heavy tails
 * @param holidayEffect what the turn of the year adds to ln count, if counts rise into it
 * @param shareDamping δ for the growth of a region's share
 * @param shareProcessSd the process noise in that growth
 * @param shareObservationSd the overdispersion of a region's count, given that of the sum
 * @param shareReversion θ, the pull of a region's share to its usual value at this time of year
 */
public record ForecastPriors(
    double damping,
    double depletion,
    double depletionSd,
    double newDepletionSd,
    double headroom,
    double headroomWeight,
    double memory,
    double seasonality,
    double shrinkage,
    double commonProcessSd,
    double localProcessSd,
    double observationSd,
    double changeShare,
    double scaleSd,
    double holidayEffect,
    double shareDamping,
    double shareProcessSd,
    double shareObservationSd,
    double shareReversion) {

  /** The geometric mean of the estimates from even and from odd winters. */
  public static final ForecastPriors ESTIMATED =
      new ForecastPriors(
          0.0936, 0.214, 0.562, 0.912, 7.98, 0.4, 0.472, 0.154, 0.5, 0.03, 0.12, 0.101, 0.798, 0.3,
          0.468, 0.5, 0.127, 0.12, 0.0231);

  /** γ, the rate at which infections end: about once a week. Estimating it gained nothing. */
  static final double RECOVERY = 1;

  /** The priors of the two noises are log-normal, with these standard deviations: a judgement. */
  static final double PROCESS_SD_SPREAD = 0.4;

  static final double OBSERVATION_SD_SPREAD = 0.8;

  /**
   * The degrees of freedom of the errors, as is usual in robust regression (Lange et al., 1989).
   */
  static final double DEGREES_OF_FREEDOM = 4;

  /** The probability that a region's share keeps its growth as long as a wave does: a judgement. */
  static final double INDEPENDENT_REGION = 0.02;

  /** The filter runs over two years. One year or four scored the same, within 0.3%. */
  static final int WINDOW_WEEKS = 104;

  /**
   * Earlier years are smoothed over so many weeks either side, as their waves come early or late.
   */
  static final int SMOOTHING_WEEKS = 10;

  /** The holiday effect is a bell around 28 December, with this standard deviation in days. */
  static final double HOLIDAY_DAYS = 8;

  /** How far one year's holiday effect departs from the usual one: a judgement. */
  static final double HOLIDAY_SD = 0.15;

  /** The prior holiday effect weighs as much as so many years of the series' own: a judgement. */
  static final double HOLIDAY_YEARS = 4;

  /** Zeros cannot show less than about one count in seven weeks. This is its logarithm. */
  static final double LOWEST_LEVEL = -2;
}
