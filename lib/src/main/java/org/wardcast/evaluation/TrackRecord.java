package org.wardcast.evaluation;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.numerics.Score;
import org.wardcast.projection.Analysis;
import org.wardcast.projection.Projection;

/**
 * How well such projections did lately on the same series, in words.
 *
 * @hidden
 */
public final class TrackRecord {
  private TrackRecord() {}

  /** From replays a fortnight apart. The last week is not scored, as it may be incomplete. */
  public static String of(Projection projection) {
    String advice = " The command backtest tells more.";
    Analysis analysis = projection.replayable().orElse(null);
    if (analysis == null) {
      return "No track record is given, as each replay would estimate all parameters anew."
          + advice;
    }
    boolean slow = projection.targets().contains(Target.INFECTIONS); // the model with ages
    int replays = slow ? 4 : 6;
    boolean beds = projection.counted().isBeds();
    Observations all = beds ? analysis.observations() : projection.observations();
    LocalDate settled = all.end().minusDays(7);
    List<LocalDate> dates =
        IntStream.range(0, replays)
            .mapToObj(k -> settled.minusWeeks(2L * (replays - k)))
            .filter(date -> all.period(date) * all.periodDays() >= 35)
            .toList();
    try {
      var truth = Map.of("", all.between(all.date(0), settled));
      Scores scores =
          new Backtest(Map.of("", analysis.withDraws(slow ? 50 : 200)), dates, truth, false)
              .scores();
      List<Scored> ours = scores.of(Backtest.MODEL);
      return Text.format(
              "Track record: replayed on %d of this series' earlier dates, the projected %s were off by %s%s on average, where %s came; expecting no change was off by %s. The 95%% interval held %d of the %d counts. Replays have some hindsight.",
              ours.stream().map(s -> s.task().origin()).distinct().count(),
              beds ? "beds" : projection.counted().label(),
              Text.number(Score.mean(ours, s -> s.score().error()), 2),
              beds ? "" : all.periodDays() == 7 ? " a week" : " a day",
              Text.number(Score.mean(ours, s -> s.score().observed()), 2),
              Text.number(Score.mean(scores.of("flat"), s -> s.score().error()), 2),
              Math.round(ours.size() * scores.coverage(Backtest.MODEL, 95)),
              ours.size())
          + advice;
    } catch (InputException nothingToScore) {
      return "There is no track record: the earlier part of this series is too short, or could not be replayed.";
    }
  }
}
