package org.wardcast.data.internal.layouts;

import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.BadRows;
import org.wardcast.data.internal.Field;
import org.wardcast.data.internal.Frame;
import org.wardcast.data.internal.Header;
import org.wardcast.data.internal.NumberedWeeks;
import org.wardcast.data.internal.Schema;
import org.wardcast.data.internal.decoding.DateSpelling;
import org.wardcast.data.internal.decoding.Limits;
import org.wardcast.data.internal.decoding.Vocabulary;

/** Finds the columns that date a row of anyone's own table: its day or week, and its report. */
final class TimeColumns {
  static final Field DATE = Field.date("date").orSynonyms();
  private static final Field REPORT_DATE = Field.date("report_date").orSynonyms().optional();
  private static final Field DAY = part("date", "day");
  private static final Field MONTH = part("date_month", "month");
  private static final Field YEAR = part("date_year", "year");

  private final Sample sample;

  /** The column of report dates, or -1. */
  private final int report;

  /** The columns that may hold the date of the event. */
  private final List<Integer> dates;

  TimeColumns(Sample sample) {
    this.sample = sample;
    report = sample.found(REPORT_DATE);
    dates =
        sample.columns(at -> at != report && !sample.says(at, "updated") && sample.holdsDates(at));
  }

  private static Field part(String name, String meaning) {
    return Field.text(name).only(Vocabulary.words("part." + meaning).toArray(String[]::new));
  }

  /**
   * The fields of the event's time, and last that of its report.
   *
   * @param cases whether the table seems to have no counts
   */
  List<Field> fields(BooleanSupplier cases) {
    boolean named = sample.account().has("date_column");
    int chosen = named ? sample.found(DATE) : -1;
    if (dates.isEmpty() && Stream.of(DAY, MONTH, YEAR).allMatch(part -> sample.found(part) >= 0)) {
      return List.of(DAY, MONTH, YEAR, REPORT_DATE);
    }
    var reportsLast =
        sample.columns(at -> at != report).stream().sorted(Comparator.comparing(this::isReport));
    List<Field> weeks =
        chosen >= 0
            ? weeks(List.of(chosen))
            : dates.isEmpty() ? weeks(reportsLast.toList()) : List.of();
    if (!weeks.isEmpty()) {
      return Stream.concat(weeks.stream(), Stream.of(reportWeek(sample.found(weeks.get(0)))))
          .toList();
    }
    var onsets = saying("onset");
    if (report < 0 && dates.size() == 2 && onsets.size() == 1 && chosen < 0) {
      int other = dates.get(1 - dates.indexOf(onsets.get(0)));
      if (isReport(other)) {
        String known = sample.heading(other);
        sample
            .account()
            .assume(Topic.REPORTING, "A case is taken to be known from its %s.", Text.brief(known));
        return List.of(dateIn(onsets.get(0)), Field.date("report_date").only(known));
      }
    }
    if (named || hasKnownHeading()) {
      return List.of(DATE, REPORT_DATE);
    }
    return List.of(dateIn(likeliest().orElseThrow(() -> refusal(cases))), REPORT_DATE);
  }

  private boolean hasKnownHeading() {
    Header header = sample.header();
    var known = DATE.headings().stream().map(header::indexOf).filter(at -> at >= 0).distinct();
    return header.indexOf("date") >= 0
        || header.indexOf("reference_date") >= 0
        || known.count() == 1;
  }

  /** The only date; of several of one week, its end; beside a report date, the onset. */
  private Optional<Integer> likeliest() {
    var weekEnd = saying("week").stream().min(Comparator.comparing(at -> !sample.says(at, "end")));
    return Stream.of(
            sample.columns(sample::holdsDates),
            dates,
            weekEnd.stream().toList(),
            report >= 0 ? saying("onset") : List.<Integer>of(),
            sample.columns(
                at -> dates.isEmpty() && sample.header().keys().get(at).matches("day|dag")))
        .filter(some -> some.size() == 1)
        .map(some -> some.get(0))
        .findFirst();
  }

  private List<Integer> saying(String notion) {
    return dates.stream().filter(at -> sample.says(at, notion)).toList();
  }

  private Field dateIn(int at) {
    return DATE.only(sample.heading(at));
  }

  private boolean isReport(int at) {
    return sample.says(at, "report");
  }

  private boolean isWeek(int at) {
    return sample.says(at, "week") && !sample.says(at, "weekly");
  }

  /** The first of some columns that holds weeks, with that of their years if it needs one. */
  private List<Field> weeks(List<Integer> candidates) {
    // A calendar year says more than a season.
    Optional<Integer> years =
        sample.columns(at -> sample.says(at, "year")).stream()
            .min(Comparator.comparing(at -> !sample.holdsNumbers(at)));
    for (int at : candidates) {
      boolean numbered =
          sample.share(at, cell -> cell.matches("20\\d\\d[0-5]\\d")) == 1
              && sample.share(at, cell -> cell.substring(4).compareTo("12") > 0) > 0;
      boolean headed = numbered || candidates.size() == 1 || isWeek(at);
      Field week = Field.text("date").only(sample.heading(at));
      if (sample.mostly(at, cell -> NumberedWeeks.isWeek(cell, headed))) {
        return List.of(week);
      } else if (headed
          && years.isPresent()
          && sample.mostly(at, cell -> NumberedWeeks.isWeek("2000 " + cell, true))) {
        return List.of(week, Field.text("week_year").only(sample.heading(years.get())));
      }
    }
    return List.of();
  }

  private Field reportWeek(int event) {
    return sample.columns(at -> at != event && (at == report || isReport(at))).stream()
        .filter(at -> sample.mostly(at, cell -> NumberedWeeks.isWeek(cell, false)))
        .map(at -> Field.text("report_date").only(sample.heading(at)))
        .findFirst()
        .orElse(REPORT_DATE);
  }

  private InputException refusal(BooleanSupplier cases) {
    if (dates.isEmpty()) {
      return undated();
    }
    var headings = dates.stream().map(sample::heading).toList();
    boolean both = report < 0 && cases.getAsBoolean();
    return InputException.of(
        "It has several columns of dates: %s. Say which is the day of the event%s: %s",
        Text.few(headings),
        both ? ", and on which it was reported" : "",
        both
            ? sample
                .account()
                .how("date_column", headings.get(0), "report_date_column", headings.get(1))
            : sample.account().how("date_column", headings.get(0)));
  }

  /** The nearest layout tells somebody with a misspelt heading what was expected. */
  private InputException undated() {
    IntPredicate months = at -> sample.share(at, cell -> cell.matches("\\d{4}-(0\\d|1[0-2])")) == 1;
    if (!sample.columns(months).isEmpty()) {
      return new InputException(
          "It seems to hold monthly totals. Use a file with a row for each day or week.");
    } else if (!sample.columns(this::isWeek).isEmpty()) {
      return new InputException(
          "Its weeks have no year. Add a column of years, or write them as 2024-W05.");
    }
    ToIntFunction<Schema> shared = layout -> layout.match(sample.header(), sample.account()).size();
    Schema nearest =
        Collections.max(
            Catalogue.ALL,
            Comparator.comparingInt(shared).thenComparing(layout -> -layout.fields().size()));
    return InputException.of(
        "Its headings (%s) fit no known layout%s, and no column holds dates. Correct the headings, or write the dates as 2021-01-06.",
        sample.header(),
        shared.applyAsInt(nearest) == 0 ? "" : " (the nearest is " + nearest + ")");
  }

  /**
   * Makes one column of dates, whether they are written so, as numbered weeks, or in three parts.
   */
  static Frame toDates(Frame frame, Account account) {
    Frame.Column date = frame.column("date");
    if (date.field().type() == Field.Type.DATE) {
      return frame;
    } else if (!frame.has(MONTH.name())) {
      return NumberedWeeks.toDates(frame, account);
    }
    Frame dated = BadRows.checked(frame, TimeColumns::joinParts, account);
    dated.replaceColumn("date", Field.date("date"), date.heading());
    dated.removeColumn(MONTH.name());
    dated.removeColumn(YEAR.name());
    return dated;
  }

  private static void joinParts(TableRow row) {
    String written =
        Stream.of(YEAR, MONTH, DAY)
            .map(part -> row.text(part.name()).replaceFirst("\\.0$", ""))
            .collect(Collectors.joining("-"));
    LocalDate date = DateSpelling.parse(written, true, false);
    if (row.has("date") && (date == null || !written.matches("\\d{4}-.*"))) {
      throw row.fault(
          "date", Text.brief(written) + " is no date. Correct it, and write the year in full.");
    }
    row.set("date", date == null ? null : Limits.checkYear(date));
  }
}
