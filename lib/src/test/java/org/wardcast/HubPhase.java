package org.wardcast;

import java.util.function.IntToDoubleFunction;

/** The phase of a wave under which a hub's forecast is reported. */
public final class HubPhase {
  private HubPhase() {}

  /** By the final counts two weeks either side of the last one known, if that has 30 or more. */
  public static String of(IntToDoubleFunction count) {
    double before = count.applyAsDouble(-2);
    double now = count.applyAsDouble(0);
    double after = count.applyAsDouble(2);
    if (now >= 30 && now > 1.2 * before && after > 1.2 * now) {
      return "rising";
    } else if (now >= 30 && now > before && now > after) {
      return "near a peak";
    }
    return now >= 30 && now < before && after < now / 1.2 ? "falling" : "other";
  }
}
