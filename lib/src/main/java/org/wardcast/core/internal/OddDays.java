package org.wardcast.core.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.Work;
import org.wardcast.core.internal.Curves.Cause;
import org.wardcast.core.internal.Curves.Finding;
import org.wardcast.core.internal.Curves.Shape;

/**
 * The search for counts that say more of reporting than of the epidemic. Artefacts and real changes
 * are both shapes on the log counts. The likeliest is accepted, then the next, for as long as one
 * is likelier than none. An artefact ends, so only on the last days can the two be confused.
 */
final class OddDays {
  private static final int WINDOW = 42;
  private static final int LONGEST_RUN = 14;

  /** The smallest artefact, on the log scale. */
  private static final double LEAST = 0.15;

  /** Below this count there is no epidemic yet. */
  private static final double QUIET = 5;

  // Prior odds: of a run that starts on a given day, before the fall with its length.
  private static final double RUN = 0.002;
  private static final double RUN_BESIDE_ANOTHER = 0.03;
  private static final double RUN_AT_END = 0.03;
  private static final double RUN_ON_HOLIDAYS = 0.1;
  private static final double CATCH_UP = 0.5;

  /** The periods that are artefacts. */
  final NavigableMap<Integer, Cause> found = new TreeMap<>();

  final OddEnd end;

  private final Observations series;
  private final int size;
  private final double[] z;
  private final double[] poisson;
  private final double[] bends;
  private final double[] doubt;
  private final NavigableSet<Integer> real;
  private final BitSet holidays = new BitSet();

  /**
   * @param counts NaN where unknown
   * @param factors on the expected counts, from all that is known of their reporting
   * @param doubt the squared relative error of those factors
   * @param real the periods that are right, however odd
   */
  OddDays(
      Observations series,
      double[] counts,
      double[] factors,
      double[] doubt,
      NavigableSet<Integer> real) {
    this.series = series;
    this.doubt = doubt;
    size = counts.length;
    this.real = real;
    end = new OddEnd(series);
    z = new double[size];
    poisson = new double[size];
    bends = new double[size];
    for (int t = 0; t < size; t++) {
      holidays.set(t, Holidays.includes(series.date(t), series));
      double level = localMedian(counts, factors, t) + 0.25;
      double expected = level * factors[t] + 0.5;
      boolean seen = !real.contains(t) && factors[t] > 0;
      z[t] = seen ? Math.log(level * (counts[t] + 0.5) / expected) : Double.NaN;
      poisson[t] = 1 / Math.sqrt((counts[t] + 0.5) * expected);
    }
    int[] known = IntStream.range(0, size).filter(t -> !Double.isNaN(z[t])).toArray();
    Arrays.fill(bends, Double.NaN);
    for (int k = 1; k < known.length - 1; k++) {
      bends[known[k]] = (z[known[k - 1]] - 2 * z[known[k]] + z[known[k + 1]]) / Math.sqrt(6);
    }
    int last = known.length < 10 ? 0 : known[known.length - 1] + 1;
    for (int to = last; to == last || to > WINDOW - LONGEST_RUN; to -= LONGEST_RUN) {
      Work.checkStop();
      new Window(Math.max(0, to - WINDOW), to, to == last).search();
    }
  }

  private static double localMedian(double[] counts, double[] factors, int period) {
    double[] near =
        IntStream.range(Math.max(0, period - 3), Math.min(counts.length, period + 4))
            .mapToDouble(t -> counts[t] / factors[t])
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return near.length == 0 ? Double.NaN : near[near.length / 2];
  }

  /** Some weeks that are searched together; shapes count their periods from its first. */
  private final class Window {
    private final int from;
    private final int length;
    private final boolean atEnd;
    private final double[] variance;

    /** Where a rise of the last week starts, real or not. */
    private int lastRise = Integer.MAX_VALUE;

    Window(int from, int to, boolean atEnd) {
      this.from = from;
      this.atEnd = atEnd;
      length = to - from;
      int earlier = Math.max(0, from - WINDOW);
      double extra =
          Curves.extraVariance(
              Arrays.copyOfRange(bends, earlier, to), Arrays.copyOfRange(poisson, earlier, to));
      variance = new double[length];
      Arrays.setAll(
          variance,
          k -> seen(k) ? poisson[from + k] + extra + doubt[from + k] : Double.POSITIVE_INFINITY);
    }

    private boolean seen(int k) {
      return !Double.isNaN(z[from + k]) && !setAside(from + k);
    }

    private boolean setAside(int period) {
      return found.containsKey(period) || end.periods.containsKey(period);
    }

    /** Older weeks are only searched where a count jumps; that keeps long series quick. */
    private boolean jumps(int before, int after) {
      double step = Math.abs(z[from + after] - z[from + before]);
      return step > LEAST && step > 3.3 * Math.sqrt(variance[before] + variance[after]);
    }

    void search() {
      int[] seen = IntStream.range(0, length).filter(this::seen).toArray();
      boolean jumps = IntStream.range(1, seen.length).anyMatch(k -> jumps(seen[k - 1], seen[k]));
      if (seen.length < 5 || !(atEnd || jumps)) {
        return;
      }
      double[] centred = new double[length];
      Arrays.stream(seen).forEach(k -> centred[k] = z[from + k] - z[from + seen[0]]);
      var curves = new Curves(centred, variance);
      List<Shape> changes =
          Shapes.realChanges(length, atEnd, k -> k > 0 && Math.exp(z[from + k - 1]) < QUIET);
      for (int round = 0; round < LONGEST_RUN; round++) {
        List<Finding> findings =
            Stream.concat(changes.stream(), artefacts())
                .map(curves::test)
                .filter(this::counts)
                .toList();
        Finding best = Finding.likeliest(findings);
        boolean done = best.logOdds() < 0;
        if (atEnd && end.periods.isEmpty() && (done || best.shape().to() == length)) {
          var reachingEnd = findings.stream().filter(f -> f.shape().to() == length).toList();
          end.weigh(reachingEnd, curves, from, this::seen);
          if (!end.periods.isEmpty()) {
            end.periods.keySet().forEach(t -> curves.ignore(t - from));
            continue;
          }
        }
        if (done) {
          break;
        }
        accept(best, curves);
      }
      if (atEnd
          && end.striking
          && lastRise < length
          && end.periods.containsValue(Cause.INCOMPLETE)) {
        doubtSpike();
      }
    }

    /** A jump that falls away at once is as well a spike as a rise with incomplete days. */
    private void doubtSpike() {
      end.periods.clear();
      for (int t = from + lastRise; t < from + length; t++) {
        if (!Double.isNaN(z[t])) {
          found.remove(t);
          end.periods.put(t, Cause.HIGH);
        }
      }
      end.probability = 0.5;
    }

    private boolean counts(Finding finding) {
      boolean mayBeLow =
          finding.shape().to() < length || series.completeness() != Completeness.STATED;
      return switch (finding.cause()) {
        case TRANSMISSION, INCOMPLETE -> true;
        case HIGH, CATCH_UP -> finding.size() > LEAST;
        case HOLIDAY -> finding.size() < -LEAST;
        case LOW -> finding.size() < -LEAST && mayBeLow;
      };
    }

    private void accept(Finding finding, Curves curves) {
      Shape shape = finding.shape();
      if (finding.size() > 0 && length - shape.from() <= 7) {
        lastRise = Math.min(lastRise, shape.from());
      }
      // Near the edges a neighbouring window sees more, and decides.
      boolean inside = (from == 0 || shape.from() >= 7) && shape.to() <= length - (atEnd ? 1 : 7);
      if (shape.cause() == Cause.TRANSMISSION || !inside) {
        curves.allow(shape);
        return;
      }
      for (int k = shape.from(); k < shape.to(); k++) {
        if (seen(k)) {
          found.put(from + k, finding.cause());
          curves.ignore(k);
        }
      }
    }

    /** The artefacts that there may yet be, but for those on a day that is marked as real. */
    private Stream<Shape> artefacts() {
      var shapes = new ArrayList<Shape>();
      for (int a = 0; a < length; a++) {
        for (int b = a + 1; seen(a) && b <= Math.min(length, a + LONGEST_RUN); b++) {
          if (seen(b - 1)) {
            addRun(a, b, shapes);
          }
        }
      }
      if (atEnd && end.periods.isEmpty() && series.completeness() == Completeness.UNKNOWN) {
        shapes.addAll(Shapes.incompleteEnds(length));
      }
      return shapes.stream().filter(shape -> !denied(shape));
    }

    private boolean denied(Shape shape) {
      Integer vouched = real.ceiling(from + shape.from());
      return vouched != null && (vouched < from + shape.to() || (atEnd && shape.to() == length));
    }

    private void addRun(int a, int b, List<Shape> shapes) {
      int run = b - a;
      boolean open = b == length;
      if (open && (run > 7 || !end.periods.isEmpty())) {
        return;
      }
      IntPredicate holiday = k -> from + k >= 0 && holidays.get(from + k);
      boolean beside = setAside(from + a - 1) || setAside(from + b) || holiday.test(a - 1);
      double odds = beside ? RUN_BESIDE_ANOTHER : open ? RUN_AT_END : RUN;
      double oddsOfKind = odds / Math.pow(run, 1.5) / 2;
      // A long run may be one side of a lasting change, unless the counts jump at both its ends.
      double rise = a == 0 ? 0 : z[from + a] - z[from + a - 1];
      double fall = open ? rise : z[from + b - 1] - z[from + b];
      if (run <= 3 || !(rise <= 0 || fall <= 0)) {
        shapes.add(Shape.of(Cause.HIGH, a, b, k -> 1, 0.4, 0.8, oddsOfKind));
      }
      if (run <= 3 || !(rise >= 0 || fall >= 0)) {
        // A backlog has to come from somewhere.
        boolean released = found.getOrDefault(from + b, end.periods.get(from + b)) == Cause.HIGH;
        shapes.add(Shape.of(Cause.LOW, a, b, k -> 1, -0.4, 0.8, released ? odds : oddsOfKind));
      }
      // The catch-up may wait for the first working day.
      if (run <= 3 && found.subMap(from + a - 4, from + a).containsValue(Cause.HOLIDAY)) {
        shapes.add(Shape.of(Cause.CATCH_UP, a, b, k -> 1, 0.4, 0.3, CATCH_UP / run));
      } else if (run <= 3 && found.get(from + a - 1) == Cause.LOW) {
        shapes.add(Shape.of(Cause.HIGH, a, b, k -> 1, 0.4, 0.3, CATCH_UP / run));
      }
      if (holiday.test(a) && holiday.test(b - 1)) {
        // Reporting seldom recovers before the holiday is over.
        double share = holiday.test(b) && !open ? 0.05 : 1;
        shapes.add(Shape.of(Cause.HOLIDAY, a, b, k -> 1, -0.5, 0.4, share * RUN_ON_HOLIDAYS));
      }
    }
  }
}
