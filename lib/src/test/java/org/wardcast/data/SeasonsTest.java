package org.wardcast.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.wardcast.Shared;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Treatment;
import org.wardcast.view.Tables;

/** How often the checks on weekly totals raise an alarm on cuts of real, final counts. */
@Tag("slow")
class SeasonsTest {
  private static final LocalDate FIRST = LocalDate.of(2019, 1, 5);

  private final Map<String, List<double[]>> cuts = new TreeMap<>();

  @Test
  void realWeeksRaiseFewAlarmsAndTheirRunningTotalsAreCaught() {
    for (Map<String, String> set : Shared.csv("seasons/sets.csv")) {
      Reading all = Reading.of(Shared.path("seasons/" + set.get("set") + ".csv.gz"));
      for (String region : all.values("region").stream().limit(13).toList()) {
        cut(all.where("region", region).observations().counts(), Rng.of(1, region.hashCode()));
      }
    }
    cuts.forEach(
        (kind, some) -> {
          double running = share(some, SeasonsTest::doubtedAsRunningTotal);
          double odd = share(some, SeasonsTest::warnedAsOdd);
          double last = share(some, y -> Treatment.of(weeks(y)).undecided());
          double caught = share(some, y -> doubtedAsRunningTotal(runningTotal(y)));
          System.out.println(
              Text.format(
                  "%s: %d cuts, running total %.1f%%, odd weeks %.1f%%, odd end %.1f%%, caught %.1f%%",
                  kind, some.size(), 100 * running, 100 * odd, 100 * last, 100 * caught));
          assertThat(running).as(kind).isLessThan(0.05);
          assertThat(odd).as(kind).isLessThan(0.05);
          if (kind.equals("any")) {
            assertThat(caught).isGreaterThan(0.9);
          }
        });
  }

  /** Cuts at random, and around each peak of 50 or more. */
  private void cut(double[] y, Rng rng) {
    for (int t = 0; t < y.length; t++) {
      if (rng.uniform() < 0.03) {
        add("any", y, t, t + 8 + rng.integer(45));
      }
      double height = y[t];
      if (height >= 50
          && Arrays.stream(y, Math.max(0, t - 20), Math.min(y.length, t + 20))
              .noneMatch(other -> other > height)) {
        int end = t + 1 - rng.integer(3);
        add("up to a peak", y, end - 8 - rng.integer(13), end);
        add("past a peak", y, t - 12, t + 2 + rng.integer(6));
        int from = t;
        int to = t + 1;
        while (from > 0 && y[from - 1] < y[from]) {
          from--;
        }
        while (to < y.length && y[to] < y[to - 1]) {
          to++;
        }
        add("only rising", y, from, t + 1);
        add("only falling", y, t, to);
      }
    }
  }

  private void add(String kind, double[] y, int from, int to) {
    if (from >= 0 && to <= y.length && to - from >= 8 && Arrays.stream(y, from, to).sum() > 50) {
      cuts.computeIfAbsent(kind, key -> new ArrayList<>()).add(Arrays.copyOfRange(y, from, to));
    }
  }

  private static double share(List<double[]> all, Predicate<double[]> test) {
    return (double) all.stream().filter(test).count() / all.size();
  }

  private static Observations weeks(double[] y) {
    return Observations.weekly("admissions", FIRST, y);
  }

  private static double[] runningTotal(double[] y) {
    double[] totals = y.clone();
    Arrays.parallelPrefix(totals, Double::sum);
    return totals;
  }

  private static boolean warnedAsOdd(double[] y) {
    return Treatment.of(weeks(y)).notes().stream()
        .filter(Note::isWarning)
        .anyMatch(note -> note.text().contains("real="));
  }

  private static boolean doubtedAsRunningTotal(double[] y) {
    var rows = Tables.named("weeks", "week_ending", "admissions");
    for (int w = 0; w < y.length; w++) {
      rows.add(FIRST.plusWeeks(w), Math.rint(y[w]));
    }
    try {
      return Reading.of(rows.build()).warnings().toString().contains("running total");
    } catch (InputException refusal) {
      return refusal.getMessage().contains("running total");
    }
  }
}
