package org.wardcast.fitting;

/** What is known of how complete the last days of the counts are. */
public enum Completeness {
  /** The reporting probabilities are given, or the counts are final. */
  STATED,
  /** They are estimated from earlier reports, from which a single week departs. */
  ESTIMATED,
  /** Nothing. */
  UNKNOWN
}
