package org.wardcast.core;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * Numbers and dates as text, the same in every locale.
 *
 * @hidden
 */
public final class Text {
  /** What starts a note that a report repeats among its warnings. */
  public static final String ATTENTION = "Needs attention: ";

  private static final DateTimeFormatter LONG_DATE =
      DateTimeFormatter.ofPattern("d MMMM uuuu", Locale.ENGLISH);

  private Text() {}

  /** {@link String#format} without the machine's locale. */
  @SuppressWarnings("AnnotateFormatMethod") // would put Error Prone's annotations in the API
  public static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  /** A number for reading: whole from 1,000 on, else at most four significant digits. */
  public static String number(double x) {
    return number(x, 4);
  }

  /** A number for reading, with at most so many significant digits after the whole part. */
  public static String number(double x, int digits) {
    if (!Double.isFinite(x)) {
      return Double.isNaN(x) ? "" : x > 0 ? "infinite" : "-infinite";
    }
    if (Math.abs(x) >= Math.pow(10, digits - 1) || x == Math.rint(x)) {
      return format("%,d", Math.round(x));
    }
    var rounded = new java.math.BigDecimal(x).round(new java.math.MathContext(digits));
    return Math.abs(x) < 1e-5 ? format("%.1e", x) : rounded.stripTrailingZeros().toPlainString();
  }

  /** A share between 0 and 1 as a whole percentage. */
  public static String percent(double share) {
    return Math.round(100 * share) + "%";
  }

  /** A probability as a whole percentage that never claims certainty. */
  public static String chance(double p) {
    return p < 0.01 ? "below 1%" : p > 0.99 ? "above 99%" : percent(p);
  }

  /** A date in words: 6 January 2021. */
  public static String date(LocalDate date) {
    return LONG_DATE.format(date);
  }

  /** A column's heading in words: "ICU admissions" for icu_admissions. */
  public static String label(String heading) {
    return heading.replace('_', ' ').replace("icu", "ICU");
  }

  /** The first eight of many things, for a message. */
  public static String few(Collection<?> items) {
    return few(items, 8);
  }

  /** The first few of many things, for a message. */
  public static String few(Collection<?> items, int most) {
    String first = items.stream().limit(most).map(Text::brief).collect(Collectors.joining(", "));
    return items.size() > most ? format("%s and %,d more", first, items.size() - most) : first;
  }

  /** A value from a file, cut short and without characters that a terminal would act on. */
  public static String brief(Object value) {
    String text = value.toString();
    return (text.length() > 60 ? text.substring(0, 60) + "…" : text).replaceAll("\\p{Cc}", "?");
  }
}
