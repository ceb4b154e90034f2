package org.wardcast.fitting;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The terms of a random walk of ln β, and their priors. Each week's step is a parameter that phases
 * in over that week; the weeks are counted back from the analysis date.
 *
 * @param alone whether β is Rt itself, so that the level to which ln β returns is near 0
 * @param step the standard deviation of a weekly step
 * @param weekday the standard deviation of the weekdays' effects on the log counts
 */
record Walk(Problem problem, boolean alone, double step, double weekday) {
  /** The share of a weekly step that lasts for good. */
  private static final double LASTING = 0.3;

  /** Of the part of a step that fades, the share that is left a week later. */
  private static final double MEMORY = 0.6;

  /** A term with the standard deviation of its prior. */
  record Prior(Term term, double sd) {}

  Walk withStep(double sd) {
    return new Walk(problem, alone, sd, weekday);
  }

  Walk withWeekday(double sd) {
    return new Walk(problem, alone, step, sd);
  }

  Walk with(Problem other) {
    return new Walk(other, alone, step, weekday);
  }

  /** The terms over so many days: first those that the fit has, then those of the future. */
  List<Prior> priors(int days) {
    var priors = new ArrayList<Prior>();
    double none = Double.POSITIVE_INFINITY;
    priors.add(new Prior(Term.INITIAL, alone ? 10 : none));
    priors.add(new Prior(new Term("log_beta", Term.TRANSMISSION, 0, t -> 1), alone ? 0.05 : none));
    if (alone) {
      priors.add(
          new Prior(
              new Term("log_beta_at_start", Term.TRANSMISSION, 0, t -> Math.pow(MEMORY, t / 7.0)),
              0.4));
    }
    int[] starts = problem.periodStarts();
    for (int period = 1; period < starts.length; period++) {
      LocalDate date = problem.date(starts[period]);
      priors.add(
          new Prior(
              new Term("jump_" + date, Term.TRANSMISSION, starts[period], t -> 1), jump(date)));
    }
    for (int k = 0; k < problem.series.size(); k++) {
      String series = problem.series.get(k).target().key();
      for (DayOfWeek day : DayOfWeek.values()) {
        int offset = problem.date(0).getDayOfWeek().getValue() - day.getValue();
        String name = series + "_" + day.name().toLowerCase(Locale.ROOT);
        priors.add(
            new Prior(
                new Term(name, k, 0, t -> (Math.floorMod(t + offset, 7) == 0 ? 1 : 0) - 1 / 7.0),
                weekday));
      }
      if (k > 0) {
        priors.add(new Prior(new Term(series + "_level", k, 0, t -> 1), 1));
      }
    }
    for (int end = (problem.days - 2) % 7 + 1; end - 7 < days - 1; end += 7) {
      priors.add(new Prior(ramp("step_", Term.TRANSMISSION, end, 7, alone ? 0 : LASTING), step));
      // The ratio of a second series to the first drifts too, or a change in care would bend β.
      for (int k = 1; k < problem.series.size() && (end - problem.days + 1) % 28 == 0; k++) {
        priors.add(
            new Prior(ramp(problem.series.get(k).target().key() + "_step_", k, end, 28, 1), 0.1));
      }
    }
    return priors;
  }

  /** Phases in up to a day, then fades to the share that lasts. */
  private Term ramp(String name, int acts, int end, int length, double lasting) {
    double fading = Math.log(MEMORY) / 7;
    return new Term(
        name + problem.date(end),
        acts,
        Math.max(0, end - length + 1),
        t ->
            t <= end
                ? 1 - (end - t) / (double) length
                : lasting + (1 - lasting) * Math.exp(fading * (t - end)));
  }

  /**
   * The error in a change of regime grows with its expected effect. A date with no change of
   * contacts stands in the timeline only because transmission is thought to have changed.
   */
  private double jump(LocalDate date) {
    double effect = Math.log(problem.eigenvalue(date) / problem.eigenvalue(date.minusDays(1)));
    return effect == 0 ? 0.4 : Math.hypot(0.05, 0.2 * effect);
  }
}
