package org.wardcast.data.internal.decoding;

import java.util.regex.Pattern;
import org.wardcast.core.Text;

/** Numbers as people write them: 1234.5, 1,234.5, 1.234,5, 1 234,5 or 12%. */
public final class Numbers {
  private static final Pattern POINT = spelling("\\.", ",");
  private static final Pattern COMMA = spelling(",", ".");
  private static final Pattern HIDDEN = Pattern.compile("(<=?|≤|1-) ?\\d\\d?");

  private Numbers() {}

  private static Pattern spelling(String decimal, String thousands) {
    return Pattern.compile(
        Text.format(
            "[-+−]?(?=%1$s?\\d)(\\d*|[1-9]\\d{0,2}([%2$s'’\\p{Zs}]\\d{3}){1,5})(%1$s\\d*)?"
                + "([eE][-+]?\\d{1,3})?\\p{Zs}?%%?",
            decimal, thousands));
  }

  /** Whether a text such as 1.234 or 1,234 can be read in two ways. */
  public static boolean ambiguous(String text) {
    int mark = text.length() - 4;
    return mark > 0
        && mark < 5
        && (text.charAt(mark) == '.' || text.charAt(mark) == ',')
        && !Double.isNaN(parse(text, '.') + parse(text, ','));
  }

  public static boolean isNumber(String text) {
    return !Double.isNaN(parse(text, '.')) || !Double.isNaN(parse(text, ','));
  }

  /** Whether a text is a small count that the publisher has hidden, as in {@code <5} or 1-4. */
  public static boolean isHidden(String text) {
    return HIDDEN.matcher(text).matches();
  }

  /** The middle of a hidden count's range, which starts at 1 as a zero is not hidden. */
  public static double middle(String hidden) {
    int limit = Integer.parseInt(hidden.replaceFirst("^1-", "").replaceAll("\\D", ""));
    return (1 + (hidden.matches("<[^=]*") ? limit - 1 : limit)) / 2.0;
  }

  /** The value with this decimal mark, or NaN if it is no number that way. */
  public static double parse(String text, char mark) {
    if (isBare(text, mark)) {
      return Double.parseDouble(text.replace(mark, '.'));
    } else if (!(mark == '.' ? POINT : COMMA).matcher(text).matches()) {
      return Double.NaN;
    }
    var plain = new StringBuilder();
    for (char c : text.replace('−', '-').toCharArray()) {
      if (c == mark || Character.isLetterOrDigit(c) || c == '-') {
        plain.append(c == mark ? '.' : c);
      }
    }
    return Double.parseDouble(plain.toString()) / (text.endsWith("%") ? 100 : 1);
  }

  /** Whether a text is digits with at most one mark after the first, as nearly all numbers are. */
  private static boolean isBare(String text, char mark) {
    int markAt = text.indexOf(mark, 1);
    for (int at = 0; at < text.length(); at++) {
      if (at != markAt && (text.charAt(at) < '0' || text.charAt(at) > '9')) {
        return false;
      }
    }
    return !text.isEmpty();
  }
}
