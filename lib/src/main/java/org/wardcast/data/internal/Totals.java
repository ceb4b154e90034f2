package org.wardcast.data.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeBand;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Vocabulary;

/**
 * Rows that are the total of other rows: a country beside its regions, all ages beside age groups.
 * A sum takes the publisher's total, a split takes the parts, and nothing takes both.
 */
public final class Totals {
  private Totals() {}

  /** The rows that count everybody once: the finest in these columns, the coarsest in the rest. */
  public static Frame split(Frame frame, String... by) {
    if (!frame.own) {
      return frame;
    }
    List<String> fine = List.of(by);
    Frame rows = frame;
    if (!frame.totals.isEmpty()) {
      rows = prefer(frame, row -> !frame.totals.contains(place(row)));
      Frame whole = frame.where(row -> !fine.contains("region") && place(row).equals(frame.top));
      rows = whole.size() > 0 ? whole : rows;
    }
    if (frame.has("sex")) {
      rows = prefer(rows, row -> isAll(row.text("sex")) != fine.contains("sex"));
    }
    return frame.has("age_group") ? ages(rows, fine.contains("age_group")) : rows;
  }

  private static Frame prefer(Frame frame, Predicate<TableRow> which) {
    Frame kept = frame.where(which);
    return kept.size() > 0 ? kept : frame;
  }

  static String place(TableRow row) {
    return row.has("subregion") ? Frame.label(row, "region", "subregion") : row.text("region");
  }

  public static boolean isAll(String label) {
    return Vocabulary.words("all")
        .contains(label.toLowerCase(Locale.ROOT).replace(" ", "").replace("_", ""));
  }

  private static Frame ages(Frame frame, boolean fine) {
    var kept = new HashSet<TableRow>();
    for (List<TableRow> rows : frame.groups("region", "subregion")) {
      var chosen = bands(rows, fine);
      boolean endsEarly = frame.ends(chosen).last().isBefore(frame.ends(rows).last());
      kept.addAll(endsEarly && !fine ? bands(rows, true) : chosen);
    }
    return frame.where(kept::contains);
  }

  /** The rows of the bands that hold no other or, unless fine, that lie in no other. */
  private static List<TableRow> bands(List<TableRow> rows, boolean fine) {
    var bands = new HashSet<AgeBand>();
    Frame.filled(rows, "age_group").forEach(row -> bands.add(row.ageBand("age_group")));
    var unwanted = new HashSet<@Nullable Object>();
    for (AgeBand wide : bands) {
      bands.stream()
          .filter(narrow -> !wide.equals(narrow) && wide.contains(narrow))
          .forEach(narrow -> unwanted.add(fine ? wide : narrow));
    }
    if (!fine && bands.contains(AgeBand.ALL)) {
      unwanted.add(null); // unknown ages are in the total
    }
    return rows.stream().filter(row -> !unwanted.contains(row.get("age_group"))).toList();
  }
}
