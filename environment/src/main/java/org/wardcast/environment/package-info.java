/** What stands between the library and its user: the Jupyter kernel and the command line. */
@NullMarked
package org.wardcast.environment;

import org.jspecify.annotations.NullMarked;
