package org.wardcast.fitting;

import java.util.Map;
import org.wardcast.core.Target;

/**
 * One set of parameters, spelt out by day from the model's start.
 *
 * @param factors for each fitted series, what its expected counts are multiplied by
 */
public record Draw(double initialInfections, double[] beta, Map<Target, double[]> factors) {}
