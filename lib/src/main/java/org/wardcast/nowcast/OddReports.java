package org.wardcast.nowcast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Quantiles;
import org.wardcast.numerics.Vectors;

/** The reports that show no delay at all, by their numbers. */
final class OddReports {
  /** Reports in the data that cannot have been made. */
  final NavigableSet<Integer> silent = new TreeSet<>();

  /** One-off revisions of the history. */
  final NavigableSet<Integer> rewrites = new TreeSet<>();

  private final Snapshots all;

  OddReports(Snapshots all) {
    this.all = all;
    findSilent();
  }

  /** Nothing changed, where the reports of a week either side moved five cases or more each. */
  private void findSilent() {
    double[] moved = all.moved();
    var consecutive =
        all.reports.tailMap(0, true).keySet().stream()
            .filter(r -> all.reports.containsKey(r - 1))
            .toList();
    for (int r : consecutive) {
      double newest = all.countAt(r - all.youngest, all.youngest);
      moved[r] += Double.isNaN(newest) ? 0 : newest;
    }
    for (int r : consecutive) {
      double around =
          Arrays.stream(moved, Math.max(0, r - 7), Math.min(all.now, r + 7) + 1)
              .average()
              .orElse(0);
      // Reports that go on after the series has ended have nothing left to add.
      boolean running = r - all.youngest < all.age.length + 7;
      if (moved[r] == 0 && running && around >= 5) {
        silent.add(r);
      }
    }
  }

  /**
   * A rewrite changes old days, those beyond the age at which the median report has made nine
   * tenths of its changes, five times as much as any but two other reports do.
   */
  void findRewrites() {
    // Without the changes that the maximum delay cut short between two reports.
    var byReport =
        all.changes.stream()
            .filter(c -> all.reports.containsKey(c.report()))
            .collect(Collectors.groupingBy(Change::report));
    if (byReport.size() < 6) {
      return;
    }
    double old = Quantiles.of(Vectors.each(byReport.values(), OddReports::reach), 0.5)[0];
    byReport.replaceAll(
        (report, changes) -> changes.stream().filter(c -> c.toAge() > old).toList());
    double[] sizes = byReport.values().stream().mapToDouble(Change::total).sorted().toArray();
    byReport.forEach(
        (report, changes) -> {
          boolean large = Change.total(changes) >= Math.max(20, 5 * sizes[sizes.length - 3]);
          boolean broad = changes.stream().filter(c -> c.size() > 0).count() >= 5;
          if (large && broad) {
            rewrites.add(report);
          }
        });
  }

  /** The age within which nine tenths of a report's changes lie; they come oldest day first. */
  private static double reach(List<Change> changes) {
    double left = Change.total(changes) / 10;
    for (Change change : changes) {
      left -= change.size();
      if (left < 0) {
        return change.toAge();
      }
    }
    return 0;
  }

  List<Note> remarks() {
    var notes = new ArrayList<Note>();
    if (silent.contains(all.now)) {
      notes.add(
          Topic.REPORTING.warning(
              "The last report adds nothing, so the estimates rest on the reports before it."));
    }
    if (!rewrites.isEmpty()) {
      notes.add(
          Topic.REPORTING.warning(
              "The report of %s changed many old counts at once. That is taken as a one-off revision or batch: its counts stand, but it is no delay and none like it is predicted.",
              rewrites.stream().map(all::dateOfReport).collect(Collectors.joining(" and "))));
    }
    if (!silent.isEmpty()) {
      notes.add(
          Topic.REPORTING.assumption(
              "On %s%s nothing at all was reported where cases were to be expected. That is taken as no report, not as no cases.",
              silent.size() > 1 ? silent.size() + " dates up to " : "",
              all.dateOfReport(silent.last())));
    }
    return notes;
  }
}
