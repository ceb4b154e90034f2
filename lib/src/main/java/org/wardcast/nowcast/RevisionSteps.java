package org.wardcast.nowcast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The design matrix of {@link Revisions}. Its columns are: an intercept, a slope in ln d and the
 * bends of that curve; the seven weekdays of the day itself; and then, for all ages and for each
 * group of ages, the seven weekdays of the report and the steps of the drift.
 */
final class RevisionSteps {
  private static final int[] KNOTS = {2, 3, 4, 5, 6, 8, 11, 15, 21, 30, 45};
  private static final int[] GROUP_STARTS = {1, 2, 3, 4, 6, 10};

  /** The drift is a random walk between these days before the last report. */
  private static final int[] DRIFT_KNOTS = {-7, 0, 7, 14, 21, 28, 42, 56, 84, 364};

  private static final int PER_GROUP = 7 + DRIFT_KNOTS.length - 1;

  /** The prior means of the standard deviations, which are exponential. */
  private static final double BEND_SCALE = 2;

  private static final double EFFECT_SCALE = 0.3;
  private static final double DRIFT_SCALE = 0.08;

  /** The coefficients that act on one day at one age, and the group of that age. */
  record Step(int[] columns, double[] values, double offset, int group) {
    double logit(double[] x) {
      double sum = offset;
      for (int i = 0; i < columns.length; i++) {
        sum += values[i] * x[columns[i]];
      }
      return sum;
    }
  }

  final int size;
  final int groups;

  /** For each column, the block with which it shares a prior variance. */
  final int[] block;

  private final Snapshots data;
  private final boolean falls;
  private final int bends;

  RevisionSteps(Snapshots data, boolean falls) {
    this.data = data;
    this.falls = falls;
    // A bend needs counts that were followed from beyond it; else its prior alone would shape the
    // curve.
    int oldest = data.changes.stream().mapToInt(Snapshots.Change::fromAge).max().orElse(0);
    bends = (int) Arrays.stream(KNOTS).filter(k -> k <= oldest).count();
    groups = group(data.maxDelay) + 1;
    size = 2 + bends + 7 + (groups + 1) * PER_GROUP;
    block = new int[size];
    Arrays.setAll(
        block,
        i -> {
          int k = i - (2 + bends + 7);
          return i < 2
              ? i
              : i < 2 + bends
                  ? 2
                  : k < 0 ? 3 : 4 + 2 * (k / PER_GROUP) + (k % PER_GROUP < 7 ? 0 : 1);
        });
  }

  /** The prior mean of a block's standard deviation; for the first two, the deviation itself. */
  static double scale(int block) {
    return block == 0
        ? 3
        : block == 1
            ? 1
            : block == 2 ? BEND_SCALE : block == 3 || block % 2 == 0 ? EFFECT_SCALE : DRIFT_SCALE;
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

  /** So little happens after two weeks that a week, and later a fortnight, is one step. */
  private static int endOfStep(int fromAge) {
    int width = fromAge < 14 ? 1 : fromAge < 28 ? 7 : 14;
    return (fromAge / width + 1) * width;
  }

  /** Joins the changes of a day that lie within one step. */
  static List<Snapshots.Change> joined(List<Snapshots.Change> changes) {
    var joined = new ArrayList<Snapshots.Change>();
    for (Snapshots.Change c : changes) {
      Snapshots.Change last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null && last.day() == c.day() && c.toAge() <= endOfStep(last.fromAge())) {
        joined.set(
            joined.size() - 1,
            new Snapshots.Change(c.day(), last.fromAge(), c.toAge(), last.before(), c.after()));
      } else {
        joined.add(c);
      }
    }
    return joined;
  }

  private Step step(int day, int firstAge, int lastAge) {
    int age = (firstAge + lastAge) / 2;
    int weekdays = firstAge > 14 ? 0 : 1;
    double[] row = new double[size];
    row[0] = 1;
    row[1] = Math.log(age);
    for (int k = 0; k < bends && KNOTS[k] < age; k++) {
      row[2 + k] = row[1] - Math.log(KNOTS[k]);
    }
    row[2 + bends + data.weekday(day)] = weekdays;
    for (int group : new int[] {0, group(age) + 1}) {
      int at = 2 + bends + 7 + group * PER_GROUP;
      row[at + data.weekday(day + age)] = weekdays;
      int ago = data.now - day - age;
      for (int k = 0; k + 1 < DRIFT_KNOTS.length; k++) {
        double length = DRIFT_KNOTS[k + 1] - DRIFT_KNOTS[k];
        double passed = k == 0 ? -ago : ago - DRIFT_KNOTS[k];
        row[at + 7 + k] = Math.max(0, Math.min(length, passed)) / Math.sqrt(7 * length);
      }
    }
    int[] columns = nonZero(row);
    double[] values = new double[columns.length];
    Arrays.setAll(values, i -> row[columns[i]]);
    return new Step(
        columns,
        values,
        (falls ? -4 : 0.5) - 2 * row[1] + Math.log(lastAge - firstAge + 1.0),
        group(age));
  }

  static int[] nonZero(double[] row) {
    int[] columns = new int[row.length];
    int n = 0;
    for (int i = 0; i < row.length; i++) {
      if (row[i] != 0) {
        columns[n++] = i;
      }
    }
    return Arrays.copyOf(columns, n);
  }
}
