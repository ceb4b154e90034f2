package org.wardcast.transmission;

import java.time.LocalDate;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Rng;

/** A factor on transmission that changes from day to day, as for the season or new variants. */
@FunctionalInterface
public interface Multiplier {
  /** The best estimate on each day, both dates included. */
  DailySeries between(LocalDate first, LocalDate last);

  /** One draw from its uncertainty; by default it has none. */
  default DailySeries draw(LocalDate first, LocalDate last, Rng rng) {
    return between(first, last);
  }
}
