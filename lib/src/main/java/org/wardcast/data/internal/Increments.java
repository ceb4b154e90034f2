package org.wardcast.data.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.layouts.Headings;
import org.wardcast.numerics.Vectors;

/** Whether the counts of an own table are new or cumulative, and what is impossible in them. */
public final class Increments {
  /** Weekly totals do rise without a break for the few months in which a wave builds up. */
  private static final int WEEKS_OF_A_RISE = 18;

  /** No wave rises for so many weeks without a single fall. */
  private static final int HALF_A_YEAR = 26;

  private Increments() {}

  public static Frame settle(Frame frame, Account account) {
    boolean reports = Reports.revised(frame);
    List<String> candidates = Columns.mainOrAll(frame, account);
    for (String column : frame.numbers()) {
      boolean main = candidates.equals(List.of(column));
      var broken = frame.rows(row -> row.has(column) && row.number(column) % 1 != 0);
      boolean other =
          !Headings.isTarget(column)
              && !column.equals("temperature")
              && !Headings.isBeds(column)
              && broken.isEmpty();
      boolean flow = Headings.isFlow(column) || (other && (main || candidates.size() > 1));
      if (flow && !reports) {
        daily(frame, column, main, account);
      }
      if ((Headings.isFlow(column) || column.endsWith("occupancy")) && !broken.isEmpty()) {
        account.note(
            "%s has %,d numbers that are not whole (%s). Averages and rates are not counts.",
            column, broken.size(), Account.lines(broken));
      }
      var negative = frame.rows(row -> row.has(column) && row.number(column) < 0);
      if (!negative.isEmpty()
          && !frame.increments
          && !frame.changesOnly
          && ((flow && main) || Headings.isTarget(column))) {
        TableRow row = negative.get(0);
        String remedy = " or, if it corrects earlier days, take it off those: ";
        String or = flow && !reports ? remedy + account.how("corrections", "subtract") : ".";
        throw row.fault(column, "A count cannot be negative. Correct it" + or);
      }
    }
    Imported.settle(frame, candidates.get(0), account);
    var over = frame.exceeding("icu_occupancy", "hospital_occupancy");
    if (!over.isEmpty()) {
      account.warn(
          Topic.HOSPITAL,
          "hospital_occupancy should include the ICU, but is below icu_occupancy on %s.",
          Account.lines(over));
    }
    return frame;
  }

  private static void daily(Frame frame, String column, boolean main, Account account) {
    boolean cumulative = isCumulative(frame, column, main, account);
    if (cumulative) {
      for (List<TableRow> group : frame.groups(Frame.STRATA)) {
        difference(Frame.filled(group, column), column, frame.weekly ? 7 : 1, account);
      }
      settleFirstTotals(frame, column, account);
    }
    if (cumulative || account.is("corrections", "subtract")) {
      correct(frame, column, account);
    }
  }

  /**
   * By the option or the heading. Counts that hardly ever fall, and have neither, are asked about.
   */
  private static boolean isCumulative(Frame frame, String column, boolean main, Account account) {
    var changes = frame.changes(column, Frame.STRATA);
    var falls = Frame.falls(changes);
    long rises = changes.values().stream().filter(change -> change > 0).count();
    Optional<String> told = account.option("counts");
    String heading = Text.brief(frame.column(column).heading());
    boolean headed = Headings.says(heading, "cumulative");
    boolean rising = rises >= 7 && falls.size() <= 0.1 * rises;
    boolean fresh = Headings.says(heading, "new", "weekly");
    boolean open = told.isEmpty() && !headed && !fresh && rising;
    int dates = frame.groups("date").size();
    boolean wave =
        open && frame.weekly && (dates < HALF_A_YEAR || !falls.isEmpty()) && !creeps(frame, column);
    boolean doubtful = open && !wave && (main || Headings.isFlow(column));
    String doubt =
        Text.format(
            "%s rises on %,d of %,d %s and falls on %d, so it may be a running total.",
            heading, rises, changes.size(), frame.weekly ? "weeks" : "days", falls.size());

    if (doubtful && frame.weekly && dates <= WEEKS_OF_A_RISE) {
      account.warn(
          Topic.COUNTS,
          "%s It is taken as the start of a wave. Set counts to new if that is right, or else: %s",
          doubt,
          account.how("counts", "cumulative"));
    } else if (doubtful) {
      throw account.fault(
          "%s Say whether the counts are new or cumulative (or a rolling-sum or rolling-mean): %s",
          doubt, account.how("counts", "cumulative"));
    }
    boolean cumulative =
        told.isPresent() && (main || !headed)
            ? told.get().equals("cumulative") && (main || rising)
            : headed;
    if (cumulative && falls.size() > 1 && falls.size() > 0.25 * rises) {
      throw account.fault(
          "%s falls %,d times (%s), too often for a running total. If these are new counts, say so: %s",
          heading, falls.size(), Account.lines(falls), account.how("counts", "new"));
    } else if (cumulative) {
      account.note("%s is a running total; the table holds its increase.", heading);
    } else if (wave) {
      account.note("%s rises like a wave, and is taken as the new counts of each week.", heading);
    } else if (open && !doubtful) {
      account.note(
          "%s hardly ever falls and may be a running total; it was kept as it is.", heading);
    }
    return cumulative;
  }

  /**
   * Whether rising weekly numbers are too slow and too smooth for a wave. A running total carries
   * all earlier weeks along, so it soon grows by under 30% a week, and only its newest part is
   * noisy. New counts have a Poisson error and some 10% more, and the second difference of their
   * logarithms has six times that variance. The limits were chosen on cuts of real seasons and on
   * their running totals.
   */
  private static boolean creeps(Frame frame, String column) {
    var groups = frame.groups(Frame.STRATA);
    int slow = 0;
    int smooth = 0;
    int bends = 0;
    for (List<TableRow> group : groups) {
      double[] y = Vectors.each(Frame.filled(group, column), row -> row.number(column));
      for (int t = 1; t < y.length; t++) {
        slow += y[t] >= y[t - 1] && y[t] < 1.3 * y[t - 1] ? 1 : 0;
      }
      for (int t = 1; t < y.length - 1; t++) {
        double bend = Math.log((y[t - 1] + 0.5) * (y[t + 1] + 0.5) / Math.pow(y[t] + 0.5, 2));
        double variance = 6 * (1 / (y[t] + 0.5) + 0.1 * 0.1);
        smooth += bend * bend < 0.05 * variance ? 1 : 0;
        bends++;
      }
    }
    return slow >= 4 * groups.size() && smooth > bends / 2;
  }

  private static void correct(Frame frame, String column, Account account) {
    var corrections = new LinkedHashMap<TableRow, Double>();
    for (List<TableRow> rows : frame.groups(Frame.STRATA)) {
      subtract(Frame.filled(rows, column), column, corrections);
    }
    if (!corrections.isEmpty()) {
      account.note(
          "Downward corrections of %s in all (%s) were taken off the days before them, the nearest first; %,d days changed.",
          Text.number(-corrections.values().stream().filter(x -> x < 0).mapToDouble(x -> x).sum()),
          Account.lines(Frame.falls(corrections)),
          corrections.size());
    }
  }

  private static void difference(List<TableRow> rows, String column, int step, Account account) {
    for (int t = rows.size() - 1; t > 0; t--) {
      TableRow row = rows.get(t);
      row.set(column, row.number(column) - rows.get(t - 1).number(column));

      if (row.number("date") - rows.get(t - 1).number("date") > step
          && account.has("gaps")
          && !account.is("gaps", "zero")) {
        throw row.fault(
            "date",
            "The running total skips days before it, so its increase holds those too. Add the rows, or set gaps to zero.");
      }
    }
  }

  /** A first total far above the increases of the next week holds earlier days too. */
  private static void settleFirstTotals(Frame frame, String column, Account account) {
    var byStart = new TreeMap<LocalDate, List<List<TableRow>>>();
    for (List<TableRow> rows : frame.where(row -> row.has(column)).groups(Frame.STRATA)) {
      byStart.computeIfAbsent(rows.get(0).date("date"), date -> new ArrayList<>()).add(rows);
    }
    byStart.forEach(
        (start, groups) -> {
          double[] sums = new double[8];
          for (List<TableRow> rows : groups) {
            Arrays.setAll(sums, t -> sums[t] + (t < rows.size() ? rows.get(t).number(column) : 0));
          }
          if (sums[0] > 2 * Arrays.stream(sums).skip(1).max().orElseThrow()) {
            groups.forEach(rows -> rows.get(0).set(column, null));
            account.note(
                "The first total, on %s, also holds earlier days and was left out.", start);
          } else {
            account.note("The first total, on %s, was counted as that day's.", start);
          }
        });
  }

  /**
   * Takes each negative count off the days before it, the nearest first, and keeps what they were.
   */
  private static void subtract(List<TableRow> rows, String column, Map<TableRow, Double> changed) {
    double owed = 0;
    for (int t = rows.size() - 1; t >= 0; t--) {
      double count = rows.get(t).number(column);
      double kept = Math.max(0, count - owed);
      if (kept != count) {
        changed.put(rows.get(t).set(column, kept), count);
      }
      owed -= count - kept;
    }
    if (owed > 1e-9) {
      TableRow first =
          rows.stream().filter(row -> changed.getOrDefault(row, 0.0) < 0).findFirst().orElseThrow();
      throw InputException.of(
          "%s: %s takes away more than the days before it hold. Correct it.", first, column);
    }
  }
}
