package org.wardcast.nowcast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.wardcast.numerics.Combination;

/** The terms of logit p in {@link Revisions}, as blocks of columns of a design matrix. */
final class RevisionSteps {
  private static final NowcastPriors.OfDelay PRIORS = NowcastPriors.DEFAULT.delay();
  private static final int[] KNOTS = {2, 3, 4, 5, 6, 8, 11, 15, 21, 30, 45, 70, 110};
  private static final int[] GROUP_STARTS = {1, 2, 3, 4, 6, 10, 15, 29};

  /**
   * Coefficients with the same normal prior. If its standard deviation is estimated, the scale is
   * the mean of an exponential prior on it; else the scale is the standard deviation.
   */
  record Block(int first, int size, double scale, boolean estimated) {
    int end() {
      return first + size;
    }

    void fill(double[] row, IntToDoubleFunction value) {
      for (int k = 0; k < size; k++) {
        row[first + k] = value.applyAsDouble(k);
      }
    }
  }

  /** What is fitted. */
  enum Kind {
    RISES,
    SPED_UP,
    FALLS
  }

  /** The coefficients that act on one day at one age, and the group of that age. */
  record Step(Combination terms, double offset, int age, int group) {}

  final List<Block> blocks = new ArrayList<>();
  final int groups;

  private final Snapshots data;
  private final SpeedUp speedUp;
  private final List<SpeedUp> errors;
  private final NowcastPriors.Curve curve;
  private final Block intercept;
  private final Block slope;
  private final Block decay;
  private final Block bends;
  private final Block weeks;

  /** Multiples of the speed-up's likely errors, on which logit p is taken to depend linearly. */
  private final Block pace;

  private final Block weekday;

  /** How the rhythm of the last three weeks departs from that before. */
  private final Block weekdayLately;

  RevisionSteps(
      Snapshots data, List<Change> changes, Kind kind, SpeedUp speedUp, List<SpeedUp> errors) {
    this.errors = errors;
    this.data = data;
    this.speedUp = speedUp;
    curve =
        kind == Kind.RISES ? PRIORS.rises() : kind == Kind.FALLS ? PRIORS.falls() : PRIORS.spedUp();
    intercept = add(1, curve.interceptSd(), false);
    slope = add(1, curve.slopeSd(), false);
    decay = add(curve.decaySd() > 0 ? 1 : 0, curve.decaySd(), false);
    // A bend needs counts that were followed from beyond it, or its prior would shape the curve.
    double oldest =
        changes.stream().mapToDouble(c -> speedUp.elapsed(c.day(), c.fromAge())).max().orElse(0);
    bends = add((int) Arrays.stream(KNOTS).filter(k -> k <= oldest).count(), curve.bends(), true);
    // Withdrawals come in lone batches, which as effects of weeks would be predicted to go on.
    weeks = add(kind == Kind.FALLS ? 0 : 14, PRIORS.week(), true);
    weekday = add(7, PRIORS.weekday(), true);
    weekdayLately = add(7, PRIORS.weekdayLately(), true);
    pace = add(errors.size(), 1, false);
    groups = group(data.maxDelay) + 1;
  }

  private Block add(int size, double scale, boolean estimated) {
    var block = new Block(size(), size, scale, estimated);
    if (size > 0) {
      blocks.add(block);
    }
    return block;
  }

  int size() {
    return blocks.isEmpty() ? 0 : blocks.get(blocks.size() - 1).end();
  }

  private static int group(int age) {
    int found = Arrays.binarySearch(GROUP_STARTS, age);
    return found >= 0 ? found : -found - 2;
  }

  Step[] steps(int day, int fromAge, int toAge) {
    var steps = new ArrayList<Step>();
    for (int from = fromAge; from < toAge; from = endOfStep(from)) {
      steps.add(step(day, from + 1, Math.min(toAge, endOfStep(from))));
    }
    return steps.toArray(Step[]::new);
  }

  /** So little happens after two weeks that a week, and later two or four, is one step. */
  private static int endOfStep(int fromAge) {
    int width = fromAge < 14 ? 1 : fromAge < 28 ? 7 : fromAge < 56 ? 14 : 28;
    return (fromAge / width + 1) * width;
  }

  /** Joins the changes of a day that lie within one step. */
  static List<Change> joined(List<Change> changes) {
    var joined = new ArrayList<Change>();
    for (Change c : changes) {
      Change last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null && last.day() == c.day() && c.toAge() <= endOfStep(last.fromAge())) {
        joined.set(
            joined.size() - 1,
            new Change(c.day(), last.fromAge(), c.toAge(), last.before(), c.after()));
      } else {
        joined.add(c);
      }
    }
    return joined;
  }

  /**
   * logit p = prior mean + curve in age + effects of the report's week and weekday. After a
   * speed-up the curve goes by the time on its clock, and a day's odds are in proportion to the
   * clock's speed.
   */
  private Step step(int day, int firstAge, int lastAge) {
    int age = (firstAge + lastAge) / 2;
    double elapsed = speedUp.elapsed(day, age);
    double logAge = Math.log(elapsed);
    int daysAgo = data.now - day - age;
    double[] row = new double[size()];
    intercept.fill(row, k -> 1);
    slope.fill(row, k -> logAge);
    decay.fill(row, k -> elapsed);
    bends.fill(row, k -> KNOTS[k] < elapsed ? Math.log(elapsed / KNOTS[k]) : 0);
    // Each week's effect is a triangle that peaks a week before the last, from the next week back.
    weeks.fill(row, k -> Math.max(0, 1 - Math.abs(daysAgo / 7.0 - (k - 1))));
    if (firstAge <= 14) {
      row[weekdayLately.first + data.weekday(day + age)] = daysAgo < 21 ? 1 : 0;
      row[weekday.first + data.weekday(day + age)] = 1;
    }
    double priorMean = priorMean(speedUp, day, age);
    pace.fill(row, k -> priorMean(errors.get(k), day, age) - priorMean);
    double width = lastAge - firstAge + 1;
    return new Step(Combination.of(row), priorMean + Math.log(width), age, group(age));
  }

  private double priorMean(SpeedUp clock, int day, int age) {
    double elapsed = clock.elapsed(day, age);
    return curve.intercept()
        + curve.slope() * Math.log(elapsed)
        + curve.decay() * elapsed
        + Math.log(clock.speed(day, age));
  }
}
