package org.wardcast.data.internal;

import java.time.LocalDate;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.wardcast.core.Dates;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.internal.Lateness;

/** The reports that lack a region. Added up as they are, they would show a fall that is none. */
final class LateReports {
  /** A region with less of the counts is not waited for. */
  private static final double SMALL = 0.02;

  private final Frame frame;
  private final String column;
  private final NavigableSet<LocalDate> skipped = new TreeSet<>();
  private LocalDate end = LocalDate.MAX;

  LateReports(Frame frame, String column, Account account) {
    this.frame = frame;
    this.column = column;
    if (!frame.has("region")) {
      return;
    }
    var regions = frame.take(frame.filled(column)).groups("region");
    if (regions.size() == 1 && !frame.increments) {
      return;
    }
    var reports = (frame.increments ? frame.file() : frame).dates("report_date");
    double all = frame.total(column);
    for (var rows : regions) {
      Frame region = frame.take(rows);
      NavigableSet<LocalDate> own = region.dates("report_date");
      boolean large = region.total(column) >= SMALL * all;
      if (large && !frame.increments && !frame.changesOnly) {
        var spanned = reports.subSet(own.first(), own.last());
        spanned.stream().filter(report -> !own.contains(report)).forEach(skipped::add);
      }
      if (own.last().isBefore(reports.last()) && isOverdue(region, own, reports)) {
        boolean awaited = large && !Lateness.isStale(own.last(), reports.last());
        end = awaited ? Dates.min(end, own.last()) : end;
        account.warn(
            Topic.REGIONS,
            "%s has no report after %s, though other regions have. %s",
            Frame.label(rows.get(0), "region"),
            own.last(),
            awaited
                ? "Counts that include it are taken as they stood then."
                : "Its later counts are lacking, from any sum too.");
      }
    }
    if (!skipped.isEmpty()) {
      account.add(
          Topic.REGIONS.cleaning(
              "The reports of %s lack a region, so they are left out of the sum.",
              Gaps.runs(skipped, 1)));
    }
  }

  /** A vintage always has rows. Changes have with a new date, and cases if enough were due. */
  private boolean isOverdue(
      Frame region, NavigableSet<LocalDate> own, NavigableSet<LocalDate> reports) {
    if (!frame.increments) {
      return !frame.changesOnly || region.dates("date").last().isBefore(frame.dates("date").last());
    }
    LocalDate from = own.last().minusDays(Lateness.PATIENCE);
    int silence = 0;
    int longest = 0;
    for (LocalDate report : reports.tailSet(Dates.max(from, own.first()))) {
      longest = own.contains(report) ? Math.max(longest, silence) : longest;
      silence = own.contains(report) ? 0 : silence + 1;
    }
    Frame lastWeek = region.where(row -> Dates.between(row.date("report_date"), own.last()) < 7);
    double due = lastWeek.total(column) / 7 * Dates.between(own.last(), reports.last());
    return silence > longest && due >= Lateness.DUE;
  }

  /** The last report that holds every region waited for; empty if none is late. */
  Optional<LocalDate> end() {
    return Optional.of(end).filter(date -> !date.equals(LocalDate.MAX));
  }

  /** The rows of the reports that can be added up. */
  Frame whole() {
    return frame.where(
        row -> !row.date("report_date").isAfter(end) && !skipped.contains(row.date("report_date")));
  }
}
