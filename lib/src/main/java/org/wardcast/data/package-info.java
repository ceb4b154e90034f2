/** One way in for every table: files as people save them become tidy, checked values. */
@NullMarked
package org.wardcast.data;

import org.jspecify.annotations.NullMarked;
