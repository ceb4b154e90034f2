/**
 * The model for counts alone. {@link org.wardcast.forecast.Wave} has its state equation, {@link
 * org.wardcast.forecast.Share} that of a region, {@link org.wardcast.forecast.Filter} the
 * observation equation, and {@link org.wardcast.forecast.ForecastPriors} the priors. Public only
 * for the analysis: no part of the supported API.
 */
@NullMarked
package org.wardcast.forecast;

import org.jspecify.annotations.NullMarked;
