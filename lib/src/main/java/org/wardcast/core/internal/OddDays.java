package org.wardcast.core.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.Work;
import org.wardcast.core.internal.Curves.Cause;
import org.wardcast.core.internal.Curves.Finding;
import org.wardcast.core.internal.Curves.Shape;
import org.wardcast.core.internal.OddPriors.Prior;

/**
 * The search for daily counts that say more of reporting than of the epidemic. It is an
 * intervention analysis (Box and Tiao, 1975) with the iterative detection of outliers and level
 * shifts of Tsay (1988) and Chen and Liu (1993), with posterior odds in place of their tests.
 *
 * <p><b>State.</b> Within a window of six weeks, the log level x_t of the epidemic is an integrated
 * random walk: its slope has process noise with one of three standard deviations ({@link Curves}).
 *
 * <p><b>Observation.</b> z_t = x_t + Σ b_j s_j(t) + e_t, where z_t is the log count less the log of
 * its weekday factor and reported share. e_t is normal; its variance is the sum of the Poisson
 * variance, an overdispersion that is estimated robustly, and the variance of that share.
 *
 * <p><b>Hypotheses.</b> Each s_j is a fixed shape with a normal size b_j. With k the days since it
 * began:
 *
 * <ul>
 *   <li>a run of up to 14 high or low days, a low run on holidays, or a catch-up: s = 1;
 *   <li>an incomplete end of a days, of whose last a share m is missing: s = ln(1 − m ((k + 1) /
 *       a)²);
 *   <li>a change point in Rt, s = max(1, 0.7 + k / generation); in the level alone, s = 1; or in
 *       the growth rate, s = k + 1. A wave that bends over has s = (k + 1)² / 2. These last to the
 *       window's end, and are no artefacts.
 * </ul>
 *
 * <p><b>Inference.</b> The posterior odds of a hypothesis are its prior odds ({@link OddPriors})
 * times its Bayes factor. The likeliest is accepted, then the next, for as long as one has odds
 * above 1. The days of an accepted artefact are left out. An artefact ends, so only on the last
 * days can it be confused with a change point: {@link OddEnd} weighs those.
 */
final class OddDays {
  private static final OddPriors PRIORS = OddPriors.DEFAULT;
  private static final int WINDOW = 42;
  private static final int LONGEST_RUN = 14;

  /** The days that are artefacts. */
  final NavigableMap<Integer, Cause> found = new TreeMap<>();

  final OddEnd end;

  private final Observations series;
  private final double[] z;
  private final double[] poisson;

  /** The second differences of z, scaled to the variance of its noise. */
  private final double[] bends;

  private final double[] factorVariance;
  private final NavigableSet<Integer> real;
  private final boolean[] holidays;

  /**
   * @param counts NaN where unknown
   * @param factors on the expected counts, from all that is known of their reporting
   * @param factorVariance the squared relative error of those factors
   * @param real the days that are right, however odd
   */
  OddDays(
      Observations series,
      double[] counts,
      double[] factors,
      double[] factorVariance,
      NavigableSet<Integer> real) {
    this.series = series;
    this.factorVariance = factorVariance;
    this.real = real;
    end = new OddEnd(series);
    int size = counts.length;
    z = new double[size];
    poisson = new double[size];
    bends = new double[size];
    holidays = new boolean[size];
    for (int t = 0; t < size; t++) {
      holidays[t] = Holidays.includes(series.date(t), series);
      // Half a case keeps the logarithm finite. It is added to the count and to what is expected.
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

  private static double localMedian(double[] counts, double[] factors, int day) {
    double[] near =
        IntStream.range(Math.max(0, day - 3), Math.min(counts.length, day + 4))
            .mapToDouble(t -> counts[t] / factors[t])
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return near.length == 0 ? Double.NaN : near[near.length / 2];
  }

  /** Some weeks that are searched together; shapes count their days from its first. */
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
      Arrays.fill(variance, Double.POSITIVE_INFINITY);
      seen().forEach(k -> variance[k] = poisson[from + k] + extra + factorVariance[from + k]);
    }

    private IntStream seen() {
      return IntStream.range(0, length).filter(this::seen);
    }

    private boolean seen(int k) {
      int day = from + k;
      return !Double.isNaN(z[day]) && !found.containsKey(day) && !end.periods.containsKey(day);
    }

    /** Older weeks are only searched where a count jumps; that keeps long series quick. */
    private boolean jumps(int before, int after) {
      double step = Math.abs(z[from + after] - z[from + before]);
      double noise = Math.sqrt(variance[before] + variance[after]);
      return step > PRIORS.oddDay() && step > PRIORS.jump() * noise;
    }

    void search() {
      int[] seen = seen().toArray();
      boolean jumps = IntStream.range(1, seen.length).anyMatch(k -> jumps(seen[k - 1], seen[k]));
      if (seen.length < 5 || !(atEnd || jumps)) {
        return;
      }
      double[] centred = new double[length];
      Arrays.stream(seen).forEach(k -> centred[k] = z[from + k] - z[from + seen[0]]);
      var curves = new Curves(centred, variance);
      for (int round = 0; round < LONGEST_RUN; round++) {
        List<Finding> findings =
            hypotheses().stream().map(curves::test).filter(this::isAdmissible).toList();
        Finding best = Finding.likeliest(findings);
        boolean done = best.logOdds() < 0;
        if (atEnd && end.periods.isEmpty() && (done || best.shape().to() == length)) {
          end.weigh(
              findings.stream().filter(f -> f.shape().to() == length).toList(), from, this::seen);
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
        takeAsSpike();
      }
    }

    /** A jump that falls away at once is as well a spike as a rise with incomplete days. */
    private void takeAsSpike() {
      end.periods.clear();
      for (int t = from + lastRise; t < from + length; t++) {
        if (!Double.isNaN(z[t])) {
          found.remove(t);
          end.periods.put(t, Cause.HIGH);
        }
      }
      end.probability = 0.5;
    }

    /** An artefact must have the right sign and some size. Final counts do not end in a low run. */
    private boolean isAdmissible(Finding finding) {
      boolean mayBeLow =
          finding.shape().to() < length || series.completeness() != Completeness.STATED;
      return switch (finding.cause()) {
        case TRANSMISSION, INCOMPLETE -> true;
        case HIGH, CATCH_UP -> finding.size() > PRIORS.oddDay();
        case HOLIDAY -> finding.size() < -PRIORS.oddDay();
        case LOW -> finding.size() < -PRIORS.oddDay() && mayBeLow;
      };
    }

    private void accept(Finding finding, Curves curves) {
      Shape shape = finding.shape();
      // The counts also rise where a low run ends.
      int rise =
          finding.size() > 0 ? shape.from() : finding.cause() == Cause.LOW ? shape.to() : length;
      if (length - rise <= 7) {
        lastRise = Math.min(lastRise, rise);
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

    /** The change points, and the artefacts that there may yet be. */
    private List<Shape> hypotheses() {
      var shapes = new ArrayList<Shape>();
      for (int a = 0; a < length; a++) {
        for (int b = a + 1; seen(a) && b <= Math.min(length, a + LONGEST_RUN); b++) {
          if (seen(b - 1)) {
            addRuns(a, b, shapes);
          }
        }
      }
      if (atEnd && end.periods.isEmpty() && series.completeness() == Completeness.UNKNOWN) {
        addIncompleteEnds(shapes);
      }
      shapes.removeIf(this::isMarkedAsReal);
      IntToDoubleFunction stepInRt = k -> Math.max(1, 0.7 + k / PRIORS.generation());
      for (int a = 0; a < length; a++) {
        shapes.add(Shape.of(Cause.TRANSMISSION, a, length, stepInRt, PRIORS.step().times(0.5)));
        shapes.add(Shape.of(Cause.TRANSMISSION, a, length, k -> 1, PRIORS.step().times(0.5)));
        shapes.add(Shape.of(Cause.TRANSMISSION, a, length, k -> k + 1, PRIORS.turn()));
        if (atEnd && length - a <= 21) {
          shapes.add(
              Shape.of(Cause.TRANSMISSION, a, length, k -> Math.pow(k + 1, 2) / 2, PRIORS.bend()));
        }
      }
      return shapes;
    }

    private boolean isMarkedAsReal(Shape shape) {
      Integer vouched = real.ceiling(from + shape.from());
      return vouched != null && (vouched < from + shape.to() || (atEnd && shape.to() == length));
    }

    /** The runs from day a up to, but without, day b. */
    private void addRuns(int a, int b, List<Shape> shapes) {
      int days = b - a;
      boolean open = b == length;
      if (open && (days > 7 || !end.periods.isEmpty())) {
        return;
      }
      Prior run = PRIORS.run().times((open ? PRIORS.runAtEnd() : 1) / Math.pow(days, 1.5));
      // To save time, a long run is tried only if the counts move its way at both ends.
      double rise = a == 0 ? 0 : z[from + a] - z[from + a - 1];
      double fall = open ? rise : z[from + b - 1] - z[from + b];
      if (days <= 3 || !(rise <= 0 || fall <= 0)) {
        shapes.add(Shape.of(Cause.HIGH, a, b, k -> 1, run));
      }
      if (days <= 3 || !(rise >= 0 || fall >= 0)) {
        boolean released = found.getOrDefault(from + b, end.periods.get(from + b)) == Cause.HIGH;
        shapes.add(Shape.of(Cause.LOW, a, b, k -> 1, released ? PRIORS.heldUp() : run.mirrored()));
      }
      // After a holiday the catch-up may wait for the first working day.
      boolean afterHoliday = found.subMap(from + a - 4, from + a).containsValue(Cause.HOLIDAY);
      if (days <= 3 && (afterHoliday || found.get(from + a - 1) == Cause.LOW)) {
        Cause cause = afterHoliday ? Cause.CATCH_UP : Cause.HIGH;
        shapes.add(Shape.of(cause, a, b, k -> 1, PRIORS.catchUp().times(1.0 / days)));
      }
      if (holidays[from + a] && holidays[from + b - 1]) {
        double factor = !open && holidays[from + b] ? PRIORS.holidayCutShort() : 1;
        shapes.add(Shape.of(Cause.HOLIDAY, a, b, k -> 1, PRIORS.holiday().times(factor)));
      }
    }

    private void addIncompleteEnds(List<Shape> shapes) {
      int kinds = PRIORS.incompleteDays().size() * PRIORS.missing().size();
      for (int days : PRIORS.incompleteDays().stream().filter(d -> d <= length / 2).toList()) {
        for (double missing : PRIORS.missing()) {
          double ifLong = missing < 0.6 ? PRIORS.longDelayMostlyIn() : PRIORS.longDelay();
          Prior prior = PRIORS.incomplete().times((days <= 7 ? 1 : ifLong) / kinds);
          IntToDoubleFunction logShare = k -> Math.log1p(-missing * Math.pow((k + 1.0) / days, 2));
          shapes.add(Shape.of(Cause.INCOMPLETE, length - days, length, logShare, prior));
        }
      }
    }
  }
}
