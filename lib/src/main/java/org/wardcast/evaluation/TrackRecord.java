package org.wardcast.evaluation;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.wardcast.core.Dates;
import org.wardcast.core.Observations;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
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

  /**
   * From replays three weeks apart, so that few counts are scored twice. The last week is not
   * scored, as it may be incomplete.
   */
  public static String of(Projection projection) {
    String advice = " The command backtest tells more.";
    Analysis analysis = projection.replayable().orElse(null);
    if (analysis == null) {
      return "No track record is given, as each replay would estimate all parameters anew."
          + advice;
    }
    boolean slow = projection.targets().contains(Target.INFECTIONS); // the model with ages
    int replays = slow ? 3 : 5;
    boolean beds = projection.counted().isBeds();
    Observations all = beds ? analysis.observations() : projection.observations();
    LocalDate settled = all.end().minusDays(7);
    List<LocalDate> dates =
        IntStream.range(0, replays)
            .mapToObj(k -> settled.minusWeeks(3L * (replays - k)))
            .filter(date -> all.period(date) * all.periodDays() >= 35)
            .toList();
    var truth = Map.of("", all.between(all.date(0), Dates.max(all.date(0), settled)));
    var replayed = Map.of("", analysis.withDraws(slow ? 50 : 200));
    List<Scored> scored =
        Work.map("Replaying", dates.size(), k -> new Replay(replayed, dates.get(k), truth).scored)
            .stream()
            .flatMap(List::stream)
            .toList();
    List<Scored> ours = scored.stream().filter(s -> s.model().equals(Backtest.MODEL)).toList();
    List<Scored> flat = scored.stream().filter(s -> s.model().equals("flat")).toList();
    if (flat.isEmpty()) {
      return "There is no track record: the earlier part of this series is too short, or could not be replayed.";
    }
    return Text.format(
            "Track record: replayed on %d of this series' earlier dates, the projected %s were off by %s%s on average, where %s came; expecting no change was off by %s. The 95%% interval held %d of the %d counts. Replays have some hindsight.",
            Scored.origins(ours),
            beds ? "beds" : projection.counted().label(),
            Text.number(Scored.mean(ours, Score::error), 2),
            beds ? "" : all.periodDays() == 7 ? " a week" : " a day",
            Text.number(Scored.mean(ours, Score::observed), 2),
            Text.number(Scored.mean(flat, Score::error), 2),
            ours.stream().filter(s -> s.score().covered(95) == 1).count(),
            ours.size())
        + advice;
  }
}
