/** What Hipparchus lacks. Public only for the other packages: no part of the supported API. */
@NullMarked
package org.wardcast.numerics;

import org.jspecify.annotations.NullMarked;
