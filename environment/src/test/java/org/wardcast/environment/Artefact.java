package org.wardcast.environment;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.function.Consumer;
import org.wardcast.core.Rng;

/** What reporting does to the counts of a simulated epidemic, at a random size and place. */
enum Artefact implements ArtefactStudyTest.Kind {
  NONE(e -> {}),
  /** Not an artefact: transmission really changes, 8 to 20 days before the end. */
  REAL_STEP(e -> {}),
  BACKLOG(e -> e.addOldCases(1)),
  LONG_BACKLOG(e -> e.addOldCases(2 + e.rng.integer(3))),
  HELD_UP(Epidemic::holdUp),
  HOLIDAY(Epidemic::holiday),
  NEW_RHYTHM(Epidemic::newRhythm),
  BATCHES(Epidemic::batches),
  INCOMPLETE_END(Epidemic::incompleteEnd),
  UNKNOWN_DAYS(Epidemic::unknownDays),
  LATE_REGION(e -> e.missRegion(e.days - 1 - e.rng.integer(5), e.days)),
  JOINING_REGION(e -> e.missRegion(0, e.days - 2 - e.rng.integer(20))),
  PADDED_WEEKS(Epidemic::padWeeks);

  static final double[] INTERVAL = {0.1, 0.2, 0.3, 0.2, 0.1, 0.1};
  static final int AHEAD = 14;

  private final Consumer<Epidemic> effect;

  Artefact(Consumer<Epidemic> effect) {
    this.effect = effect;
  }

  /** Growing, flat and falling epidemics take turns. */
  @Override
  public ArtefactStudyTest.Case make(long seed, int replicate) {
    var epidemic = new Epidemic(this, replicate % 3, Rng.of(seed, ordinal(), replicate));
    effect.accept(epidemic);
    double comingWeek = Arrays.stream(epidemic.truth, epidemic.days, epidemic.days + 7).sum();
    return new ArtefactStudyTest.Case(epidemic.csv(), epidemic.end, epidemic.rt, comingWeek);
  }

  /** A renewal process that ends at 30 to 1,000 cases a day; half have a weekly rhythm. */
  static final class Epidemic {
    final Rng rng;
    final int days;
    final double rt;

    /** With the days to come. */
    final double[] truth;

    /** As reported; NaN where a row is missing. */
    final double[] counts;

    /** The part of the counts that belongs to a second region, if there is one. */
    double[] region = {};

    LocalDate end;

    private Epidemic(Artefact kind, int course, Rng rng) {
      this.rng = rng;
      days = 63 + 7 * rng.integer(4);
      end = LocalDate.of(2023, 7, 20).plusDays(rng.integer(100));
      double growing = rng.uniform(1.08, 1.25);
      double falling = rng.uniform(0.8, 0.93);
      rt = course == 0 ? growing : course == 1 && kind != REAL_STEP ? 1 : falling;
      int step = kind == REAL_STEP ? days - 8 - rng.integer(13) : 0;
      double before = rt > 1 ? rng.uniform(0.75, 0.95) : rng.uniform(1.1, 1.3);
      double logGrowth = (step * Math.log(before) + (days - step) * Math.log(rt)) / 3.3;
      double first = Math.max(10, 30 * Math.pow(33, rng.uniform()) / Math.exp(logGrowth));
      double size = rng.uniform() < 0.5 ? 1e9 : rng.uniform(50, 300);
      double weekend = rng.uniform() < 0.5 ? 1 : rng.uniform(0.6, 0.9);
      double[] cases = new double[days + AHEAD];
      truth = new double[cases.length];
      for (int t = 0; t < cases.length; t++) {
        double lambda = 0;
        for (int s = 1; s <= INTERVAL.length; s++) {
          lambda += INTERVAL[s - 1] * (t >= s ? cases[t - s] : first);
        }
        cases[t] = rng.poisson((t < step ? before : rt) * lambda);
        double seen = (weekday(t) >= 6 ? weekend : 1) * rng.gamma(size, 1 / size);
        truth[t] =
            seen < 1 ? rng.binomial(cases[t], seen) : cases[t] + rng.poisson(cases[t] * (seen - 1));
      }
      counts = Arrays.copyOf(truth, days);
    }

    LocalDate date(int day) {
      return end.minusDays(days - 1L - day);
    }

    private int weekday(int day) {
      return date(day).getDayOfWeek().getValue();
    }

    /** The day after an artefact: half of them reach into the last three days. */
    private int place() {
      return days - rng.integer(rng.uniform() < 0.5 ? 3 : 21);
    }

    private void addOldCases(int length) {
      double extra = 0.5 * Math.pow(12, rng.uniform());
      for (int to = place(), t = to - length; t < to; t++) {
        counts[t] += rng.poisson(extra * rng.uniform(0.7, 1.3) * counts[t]);
      }
    }

    /** Keeps a share of a day's count, and returns the rest. */
    private double thin(int day, double share) {
      double rest = counts[day] - rng.binomial(counts[day], share);
      counts[day] -= rest;
      return rest;
    }

    private void release(double cases, int day) {
      if (day < days) {
        counts[day] += cases;
      }
    }

    private void holdUp() {
      double share = Math.max(0, rng.uniform(-0.2, 0.7));
      for (int to = place(), t = to - 1 - rng.integer(5); t < to; t++) {
        release(thin(t, share), to);
      }
    }

    /**
     * Christmas, New Year or Easter, each moved to a year in which the weekdays stay as they are.
     */
    private void holiday() {
      int which = rng.integer(3);
      int after = days - place();
      int length = new int[] {3, 2, 4}[which];
      int weekday = weekday(days - 1 - after);
      LocalDate last = which == 0 ? LocalDate.of(2015, 12, 26) : LocalDate.of(2015, 1, 1);
      while (last.getDayOfWeek().getValue() != weekday) {
        last = last.plusYears(1);
      }
      end = (which == 2 ? LocalDate.of(2024, 4, 1) : last).plusDays(after);
      double share = rng.uniform(0.3, 0.8);
      double later = rng.uniform() < 0.5 ? 0 : 0.5;
      for (int to = days - after, t = to - length; t < to; t++) {
        double rest = thin(t, share);
        release(Math.rint(later * rest), to);
        release(Math.rint(later * rest), to + 1);
      }
    }

    /** From some day on, much of the weekend is registered on Monday. */
    private void newRhythm() {
      double share = rng.uniform(0.1, 0.7);
      for (int t = days - 3 - rng.integer(40); t < days; t++) {
        if (weekday(t) >= 6) {
          release(thin(t, share), t + 8 - weekday(t));
        }
      }
    }

    /** From some day on, there are reports on five, two or one of the weekdays only. */
    private void batches() {
      String open = new String[] {"12345", "25", "3"}[rng.integer(3)];
      for (int t = days - 3 - rng.integer(40); t < days; t++) {
        if (!open.contains(String.valueOf(weekday(t)))) {
          release(thin(t, 0), t + 1);
        }
      }
    }

    /** Reports take a gamma-distributed time, with a mean of half a day to five days. */
    private void incompleteEnd() {
      double mean = 0.5 * Math.pow(10, rng.uniform());
      double shape = rng.uniform(1, 3);
      for (int t = 0; t < days; t++) {
        thin(
            t,
            org.hipparchus.special.Gamma.regularizedGammaP(shape, (days - t - 0.3) * shape / mean));
      }
    }

    private void unknownDays() {
      int to = Math.min(days - 1, place());
      Arrays.fill(counts, to - 1 - rng.integer(6), to, Double.NaN);
    }

    private void missRegion(int from, int to) {
      double share = rng.uniform(0.15, 0.7);
      region = new double[days];
      Arrays.setAll(region, t -> thin(t, 1 - share));
      Arrays.fill(region, from, to, Double.NaN);
    }

    private void padWeeks() {
      for (int t = 0; t < days; t++) {
        if (t % 7 != 6) {
          release(thin(t, 0), t + 1);
        }
      }
    }

    /** The file that a user would have. */
    String csv() {
      var text = new StringBuilder(region.length > 0 ? "date,region," : "date,");
      text.append("hospital_admissions\n");
      for (int t = 0; t < days; t++) {
        row(text, t, region.length > 0 ? "North," : "", counts[t]);
        row(text, t, "South,", region.length > 0 ? region[t] : Double.NaN);
      }
      return text.toString();
    }

    private void row(StringBuilder text, int day, String label, double count) {
      if (!Double.isNaN(count)) {
        text.append(date(day)).append(',').append(label).append((long) count).append('\n');
      }
    }
  }
}
