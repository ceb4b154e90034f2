package org.wardcast.data.internal.layouts;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.AgeBand;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Checks;
import org.wardcast.data.internal.ColumnReader;
import org.wardcast.data.internal.Field;
import org.wardcast.data.internal.Header;
import org.wardcast.data.internal.Increments;
import org.wardcast.data.internal.Labels;
import org.wardcast.data.internal.Rates;
import org.wardcast.data.internal.Reports;
import org.wardcast.data.internal.Schema;
import org.wardcast.data.internal.Shown;
import org.wardcast.data.internal.Totals;
import org.wardcast.data.internal.Weeks;
import org.wardcast.data.internal.decoding.Cells;
import org.wardcast.data.internal.decoding.DateSpelling;
import org.wardcast.data.internal.decoding.Numbers;

/**
 * Anyone's own table of dates and counts: its layout is made from its headings and first rows.
 *
 * @param unfolded whether the table was wide, so that its counts are in the last column alone
 */
public record OwnTable(Header header, List<Cells.Line> sample, boolean unfolded, Account account) {
  private static final Field DATE = Field.date("date").orSynonyms();
  private static final Field REPORT_DATE = Field.date("report_date").orSynonyms().optional();
  private static final int MOST_LABELS = 12;

  /** Whether a row is the headings of such a table beyond doubt. */
  public static boolean heads(Header header, Account account) {
    return !Schema.of("", DATE).match(header, account).isEmpty()
        && header.cells().stream().noneMatch(DateSpelling::isDate);
  }

  public Schema layout() {
    if (sample.isEmpty()) {
      throw new InputException(
          "It has no rows below its first line. Give a table with headings and data.");
    } else if (header.cells().stream().anyMatch(DateSpelling::isDate)) {
      throw new InputException(
          "Its first row holds dates, not headings. Give it a row for each date, below headings such as date,count.");
    }
    List<Field> times = times();
    var fields = new ArrayList<>(times);
    // Groups such as "children" and "adults" are labels like any other.
    int age = found(Field.AGE);
    boolean words =
        age >= 0
            && share(age, cell -> cell.matches(".*\\d.*")) == 0
            && share(age, cell -> AgeBand.find(cell).isPresent()) < 1
            && !account.has("age_group_column");
    fields.add(Field.REGION.orEmpty());
    fields.addAll(words ? List.of() : List.of(Field.AGE.optional().orEmpty()));
    fields.add(Field.SEX.orEmpty());
    fields.add(Field.yesNo("reported").optional());
    boolean reports = found(times.get(times.size() - 1)) >= 0;
    if (!reports && header.indexOf("delay") >= 0) {
      fields.addAll(
          List.of(
              Field.count("delay").between(0, 1000),
              Field.text("delay_unit").optional().orEmpty()));
    }
    var taken = Schema.of("", fields.toArray(Field[]::new)).match(header, account).values();
    Map<Integer, Field> values = values(taken);
    var labels = columns(at -> !taken.contains(at) && !values.containsKey(at) && isLabel(at));
    boolean named =
        values.values().stream()
            .anyMatch(field -> Headings.isKnown(field.name()) || Headings.isPlain(field.name()));
    var keys = sample.stream().map(line -> taken.stream().map(line::get).toList()).toList();
    boolean repeats = Set.copyOf(keys).size() < keys.size() && !account.has("counts");
    if (account.is("counts", "rows") || (!named && reports && (values.isEmpty() || repeats))) {
      return lineList(times);
    } else if (values.isEmpty() || (!named && reports && !account.has("counts"))) {
      throw InputException.of(
          "No column is clearly the count; its headings are %s. Name it with the option count_column or, if each row is one case, say so: %s",
          header, account.how("counts", "rows"));
    }
    fields.addAll(values.values());
    labels.stream().limit(MOST_LABELS).map(this::label).forEach(fields::add);
    String name =
        reports || header.indexOf("delay") >= 0 ? "counts by report date" : "dates and counts";
    return Schema.dated(name, fields.toArray(Field[]::new))
        .preparedBy(
            (frame, a) -> Shown.keepHeadings(frame.asOwn(), a),
            Weeks::date,
            Labels::settle,
            Reports::fromDelays)
        .then((frame, a) -> frame.has("report_date") ? Reports.settle(frame, a) : frame)
        .then(Checks::chosen) // what is wrong with the other regions is no concern from here on
        .then(Weeks::settle)
        .then(Rates::toCounts)
        .then(Increments::settle)
        .then(Totals::find);
  }

  /** Single years of age in a list of cases are no grouping, and its columns must stay few. */
  private Schema lineList(List<Field> times) {
    var fields = new ArrayList<>(times.stream().map(Field::orEmpty).toList());
    fields.add(Field.REGION.orEmpty());
    columns(this::isOrigin).stream().limit(1).map(this::label).forEach(fields::add);
    return Schema.ofCases("line list", fields.toArray(Field[]::new))
        .preparedBy(Weeks::date, Labels::settle)
        .then((frame, a) -> Reports.cases(frame, true, a));
  }

  private Field label(int at) {
    String name =
        account.option("imported_column").map(header::indexOf).orElse(-1) == at
            ? "imported"
            : Labels.MARK + at;
    return Field.text(name).only(heading(at)).orEmpty();
  }

  private boolean isOrigin(int at) {
    var cells =
        sample.stream()
            .map(line -> line.get(at))
            .filter(cell -> !cell.isEmpty())
            .distinct()
            .toList();
    boolean headed = Headings.says(heading(at), "imported");
    return label(at).name().equals("imported")
        || (cells.size() < 8
            && (headed || cells.stream().anyMatch(cell -> Labels.isImported(cell, false))));
  }

  /** The columns that date a row: its day or its week and year, and its report. */
  private List<Field> times() {
    int report = found(REPORT_DATE);
    var all = columns(this::holdsDates);
    var dates =
        all.stream().filter(at -> at != report && !Headings.says(heading(at), "updated")).toList();
    int named = account.has("date_column") ? found(DATE) : -1;
    var others =
        columns(at -> at != report).stream().sorted(Comparator.comparing(this::isReport)).toList();
    List<Field> weeks =
        named >= 0 ? weeks(List.of(named)) : dates.isEmpty() ? weeks(others) : List.of();
    if (!weeks.isEmpty()) {
      int event = found(weeks.get(0));
      var reportWeeks =
          columns(
              at ->
                  at != event
                      && (at == report || isReport(at))
                      && share(at, cell -> Weeks.isWeek(cell, false)) > 0.5);
      Field reported =
          reportWeeks.isEmpty()
              ? REPORT_DATE
              : Field.text("report_date").only(heading(reportWeeks.get(0)));
      return Stream.concat(weeks.stream(), Stream.of(reported)).toList();
    }
    var known =
        columns(at -> DATE.headings().stream().anyMatch(name -> header.indexOf(name) == at));
    boolean plain = header.indexOf("date") >= 0 || header.indexOf("reference_date") >= 0;
    // Of several dates of one week, its end is the clearest.
    var ends =
        dates.stream()
            .filter(at -> Headings.says(heading(at), "week"))
            .sorted(Comparator.comparing(at -> !Headings.says(heading(at), "end")))
            .limit(1)
            .toList();
    var onsets = dates.stream().filter(at -> Headings.says(heading(at), "onset")).toList();
    if (report < 0 && dates.size() == 2 && onsets.size() == 1 && named < 0) {
      int other = dates.get(1 - dates.indexOf(onsets.get(0)));
      if (isReport(other)) {
        account.assume(
            Topic.REPORTING,
            "A case is taken to be known from its %s.",
            Text.brief(heading(other)));
        return List.of(
            DATE.only(heading(onsets.get(0))), Field.date("report_date").only(heading(other)));
      }
    }
    if (account.has("date_column") || plain || known.size() == 1) {
      return List.of(DATE, REPORT_DATE);
    }
    var days = columns(at -> header.keys().get(at).matches("day|dag"));
    for (List<Integer> some :
        List.of(all, dates, ends, report >= 0 ? onsets : ends, dates.isEmpty() ? days : ends)) {
      if (some.size() == 1) {
        return List.of(DATE.only(heading(some.get(0))), REPORT_DATE);
      }
    }
    throw dates.isEmpty() ? undated() : severalDates(dates, report);
  }

  private boolean isReport(int at) {
    return Headings.says(heading(at), "report");
  }

  private InputException severalDates(List<Integer> dates, int report) {
    String first = heading(dates.get(0));
    boolean cases =
        report < 0
            && values(dates).values().stream().noneMatch(field -> Headings.isKnown(field.name()));
    return InputException.of(
        "It has several columns of dates: %s. Say which is the day of the event%s: %s",
        Text.few(dates.stream().map(this::heading).toList()),
        cases ? ", and on which it was reported" : "",
        cases
            ? account.how("date_column", first, "report_date_column", heading(dates.get(1)))
            : account.how("date_column", first));
  }

  /** The nearest layout tells somebody with a misspelt heading what was expected. */
  private InputException undated() {
    if (!columns(at -> share(at, cell -> cell.matches("\\d{4}-(0\\d|1[0-2])")) == 1).isEmpty()) {
      return new InputException(
          "It seems to hold monthly totals. Use a file with a row for each day or week.");
    } else if (!columns(
            at -> Headings.says(heading(at), "week") && !Headings.says(heading(at), "weekly"))
        .isEmpty()) {
      return new InputException(
          "Its weeks have no year. Add a column of years, or write them as 2024-W05.");
    }
    Schema nearest =
        Collections.max(
            Catalogue.ALL,
            Comparator.comparingDouble(
                l -> l.match(header, account).size() - 0.01 * l.fields().size()));
    return InputException.of(
        "Its headings (%s) fit no known layout%s, and no column holds dates. Correct the headings, or write the dates as 2021-01-06.",
        header,
        nearest.match(header, account).isEmpty() ? "" : " (the nearest is " + nearest + ")");
  }

  /** The first of some columns that holds weeks, with that of their years if it needs one. */
  private List<Field> weeks(List<Integer> candidates) {
    // A calendar year says more than a season.
    var years =
        new ArrayList<>(
            columns(
                at -> Headings.says(heading(at), "year") && share(at, Numbers::isNumber) > 0.5));
    years.addAll(columns(at -> Headings.says(heading(at), "year")));
    for (int at : candidates) {
      boolean numbered =
          share(at, cell -> cell.matches("20\\d\\d[0-5]\\d")) == 1
              && share(at, cell -> cell.substring(4).compareTo("12") > 0) > 0;
      boolean headed =
          numbered
              || candidates.size() == 1
              || (Headings.says(heading(at), "week") && !Headings.says(heading(at), "weekly"));
      Field week = Field.text("date").only(heading(at));
      if (share(at, cell -> Weeks.isWeek(cell, headed)) > 0.5) {
        return List.of(week);
      } else if (headed
          && !years.isEmpty()
          && share(at, cell -> Weeks.isWeek("2000 " + cell, true)) > 0.5) {
        return List.of(week, Field.text("week_year").only(heading(years.get(0))));
      }
    }
    return List.of();
  }

  /** Excel's day numbers count as dates only under a heading that speaks of dates. */
  private boolean holdsDates(int at) {
    boolean said = Headings.says(heading(at), "date");
    Predicate<String> serial = cell -> said && DateSpelling.parse(cell, true, false) != null;
    return share(at, serial.or(DateSpelling::isDate)) > 0.5;
  }

  /** Whether a column holds names or codes, which may tell the rows of one date apart. */
  private boolean isLabel(int at) {
    return Collections.frequency(header.keys(), header.keys().get(at)) == 1
        && !heading(at).isEmpty()
        && !holdsDates(at)
        && (isCode(at) || !(share(at, Numbers::isNumber) > 0.5));
  }

  /** Codes are known by their heading, by a leading zero, or by coming before a repeated date. */
  private boolean isCode(int at) {
    if (Headings.isCode(heading(at))) {
      return true;
    } else if (Headings.isCounted(heading(at))) {
      return false;
    }
    boolean repeated =
        4 * sample.stream().map(line -> line.get(at)).distinct().count() < sample.size();
    return share(at, cell -> cell.matches("0\\d+")) > 0
        || (at == 0 && header.cells().size() > 2 && repeated && !Headings.isLabel(heading(at)));
  }

  /** The columns of numbers: those the user named, those known by their heading, and the rest. */
  private Map<Integer, Field> values(Collection<Integer> taken) {
    var names = new TreeMap<Integer, String>();
    for (String name : account.namedColumns()) {
      int at = header.indexOf(account.heading(name));
      String meaning = Headings.meaning(account.heading(name));
      if (at >= 0
          && (Headings.isKnown(name)
              || (name.equals("imported") && share(at, Numbers::isNumber) > 0.5))) {
        names.putIfAbsent(at, name.equals("count") && Headings.isTarget(meaning) ? meaning : name);
      }
    }
    var free =
        columns(
            at ->
                !taken.contains(at)
                    && !names.containsKey(at)
                    && !Headings.isLabel(heading(at))
                    && !isCode(at)
                    && (!unfolded || at == header.cells().size() - 1));
    var meanings = free.stream().map(at -> Headings.meaning(heading(at))).toList();
    boolean known = !names.isEmpty() || meanings.stream().anyMatch(Headings::isKnown);
    boolean alone =
        names.isEmpty()
            && free.stream().filter(at -> share(at, Numbers::isNumber) > 0.5).count() <= 1;
    for (int i = 0; i < free.size(); i++) {
      String meaning = meanings.get(i);
      int at = free.get(i);
      double numbers = share(at, cell -> Numbers.isNumber(cell) || Numbers.isHidden(cell));
      // "cases" beside "deaths" keeps its name, so that neither is taken for the count unasked.
      boolean clear =
          Collections.frequency(meanings, meaning) == 1 && !names.containsValue(meaning);
      if (Headings.isKnown(meaning) ? numbers != 0 : numbers > (known ? 0.999 : 0.5)) {
        String name =
            clear && (!meaning.equals("count") || alone) ? meaning : Field.tidy(heading(at));
        names.put(at, names.containsValue(name) && Headings.isKnown(name) ? name + "_2" : name);
      }
    }
    var fields = new TreeMap<Integer, Field>();
    names.forEach(
        (at, name) -> fields.put(at, value(name, heading(at)).orEmpty().only(heading(at))));
    return fields;
  }

  private Field value(String name, String heading) {
    if (name.equals("rt")) {
      return Field.number(name).between(0, 100);
    }
    return Headings.says(heading, "rate", "share") ? Field.number(name) : Field.amount(name);
  }

  private int found(Field field) {
    return Schema.of("", field).match(header, account).getOrDefault(field, -1);
  }

  private String heading(int at) {
    return header.cells().get(at);
  }

  private List<Integer> columns(IntPredicate which) {
    return IntStream.range(0, header.cells().size()).filter(which).boxed().toList();
  }

  /** The share of a column's filled cells that pass a test; NaN if none is filled. */
  private double share(int column, Predicate<String> test) {
    return sample.stream()
        .map(line -> line.get(column))
        .filter(cell -> !ColumnReader.missing(cell))
        .limit(60)
        .mapToInt(cell -> test.test(cell) ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }
}
