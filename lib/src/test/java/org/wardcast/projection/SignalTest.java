package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wardcast.projection.Weeks.FIRST;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wardcast.core.Rng;
import org.wardcast.data.Csv;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.Tables;

/** A second signal beside admissions whose growth wanders. */
class SignalTest {
  private static final int WEEKS = 150;

  private final Rng rng = Rng.of(12);
  private final Map<String, double[]> counts = new HashMap<>();
  private final Map<String, double[]> logRates = new HashMap<>();

  private void regions(int count) {
    for (int r = 0; r < count; r++) {
      double[] level = new double[WEEKS + 2];
      for (int w = 2; w < level.length; w++) {
        level[w] = 1.7 * level[w - 1] - 0.8 * level[w - 2] + 0.1 * rng.normal();
      }
      logRates.put("r" + r, level);
      counts.put("r" + r, Weeks.counts(WEEKS, w -> 300 * Math.exp(level[w]), rng));
    }
  }

  /** In a unit of its own, and so many weeks ahead of the admissions. */
  private Reading signal(int lead, double strength, int regions) {
    var values = new HashMap<String, double[]>();
    for (int r = 0; r < regions; r++) {
      double[] level = logRates.get("r" + r);
      IntToDoubleFunction value =
          w -> 0.37 * Math.exp(strength * level[Math.max(0, w + lead)] + 0.04 * rng.normal());
      values.put("r" + r, Vectors.each(WEEKS, value));
    }
    return Weeks.table("value", WEEKS, values);
  }

  @ParameterizedTest
  @CsvSource({
    "leading, 3, 2, 0.7, 3, 0.8",
    "leading alone, 1, 2, 0.7, 1, 0.8",
    "for one region of three, 3, 2, 0.7, 1, 1",
    "noise, 3, 0, 0, 3, 1.02",
    "noise alone, 1, 0, 0, 1, 1.02",
    "two weeks behind, 3, -2, 1, 3, 1.02"
  })
  void aSignalThatLeadsHelpsAndOthersDoNoHarm(
      String kind, int regions, int lead, double strength, int withSignal, double most) {
    regions(regions);
    Reading table = Weeks.table(WEEKS, counts);
    Reading signal = signal(lead, strength, withSignal);
    double[] scores = new double[2];
    for (int known = 60; known <= WEEKS - 4; known += 14) {
      var date = FIRST.plusWeeks(known - 1L);
      Regions without = Regions.project(table, rows -> Weeks.analysis(rows).asOf(date));
      Regions with =
          Regions.project(table, rows -> Weeks.analysis(rows).asOf(date).withSignal(signal));
      for (String region : counts.keySet()) {
        scores[0] += Weeks.score(without.get(region), counts.get(region), known);
        scores[1] += Weeks.score(with.get(region), counts.get(region), known);
      }
    }
    System.out.printf(Locale.ROOT, "%s: %.3f%n", kind, scores[1] / scores[0]);
    assertThat(scores[1] / scores[0]).isLessThan(most);
  }

  @Test
  void oneSentenceSaysWhatTheSignalDoes() {
    regions(1);
    Analysis analysis = Weeks.analysis(WEEKS, counts.get("r0"));
    Reading alone =
        Weeks.table(
            "value",
            WEEKS,
            Map.of("one", Vectors.each(WEEKS, w -> Math.exp(logRates.get("r0")[w + 2]))));
    assertThat(analysis.withSignal(alone).project().summary())
        .contains("about 2 weeks before the counts");
    Reading noise =
        Weeks.table("value", WEEKS, Map.of("one", Vectors.each(WEEKS, w -> rng.uniform(1, 2))));
    assertThat(analysis.withSignal(noise).project().summary()).contains("has not clearly helped");
    assertThat(analysis.withSignal(alone.asOf(FIRST.plusWeeks(100))).project().summary())
        .contains("signal is not used");
    assertThat(analysis.withSignal(signal(2, 1, 1)).project().summary())
        .contains("signal is not used"); // of another region
    assertThatThrownBy(() -> Samples.analysis().withSignal(alone).fit())
        .hasMessageContaining("counts alone");
  }

  @Test
  void aReplaySeesOnlyWhatWasReportedByItsDate() {
    regions(1);
    var onTime = Tables.named("signal", "week_ending", "report_date", "value");
    var revised = Tables.named("signal", "week_ending", "report_date", "value");
    for (int w = 0; w < WEEKS; w++) {
      double value = Math.exp(logRates.get("r0")[w + 2]);
      for (var rows : List.of(onTime, revised)) {
        rows.add(FIRST.plusWeeks(w), FIRST.plusWeeks(w).plusDays(4), value);
      }
    }
    revised.add(FIRST.plusWeeks(120), FIRST.plusWeeks(121).plusDays(4), 50.5);
    onTime.add(FIRST.plusWeeks(120), FIRST.plusWeeks(121).plusDays(4), 0.5);
    Analysis then = Weeks.analysis(WEEKS, counts.get("r0")).asOf(FIRST.plusWeeks(120).plusDays(4));
    String[] options = {"gaps=unknown", "counts=cumulative"};
    assertThat(then.withSignal(Reading.of(revised.build(), options)).project().summary())
        .contains("and is used")
        .isEqualTo(then.withSignal(Reading.of(onTime.build(), options)).project().summary());
  }

  @Test
  void anAnalysisFileWithoutContactsTakesASignal(@TempDir Path folder) throws IOException {
    regions(1);
    Reading table = Weeks.table(WEEKS, counts);
    Reading signal = signal(2, 1, 1);
    Files.writeString(folder.resolve("admissions.csv"), Csv.text(table.table()));
    Files.writeString(folder.resolve("visits.csv"), Csv.text(signal.table()));
    Path file =
        Files.writeString(
            folder.resolve("a.yaml"),
            "version: 1\ndisease: influenza\nobserved: admissions.csv\nsignal: visits.csv\n");
    assertThat(Analysis.read(file).project().summary())
        .contains("and is used")
        .isEqualTo(Weeks.analysis(table).withSignal(signal).project().summary());
  }
}
