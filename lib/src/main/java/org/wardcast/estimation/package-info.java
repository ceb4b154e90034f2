/** Parameters from records: delays, stays, probabilities, serology, variants and the season. */
@NullMarked
package org.wardcast.estimation;

import org.jspecify.annotations.NullMarked;
