package org.wardcast.fitting;

import static org.wardcast.fitting.Term.TRANSMISSION;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.contacts.Regime;
import org.wardcast.core.Dates;
import org.wardcast.core.Rng;
import org.wardcast.numerics.Vectors;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;

/**
 * How far the effect of each regime was misjudged: an error θ in ln β that holds whenever that
 * regime does, in the fit and in every scenario. The first regime has θ = 0.
 *
 * <p>Regimes with like contacts have like errors: θa − θb is normal with variance s² d² / (d +
 * {@link #SLIGHT}), where d is the distance between the two and s is the scale of misjudgement. So
 * each new regime has the error that the earlier ones foretell, plus a jump of its own.
 *
 * <p>A regime that follows itself in the timeline has a jump on that date too, for measures that
 * worked otherwise at first. Its θ holds from then on; its days before, wherever a scenario puts
 * them, lack that jump. The {@link Walk} has a shift beside it, for causes that stay on their date.
 */
public final class RegimeErrors {
  /** Below this distance the error shrinks with the change itself, not with its square root. */
  private static final double SLIGHT = 0.03;

  /** The standard deviation of the jump on a date that repeats a regime. */
  private static final double REPEAT_SD = 0.4;

  /** The scale for an unseen regime if none has been seen; it counts as much as two seen ones. */
  private static final double UNSEEN_SCALE = 0.55;

  /**
   * A regime with θ = Σ weights × jumps, over the jumps of the regimes up to its own.
   *
   * @param variance of its own jump, for s = 1
   */
  private record Entry(
      ContactMatrix contacts, LocalDate first, double[] weights, double variance) {}

  private final Timeline fitted;
  private final ContactMatrix reference;
  private final List<Entry> entries = new ArrayList<>();
  private final List<LocalDate> repeats;

  /** For the regimes of the timeline that was fitted. */
  RegimeErrors(Timeline fitted) {
    this.fitted = fitted;
    reference = fitted.on(fitted.start()).mean();
    repeats = fitted.repeats();
    fitted.periods().forEach(this::add);
  }

  /** One more row of the factors W D Wᵀ of the errors' covariance, if the contacts are new. */
  private boolean add(LocalDate first, Regime regime) {
    ContactMatrix contacts = regime.mean();
    double[] weights = foretold(contacts);
    int n = entries.size();
    double explained = Vectors.sum(n, k -> weights[k] * weights[k] * entries.get(k).variance);
    double variance = covariance(contacts, contacts) - explained;
    weights[n] = 1;
    return variance > 1e-10 && entries.add(new Entry(contacts, first, weights, variance));
  }

  private double[] foretold(ContactMatrix contacts) {
    double[] weights = new double[entries.size() + 1];
    for (int r = 0; r < entries.size(); r++) {
      Entry other = entries.get(r);
      double shared = Vectors.sum(r, k -> weights[k] * other.weights[k] * entries.get(k).variance);
      weights[r] = (covariance(contacts, other.contacts) - shared) / other.variance;
    }
    return weights;
  }

  private double covariance(ContactMatrix a, ContactMatrix b) {
    return (spread(a, reference) + spread(b, reference) - spread(a, b)) / 2;
  }

  private double spread(ContactMatrix a, ContactMatrix b) {
    double d = distance(a, b);
    return d * d / (d + SLIGHT);
  }

  /** The root mean square, over persons, of the log ratio of their daily contacts. */
  private double distance(ContactMatrix a, ContactMatrix b) {
    double floor = 0.01 * reference.meanContacts(); // a group may have no contacts left
    double[] inA = a.contactsByAge().values();
    double[] inB = b.contactsByAge().values();
    double[] persons = reference.population().values();
    IntToDoubleFunction logRatio = i -> Math.log((inA[i] + floor) / (inB[i] + floor));
    double sum = Vectors.sum(inA.length, i -> persons[i] * Math.pow(logRatio.applyAsDouble(i), 2));
    return Math.sqrt(sum / reference.population().total());
  }

  /** What each jump adds to ln β on each day of a timeline: first the repeats, then the regimes. */
  private List<double[]> shapes(Timeline timeline, int days) {
    var shapes = new ArrayList<double[]>();
    for (LocalDate repeat : repeats) {
      ContactMatrix contacts = fitted.on(repeat).mean();
      double[] shape = new double[days];
      daysWith(contacts, timeline, days)
          .limit(daysWith(contacts, fitted, day(repeat)).count())
          .forEach(t -> shape[t] = -1);
      shapes.add(shape);
    }
    double[][] byRegime = new double[entries.size()][days];
    for (var period : timeline.until(timeline.start().plusDays(days - 1L)).periods().entrySet()) {
      double[] weights = foretold(period.getValue().mean());
      for (int r = 0; r < byRegime.length; r++) {
        Arrays.fill(byRegime[r], day(period.getKey()), days, weights[r]);
      }
    }
    shapes.addAll(List.of(byRegime));
    return shapes;
  }

  private static IntStream daysWith(ContactMatrix contacts, Timeline timeline, int days) {
    return IntStream.range(0, days)
        .filter(t -> timeline.on(timeline.start().plusDays(t)).mean().equals(contacts));
  }

  private int day(LocalDate date) {
    return Dates.between(fitted.start(), date);
  }

  /** The jumps as terms of a fit, in the order of the shapes. The last regime goes on. */
  List<Term> terms() {
    int last = day(fitted.periods().lastKey());
    var terms = new ArrayList<Term>();
    for (double[] values : shapes(fitted, last + 1)) {
      IntToDoubleFunction shape = t -> values[Math.min(t, last)];
      if (terms.size() < repeats.size()) {
        terms.add(Term.ofBeta("error_" + repeats.get(terms.size()), 0, REPEAT_SD, shape));
      } else {
        Entry regime = entries.get(terms.size() - repeats.size());
        String name = "error_" + regime.first;
        double sd = Math.sqrt(regime.variance);
        terms.add(new Term(name, TRANSMISSION, day(regime.first), sd, Scale.MISJUDGEMENT, shape));
      }
    }
    return terms;
  }

  /** What a draw makes of a scenario. */
  public interface Move {
    /** For the draw with this number. */
    Course of(Draw draw, int number);
  }

  /**
   * The transmission of one draw in one scenario.
   *
   * @param beta by day
   * @param shortfalls by the mean contacts of the regimes that have one
   */
  public record Course(double[] beta, Map<ContactMatrix, Shortfall> shortfalls) {
    /** The contacts under a regime, given those that each regime has on paper. */
    public ContactMatrix contacts(Regime regime, Function<Regime, ContactMatrix> nominal) {
      ContactMatrix own = nominal.apply(regime);
      Shortfall shortfall = shortfalls.get(regime.mean());
      if (shortfall == null) {
        return own;
      }
      ContactMatrix before = contacts(shortfall.before, nominal);
      double left = shortfall.left;
      int n = own.population().groups().size();
      double[][] mixed = new double[n][];
      Arrays.setAll(
          mixed,
          i ->
              Vectors.each(
                  n, j -> left * own.intensity(i, j) + (1 - left) * before.intensity(i, j)));
      return ContactMatrix.ofIntensity(own.population(), mixed);
    }
  }

  /** Of the change in contacts from another regime, only a share is left. */
  public record Shortfall(Regime before, double left) {}

  /**
   * Takes the errors of the fitted timeline out of β, and puts those of a scenario's in. A regime
   * that the fit has not seen draws its jump, with about the scale that the seen ones showed.
   *
   * @param baseline whose regimes have the same errors in every scenario
   */
  public static Move move(
      Timeline fitted,
      TransmissionModel baseline,
      TransmissionModel scenario,
      int days,
      long seed) {
    var errors = new RegimeErrors(fitted);
    int seen = errors.entries.size();
    var unseen = new ArrayList<>(errors.addUnseen(baseline, baseline));
    unseen.addAll(errors.addUnseen(scenario, baseline));
    List<double[]> out = errors.shapes(fitted, days);
    List<double[]> in = errors.shapes(scenario.timeline(), days);
    return (draw, number) -> {
      double[] jumps = Arrays.copyOf(draw.jumps(), in.size());
      double scale = unseenScale(draw.misjudgement(), seen);
      Rng rng = Rng.of(seed, 7, number / 2);
      int first = errors.repeats.size();
      var shortfalls = new HashMap<ContactMatrix, Shortfall>();
      for (int u = 0; u < unseen.size(); u++) {
        int j = first + seen + u;
        double sd = scale * Math.sqrt(errors.entries.get(seen + u).variance);
        jumps[j] = Sampler.mirror(number) * sd * rng.normal();
        Unseen step = unseen.get(u);
        double error = Vectors.dot(step.weights, Arrays.copyOfRange(jumps, first, j + 1));
        if (error * step.effect < 0) {
          jumps[j] -= error;
          shortfalls.put(
              errors.entries.get(seen + u).contacts,
              new Shortfall(step.before, 1 / (1 - error / step.effect)));
        }
      }
      double[] change = new double[days];
      for (int j = 0; j < jumps.length; j++) {
        double[] put = in.get(j);
        double[] taken = out.get(j);
        for (int t = 0; t < days; t++) {
          change[t] += jumps[j] * (put[t] - taken[t]);
        }
      }
      return new Course(Vectors.each(days, t -> draw.beta()[t] * Math.exp(change[t])), shortfalls);
    };
  }

  private static double unseenScale(double misjudgement, int seen) {
    return Math.sqrt(
        (seen * Math.pow(misjudgement, 2) + 2 * Math.pow(UNSEEN_SCALE, 2)) / (seen + 2));
  }

  /**
   * The change to a regime that the fit has not seen. An error of x times its effect would leave 1
   * + x of it. Fewer contacts may help less than thought, but do no harm, nor do more contacts
   * help: so for x below 0, 1 / (1 - x) of the change in contacts is left, and β stays. A higher β
   * would raise the risk of those whose contacts do not change, such as the old when schools close.
   *
   * @param before the regime that it replaces
   * @param weights of the jumps in the error of that change
   * @param effect on ln R by the matrices, if all contacts change in one direction; else 0
   */
  private record Unseen(Regime before, double[] weights, double effect) {}

  /** A new regime is held against the baseline's on that day, or else against that of its eve. */
  private List<Unseen> addUnseen(TransmissionModel model, TransmissionModel baseline) {
    var unseen = new ArrayList<Unseen>();
    for (var period : model.timeline().periods().entrySet()) {
      LocalDate day = period.getKey();
      ContactMatrix after = period.getValue().mean();
      boolean replaces = oneWay(baseline.timeline().on(day).mean(), after);
      Regime before =
          replaces ? baseline.timeline().on(day) : model.timeline().on(day.minusDays(1));
      double[] from = foretold(before.mean());
      if (add(day, period.getValue())) {
        double[] to = entries.get(entries.size() - 1).weights;
        double ratio =
            model.leadingEigenvalue(day)
                / (replaces
                    ? baseline.leadingEigenvalue(day)
                    : model.leadingEigenvalue(day.minusDays(1)));
        double effect = ratio > 0 && oneWay(before.mean(), after) ? Math.log(ratio) : 0;
        unseen.add(new Unseen(before, Vectors.each(to.length, r -> to[r] - from[r]), effect));
      }
    }
    return unseen;
  }

  private static boolean oneWay(ContactMatrix before, ContactMatrix after) {
    return within(after, before) != within(before, after);
  }

  private static boolean within(ContactMatrix fewer, ContactMatrix more) {
    int n = fewer.population().groups().size();
    return IntStream.range(0, n * n)
        .allMatch(k -> fewer.intensity(k / n, k % n) <= more.intensity(k / n, k % n) * (1 + 1e-9));
  }
}
