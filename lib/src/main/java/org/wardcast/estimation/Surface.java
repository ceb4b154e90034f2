package org.wardcast.estimation;

import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;

/** An estimated quantity by age group and day. Arrays are {@code [group][day]}. */
interface Surface {
  double[][] best();

  double[][] draw(Rng rng);

  /** The estimate on a day, counted from 0. */
  Estimate at(int group, int day);
}
