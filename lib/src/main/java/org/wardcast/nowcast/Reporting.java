package org.wardcast.nowcast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Delay;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.nowcast.PastErrors.Widening;
import org.wardcast.nowcast.RevisionSteps.Kind;
import org.wardcast.numerics.Vectors;

/** The fitted reporting process: which share of a day's final count is known at each age. */
final class Reporting implements ReportingModel {
  private static final int RECENT_DAYS = 84;

  /**
   * Draws for a day that is not complete; those of all days are joint.
   *
   * @param arrived the share of all that will be reported that is in
   * @param kept the share of it that will not be withdrawn
   * @param more how far what is to come may be off, by past errors
   * @param less the same for what will be withdrawn
   */
  record Shares(double[] arrived, double[] kept, Widening more, Widening less) {
    /** The draws of the count so far over the final count. */
    double[] net() {
      return Vectors.each(arrived.length, i -> arrived[i] / kept[i]);
    }
  }

  final Snapshots data;

  private final OddReports odd;
  private final SpeedUp speedUp;

  private final @Nullable Revisions rises;
  private final @Nullable Revisions falls;
  private final @Nullable Disruptions disruptions;

  /** With a maximum delay in days; negative for the longest that is seen. */
  Reporting(ReportingTriangle triangle, int maxDays) {
    var all = new Snapshots(triangle, maxDays);

    OptionalInt restart = Restart.find(all, all.now - RECENT_DAYS);
    odd = new OddReports(all);
    if (restart.isEmpty()) {
      odd.findRewrites();
    }
    data = all.without(odd.silent, odd.rewrites);
    List<Change> recent = new ArrayList<>(recent());
    Revisions steady = data.maxDelay == 0 ? null : new Revisions(data, recent, Kind.RISES);
    Disruptions sudden = restart.isPresent() ? null : Disruptions.of(data, recent).orElse(null);
    SpeedUp found = steady == null ? SpeedUp.NONE : SpeedUp.find(data, recent, steady, restart);
    if (sudden != null && found.logFactor() > 0 && sudden.undisturbedUntil() < data.now) {
      // A backlog lowers what the last reports add, as a speed-up does. So that must show before
      // it.
      var before = recent.stream().filter(c -> c.report() <= sudden.undisturbedUntil()).toList();
      var earlier = SpeedUp.find(data, before, new Revisions(data, before, Kind.RISES), restart);
      found = earlier.logFactor() > 0 ? found : SpeedUp.NONE;
    }
    speedUp = found;
    disruptions = spedUp() ? null : sudden;
    if (disruptions != null && recent.removeIf(disruptions::disturbs)) {
      steady = new Revisions(data, recent, Kind.RISES);
    }
    rises = spedUp() ? new Revisions(data, recent, Kind.SPED_UP, speedUp, null) : steady;
    falls =
        recent.stream().anyMatch(Change::falls) ? new Revisions(data, recent, Kind.FALLS) : null;
  }

  /** The last twelve weeks of reports; longer if these hold few reports or few changes. */
  private List<Change> recent() {
    double[] moved = data.moved();
    int from = data.now;
    int reports = 0;
    double sum = 0;
    while (from > 0 && (data.now - from < RECENT_DAYS || reports < 8 || sum < 200)) {
      sum += moved[from];
      reports += moved[from] > 0 ? 1 : 0;
      from--;
    }
    int first = from;
    return data.changes.stream().filter(c -> c.report() > first).toList();
  }

  private boolean spedUp() {
    return speedUp.logFactor() > 0;
  }

  @Override
  public Observations latest() {
    return data.latest;
  }

  @Override
  public Completion complete(Rng rng) {
    return Completion.of(this, rng);
  }

  @Override
  public boolean cutShort() {
    return data.late() > 0.01;
  }

  List<Shares> draw(int[] days, int draws, Rng rng) {
    int[] ages = Arrays.stream(days).map(day -> Math.max(0, data.age[day])).toArray();
    double[][] ones = new double[days.length][];
    Arrays.fill(ones, Vectors.each(draws, i -> 1));
    double[][] usual = rises == null ? ones : rises.draw(days, ages, draws, rng);
    double[][] factors = disruptions == null ? ones : disruptions.draw(days, draws, rng);
    double[][] stays = falls == null ? ones : falls.draw(days, ages, draws, rng);
    double unseen = spedUp() ? NowcastPriors.DEFAULT.errors().spedUp() : 0;
    var none = Arrays.stream(ones).map(same -> new Widening(same, 1)).toList();
    var more =
        rises == null ? none : new PastErrors(rises, data, unseen).draw(days, ages, draws, rng);
    var less = falls == null ? none : new PastErrors(falls, data, 0).draw(days, ages, draws, rng);
    var shares = new ArrayList<Shares>();
    for (int k = 0; k < days.length; k++) {
      double[] arrived = new double[draws];
      for (int i = 0; i < draws && data.age[days[k]] >= 0; i++) {
        arrived[i] = Math.min(1, usual[k][i] * factors[k][i]);
      }
      double[] kept = Arrays.stream(stays[k]).map(share -> Math.max(0.01, share)).toArray();
      shares.add(new Shares(arrived, kept, more.get(k), less.get(k)));
    }
    return shares;
  }

  /** The delay as it is now, averaged over the weekdays. */
  @Override
  public Delay typical() {
    return delay(age -> Vectors.sum(7, back -> share(data.now - back, age, false)) / 7);
  }

  @Override
  public Delay inLastReport() {
    OptionalInt unfollowed = data.unfollowed();
    if (unfollowed.isPresent()) {
      throw InputException.of(
          "No report shows what became of the count %d days before an earlier report. Give reports that overlap more.",
          unfollowed.getAsInt());
    }
    return delay(age -> share(data.now, age, true));
  }

  /** Of the day so many days before a report; as it was for that day, or as it would be now. */
  private double share(int report, int age, boolean asItWas) {
    int made = report;
    while (odd.silent.contains(made)) {
      made--;
    }
    int day = report - age;
    if (made - day < data.youngest) {
      return 0;
    }
    int like =
        asItWas || !spedUp() ? day : day + 7 * (age / 7 + 1); // whole weeks later, on today's clock
    double factor = asItWas && disruptions != null ? disruptions.factor(day) : 1;
    double arrived = rises == null ? 1 : rises.stay(like, made - day) * factor;
    return arrived / (falls == null ? 1 : falls.stay(day, made - day));
  }

  /** A distribution cannot fall or pass 1, so a share is at most that of the next age. */
  private Delay delay(IntToDoubleFunction share) {
    double[] shares =
        Vectors.each(data.maxDelay + 1, age -> age < data.maxDelay ? share.applyAsDouble(age) : 1);
    double[] rising = Vectors.neverFalling(shares);
    return Delay.rounded(days -> rising[(int) days], data.maxDelay);
  }

  @Override
  public List<Note> remarks() {
    List<Note> notes = data.remarks();
    notes.addAll(odd.remarks());
    if (disruptions != null) {
      disruptions.remark().ifPresent(notes::add);
    }
    if (spedUp()) {
      String text =
          Text.format(
              "Reporting seems to have begun or sped up between %s and %s. That is taken as a shorter delay, not as a rise in cases. Few reports show the new delay, so it is partly assumed.",
              Text.date(data.date(Math.max(0, speedUp.from()))),
              Text.date(data.date(speedUp.until())));
      // Chance alone can suggest a slight one.
      notes.add(
          speedUp.logFactor() > 1
              ? Topic.REPORTING.warning(text)
              : Topic.REPORTING.assumption(text));
    }
    var fallen = data.changes.stream().filter(Change::falls).toList();
    if (!fallen.isEmpty()) {
      notes.add(
          Topic.REPORTING.assumption(
              "Counts were revised downward %d times, by %s in all. No count was changed: withdrawals are predicted too, so a nowcast can lie below what is reported.",
              fallen.size(), Text.number(Change.total(fallen))));
    }
    if (data.unfollowed().orElse(Integer.MAX_VALUE) < data.maxDelay) {
      notes.add(
          Topic.REPORTING.warning(
              "The reports hardly overlap, so they do not show how fast a count fills up. For the days before the last, the nowcast rests on an assumed delay."));
    }
    return notes;
  }
}
