/**
 * Van den Broek's reproductive power: a birth model of daily counts, and its Markov-switching
 * extension.
 */
@NullMarked
package org.wardcast.power;

import org.jspecify.annotations.NullMarked;
