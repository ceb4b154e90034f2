/** The HTML report and the output files. */
@NullMarked
package org.wardcast.report;

import org.jspecify.annotations.NullMarked;
