package org.wardcast.core.internal;

/** The stretch of time that one count covers. */
public enum Period {
  DAY(1, "day"),
  WEEK(7, "week");

  private final int days;
  private final String word;

  Period(int days, String word) {
    this.days = days;
    this.word = word;
  }

  /** The period of 1 or 7 days. */
  public static Period ofDays(int days) {
    return days == 1 ? DAY : WEEK;
  }

  /** Its length in days. */
  public int days() {
    return days;
  }

  /** The whole periods in so many days. */
  public int within(int span) {
    return span / days;
  }

  /** "day" or "week". */
  public String word() {
    return word;
  }

  /** So many periods in words, such as "one day" or "3 weeks". */
  public String span(long periods) {
    return periods == 1 ? "one " + word : periods + " " + word + "s";
  }
}
