package org.wardcast.core;

import java.time.LocalDate;

/**
 * What a projection or nowcast says of one target in one scenario: a block of {@code
 * quantiles.csv}, and the unit that is scored.
 *
 * @param origin the analysis date
 */
public record Prediction(LocalDate origin, String scenario, Target target, Quantiles quantiles) {}
