package org.wardcast.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.wardcast.core.InputException;

/** Anyone's own table of dates and counts: its layout is made from its headings and first rows. */
final class OwnTable {
  static final List<String> KEY =
      List.of("date", "report_date", "region", "municipality", "age_group", "sex");

  private static final Field DATE =
      Field.date("date")
          .or("reference_date", "datum", "referentiedatum", "date_of_statistics", "event_date")
          .or("admission_date", "date_of_admission", "opnamedatum", "datum_opname")
          .or("onset_date", "date_of_onset", "date_onset", "eerste_ziektedag");
  private static final Field REPORT_DATE =
      Field.date("report_date")
          .or(
              "date_of_report",
              "date_report",
              "reporting_date",
              "date_reported",
              "notification_date")
          .or(
              "as_of",
              "vintage",
              "meldingsdatum",
              "melddatum",
              "rapportagedatum",
              "publicatiedatum");

  private OwnTable() {}

  /** Whether a row is the headings of such a table beyond doubt. */
  static boolean heads(Header header, ReadingOptions options) {
    return !Layout.of("", DATE).match(header, options).isEmpty()
        && header.cells().stream().noneMatch(DateSpelling::isDate);
  }

  static Layout layout(Header header, List<Cells.Line> sample, Account account) {
    ReadingOptions options = account.options();
    if (sample.isEmpty()) {
      throw new InputException(
          "It has no rows below its first line. Give a table with headings and data.");
    } else if (header.cells().stream().anyMatch(DateSpelling::isDate)) {
      throw new InputException(
          "Its first row holds dates, not headings. Give it a row for each date, below headings such as date,count.");
    }
    // Excel's day numbers count as dates only under a heading that speaks of dates.
    var dates =
        columns(
            header,
            at ->
                share(
                        sample,
                        at,
                        cell ->
                            DateSpelling.isDate(cell)
                                || (header
                                        .keys()
                                        .get(at)
                                        .matches("(?!.*per).*(date|datum).*|(day|dag).*")
                                    && DateSpelling.parse(cell, true, false) != null))
                    > 0.5);
    Field date = dateField(header, dates, options);
    // Single years of age in a list of cases are no grouping, and its columns must stay few.
    var fields = new ArrayList<>(List.of(date, REPORT_DATE.optional(), Layouts.REGION.orEmpty()));
    var cases =
        Layout.ofCases(
                "line list",
                date.orEmpty(),
                REPORT_DATE.optional().orEmpty(),
                Layouts.REGION.orEmpty())
            .then((frame, a) -> Reports.cases(frame, true, a));
    fields.addAll(
        List.of(
            Layouts.AGE.optional().orEmpty(),
            Layouts.SEX.orEmpty(),
            Field.yesNo("reported").optional()));
    var taken = Layout.of("", fields.toArray(Field[]::new)).match(header, options);
    if (options.is("counts", "rows")) {
      return cases;
    }
    List<Field> values = values(header, sample, taken.values(), options);
    boolean named = values.stream().anyMatch(field -> Headings.isKnown(field.name));
    var keys =
        sample.stream().map(line -> taken.values().stream().map(line::get).toList()).toList();
    boolean repeats = Set.copyOf(keys).size() < keys.size();
    boolean reports = taken.keySet().stream().anyMatch(field -> field.name.equals("report_date"));
    if (!named && reports && (values.isEmpty() || (repeats && options.get("counts").isEmpty()))) {
      return cases;
    } else if (values.isEmpty() || (!named && reports && options.get("counts").isEmpty())) {
      throw InputException.of(
          "No column is clearly the count; its headings are %s. Name it with the option count_column or, if each row is one case, say so: %s",
          header, ReadingOptions.how("counts", "rows"));
    }
    fields.addAll(values);
    return Layout.of(
            reports ? "counts by report date" : "dates and counts", fields.toArray(Field[]::new))
        .withKey(KEY.toArray(String[]::new))
        .then(Totals::withoutAllAges)
        .then(Totals::withoutWholeCountry)
        .then((frame, a) -> frame.has("report_date") ? Reports.settle(frame, a) : frame)
        .then(Increments::settle);
  }

  private static Field dateField(Header header, List<String> dates, ReadingOptions options) {
    if (options.columns().containsKey("date")
        || !Layout.of("", DATE).match(header, options).isEmpty()) {
      var known =
          columns(header, at -> DATE.headings.stream().anyMatch(h -> header.indexOf(h) == at));
      if (known.size() < 2
          || options.columns().containsKey("date")
          || header.indexOf("date") >= 0
          || header.indexOf("reference_date") >= 0) {
        return DATE;
      }
    }
    var report =
        Layout.of("", REPORT_DATE).match(header, options).values().stream()
            .map(header.cells()::get)
            .toList();
    var others =
        dates.size() == 1 ? dates : dates.stream().filter(d -> !report.contains(d)).toList();
    if (others.isEmpty()) {
      others = columns(header, at -> header.keys().get(at).matches("day|dag"));
    }
    if (others.size() == 1) {
      return Field.date("date").or(others.get(0));
    } else if (others.size() > 1) {
      throw InputException.of(
          "It has several columns of dates: %s. Say which is the day of the event: %s",
          Account.few(others, 8), ReadingOptions.how("date_column", Account.brief(others.get(0))));
    } else if (header.keys().stream().anyMatch(key -> key.contains("week"))) {
      throw new InputException(
          "It seems to hold weekly totals, not daily counts. Use a file with a date for each day.");
    }
    // The nearest layout tells somebody with a misspelt heading what was expected.
    Layout nearest =
        Collections.max(
            Layouts.all(),
            Comparator.comparingDouble(
                l -> l.match(header, options).size() - 0.01 * l.fields.size()));
    throw InputException.of(
        "Its headings (%s) fit no known layout%s, and no column holds dates. Correct the headings, or name the column of dates: %s",
        header,
        nearest.match(header, options).isEmpty() ? "" : " (the nearest is " + nearest + ")",
        ReadingOptions.how("date_column", "HEADING"));
  }

  /** The columns of numbers: those the user named, those known by their heading, and the rest. */
  private static List<Field> values(
      Header header, List<Cells.Line> sample, Collection<Integer> taken, ReadingOptions options) {
    var names = new TreeMap<Integer, String>();
    options
        .columns()
        .forEach(
            (name, heading) -> {
              if (Headings.isKnown(name) && header.indexOf(heading) >= 0) {
                String meaning = Headings.meaning(heading);
                names.putIfAbsent(
                    header.indexOf(heading),
                    name.equals("count") && Headings.isTarget(meaning) ? meaning : name);
              }
            });
    var free =
        IntStream.range(0, header.cells().size())
            .filter(at -> !taken.contains(at) && !names.containsKey(at))
            .filter(at -> !Headings.isLabel(header.cells().get(at)))
            .boxed()
            .toList();
    var meanings = free.stream().map(at -> Headings.meaning(header.cells().get(at))).toList();
    boolean known = !names.isEmpty() || meanings.stream().anyMatch(Headings::isKnown);
    for (int i = 0; i < free.size(); i++) {
      String meaning = meanings.get(i);
      String own = Field.tidy(header.cells().get(free.get(i)));
      double numbers = share(sample, free.get(i), Numbers::isNumber);
      // "cases" beside "deaths" keeps its name, so that neither is taken for the count unasked.
      boolean clear =
          Collections.frequency(meanings, meaning) == 1 && !names.containsValue(meaning);
      if (Headings.isKnown(meaning) ? numbers != 0 : numbers > (known ? 0.999 : 0.5)) {
        boolean alone =
            free.stream().filter(at -> share(sample, at, Numbers::isNumber) > 0.5).count() <= 1
                && names.isEmpty();
        String name = clear && (!meaning.equals("count") || alone) ? meaning : own;
        names.put(
            free.get(i), names.containsValue(name) && Headings.isKnown(name) ? name + "_2" : name);
      }
    }
    var fields = new ArrayList<Field>();
    names.forEach(
        (at, name) ->
            fields.add(
                (name.equals("rt") ? Field.number(name).between(0, 100) : Field.amount(name))
                    .orEmpty()
                    .only(header.cells().get(at))));
    return fields;
  }

  private static List<String> columns(Header header, IntPredicate which) {
    return IntStream.range(0, header.cells().size())
        .filter(which)
        .mapToObj(header.cells()::get)
        .toList();
  }

  /** The share of a column's filled cells that pass a test; NaN if none is filled. */
  private static double share(List<Cells.Line> sample, int column, Predicate<String> test) {
    return sample.stream()
        .map(line -> line.get(column))
        .filter(cell -> !ColumnReader.missing(cell))
        .limit(60)
        .mapToInt(cell -> test.test(cell) ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }
}
