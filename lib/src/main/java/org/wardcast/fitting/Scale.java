package org.wardcast.fitting;

/** A scale of the drift's priors, which is estimated on a grid. Its own prior is log-normal. */
enum Scale {
  /** The standard deviation of the weekdays' effects on the log counts; any is as likely. */
  WEEKDAY(0.1, Double.POSITIVE_INFINITY, 0.02, 0.05, 0.1, 0.2, 0.5, 1.5, 4),
  /** The s of {@link RegimeErrors}. One well-judged package must not promise that all are. */
  MISJUDGEMENT(0.22, 0.7, 0.1, 0.14, 0.2, 0.28, 0.4, 0.56, 0.8, 1.1),
  /** The standard deviation of a weekly step in ln β. A quiet stretch must not promise calm. */
  STEP(0.04, 0.3, 0.014, 0.02, 0.028, 0.04, 0.056, 0.08, 0.11, 0.16, 0.22, 0.32, 0.45);

  final double usual;
  private final double logSd;

  @SuppressWarnings("ImmutableEnumChecker") // only read
  final double[] grid;

  Scale(double usual, double logSd, double... grid) {
    this.usual = usual;
    this.logSd = logSd;
    this.grid = grid;
  }

  /** Minus the log prior of a value. */
  double penalty(double value) {
    return Math.pow(Math.log(value / usual) / logSd, 2) / 2;
  }
}
