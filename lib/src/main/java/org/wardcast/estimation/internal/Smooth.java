package org.wardcast.estimation.internal;

import static org.wardcast.numerics.Vectors.each;
import static org.wardcast.numerics.Vectors.logistic;
import static org.wardcast.numerics.Vectors.plus;
import static org.wardcast.numerics.Vectors.sum;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.numerics.Cholesky;
import org.wardcast.numerics.Combination;
import org.wardcast.numerics.FiniteDifferences;
import org.wardcast.numerics.Newton;
import org.wardcast.numerics.Priors;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Symmetric;

/**
 * A quantity that changes over time and with age, on a log or logit scale:
 *
 * <pre>eta(a, t) = level(a) + common(t) + own(a, t)</pre>
 *
 * <p>Both curves are random walks over weekly knots that end at 0, so the level is today's value,
 * and it stays put where records run out. Neighbouring age groups have similar levels. The records
 * choose the size of the steps (Laplace's marginal likelihood): one size for the first wave, when
 * care changes fast, one for later, and a ratio of own to common steps.
 */
public final class Smooth implements Surface {
  /** The records of a group and day, as minus their log-likelihood in {eta, log size}. */
  public record Cell(int group, int day, ToDoubleFunction<double[]> loss) {}

  private static final int MAX_KNOTS = 60;

  private static final double[] USUAL_STEPS = {0.3, 0.015, 0.6};

  /** Early change comes in a burst, which the mean step of the wave would round off. */
  private static final double EARLY_ALLOWANCE = 1.4;

  private static final double USUAL_LOG_SIZE = 0.5;

  private final List<Cell> cells;
  private final boolean delay;
  private final double crude;
  private final int groups;
  private final int days;
  private final int spacing;

  /** The free knots of one curve. The parameters: own curves, common curve, levels, log size. */
  private final int knots;

  private final int common;
  private final int logSize;
  private final int earlyUntil;
  private final double[] best;
  private final Cholesky factor;

  /** Fits the mean of a delay, or else a probability; {@code crude} is a first guess of eta. */
  public Smooth(String name, List<Cell> cells, Scope scope, double crude, boolean delay) {
    this.cells = cells;
    this.groups = scope.groups().size();
    this.days = scope.days();
    this.crude = crude;
    this.delay = delay;
    spacing = Math.max(7, days / MAX_KNOTS + 1);
    knots = (days - 1) / spacing + 1;
    common = groups > 1 ? groups * knots : 0;
    logSize = common + knots + groups;
    int firstRecords = cells.stream().mapToInt(Cell::day).sorted().toArray()[cells.size() / 100];
    earlyUntil = firstRecords + scope.disease().windows().earlyDays();
    double[] x =
        each(logSize + 1, i -> i == logSize ? USUAL_LOG_SIZE : i < common + knots ? 0 : crude);
    double[] steps = USUAL_STEPS;
    for (int round = 0; round < 2; round++) {
      x = priors(steps).mode(this::loss, this::information, x, 0.05).x();
      steps = chooseSteps(x, steps);
    }
    steps = new double[] {steps[0] * EARLY_ALLOWANCE, steps[1], steps[2]};
    Newton.Mode mode = priors(steps).mode(this::loss, this::information, x, 1e-5);
    factor =
        mode.require(
            "the " + name, "Check the records for impossible dates, or use fewer age groups.");
    best = mode.x();
  }

  private double loss(double[] x) {
    double sum = 0;
    for (Cell cell : cells) {
      sum += cell.loss.applyAsDouble(new double[] {eta(cell.group, cell.day).value(x), x[logSize]});
    }
    return sum;
  }

  private Symmetric information(double[] x, double[] gradient) {
    var hessian = new Symmetric(x.length, i -> i < common ? i - 1 : 0);
    for (Cell cell : cells) {
      Combination eta = eta(cell.group, cell.day);
      double[] at = delay ? new double[] {eta.value(x), x[logSize]} : new double[] {eta.value(x)};
      double[] slope = new double[2];
      Symmetric bend = new FiniteDifferences(cell.loss).curvature(at, slope);
      eta.addTo(slope[0], bend.get(0, 0), gradient, hessian);
      if (delay) {
        gradient[logSize] += slope[1];
        hessian.add(logSize, logSize, bend.get(1, 1));
        for (int k = 0; k < eta.at().length; k++) {
          if (eta.at()[k] >= 0) {
            hessian.add(logSize, eta.at()[k], bend.get(1, 0) * eta.w()[k]);
          }
        }
      }
    }
    return hessian;
  }

  private Priors priors(double[] steps) {
    var priors = new Priors();
    for (int curve = 0; curve <= common; curve += knots) {
      for (int k = 0; k < knots; k++) {
        double sd = steps[days - 1 - k * spacing <= earlyUntil ? 0 : 1] * Math.sqrt(spacing / 7.0);
        priors.alike(curve + k, k == 0 ? -1 : curve + k - 1, curve == common ? sd : sd * steps[2]);
      }
    }
    priors.near(logSize - 1, crude, 3);
    for (int a = 1; a < groups; a++) {
      priors.alike(common + knots + a, common + knots + a - 1, delay ? 0.5 : 1.2);
    }
    priors.near(logSize, USUAL_LOG_SIZE, 1.5);
    return priors;
  }

  /** Searches with the likelihood taken as quadratic around x, so the records are read once. */
  private double[] chooseSteps(double[] x, double[] start) {
    double[] slope = new double[x.length];
    Symmetric information = information(x, slope);
    ToDoubleFunction<double[]> score =
        steps -> {
          Priors priors = priors(steps);
          double[] gradient = slope.clone();
          Symmetric hessian = priors.addTo(x, gradient, information.copy());
          // A wide log-normal prior keeps the steps from 0, where intervals would be too narrow.
          double unusual = sum(3, i -> Math.pow(Math.log(steps[i] / USUAL_STEPS[i]) / 1.2, 2));
          return Cholesky.of(hessian)
              .map(l -> priors.value(x) + (unusual + l.logDeterminant() - l.variance(gradient)) / 2)
              .orElse(Double.POSITIVE_INFINITY);
        };
    return Search.byFactor(start, groups > 1 ? 3 : 2, 1.6, score);
  }

  /** The level, and both curves between their two knots. Knots count back from the last day. */
  private Combination eta(int group, int day) {
    int k = (days - 1 - day) / spacing;
    int own = groups > 1 ? group * knots + k : -1;
    int[] at = {
      common + knots + group, common + k, k == 0 ? -1 : common + k - 1, own, k == 0 ? -1 : own - 1
    };
    double older = (double) ((days - 1 - day) % spacing) / spacing;
    return new Combination(at, 1, older, 1 - older, older, 1 - older);
  }

  private double natural(double eta) {
    return delay ? Math.exp(eta) : logistic(eta);
  }

  /** The best parameters, or a draw from their normal approximation. */
  public double[] parameters(@Nullable Rng rng) {
    return rng == null ? best : plus(best, factor.draw(rng));
  }

  public double[][] valuesAt(double[] x) {
    return IntStream.range(0, groups)
        .mapToObj(a -> each(days, t -> natural(eta(a, t).value(x))))
        .toArray(double[][]::new);
  }

  public double size(double[] x) {
    return Math.exp(x[logSize]);
  }

  public Estimate size() {
    return Combination.single(logSize).estimate(best, factor).map(Math::exp);
  }

  @Override
  public double[][] values(@Nullable Rng rng) {
    return valuesAt(parameters(rng));
  }

  @Override
  public Estimate at(int group, int day) {
    return eta(group, day).estimate(best, factor).map(this::natural);
  }
}
