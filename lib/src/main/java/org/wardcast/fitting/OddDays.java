package org.wardcast.fitting;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Text;

/** Days whose count says more about the reporting than about the epidemic. */
final class OddDays {
  private OddDays() {}

  /** The days to leave out of a fit; each kind that is found adds a warning to the notes. */
  static Set<LocalDate> of(DailySeries series, List<String> notes) {
    double[] y = series.values();
    var odd = new TreeSet<LocalDate>();
    for (int t = 0; t < y.length; t++) {
      double highest = 0; // a week either side, so that a weekly batch is no surprise
      for (int s = Math.max(0, t - 7); s <= Math.min(y.length - 1, t + 7); s++) {
        highest = s == t ? highest : Math.max(highest, y[s]);
      }
      if (y[t] > 3 * highest + 10) {
        odd.add(series.start().plusDays(t));
      }
    }
    if (!odd.isEmpty()) {
      notes.add(
          Text.format(
              "The %s of %s are over three times those of any day nearby, like a backlog or a typing error. They are left out of the fit; check them.",
              series.name(), odd.stream().map(Text::date).collect(Collectors.joining(", "))));
    }
    int end = y.length;
    while (end > 0 && y[end - 1] == 0) {
      end--;
    }
    boolean usual =
        end >= 14
            && IntStream.range(end, y.length)
                .allMatch(t -> y[t - 7] + y[t - 14] == 0); // as on weekends without reports
    if (end < y.length
        && !usual
        && end >= 7
        && Arrays.stream(y, end - 7, end).sum() >= 70
        && y[end - 1] >= 5) {
      series.start().plusDays(end).datesUntil(series.end().plusDays(1)).forEach(odd::add);
      notes.add(
          Text.format(
              "The %s drop to 0 from %s on. Those days are taken as not yet reported, and left out of the fit.",
              series.name(), Text.date(series.start().plusDays(end))));
    }
    return odd;
  }
}
