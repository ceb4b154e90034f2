/**
 * The likelihood, change points and drift. Public only for the analysis: no part of the supported
 * API.
 */
@NullMarked
package org.wardcast.fitting;

import org.jspecify.annotations.NullMarked;
