package org.wardcast.data.internal.decoding;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.internal.Account;

/** The times of day in a column of dates. They are dropped, in the user's time zone if given. */
public final class Clock {
  private static final Pattern STAMP =
      Pattern.compile(
          "([-/.\\d]{8,10})[T ](\\d\\d:\\d\\d)[:.\\d]* ?(Z|UTC|GMT|[-+]\\d\\d:?(\\d\\d)?)?");

  private final @Nullable ZoneId zone;
  private final Account account;
  private final Set<String> times = new TreeSet<>();

  public Clock(Account account) {
    this.account = account;
    zone = account.option("zone").map(ZoneId::of).orElse(null);
  }

  public String date(String written) {
    // Map servers write the milliseconds since 1970.
    boolean millis = written.length() == 13 && written.matches("1\\d+");
    String cell = millis ? Instant.ofEpochMilli(Long.parseLong(written)).toString() : written;
    Matcher m =
        cell.length() > 15 && (zone != null || times.size() < 3) ? STAMP.matcher(cell) : null;
    if (m == null || !m.matches()) {
      return DateSpelling.withoutTime(cell);
    }
    String offset =
        m.group(3) == null ? "" : m.group(3).replaceFirst("UTC|GMT|^[-+]00:?(00)?$", "Z");
    if (zone == null) {
      times.add(m.group(2) + offset);
      return m.group(1);
    }
    LocalDate date =
        DateSpelling.parse(m.group(1), !account.is("date_order", "month-first"), false);
    if (!account.has("date_order") && DateSpelling.dependsOnOrder(m.group(1))) {
      throw InputException.of(
          "To move %s to a time zone, say day-first or month-first: %s",
          cell, account.how("date_order", "day-first"));
    }
    try {
      var time =
          OffsetTime.of(
              LocalTime.parse(m.group(2)), ZoneOffset.of(offset.isEmpty() ? "Z" : offset));
      return date == null
          ? m.group(1)
          : time.atDate(date).atZoneSameInstant(zone).toLocalDate().toString();
    } catch (DateTimeException e) {
      return cell + "?"; // no date, and refused as such
    }
  }

  /** Says if the times are midnights east of Greenwich, whose date in UTC is the day before. */
  public void check(String heading) {
    var late =
        times.stream().filter(time -> time.matches("(1\\d|2[0-3]):[03]0Z|2[23]:00")).findFirst();
    if (late.isEmpty() || times.size() > 2) {
      return;
    }
    int ahead = 86_400 - LocalTime.parse(late.get().replace("Z", "")).toSecondOfDay();
    String text =
        Text.format(
            "The times in %s (%s) look like local midnights written in UTC, which puts counts a day early. Give the time zone, such as Europe/Berlin, or UTC to keep the dates as they are: %s",
            Text.brief(heading),
            String.join(" and ", times),
            account.how("zone", ZoneOffset.ofTotalSeconds(ahead).getId()));
    if (times.contains("00:00Z")) {
      throw new InputException(text); // with summer time, some dates would come twice
    }
    account.warn(Topic.FILE, text);
  }
}
