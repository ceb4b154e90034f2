package org.wardcast.projection.internal;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.data.TableRow;

/**
 * One series as a file has it.
 *
 * @param drawnUp the date on which the file was current
 * @param origin the file's name
 */
public record Feed(
    Observations counts, @Nullable ReportingTriangle triangle, LocalDate drawnUp, String origin) {
  public static Feed of(Reading reading, Target target) {
    return of(reading, reading.column(target), reading.observations(target));
  }

  static Feed of(Reading reading, String column) {
    return of(reading, column, reading.observations(column));
  }

  private static Feed of(Reading reading, String column, Observations counts) {
    if (reading.hasTriangle()) {
      ReportingTriangle triangle = reading.triangle(column);
      return new Feed(counts, triangle, triangle.lastReport(), reading.source());
    }
    List<TableRow> rows = reading.rows();
    TableRow last = rows.get(rows.size() - 1);
    return new Feed(
        counts,
        null,
        Dates.max(counts.end(), last.has("report_date") ? last.date("report_date") : LocalDate.MIN),
        reading.source());
  }

  /** The counts as they were known on a date, from other vintages if there are any. */
  Observations knownOn(LocalDate date, @Nullable ReportingTriangle vintages) {
    if (vintages == null && date.isBefore(counts.date(0))) {
      throw InputException.of(
          "The counts start on %s, after the analysis date %s. Choose a later date.",
          counts.date(0), date);
    } else if (vintages == null && triangle == null) {
      return counts.between(LocalDate.MIN, date);
    }
    Observations known =
        vintages != null
            ? after(
                vintages.periodDays() == 7
                    ? vintages.observationsOn(date)
                    : vintages.unbrokenOn(date))
            : Objects.requireNonNull(triangle).observationsOn(date);
    for (var mark : counts.marks().entrySet()) {
      known = known.withMark(mark.getValue(), mark.getKey().toString());
    }
    return known;
  }

  /** Vintages often hold only recent weeks; the periods before them come from the file. */
  private Observations after(Observations vintage) {
    int before = counts.period(vintage.date(0));
    if (before <= 0
        || before > counts.size()
        || counts.periodDays() != vintage.periodDays()
        || !counts.date(before).equals(vintage.date(0))) {
      return vintage;
    }
    double[] all = Arrays.copyOf(counts.counts(), before + vintage.size());
    System.arraycopy(vintage.counts(), 0, all, before, vintage.size());
    return Surveillance.like(counts, all);
  }
}
