/**
 * How infection spreads: the two engines, vaccination, the next-generation matrix and final size.
 */
@NullMarked
package org.wardcast.transmission;

import org.jspecify.annotations.NullMarked;
