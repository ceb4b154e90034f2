package org.wardcast.nowcast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Rng;
import org.wardcast.core.internal.Holidays;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Vectors;

/**
 * Whether the last reports depart from those before: by a backlog, a holiday, a new rhythm, an
 * abrupt change of the delay, or a batch. These hypotheses are averaged by their posterior
 * probabilities.
 *
 * <p>With U the usual share of a day that is in, a disruption multiplies the hazard of the waiting
 * cases by a pace from one report on: 1 − share = (1 − U₀) ((1 − U) / (1 − U₀))^pace, where U₀ is
 * the share before it. The likelihood is the binomial one of {@link Revisions}, tempered by the
 * overdispersion of whole reports.
 */
final class Disruptions {
  private static final NowcastPriors.OfDisruption PRIORS = NowcastPriors.DEFAULT.disruption();

  /** The reports of so many days are judged, by what they add up to the oldest age. */
  private static final int LAST_DAYS = 12;

  private static final int OLDEST = 21;

  /**
   * After one report and up to another, waiting cases are reported at pace times the usual rate.
   * Each later report leaves a part of the arrears. A batch instead adds cases that were not
   * waiting.
   */
  private record Hypothesis(int after, int last, double pace, double left, boolean batch) {}

  private final Snapshots data;

  private final List<Integer> reports;
  private final List<Hypothesis> hypotheses = new ArrayList<>();
  private final double[] weights;
  private final Hypothesis likeliest;
  private final int firstDay;

  /** The usual share of a day that is in, by day from the first and by age. */
  private final double[][] usualShare;

  /** Empty if there are too few reports to know what is usual. */
  static Optional<Disruptions> of(Snapshots data, List<Change> recent) {
    int until = data.now - LAST_DAYS;
    List<Change> earlier = recent.stream().filter(c -> c.report() <= until).toList();
    List<Change> last =
        recent.stream()
            .filter(c -> c.report() > until && c.toAge() <= OLDEST)
            .filter(c -> data.reports.containsKey(c.report()))
            .toList();
    if (last.isEmpty() || earlier.stream().map(Change::report).distinct().count() < 12) {
      return Optional.empty();
    }
    var usual = new Revisions(data, earlier, RevisionSteps.Kind.RISES);
    double overdispersion =
        overdispersion(
            earlier.stream().filter(c -> c.toAge() <= OLDEST).map(usual::expected).toList());
    return Optional.of(new Disruptions(data, usual, overdispersion, last));
  }

  private Disruptions(
      Snapshots data, Revisions usual, double usualOverdispersion, List<Change> last) {
    this.data = data;

    reports =
        last.stream()
            .flatMap(c -> Stream.of(c.day() + c.fromAge(), c.report()))
            .distinct()
            .sorted()
            .toList();
    firstDay = last.get(0).day();
    usualShare = new double[data.now + 1 - firstDay][];
    for (int k = 0; k < usualShare.length; k++) {
      int day = firstDay + k;
      usualShare[k] =
          Vectors.each(data.now + 1 - day, age -> age < data.youngest ? 0 : usual.stay(day, age));
    }
    addHypotheses();
    List<Trial> trials = last.stream().map(usual::expected).toList();
    double[] fits = Vectors.each(hypotheses, h -> logLikelihood(h, trials));
    // If even the best hypothesis explains the reports badly, it may not rule out the others.
    logLikelihood(hypotheses.get(Vectors.highest(fits.length, k -> fits[k])), trials);
    double overdispersion = Math.max(usualOverdispersion, overdispersion(trials));
    double[] logWeights =
        Vectors.each(fits.length, k -> logPrior(hypotheses.get(k)) + fits[k] / overdispersion);
    weights = Vectors.normalised(Search.weights(logWeights));
    int disruption = 1 + Vectors.highest(weights.length - 1, k -> weights[k + 1]);
    likeliest = hypotheses.get(weights[0] > 0.5 ? 0 : disruption);
  }

  /** The first hypothesis is that nothing has happened. */
  private void addHypotheses() {
    int end = reports.get(reports.size() - 1);
    hypotheses.add(new Hypothesis(end, end, 1, 0, false));
    for (int k = 1; k < reports.size(); k++) {
      int after = reports.get(k - 1);
      for (double pace : PRIORS.paces()) {
        hypotheses.add(new Hypothesis(after, end, pace, 0, false));
        for (int last : reports.subList(k, Math.min(k + 5, reports.size() - 1))) {
          hypotheses.add(new Hypothesis(after, last, pace, 0, false));
          if (pace < 1) {
            hypotheses.add(new Hypothesis(after, last, pace, PRIORS.arrearsLeft(), false));
          }
        }
        if (pace > 2) {
          hypotheses.add(new Hypothesis(after, reports.get(k), pace, 0, true));
        }
      }
    }
  }

  /** The last report before the likeliest disruption. */
  int undisturbedUntil() {
    return likeliest.after;
  }

  private int first(Hypothesis h) {
    return reports.get(reports.indexOf(h.after) + 1);
  }

  private boolean goesOn(Hypothesis h) {
    return h.last == reports.get(reports.size() - 1);
  }

  private boolean lasting() {
    return likeliest.pace != 1 && !likeliest.batch && goesOn(likeliest);
  }

  /** Pearson's statistic over whole reports, since the days in one report err alike. */
  private static double overdispersion(List<Trial> trials) {
    var excess = new TreeMap<Integer, Double>();
    var variance = new TreeMap<Integer, Double>();
    for (Trial t : trials) {
      excess.merge(t.change.report(), t.weight * (t.moved - t.expected()), Double::sum);
      variance.merge(t.change.report(), t.weight * t.weight * t.variance(), Double::sum);
    }
    double[] squares =
        Vectors.each(
            excess.entrySet(),
            e -> e.getValue() * e.getValue() / (1 + variance.getOrDefault(e.getKey(), 0.0)));
    return Math.max(1, Vectors.sum(squares) / squares.length);
  }

  private double logPrior(Hypothesis h) {
    double odds = PRIORS.odds() / PRIORS.paces().size();
    odds *= goesOn(h) || h.batch ? 1 : PRIORS.ended();
    odds *= h.pace < 1 && holiday(first(h)) ? PRIORS.onHoliday() : 1;
    return h.pace == 1 ? 0 : Math.log(odds);
  }

  /** Whether a report was made on a holiday, or on the day after one. */
  private boolean holiday(int report) {
    LocalDate made = data.date(report);
    return Holidays.includes(made, data.latest)
        || Holidays.includes(made.minusDays(1), data.latest);
  }

  /** Leaves each trial as the hypothesis predicts it. */
  private double logLikelihood(Hypothesis h, List<Trial> trials) {
    for (Trial trial : trials) {
      Change c = trial.change;
      double stay = share(h, c.day(), c.day() + c.fromAge()) / share(h, c.day(), c.report());
      stay = h.batch && c.report() == h.last ? stay / (stay + h.pace * (1 - stay)) : stay;
      trial.stay = Math.max(1e-6, Math.min(1 - 1e-6, stay));
    }
    return Vectors.sum(Vectors.each(trials, Trial::logLikelihood));
  }

  /** The share of a day that is in a report, by a hypothesis. */
  private double share(Hypothesis h, int day, int report) {
    double usual = usual(day, report);
    if (h.batch || report <= h.after) {
      return usual;
    } else if (report > h.last) {
      double atEnd = share(h, day, h.last);
      double arrears = (usual(day, h.last) - atEnd) * Math.pow(h.left, report - h.last);
      return Math.max(atEnd, usual - arrears);
    }
    double waiting = 1 - usual(day, h.after);
    return 1 - waiting * Math.pow((1 - usual) / waiting, h.pace);
  }

  private double usual(int day, int report) {
    return report < day ? 0 : usualShare[day - firstDay][report - day];
  }

  private double factor(Hypothesis h, int day) {
    int report = day < data.age.length && day >= firstDay ? day + data.age[day] : -1;
    return report < 0 || usual(day, report) == 0 ? 1 : share(h, day, report) / usual(day, report);
  }

  /** The factor on the usual share of a day that is in now, by the likeliest hypothesis. */
  double factor(int day) {
    return factor(likeliest, day);
  }

  /** Draws of those factors, by day and draw. */
  double[][] draw(int[] days, int draws, Rng rng) {
    double[][] factors = new double[days.length][draws];
    for (int i = 0; i < draws; i++) {
      Hypothesis h = hypotheses.get(rng.choose(weights));
      var near =
          new Hypothesis(
              h.after, h.last, h.pace * Math.exp(PRIORS.paceSd() * rng.normal()), h.left, h.batch);
      for (int k = 0; k < days.length; k++) {
        factors[k][i] = factor(near, days[k]);
      }
    }
    return factors;
  }

  /**
   * Whether a change is disturbed by the likeliest hypothesis, and so does not show the usual
   * delay.
   */
  boolean disturbs(Change c) {
    if (lasting()) {
      return c.report() > data.now - LAST_DAYS; // the factors are on the delay before that
    }
    int catchingUp = likeliest.batch ? 0 : likeliest.left > 0 ? 4 : 1;
    return c.report() > likeliest.after && c.day() + c.fromAge() < likeliest.last + catchingUp;
  }

  Optional<Note> remark() {
    return weights[0] > 0.1 ? Optional.empty() : Optional.of(describe(likeliest));
  }

  private Note describe(Hypothesis h) {
    String first = data.dateOfReport(first(h));
    String last = data.dateOfReport(h.last);
    String how = h.pace > 1 ? "faster" : "slower";
    if (h.batch) {
      return Topic.REPORTING.warning(
          "The report of %s added far more to earlier days than usual. Its cases count, but no such batch is predicted.",
          first);
    } else if (!goesOn(h)) {
      return Topic.REPORTING.cleaning(
          "%s reporting was %s than usual. Those reports do not shape the delay.",
          first.equals(last) ? "On " + first : "From " + first + " to " + last, how);
    }
    String backlog = holiday(first(h)) ? "a backlog over the holidays" : "a backlog";
    return Topic.REPORTING.warning(
        "Since %s reporting is %s than usual. That is taken as %s in cases.",
        first, how, h.pace > 1 ? "a shorter delay, not as a rise" : backlog + ", not as a fall");
  }
}
