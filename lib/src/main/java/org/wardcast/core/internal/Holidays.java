package org.wardcast.core.internal;

import java.time.LocalDate;
import java.time.Month;
import org.wardcast.core.Dates;
import org.wardcast.core.Observations;

/** The public holidays that most countries share. */
public final class Holidays {
  private Holidays() {}

  /**
   * Whether a date is marked as a holiday, or is 24 to 26 December, New Year's Eve or Day, or Good
   * Friday to Easter Monday.
   */
  public static boolean includes(LocalDate date, Observations marked) {
    int day = date.getDayOfMonth();
    int sinceEaster = Dates.between(easter(date.getYear()), date);
    return marked.marks().get(date) == Observations.Mark.HOLIDAY
        || (date.getMonth() == Month.DECEMBER && ((day >= 24 && day <= 26) || day == 31))
        || date.getDayOfYear() == 1
        || (sinceEaster >= -2 && sinceEaster <= 1);
  }

  /** Western Easter: the first Sunday after the calendar's full moon of spring (Gauss's rule). */
  static LocalDate easter(int year) {
    int century = year / 100;
    int cycle = year % 19;
    int moon = (19 * cycle + 15 + century - century / 4 - (8 * century + 13) / 25) % 30;
    int shortened = moon == 29 || (moon == 28 && cycle > 10) ? 1 : 0;
    LocalDate fullMoon = LocalDate.of(year, 3, 21).plusDays(moon - shortened);
    return fullMoon.plusDays(7 - fullMoon.getDayOfWeek().getValue() % 7);
  }
}
