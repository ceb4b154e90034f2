package org.wardcast.fitting;

import static org.wardcast.fitting.Term.TRANSMISSION;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

  /** The β of a draw in a scenario. */
  public interface Move {
    /** By day, for the draw with this number. */
    double[] beta(Draw draw, int number);
  }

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
    var unseen = new ArrayList<>(errors.addUnseen(baseline));
    unseen.addAll(errors.addUnseen(scenario));
    List<double[]> out = errors.shapes(fitted, days);
    List<double[]> in = errors.shapes(scenario.timeline(), days);
    return (draw, number) -> {
      double[] jumps = Arrays.copyOf(draw.jumps(), in.size());
      double scale = unseenScale(draw.misjudgement(), seen);
      Rng rng = Rng.of(seed, 7, number / 2);
      int first = errors.repeats.size();
      for (int u = 0; u < unseen.size(); u++) {
        int j = first + seen + u;
        double sd = scale * Math.sqrt(errors.entries.get(seen + u).variance);
        jumps[j] = Sampler.mirror(number) * sd * rng.normal();
        jumps[j] += unseen.get(u).correction(Arrays.copyOfRange(jumps, first, j + 1));
      }
      double[] change = new double[days];
      for (int j = 0; j < jumps.length; j++) {
        double[] put = in.get(j);
        double[] taken = out.get(j);
        for (int t = 0; t < days; t++) {
          change[t] += jumps[j] * (put[t] - taken[t]);
        }
      }
      return Vectors.each(days, t -> draw.beta()[t] * Math.exp(change[t]));
    };
  }

  private static double unseenScale(double misjudgement, int seen) {
    return Math.sqrt(
        (seen * Math.pow(misjudgement, 2) + 2 * Math.pow(UNSEEN_SCALE, 2)) / (seen + 2));
  }

  /**
   * The change to a regime that the fit has not seen.
   *
   * @param weights of the jumps in the error of that change
   * @param effect on ln R by the matrices, if all contacts change in one direction; else 0
   */
  private record Unseen(double[] weights, double effect) {
    /**
     * An error of x times the effect would leave 1 + x of it. Fewer contacts may help less than
     * thought, but do no harm, nor do more contacts help: so for x below 0, 1 / (1 - x) is left.
     */
    double correction(double[] jumps) {
      double x = effect == 0 ? 0 : Vectors.dot(weights, jumps) / effect;
      return x < 0 ? effect * (1 / (1 - x) - (1 + x)) : 0;
    }
  }

  private List<Unseen> addUnseen(TransmissionModel model) {
    var unseen = new ArrayList<Unseen>();
    for (var period : model.timeline().periods().entrySet()) {
      LocalDate eve = period.getKey().minusDays(1);
      ContactMatrix before = model.timeline().on(eve).mean();
      double[] from = foretold(before);
      if (add(period.getKey(), period.getValue())) {
        double[] to = entries.get(entries.size() - 1).weights;
        ContactMatrix after = period.getValue().mean();
        double ratio = model.leadingEigenvalue(period.getKey()) / model.leadingEigenvalue(eve);
        boolean oneWay = ratio > 0 && (within(after, before) || within(before, after));
        unseen.add(
            new Unseen(
                Vectors.each(to.length, r -> to[r] - from[r]), oneWay ? Math.log(ratio) : 0));
      }
    }
    return unseen;
  }

  private static boolean within(ContactMatrix fewer, ContactMatrix more) {
    int n = fewer.population().groups().size();
    return IntStream.range(0, n * n)
        .allMatch(k -> fewer.intensity(k / n, k % n) <= more.intensity(k / n, k % n) * (1 + 1e-9));
  }
}
