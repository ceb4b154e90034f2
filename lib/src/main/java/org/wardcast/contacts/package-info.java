/** Who meets whom: contact matrices, surveys and packages of measures. */
@NullMarked
package org.wardcast.contacts;

import org.jspecify.annotations.NullMarked;
