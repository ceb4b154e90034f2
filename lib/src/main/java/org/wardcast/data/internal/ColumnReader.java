package org.wardcast.data.internal;

import java.text.Normalizer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeBand;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Cells;
import org.wardcast.data.internal.decoding.Clock;
import org.wardcast.data.internal.decoding.DateSpelling;
import org.wardcast.data.internal.decoding.Limits;
import org.wardcast.data.internal.decoding.Numbers;
import org.wardcast.data.internal.decoding.Vocabulary;

/**
 * Turns the texts of one column into values. What only the whole column can tell (day or month
 * first, the meaning of 1.234) is settled at the end.
 */
public final class ColumnReader {
  private static final Set<String> MISSING = Set.copyOf(Vocabulary.words("missing"));
  private static final Set<String> NAMES =
      Set.of("region", "sex", "variant", "vaccine", "setting", "regime");
  private static final Pattern TWICE_DECODED = Pattern.compile("Ã[\\u00a1-\\u00bf]");

  private static final Pattern DATE_FOR_BAND = Pattern.compile("(?i)\\d+-[a-z]{3}|[a-z]{3}-\\d+");

  private final Frame frame;
  private final String heading;
  final Field field;
  private final Account account;
  final int position;

  /** The different texts of a column that holds no numbers, each kept once. */
  private final Map<String, String> texts = new HashMap<>();

  private final List<TableRow> hidden = new ArrayList<>();
  private final Clock clock;
  private final Map<TableRow, String> undecided = new LinkedHashMap<>();

  /** The decimal mark that a number of this column has shown beyond doubt, or 0. */
  char mark;

  /** The largest number so far that has no mark at all. */
  private double largestBare = -1;

  ColumnReader(Frame frame, Field field, String heading, int position, Account account) {
    this.frame = frame;
    this.heading = heading;
    frame.addColumn(field, heading);
    this.field = field;
    this.position = position;
    this.account = account;
    clock = new Clock(account);
    mark = account.option("decimal").map(word -> word.equals("comma") ? ',' : '.').orElse('\0');
  }

  public static boolean missing(String text) {
    return text.isEmpty() || (text.length() < 5 && MISSING.contains(text));
  }

  String text(Cells.Line line) {
    String cell = line.get(position);
    return field.type() == Field.Type.DATE ? clock.date(cell) : cell;
  }

  void read(Cells.Line line, TableRow row) {
    String text = text(line);
    if (texts.size() > 2_000_000) {
      throw Limits.past(2_000_000, "different texts in a column");
    } else if (!field.numeric()) {
      row.set(field.name(), texts.computeIfAbsent(text, first -> first)); // until it is settled
    } else if (missing(text)) {
      requireMayBeEmpty(text);
    } else if (account.is("hidden", "middle") && Numbers.isHidden(text)) {
      double middle = Numbers.middle(text);
      row.set(field.name(), field.type() == Field.Type.COUNT ? Math.floor(middle) : middle);
      hidden.add(row);
    } else if (Numbers.ambiguous(text) && !(line.typed() && text.contains("."))) {
      undecided.put(row, text);
    } else {
      char used = line.typed() && !text.contains(",") ? '.' : mark;
      if (text.indexOf('.') < 0 && text.indexOf(',') < 0) {
        largestBare = Math.max(largestBare, Numbers.parse(text, '.'));
        used = '.';
      } else if (used == 0) {
        mark = Double.isNaN(Numbers.parse(text, '.')) ? ',' : '.';
        used = mark;
      }
      set(row, text, used);
    }
  }

  private void set(TableRow row, String text, char decimal) {
    // "65%" is a share of 0.65, except in a column that is in per cent already.
    boolean perCent = text.endsWith("%") && field.name().matches(".*_(percent|points)");
    double value =
        Numbers.parse(perCent ? text.substring(0, text.length() - 1).strip() : text, decimal);
    if (Double.isNaN(value) && Numbers.isNumber(text)) {
      throw fault(text, "Other numbers have the decimal mark \"" + decimal + "\"; use one.");
    } else if (Double.isNaN(value) && Numbers.isHidden(text)) {
      throw fault(
          text,
          "The publisher has hidden this small count. To take the middle of its range: "
              + account.how("hidden", "middle"));
    } else if (!Double.isFinite(value)) {
      throw fault(text, "That is not a number. Write it in digits only.");
    } else if (value < field.min() || value > field.max()) {
      String range =
          "It must lie from " + Cells.text(field.min()) + " to " + Cells.text(field.max());
      boolean open = field.max() >= 1e15 && value < field.min();
      throw fault(
          text, open ? "It must be " + Text.number(field.min()) + " or more." : range + ".");
    } else if (field.type() == Field.Type.COUNT && value != Math.rint(value)) {
      throw fault(text, "It must be a whole number.");
    }
    row.set(field.name(), value);
  }

  /** Settles numbers such as 1.234, given the decimal mark of the other columns (or 0). */
  void settleNumbers(char elsewhere, char separator, BadRows bad) {
    // Counts with three decimals are unlikely if the others are whole and in the hundreds.
    boolean thousands =
        (field.additive() && largestBare >= 100)
            || (field.type() == Field.Type.COUNT
                && undecided.values().stream().anyMatch(text -> !text.endsWith("000")));
    for (var cell : undecided.entrySet()) {
      String text = cell.getValue();
      char sign = text.charAt(text.length() - 4);
      char decimal = mark;
      if (decimal == 0 && field.max() <= 1000) {
        decimal = sign;
      } else if (decimal == 0 && thousands) {
        decimal = sign == '.' ? ',' : '.';
      } else if (decimal == 0) {
        decimal = elsewhere == 0 && separator == ',' ? '.' : elsewhere;
      }
      if (decimal == 0) {
        String doubt =
            "The mark may stand for decimals or for thousands. Say what the decimal mark is, point or comma: ";
        throw located(cell.getKey(), text, doubt + account.how("decimal", "point"));
      } else if (decimal != sign) {
        account.note("In %s, \"%s\" separates thousands.", heading, sign);
      }
      try {
        set(cell.getKey(), text, decimal);
      } catch (InputException e) {
        bad.add(cell.getKey(), e);
      }
    }
    if (!hidden.isEmpty()) {
      account.assume(
          Topic.COUNTS,
          "%,d hidden counts in %s (%s) are taken as the middle of their range.",
          hidden.size(),
          heading,
          Account.lines(hidden));
    }
    if (mark == ',') {
      account.note("Numbers have a decimal comma.");
    }
  }

  /** How many different dates can be read in this order of day and month. */
  long readable(boolean dayFirst) {
    var dates = field.type() == Field.Type.DATE ? texts.keySet() : Set.<String>of();
    return dates.stream().filter(text -> DateSpelling.parse(text, dayFirst, false) != null).count();
  }

  /** How the dates of a file are written; {@code shown} unless the order is a mere guess. */
  record Calendar(boolean dayFirst, boolean shown, boolean from1904) {}

  private LocalDate date(String text, Calendar calendar) {
    LocalDate date = DateSpelling.parse(text, calendar.dayFirst, calendar.from1904);
    if (date == null && DateSpelling.isDate(text)) {
      throw fault(text, "Day and month are in another order than expected. Use one order.");
    } else if (date == null) {
      throw fault(text, "That is not a date. Write year-month-day, as in 2021-01-06.");
    } else if (DateSpelling.dependsOnOrder(text)) {
      account.note("Dates were read with the %s first.", calendar.dayFirst ? "day" : "month");
    }
    return date;
  }

  /** Replaces the texts by their values. */
  void settleTexts(Calendar calendar, BadRows bad) {
    String name = field.name();
    clock.check(heading);
    var values = new HashMap<String, Optional<Object>>();
    for (TableRow row : field.numeric() ? List.<TableRow>of() : frame.rows()) {
      String text = row.text(name);
      if (!calendar.shown
          && field.type() == Field.Type.DATE
          && !values.containsKey(text)
          && DateSpelling.dependsOnOrder(text)) {
        String doubt =
            "No date in the file shows whether the day or the month comes first. Say day-first or month-first: ";
        throw located(row, text, doubt + account.how("date_order", "day-first"));
      }
      try {
        var value =
            values.computeIfAbsent(text, first -> Optional.ofNullable(value(text, calendar)));
        row.set(name, value.orElse(null));
      } catch (InputException e) {
        bad.add(row, e);
      }
    }
    if (NAMES.contains(name) || name.startsWith(Labels.MARK)) {
      unifyCase(name);
    }
  }

  /** Names that differ in letter case only get their most frequent spelling. */
  private void unifyCase(String column) {
    var spellings = new ArrayList<>(frame.where(row -> row.has(column)).groups(column));
    spellings.sort(Comparator.comparingInt(rows -> -rows.size()));
    var usual = new TreeMap<String, String>(String.CASE_INSENSITIVE_ORDER);
    for (List<TableRow> rows : spellings) {
      String name = rows.get(0).text(column);
      String spelling = usual.computeIfAbsent(name, first -> first);
      if (!spelling.equals(name)) {
        rows.forEach(row -> row.set(column, spelling));
        account.note("\"%s\" was read as \"%s\".", Text.brief(name), Text.brief(spelling));
      }
    }
  }

  private @Nullable Object value(String text, Calendar calendar) {
    String lower = text.toLowerCase(Locale.ROOT).replace(' ', '_');
    if (TWICE_DECODED.matcher(text).find()) {
      account.warn(Topic.FILE, "Accents in %s look garbled. Save the file as CSV UTF-8.", heading);
    }
    if (field.type() == Field.Type.TEXT
        && !text.isEmpty()
        && !(field.mayBeEmpty() && text.equals("NA") && !hasLetterCodes())) {
      return Normalizer.normalize(Cells.unguard(text).replace('\u00a0', ' '), Normalizer.Form.NFC);
    } else if (missing(text)
        || (field.type() != Field.Type.TEXT && Vocabulary.words("unknown").contains(lower))) {
      requireMayBeEmpty(text);
      return null;
    } else if (field.type() == Field.Type.YES_NO) {
      boolean yes = Vocabulary.words("yes").contains(lower);
      if (!yes && !Vocabulary.words("no").contains(lower)) {
        throw fault(text, "Write yes or no.");
      }
      return yes;
    } else if (field.type() == Field.Type.AGE_BAND
        && (DATE_FOR_BAND.matcher(text).matches() || DateSpelling.isDate(text))) {
      throw fault(text, "A spreadsheet has turned an age band into a date. Write it as [10,20).");
    }
    if (field.type() == Field.Type.AGE_BAND) {
      return Totals.isAll(text)
          ? AgeBand.ALL
          : AgeBand.parse(Text.brief(text).replaceAll("\\bA(?=\\d\\d)", ""));
    }
    return Limits.checkYear(date(text, calendar));
  }

  /** Among codes such as NL and BE, NA is Namibia or Navarre. */
  private boolean hasLetterCodes() {
    return texts.keySet().stream().filter(text -> text.matches("[A-Z]{2}")).count() > 1;
  }

  private void requireMayBeEmpty(String text) {
    if (!field.mayBeEmpty()) {
      throw fault(text, "Fill in a value, or remove the row.");
    }
  }

  private InputException fault(String text, String whatToDo) {
    return Account.cellFault(heading, text, whatToDo);
  }

  private InputException located(TableRow row, String text, String whatToDo) {
    return fault(text, whatToDo).in(row.file(), "line " + row.line());
  }
}
