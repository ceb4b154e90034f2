package org.wardcast.projection;

import java.util.Locale;

/** How transmissibility changes over time. */
public enum Method {
  /** In steps on some of the transition dates, frozen after the last: RIVM's published method. */
  CHANGEPOINTS,
  /** As a random walk, which goes on into the future. */
  DRIFT;

  /**
   * The name in files and on the command line.
   *
   * @hidden
   */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
