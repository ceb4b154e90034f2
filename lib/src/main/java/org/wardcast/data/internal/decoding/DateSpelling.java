package org.wardcast.data.internal.decoding;

import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates as people and spreadsheets write them. */
public final class DateSpelling {
  private static final Pattern TIME = Pattern.compile("(T|,? +)\\d{1,2}:\\d\\d.*");

  /** What is left out: the start of a range, accents, and the joints of "1er" and "de marzo". */
  private static final Pattern FILLER =
      Pattern.compile("^.{8,}? (-|–|to|t/m|bis) (?=.{8})|\\p{M}| de(?= )|(?<=^1)er");

  private static final Pattern WEEKDAY =
      Pattern.compile(
          "^((mon|tue|wed|thu|fri|sat|sun)[a-z]*|[a-z]+dag|ma|di|wo|do|vr|za|zo)[.,]* +");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/. ]+(\\d{1,2}|[a-z]{3,10})[-/. ]+(\\d{1,2})");
  private static final Pattern COMPACT = Pattern.compile("((?:19|20|21)\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern YEAR_LAST =
      Pattern.compile(
          "(\\d{1,2}|[a-z]{3,10})(?:st|nd|rd|th)?[-/. ]+(\\d{1,2}|[a-z]{3,10})(?:st|nd|rd|th)?"
              + "[-/., ]+(\\d{4}|\\d\\d)");

  /** As SAS and Stata write it: 06jan2021. */
  private static final Pattern JOINED = Pattern.compile("(\\d\\d?)([a-z]{3})(\\d{4}|\\d\\d)");

  private static final Pattern SERIAL = Pattern.compile("([2-6]\\d{4})([.,]\\d+)?");

  private DateSpelling() {}

  /** The date without its time of day, so that a column has few different texts. */
  public static String withoutTime(String text) {
    if (text.length() > 15 && text.charAt(13) == ':' && text.charAt(4) == '-') {
      return text.substring(0, 10).strip();
    } else if (text.length() > 6 && text.charAt(5) == '.' && SERIAL.matcher(text).matches()) {
      return text.substring(0, 5);
    }
    return text.indexOf(':') < 0 ? text : TIME.matcher(text).replaceFirst("");
  }

  /** Whether a text is a date by its looks; Excel's day numbers are not. */
  public static boolean isDate(String text) {
    return !SERIAL.matcher(text).matches()
        && (parse(text, true, false) != null || parse(text, false, false) != null);
  }

  public static boolean dependsOnOrder(String text) {
    return !Objects.equals(parse(text, true, false), parse(text, false, false));
  }

  /** The date, or null if the text is none in this order of day and month. */
  public static @Nullable LocalDate parse(String written, boolean dayFirst, boolean from1904) {
    String plain =
        Normalizer.normalize(written, Normalizer.Form.NFKD); // also of unbreakable spaces
    String bare = FILLER.matcher(withoutTime(plain).toLowerCase(Locale.ROOT)).replaceAll("");
    String text = WEEKDAY.matcher(bare).replaceFirst("");
    Matcher m = YEAR_FIRST.matcher(text);
    try {
      if (m.matches() || m.usePattern(COMPACT).matches()) {
        return date(m.group(1), m.group(2), m.group(3));
      } else if (m.usePattern(YEAR_LAST).matches() || m.usePattern(JOINED).matches()) {
        boolean named = text.charAt(0) > '9';
        int day = !named && (dayFirst || m.group(2).charAt(0) > '9') ? 1 : 2;
        return date(m.group(3), m.group(3 - day), m.group(day));
      } else if (m.usePattern(SERIAL).matches()) {
        return (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30))
            .plusDays(Integer.parseInt(m.group(1)));
      }
      return null;
    } catch (DateTimeException | NumberFormatException e) {
      return null;
    }
  }

  private static LocalDate date(String year, String month, String day) {
    int y = Integer.parseInt(year);
    int m = month.charAt(0) > '9' ? 0 : Integer.parseInt(month);
    for (int i = 1; i <= 12 && m == 0; i++) {
      m = Vocabulary.words("month" + i).stream().anyMatch(name -> name.startsWith(month)) ? i : 0;
    }
    return LocalDate.of(
        year.length() > 2 ? y : y + (y < 69 ? 2000 : 1900), m, Integer.parseInt(day));
  }
}
