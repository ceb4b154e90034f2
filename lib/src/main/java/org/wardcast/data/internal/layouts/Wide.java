package org.wardcast.data.internal.layouts;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.wardcast.core.AgeBand;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Field;
import org.wardcast.data.internal.Header;
import org.wardcast.data.internal.NumberedWeeks;
import org.wardcast.data.internal.Totals;
import org.wardcast.data.internal.decoding.Cells;
import org.wardcast.data.internal.decoding.DateSpelling;
import org.wardcast.data.internal.decoding.Numbers;
import org.wardcast.data.internal.decoding.Vocabulary;

/**
 * A table with a column for each date, delay or age group, turned into a row for each.
 *
 * @param kept the columns that are repeated in each new row
 * @param labels for each other column, the cells that its heading stands for
 */
public record Wide(Header header, List<Integer> kept, Map<Integer, List<String>> labels) {
  private static final Pattern DELAY =
      Pattern.compile("(?i)(\\D*?)[_ .]?(>?)(\\d{1,3})[_ ]?(w|d)?[a-z]{0,5}\\+?");
  private static final Pattern AGES = Pattern.compile("(\\D*?)[_ .]?([<>≥\\[]*\\d.*)");

  /** Whether most headings are dates or weeks, with numbers below them. */
  public static boolean hasDates(Header header, Cells.Line below) {
    var dates = dates(header).keySet();
    return dates.size() > Math.max(2, header.cells().size() / 3)
        && dates.stream()
            .map(below::get)
            .allMatch(
                cell ->
                    cell.length() < 5 || (Numbers.isNumber(cell) && !DateSpelling.isDate(cell)));
  }

  public static Optional<Wide> of(Header header, List<Cells.Line> sample, Account account) {
    var named =
        account.namedColumns().stream().map(name -> header.indexOf(account.heading(name))).toList();
    if (sample.isEmpty()) {
      return Optional.empty();
    }
    Optional<Wide> wide =
        hasDates(header, sample.get(0))
            ? of(header, dates(header), "date")
            : of(header, delays(header), "delay", "delay_unit")
                .or(
                    () ->
                        of(header, ages(header, sample.get(0), account), "age_group", "indicator"));
    return wide.filter(table -> named.stream().noneMatch(table.labels::containsKey));
  }

  private static Optional<Wide> of(
      Header header, Map<Integer, List<String>> labels, String... added) {
    var kept =
        IntStream.range(0, header.cells().size())
            .filter(at -> !labels.containsKey(at))
            .boxed()
            .toList();
    var headings = new ArrayList<>(kept.stream().map(header.cells()::get).toList());
    headings.addAll(List.of(added));
    headings.add("value");
    return labels.isEmpty()
        ? Optional.empty()
        : Optional.of(new Wide(Header.of(headings), kept, labels));
  }

  private static Map<Integer, List<String>> dates(Header header) {
    var dates = new TreeMap<Integer, List<String>>();
    for (int at = 0; at < header.cells().size(); at++) {
      String cell = header.cells().get(at);
      // A workbook gives a date as its number of days since 1900.
      if (DateSpelling.isDate(cell)
          || NumberedWeeks.isWeek(cell, false)
          || cell.matches("[34]\\d{4}")) {
        dates.put(at, List.of(cell));
      }
    }
    return dates;
  }

  /** Headings such as value_0w, value_1w, ..., value_>10w, which count on from 0. */
  private static Map<Integer, List<String>> delays(Header header) {
    var delays = new TreeMap<Integer, List<String>>();
    for (int at = 0; at < header.cells().size(); at++) {
      Matcher m = DELAY.matcher(header.cells().get(at));
      if (m.matches()
          && (m.group(4) != null || m.group(1).isEmpty() || Headings.says(m.group(1), "delay"))) {
        int delay = Integer.parseInt(m.group(3)) + m.group(2).length();
        delays.put(at, List.of(String.valueOf(delay), Objects.toString(m.group(4), "")));
      }
    }
    var found =
        delays.values().stream().map(label -> Integer.valueOf(label.get(0))).sorted().toList();
    return found.size() > 2 && found.equals(IntStream.range(0, found.size()).boxed().toList())
        ? delays
        : Map.of();
  }

  /** Headings that end in a band, and start with what is counted or with a word for age. */
  private static Map<Integer, List<String>> ages(Header header, Cells.Line first, Account account) {
    var ages = new TreeMap<Integer, List<String>>();
    var starts = new HashMap<String, String>();
    for (int at = 0; at < header.cells().size(); at++) {
      Matcher m = AGES.matcher(header.cells().get(at));
      var band =
          m.matches()
              ? AgeBand.find(m.group(2).replaceAll("(?<=\\d)_(?=\\d)", "-").replace('_', ' '))
              : Optional.<AgeBand>empty();
      if (band.isPresent() && band.get().toExclusive() > band.get().from() + 1) {
        String what = Headings.withoutAge(m.group(1));
        starts.put(Field.key(m.group(1)), what);
        ages.put(at, List.of(band.get().toString(), what));
      }
    }
    boolean several = ages.size() > starts.size() && (starts.size() == 1 || account.has("series"));
    for (int at = 0; at < header.cells().size() && several; at++) {
      String key = header.keys().get(at);
      for (var start : starts.entrySet()) {
        String rest = key.startsWith(start.getKey()) ? key.substring(start.getKey().length()) : key;
        if (Totals.isAll(rest) || Vocabulary.words("unknown").contains(rest)) {
          ages.putIfAbsent(at, List.of(Totals.isAll(rest) ? "all" : "", start.getValue()));
        }
      }
      // Beside other numbers, the ages stay columns of their own.
      String heading = header.cells().get(at);
      several =
          ages.containsKey(at)
              || !Numbers.isNumber(first.get(at))
              || Headings.isLabel(heading)
              || Headings.says(heading, "place", "date", "week", "year");
    }
    return several ? ages : Map.of();
  }

  /** The tidy names of the columns that are age groups of one series, each with its band. */
  public Map<String, String> ageColumns(Header original) {
    var bands = new LinkedHashMap<String, String>();
    if (header.cells().get(kept.size()).equals("age_group")
        && labels.values().stream().map(label -> label.get(1)).distinct().count() == 1) {
      labels.forEach((at, label) -> bands.put(Field.tidy(original.cells().get(at)), label.get(0)));
    }
    return bands;
  }

  /** The rows that one row becomes. */
  public List<Cells.Line> unfold(Cells.Line line) {
    var lines = new ArrayList<Cells.Line>();
    labels.forEach(
        (at, label) -> {
          var cells = new ArrayList<>(kept.stream().map(line::get).toList());
          cells.addAll(label);
          cells.add(line.get(at));
          lines.add(new Cells.Line(line.number(), cells, line.typed()));
        });
    return lines;
  }
}
