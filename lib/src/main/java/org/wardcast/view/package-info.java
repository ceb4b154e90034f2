/** The one chart style and the one table style, for notebooks and reports alike. */
@NullMarked
package org.wardcast.view;

import org.jspecify.annotations.NullMarked;
