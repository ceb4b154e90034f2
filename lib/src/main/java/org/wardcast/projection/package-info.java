/** The analysis as a whole: from its file to a fit, draws, scenarios and counterfactuals. */
@NullMarked
package org.wardcast.projection;

import org.jspecify.annotations.NullMarked;
