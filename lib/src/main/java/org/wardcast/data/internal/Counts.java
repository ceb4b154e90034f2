package org.wardcast.data.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Cells;
import org.wardcast.data.internal.layouts.Headings;

/** The view of a column as counts over days or weeks. Rows are never taken to be consecutive. */
public record Counts(Frame frame, String column, Account account) {
  /** Whether the table is dates and numbers, at most split by region, age and sex. */
  static boolean fits(Frame frame) {
    var rest = new HashSet<>(frame.names());
    frame.numbers().forEach(rest::remove);
    rest.removeAll(Set.of(Frame.STRATA));
    rest.removeAll(Set.of("report_date", "based_on"));
    return rest.equals(Set.of(frame.time()))
        && !frame.numbers().isEmpty()
        && (!frame.has("age_group") || frame.own || frame.additive(frame.numbers().get(0)))
        && !frame.has("round");
  }

  /** The counts of each day or week, with the user's marks and the doubts about them. */
  public Observations observations() {
    Rates.requireCounts(frame, column, account);
    Observations counts = periods();
    for (Observations.Mark mark : Observations.Mark.values()) {
      String key = mark == Observations.Mark.HOLIDAY ? "holidays" : Field.tidy(mark.name());
      var dates = account.option(key).map(Account::dates).orElse(List.of());
      counts = counts.withMark(mark, dates.stream().map(Cells::text).toArray(String[]::new));
    }
    if (frame.has("imported")
        && frame.additive("imported")
        && Columns.mainOrAll(frame, account).equals(List.of(column))) {
      counts = Imported.beside(counts, frame, account);
    }
    var doubts = account.notes().stream().filter(Note::isWarning);
    return counts.withRemarks(doubts.map(note -> note.at(account.source())).toList());
  }

  /** The numbers of each day or week, also if they are rates. */
  Observations periods() {
    Observations read = asWritten(!account.has("real"));
    return frame.isLevel(column)
        ? read
        : Rhythm.of(read, frame.column(column).heading(), account).counts();
  }

  /**
   * A number for every day, as it is written. Only rolling sums would pass for what they are not.
   */
  public DailySeries daily() {
    Observations days = asWritten(false);
    boolean counted =
        Headings.isFlow(column) || Columns.mainOrAll(frame, account).equals(List.of(column));
    if (days.isWeekly()) {
      throw account.fault(
          "It holds weekly totals, and a daily series cannot be made from those. Take them as they are, with observations().");
    } else if (counted
        && frame.additive(column)
        && !frame.isLevel(column)
        && Rhythm.of(days, frame.column(column).heading(), account).sums()) {
      throw account.fault(
          "It holds rolling weekly totals. Take them as weeks, with observations(), or as they are written: %s",
          account.how("counts", "new"));
    }
    double[] counts = days.counts();
    double[] shares = days.shares();
    var lacking =
        IntStream.range(0, counts.length).filter(t -> Double.isNaN(counts[t]) || shares[t] < 1);
    var dates = lacking.mapToObj(days::date).toList();
    if (!dates.isEmpty()) {
      var why = account.notes().stream().filter(Note::isWarning).reduce((first, last) -> last);
      throw account.fault(
          "A daily series needs all of %s on %s. %s Take observations(), or keep other days with the options from and as_of.",
          column, Gaps.runs(dates, 1), why.map(Note::text).orElse(""));
    }
    return new DailySeries(column, days.date(0), counts);
  }

  /** The view of each region or age group. */
  public <T> Map<String, T> by(String dimension, Function<Counts, T> view) {
    frame.column(dimension);
    var views = new LinkedHashMap<String, T>();
    var groups = new ArrayList<>(Totals.split(frame, dimension).groups(dimension));
    groups.removeIf(rows -> Frame.filled(rows, column).isEmpty());
    groups.sort(Comparator.comparing(rows -> rows.get(0), Frame.order(dimension)));
    for (List<TableRow> rows : groups) {
      String name = rows.get(0).has(dimension) ? rows.get(0).text(dimension) : "unknown";
      Account own = account.without(Topic.REGIONS);
      views.put(name, view.apply(new Counts(frame.part(rows), column, own)));
    }
    return Collections.unmodifiableMap(views);
  }

  public AgeSeries dailyByAge() {
    AgeGroups groups = Ages.groups(Totals.split(frame, "age_group"), "age_group", account);
    var series = new LinkedHashMap<>(by("age_group", Counts::daily));
    series.remove("unknown");
    return new AgeSeries(groups, List.copyOf(series.values()));
  }

  public ReportingTriangle triangle() {
    Rates.requireCounts(frame, column, account);
    ReportingTriangle triangle = Triangles.of(Totals.split(frame), column, account);
    boolean marked = Stream.of("real", "unreliable", "holidays").anyMatch(account::has);
    return marked || frame.has("imported") ? triangle.withMarksOf(observations()) : triangle;
  }

  /** The sum over regions and ages. With {@code late}, a busy part's closing zeros are unknown. */
  Observations asWritten(boolean late) {
    Frame whole = Totals.split(frame);
    if (whole.changesOnly) {
      var last = whole.groups(Reports.BY_REFERENCE).stream().map(rows -> rows.get(rows.size() - 1));
      whole = whole.take(last.toList());
    } else if (Reports.revised(whole)) {
      ReportingTriangle triangle = Triangles.of(whole, column, account);
      return triangle.periodDays() == 1 && !whole.delays
          ? Observations.of(triangle.latest())
          : triangle.observationsOn(triangle.lastReport());
    }
    Ages.check(whole, account);
    var groups = whole.groups(Frame.STRATA);
    if (groups.size() > 1 && !frame.additive(column)) {
      String by =
          Stream.of(Frame.STRATA).filter(c -> frame.groups(c).size() > 1).findFirst().orElseThrow();
      throw account.fault(
          "%s is not a count, so it cannot be added up. Choose one of %s: %s",
          column, Text.few(whole.distinct(by), 30), account.how(by, whole.distinct(by).get(0)));
    } else if (groups.size() > 1) {
      String by = String.join(" and ", Stream.of(Frame.STRATA).filter(frame::has).toList());
      account.add(
          Topic.REGIONS.cleaning("The series is the sum of %,d groups, by %s.", groups.size(), by));
    }
    return new Gaps(whole, column, account).sum(groups, late);
  }
}
