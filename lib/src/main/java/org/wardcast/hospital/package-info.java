/** From infections to admissions and beds. */
@NullMarked
package org.wardcast.hospital;

import org.jspecify.annotations.NullMarked;
