/**
 * The values that every step shares: ages, dated series, delays, quantiles and the input exception.
 */
@NullMarked
package org.wardcast.core;

import org.jspecify.annotations.NullMarked;
