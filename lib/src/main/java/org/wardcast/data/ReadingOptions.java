package org.wardcast.data;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Field;
import org.wardcast.data.internal.decoding.Limits;

/**
 * What a file cannot say for itself. Each setting is a key and a value, the same in a notebook, an
 * analysis file and on the command line.
 *
 * <ul>
 *   <li>{@code date_column}, {@code count_column}, or any other column of the layout followed by
 *       {@code _column}: its heading in the file
 *   <li>{@code series}, {@code region}, {@code age_group}, {@code sex}, {@code year}, {@code
 *       sheet}: the part to read
 *   <li>{@code from}: the first date to keep; {@code as_of}: the analysis date
 *   <li>{@code date_order}: day-first or month-first; {@code zone}: a time zone; {@code weeks}: iso
 *       or mmwr for numbered weeks, starting or ending for dated ones
 *   <li>{@code decimal}: point or comma; {@code encoding}; {@code unit} (of a population): persons
 *       or thousands
 *   <li>{@code counts}: new, cumulative, rolling-sum, rolling-mean, or rows (each row is one case,
 *       or as many as {@code count_column} says); {@code population}: a number or a file, which
 *       turns rates into counts
 *   <li>{@code gaps}: unknown, zero or interpolate; {@code corrections}: subtract (from the days
 *       before); {@code hidden}: middle; {@code bad_rows}: skip
 *   <li>{@code unreliable}, {@code real}, {@code holidays}: dates or ranges between commas, as in
 *       2021-01-01,2021-01-06..2021-01-08
 * </ul>
 */
public record ReadingOptions(Map<String, String> settings) {

  private static final Map<String, List<String>> CHOICES =
      Map.ofEntries(
          Map.entry("date_order", List.of("day-first", "month-first")),
          Map.entry("decimal", List.of("point", "comma")),
          Map.entry("counts", List.of("new", "cumulative", "rows", "rolling-sum", "rolling-mean")),
          Map.entry("gaps", List.of("unknown", "zero", "interpolate")),
          Map.entry("unit", List.of("persons", "thousands")),
          Map.entry("weeks", List.of("iso", "mmwr", "starting", "ending")),
          Map.entry("corrections", List.of("subtract")),
          Map.entry("hidden", List.of("middle")),
          Map.entry("bad_rows", List.of("skip")));
  private static final List<String> SCOPE =
      List.of("as_of", "from", "region", "year", "age_group", "sex", "series");
  private static final List<String> MARKS = List.of("unreliable", "real", "holidays");
  private static final List<String> FILE = List.of("encoding", "sheet", "population", "zone");
  private static final List<String> COLUMNS =
      List.of("date", "count", "report_date", "age_group", "region");

  /** Nothing settled. */
  public static final ReadingOptions NONE = new ReadingOptions(Map.of());

  /** Refuses an unknown key or value, and lists the valid ones. */
  public ReadingOptions {
    var checked = new TreeMap<String, String>();
    settings.forEach((key, value) -> checked.put(Field.tidy(key), check(Field.tidy(key), value)));
    settings = Collections.unmodifiableMap(checked);
  }

  /** From settings written as {@code "gaps=zero"}. */
  public static ReadingOptions of(String... settings) {
    ReadingOptions options = NONE;
    for (String setting : settings) {
      int sign = setting.indexOf('=');
      if (sign < 0) {
        throw InputException.of(
            "\"%s\" is not a reading option. Write key=value, as in gaps=zero.", setting);
      }
      options = options.with(setting.substring(0, sign), setting.substring(sign + 1));
    }
    return options;
  }

  /** The same options with one more setting. */
  public ReadingOptions with(String key, String value) {
    var more = new TreeMap<>(settings);
    more.put(Field.tidy(key), value);
    return new ReadingOptions(more);
  }

  private static String check(String key, String given) {
    String value = given.strip();
    var keys = new TreeSet<>(CHOICES.keySet());
    Stream.of(SCOPE, FILE, MARKS).forEach(keys::addAll);
    COLUMNS.forEach(column -> keys.add(column + "_column"));
    if (!keys.contains(key) && !key.endsWith("_column")) {
      throw InputException.unknown("reading option", key, keys);
    }
    List<String> choices = CHOICES.get(key);
    if (choices != null) {
      value = Field.tidy(value).replace('_', '-');
      if (!choices.contains(value)) {
        throw InputException.unknown("choice for " + key + " called", given, choices);
      }
    } else if (key.equals("as_of") || key.equals("from")) {
      Limits.checkYear(Dates.parse(value));
    } else if (MARKS.contains(key)) {
      Account.dates(value);
    } else if (value.isEmpty() || (key.equals("year") && !value.matches("\\d{4}"))) {
      throw InputException.of("The reading option %s cannot be \"%s\".", key, value);
    } else if (key.equals("zone")
        && !ZoneId.getAvailableZoneIds().contains(value)
        && !value.matches("[-+](0\\d|1[0-4]):[0-5]\\d")) {
      throw InputException.unknown(
          "time zone",
          value,
          List.of("UTC", "Europe/Amsterdam", "Asia/Tokyo", "+05:30", "and the like"));
    } else if (key.equals("encoding")) {
      try {
        Charset.forName(value);
      } catch (IllegalArgumentException e) {
        throw InputException.unknown(
            "encoding", value, List.of("UTF-8", "UTF-16LE", "windows-1252", "windows-1250"));
      }
    }
    return value;
  }
}
