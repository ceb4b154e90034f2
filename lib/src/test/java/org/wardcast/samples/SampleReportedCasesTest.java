package org.wardcast.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import org.junit.jupiter.api.Test;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Rng;
import org.wardcast.data.Csv;
import org.wardcast.data.Reading;
import org.wardcast.nowcast.Nowcast;
import org.wardcast.nowcast.Rt;
import org.wardcast.transmission.Epidemic;
import org.wardcast.view.Tables;

/** Positive tests in the sample epidemic's autumn, with the delays of their reports. */
class SampleReportedCasesTest {
  private static final LocalDate FIRST = LocalDate.of(2020, 9, 1);
  private static final LocalDate LAST_REPORT = LocalDate.of(2020, 12, 10);
  private static final double SHARE_FOUND = 0.03;
  private static final double[] BY_WEEKDAY = {1.2, 1.1, 1.05, 1.05, 1.05, 0.8, 0.75};
  private static final double[] DELAY = {0.1, 0.3, 0.25, 0.15, 0.1, 0.05, 0.03, 0.02};
  private static final Epidemic EPIDEMIC = SampleEpidemic.epidemic();

  @Test
  void theCommittedSampleIsWhatTheSeededGeneratorMakes() throws java.io.IOException {
    var reported = Tables.named("cases", "reference_date", "report_date", "count");
    var truth = Tables.named("truth", "date", "cases", "rt");
    DailySeries infections = EPIDEMIC.infections().total();
    DailySeries rt = EPIDEMIC.rt();
    Rng rng = Rng.of(13);
    for (LocalDate day = FIRST; !day.isAfter(LAST_REPORT); day = day.plusDays(1)) {
      // A case is dated by its infection, so that the epidemic's own Rt is the truth.
      int cases =
          (int)
              rng.negativeBinomial(
                  SHARE_FOUND * infections.on(day) * BY_WEEKDAY[day.getDayOfWeek().ordinal()], 200);
      int[] byDelay = new int[DELAY.length];
      for (int i = 0; i < cases; i++) {
        int delay = rng.choose(DELAY);
        boolean waits =
            day.plusDays(delay).getDayOfWeek() == java.time.DayOfWeek.SUNDAY && rng.uniform() < 0.6;
        byDelay[Math.min(DELAY.length - 1, waits ? delay + 1 : delay)]++;
      }
      for (int d = 0; d < byDelay.length && !day.plusDays(d).isAfter(LAST_REPORT); d++) {
        reported.add(day, day.plusDays(d), byDelay[d]);
      }
      truth.add(day, cases, Math.rint(1000 * rt.on(day)) / 1000);
    }
    SampleFiles.check("reported-cases.csv", Csv.text(reported.build()));
    SampleFiles.check("truth/cases.csv", Csv.text(truth.build()));
  }

  @Test
  void theNowcastRecoversTheSamplesCountsAndRt() {
    Reading truth = Reading.of(SampleFiles.path("truth/cases.csv"));
    Nowcast nowcast = Nowcast.of(Reading.of(SampleFiles.path("reported-cases.csv")).triangle());
    assertThat(
            nowcast
                .totalOfLast(7)
                .covers(
                    truth.series("cases").between(LAST_REPORT.minusDays(6), LAST_REPORT).total()))
        .isTrue();
    Rt rt = nowcast.rt(SampleEpidemic.model().generationInterval());
    assertThat(rt.latest().orElseThrow().covers(EPIDEMIC.rt().on(LAST_REPORT))).isTrue();
  }
}
