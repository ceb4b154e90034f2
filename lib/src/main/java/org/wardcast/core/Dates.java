package org.wardcast.core;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;

/**
 * Calendar arithmetic in whole days.
 *
 * @hidden
 */
public final class Dates {
  private Dates() {}

  /** Reads a date written as 2021-01-06. */
  public static LocalDate parse(String text) {
    try {
      return LocalDate.parse(text.strip());
    } catch (DateTimeParseException e) {
      throw InputException.of(
          "\"%s\" is not a date. Write year-month-day, as in 2021-01-06.", text);
    }
  }

  /** Days from one date to another; negative if the second is earlier. */
  public static int between(LocalDate from, LocalDate to) {
    return Math.toIntExact(to.toEpochDay() - from.toEpochDay());
  }

  /** The earlier of two dates. */
  public static LocalDate min(LocalDate a, LocalDate b) {
    return a.isBefore(b) ? a : b;
  }

  /** The later of two dates. */
  public static LocalDate max(LocalDate a, LocalDate b) {
    return a.isAfter(b) ? a : b;
  }
}
