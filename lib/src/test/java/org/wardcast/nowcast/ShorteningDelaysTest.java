package org.wardcast.nowcast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.wardcast.nowcast.Triangles.START;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.wardcast.core.Delay;
import org.wardcast.core.Estimate;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;

/** Outbreaks whose mean delay has fallen for two to six weeks, and goes on falling. */
class ShorteningDelaysTest {
  private static final int OUTBREAKS = Integer.getInteger("replicates", 40);

  /** The method was tuned on the seeds 1 to 4. */
  private static final int SEED = Integer.getInteger("seed", 5);

  enum Shortening {
    /** All waiting cases get a higher chance of being reported each day. */
    BY_REPORT_DATE,
    /** Later cases have shorter delays, and earlier ones keep theirs. */
    BY_ONSET_DATE,
    /** For comparison: the delay has always been what it is today. */
    NONE
  }

  /**
   * Shares of the outbreaks whose 95% interval holds, and medians over them.
   *
   * @param ratio the nowcast of the last week over the truth
   * @param width its upper limit over its lower one
   */
  record Outcome(
      double lastWeek,
      double lastDay,
      double weekBack,
      double ratio,
      double width,
      double warned) {}

  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void theIntervalsHoldNineTimesInTen(Shortening kind) {
    Outcome outcome = study(kind, OUTBREAKS);
    System.out.println(kind + ": " + outcome);
    assertThat(outcome.lastWeek).isGreaterThanOrEqualTo(0.9);
    assertThat(outcome.lastDay).isGreaterThanOrEqualTo(0.9);
  }

  @ParameterizedTest
  @EnumSource
  void theLastWeekIsNotMultipliedUpByTheOldDelay(Shortening kind) {
    Outcome outcome = study(kind, 3);
    assertThat(outcome.ratio).isBetween(0.75, 1.33);
    assertThat(outcome.warned > 0).isEqualTo(kind != Shortening.NONE);
  }

  private static Outcome study(Shortening kind, int outbreaks) {
    double[] held = new double[3];
    double warned = 0;
    double[] ratios = new double[outbreaks];
    double[] widths = new double[outbreaks];
    for (int run = 0; run < outbreaks; run++) {
      Rng rng = Rng.of(SEED, kind.ordinal(), run);
      int from = 7 + rng.integer(15);
      int weeks = 3 + rng.integer(4);
      int now = from + 14 + rng.integer(7 * weeks - 13);
      double slow = rng.uniform(8, 20);
      double fast = rng.uniform(1.5, 4);
      IntToDoubleFunction delay =
          t -> slow * Math.pow(fast / slow, Math.max(0, Math.min(1, (t - from) / (7.0 * weeks))));
      // The outbreak grows until reporting improves, and then grows on, levels off or falls.
      double later = (run % 3 - 1) * rng.uniform(0.02, 0.06);
      double level = Math.exp(rng.uniform(3, 5));
      IntToDoubleFunction mean =
          t -> level * Math.exp((t - from - 7) * (t < from + 7 ? 0.1 : later));
      ReportingTriangle all =
          Triangles.simulate(
              now + 1, mean, 50, new Delay(new double[] {1}), office(kind, delay, now), rng);
      LocalDate today = START.plusDays(now);
      Nowcast nowcast = Nowcast.of(all.asOf(today));
      double[] truth = all.latest().values();
      double week = Arrays.stream(truth, now - 6, now + 1).sum();
      Estimate total = nowcast.totalOfLast(7);
      held[0] += total.covers(week) ? 1 : 0;
      held[1] += nowcast.on(today).covers(truth[now]) ? 1 : 0;
      held[2] += nowcast.on(today.minusDays(7)).covers(truth[now - 7]) ? 1 : 0;
      warned += nowcast.warnings().toString().contains("sped up") ? 1 : 0;
      ratios[run] = total.value() / week;
      widths[run] = total.upper() / total.lower();
    }
    Arrays.setAll(held, i -> held[i] / outbreaks);
    Arrays.sort(ratios);
    Arrays.sort(widths);
    return new Outcome(
        held[0],
        held[1],
        held[2],
        ratios[outbreaks / 2],
        widths[outbreaks / 2],
        warned / outbreaks);
  }

  /** Whatever is still waiting 30 days after the nowcast is reported then. */
  private static Triangles.Office office(Shortening kind, IntToDoubleFunction delay, int now) {
    return (day, due, rng) -> {
      int report = day;
      if (kind != Shortening.BY_REPORT_DATE) {
        report +=
            (int) rng.negativeBinomial(delay.applyAsDouble(kind == Shortening.NONE ? now : day), 2);
      } else {
        while (rng.uniform() > 1 / (1 + delay.applyAsDouble(report))) {
          report++;
        }
      }
      return Math.min(report, now + 30);
    };
  }
}
