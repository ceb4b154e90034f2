/** How good projections were: backtests, scores and baselines. */
@NullMarked
package org.wardcast.evaluation;

import org.jspecify.annotations.NullMarked;
