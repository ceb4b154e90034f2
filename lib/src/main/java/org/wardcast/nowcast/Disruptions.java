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
 * abrupt change of the delay, or a batch. Each reading is weighed by how well it explains them.
 */
final class Disruptions {
  private static final double[] PACES = {0.05, 0.15, 0.3, 0.45, 0.6, 1.6, 2.2, 3.2, 6};

  /** Paces that ordinary slow and busy spells reach. */
  private static final double[] ORDINARY = {0.8, 1.25};

  /** The reports of so many days are judged, by what they add up to the oldest age. */
  private static final int LAST_DAYS = 12;

  private static final int OLDEST = 21;

  /** The prior odds that a disruption begins with a report, and the factor for a holiday. */
  private static final double ODDS = 0.01;

  private static final double ON_HOLIDAY = 30;

  /** The factor for each of the five reports with which it may have ended. */
  private static final double ENDED = 0.2;

  /** The prior standard deviation of the logarithm of one week's cases over the week before. */
  private static final double WEEKLY_CHANGE = 0.4;

  /**
   * After one report and up to another, waiting cases are reported at pace times the usual rate.
   * Each later report leaves a part of the arrears. A batch instead adds cases that were not
   * waiting.
   */
  private record Reading(int after, int last, double pace, double left, boolean batch) {}

  private final Snapshots data;

  private final List<Integer> reports;
  private final List<Reading> readings = new ArrayList<>();
  private final double[] weights;
  private final Reading likeliest;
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
    if (last.isEmpty()
        || earlier.stream().map(Change::report).distinct().count() < 12) {
      return Optional.empty();
    }
    var usual = new Revisions(data, earlier, RevisionSteps.Kind.RISES);
    double scatter =
        scatter(earlier.stream().filter(c -> c.toAge() <= OLDEST).map(usual::expected).toList());
    var found = new Disruptions(data, usual, scatter, last);
    // One that is over may hide another, such as a second weekend without reports.
    List<Change> since =
        last.stream().filter(c -> c.report() > found.likeliest.last && !found.disturbs(c)).toList();
    var next = since.isEmpty() ? found : new Disruptions(data, usual, scatter, since);
    return Optional.of(next.lasting() ? next : found);
  }

  private Disruptions(Snapshots data, Revisions usual, double usualScatter, List<Change> last) {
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
    addReadings();
    List<Trial> trials = last.stream().map(usual::expected).toList();
    double[] fits = Vectors.each(readings, r -> logLikelihood(r, trials));
    // Real reports have such spells all the time, so the best of them stands for no disruption.
    for (int after : reports) {
      for (double pace : ORDINARY) {
        var spell = new Reading(after, data.now, pace, 0, false);
        fits[0] = Math.max(fits[0], logLikelihood(spell, trials));
      }
    }
    // If even the best reading explains the reports badly, it may not rule out the others.
    logLikelihood(readings.get(Vectors.highest(fits.length, k -> fits[k])), trials);
    double scatter = Math.max(usualScatter, scatter(trials));
    double[] logWeights =
        Vectors.each(fits.length, k -> logPrior(readings.get(k)) + fits[k] / scatter);
    weights = Vectors.normalised(Search.weights(logWeights));
    int disruption = 1 + Vectors.highest(weights.length - 1, k -> weights[k + 1]);
    likeliest = readings.get(weights[0] > 0.5 ? 0 : disruption);
  }

  /** The first reading is that nothing has happened. */
  private void addReadings() {
    int end = reports.get(reports.size() - 1);
    readings.add(new Reading(end, end, 1, 0, false));
    for (int k = 1; k < reports.size(); k++) {
      int after = reports.get(k - 1);
      for (double pace : PACES) {
        readings.add(new Reading(after, end, pace, 0, false));
        for (int last : reports.subList(k, Math.min(k + 5, reports.size() - 1))) {
          readings.add(new Reading(after, last, pace, 0, false));
          if (pace < 1) {
            readings.add(new Reading(after, last, pace, 0.55, false));
          }
        }
        if (pace > 2) {
          readings.add(new Reading(after, reports.get(k), pace, 0, true));
        }
      }
    }
  }

  private int first(Reading r) {
    return reports.get(reports.indexOf(r.after) + 1);
  }

  private boolean goesOn(Reading r) {
    return r.last == reports.get(reports.size() - 1);
  }

  private boolean lasting() {
    return likeliest.pace != 1 && !likeliest.batch && goesOn(likeliest);
  }

  /** The days in one report err alike, so that they count for this many times less. */
  private static double scatter(List<Trial> trials) {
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

  /** A reading is also unlikely if it needs the epidemic to have leapt or collapsed. */
  private double logPrior(Reading r) {
    double change = Math.log(level(r, data.age.length - 7) / level(r, data.age.length - 14));
    double odds = 1;
    if (r.pace != 1) {
      odds = ODDS / PACES.length * (goesOn(r) || r.batch ? 1 : ENDED);
      odds *= r.pace < 1 && holiday(first(r)) ? ON_HOLIDAY : 1;
    }
    return Math.log(odds) - Math.pow(change / WEEKLY_CHANGE, 2) / 2;
  }

  /** The mean final count of the week from a day, by a reading. */
  private double level(Reading r, int from) {
    double known = 1;
    double shares = 0.1;
    for (int t = Math.max(firstDay, from); t < from + 7; t++) {
      known += data.count[t];
      shares += share(r, t, t + data.age[t]);
    }
    return known / shares;
  }

  /** Whether a report was made on a holiday, or on the day after one. */
  private boolean holiday(int report) {
    LocalDate made = data.date(report);
    return Holidays.includes(made, data.latest)
        || Holidays.includes(made.minusDays(1), data.latest);
  }

  /** Leaves each trial as the reading predicts it. */
  private double logLikelihood(Reading r, List<Trial> trials) {
    for (Trial trial : trials) {
      Change c = trial.change;
      double stay = share(r, c.day(), c.day() + c.fromAge()) / share(r, c.day(), c.report());
      stay = r.batch && c.report() == r.last ? stay / (stay + r.pace * (1 - stay)) : stay;
      trial.stay = Math.max(1e-6, Math.min(1 - 1e-6, stay));
    }
    return Vectors.sum(Vectors.each(trials, Trial::logLikelihood));
  }

  /** The share of a day that is in a report, by a reading. */
  private double share(Reading r, int day, int report) {
    double usual = usual(day, report);
    if (r.batch || report <= r.after) {
      return usual;
    } else if (report > r.last) {
      double atEnd = share(r, day, r.last);
      double arrears = (usual(day, r.last) - atEnd) * Math.pow(r.left, report - r.last);
      return Math.max(atEnd, usual - arrears);
    }
    double waiting = 1 - usual(day, r.after);
    return 1 - waiting * Math.pow((1 - usual) / waiting, r.pace);
  }

  private double usual(int day, int report) {
    return report < day ? 0 : usualShare[day - firstDay][report - day];
  }

  private double factor(Reading r, int day) {
    int report = day < data.age.length && day >= firstDay ? day + data.age[day] : -1;
    return report < 0 || usual(day, report) == 0 ? 1 : share(r, day, report) / usual(day, report);
  }

  /** The factor on the usual share of a day that is in now, by the likeliest reading. */
  double factor(int day) {
    return factor(likeliest, day);
  }

  /** Draws of those factors, by day and draw. */
  double[][] draw(int[] days, int draws, Rng rng) {
    double[][] factors = new double[days.length][draws];
    for (int i = 0; i < draws; i++) {
      Reading r = readings.get(rng.choose(weights));
      var near =
          new Reading(r.after, r.last, r.pace * Math.exp(0.2 * rng.normal()), r.left, r.batch);
      for (int k = 0; k < days.length; k++) {
        factors[k][i] = factor(near, days[k]);
      }
    }
    return factors;
  }

  /**
   * Whether a change is disturbed by the likeliest reading, and so does not show the usual delay.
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

  private Note describe(Reading r) {
    String first = data.dateOfReport(first(r));
    String last = data.dateOfReport(r.last);
    String how = r.pace > 1 ? "faster" : "slower";
    if (r.batch) {
      return Topic.REPORTING.warning(
          "The report of %s added far more to earlier days than usual. Its cases count, but no such batch is predicted.",
          first);
    } else if (!goesOn(r)) {
      return Topic.REPORTING.cleaning(
          "%s reporting was %s than usual. Those reports do not shape the delay.",
          first.equals(last) ? "On " + first : "From " + first + " to " + last, how);
    }
    String backlog = holiday(first(r)) ? "a backlog over the holidays" : "a backlog";
    return Topic.REPORTING.warning(
        "Since %s reporting is %s than usual. That is taken as %s in cases.",
        first, how, r.pace > 1 ? "a shorter delay, not as a rise" : backlog + ", not as a fall");
  }
}
