package org.wardcast.data.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;

/** The view of a table by age group. */
public final class Ages {
  private Ages() {}

  /** The bands in a column, which must follow one another without gap or overlap. */
  static AgeGroups groups(Frame frame, String column, Account account) {
    frame.column(column);
    var bands =
        frame.filled(column).stream().map(row -> row.ageBand(column)).distinct().sorted().toList();
    for (int i = 1; i < bands.size(); i++) {
      AgeBand band = bands.get(i);
      if (band.from() != bands.get(i - 1).toExclusive()) {
        TableRow first = frame.rows(row -> band.equals(row.get(column))).get(0);
        String rule =
            "Every age must lie in exactly one band; the bands are " + Text.few(bands, 25);
        throw first.fault(
            column, "It does not start where " + bands.get(i - 1) + " ends. " + rule + ".");
      }
    }
    if (bands.isEmpty()) {
      throw account.fault("No row has an age band. Fill in the column %s.", column);
    }
    return new AgeGroups(bands);
  }

  /** Refuses bands that cannot be added up, if the table has any. */
  static void check(Frame frame, Account account) {
    if (frame.has("age_group")) {
      for (List<TableRow> rows : frame.groups("region", "subregion")) {
        if (!Frame.filled(rows, "age_group").isEmpty()) {
          groups(frame.take(rows), "age_group", account);
        }
      }
    }
  }

  /** Refuses a matrix with a cell missing, and notes one that looks transposed. */
  static void checkMatrices(Frame frame, Account account) {
    AgeGroups groups = groups(frame, "age_group", account);
    AgeGroups contacts = groups(frame, "contact_age_group", account);
    if (!groups.equals(contacts)) {
      throw account.fault(
          "The age bands of the persons (%s) and of their contacts (%s) do not line up. Use the same for both.",
          groups, contacts);
    }
    AgeBand oldest = groups.bands().get(groups.size() - 1);
    var transposed = new ArrayList<TableRow>();
    for (List<TableRow> rows : frame.groups("region", "regime", "setting")) {
      if (rows.size() != groups.size() * groups.size()) {
        throw InputException.of(
            "%s: the matrix that starts here has %d of its %d cells. Add the others.",
            rows.get(0).place(), rows.size(), groups.size() * groups.size());
      }
      // n_i m_ij = n_j m_ji, so made / met is the size of the other groups over that of the oldest.
      double made = 0;
      double met = 0;
      for (TableRow row : rows) {
        boolean from = row.ageBand("age_group").equals(oldest);
        if (row.has("contacts") && from != row.ageBand("contact_age_group").equals(oldest)) {
          made += from ? row.number("contacts") : 0;
          met += from ? 0 : row.number("contacts");
        }
      }
      // Beside single years of age, the open group really is the largest.
      boolean wide = groups.size() > 2 && groups.size() <= 21;
      if (oldest.from() >= 75 && wide && met > Math.max(0.5, 1.5 * made)) {
        transposed.add(rows.get(0));
      }
    }
    if (!transposed.isEmpty()) {
      account.warn(
          Topic.CONTACTS,
          "The matrix from %s may be transposed, for it makes %s a much larger group than the others."
              + " A row must hold the contacts of one person of that age.",
          Account.lines(transposed),
          oldest);
    }
  }

  public static ByAge of(Frame frame, String column, @Nullable AgeGroups wider, Account account) {
    frame.column("age_group");
    boolean additive = frame.additive(column);
    List<String> years = frame.has("year") ? frame.distinct("year") : List.of();
    if (years.size() > 1) {
      String last = years.get(years.size() - 1);
      throw account.fault(
          "It has the years %s to %s. Choose one: %s",
          years.get(0), last, account.how("year", last));
    } else if (Reports.revised(frame) && !frame.increments) {
      throw account.fault("It holds several reports. Choose one with where(\"report_date\", ...).");
    } else if (!additive && (wider != null || frame.groups("age_group").size() < frame.size())) {
      throw account.fault(
          "%s is not a count, so it cannot be added up. Give one row for each age group in use.",
          column);
    }
    // Bands may differ from date to date if they are regrouped, but must line up on each.
    for (List<TableRow> rows : frame.groups(frame.time())) {
      int reached = 0;
      var bands = Frame.filled(rows, "age_group").stream().map(row -> row.ageBand("age_group"));
      for (AgeBand band : new TreeSet<>(bands.toList())) {
        if (band.from() < reached) {
          check(frame.take(rows), account);
        }
        reached = band.toExclusive();
      }
    }
    AgeGroups groups = wider == null ? groups(frame, "age_group", account) : wider;
    double[] sums = new double[groups.size()];
    var ages = new BitSet();
    for (TableRow row : frame.filled("age_group")) {
      AgeBand band = row.ageBand("age_group");
      try {
        sums[groups.indexHolding(band)] += row.number(column);
      } catch (InputException e) {
        throw e.at(row.place());
      }
      ages.set(band.from(), band.toExclusive());
    }
    int lacking = ages.nextClearBit(groups.bands().get(0).from());
    if (lacking < Math.min(95, groups.bands().get(groups.size() - 1).toExclusive())) {
      throw account.fault(
          "It has no row for age %d, which the groups %s need. Add one, or choose other groups.",
          lacking, groups);
    }
    return new ByAge(column, groups, sums);
  }
}
