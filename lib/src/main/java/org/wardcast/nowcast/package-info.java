/** How many cases there really were on the last days, and what Rt is now. */
@NullMarked
package org.wardcast.nowcast;

import org.jspecify.annotations.NullMarked;
