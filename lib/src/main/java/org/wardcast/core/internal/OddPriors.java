package org.wardcast.core.internal;

/**
 * The priors of the search for odd counts.
 *
 * @param oddWeek the smallest artefact in a weekly total, on the log scale
 * @param jump the standard deviations by which a count must leave its neighbour to be looked at
 */
record OddPriors(double oddWeek, double jump) {
  static final OddPriors DEFAULT = new OddPriors(1, 3.3);
}
