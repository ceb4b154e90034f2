package org.wardcast.fitting;

import static org.wardcast.fitting.Term.FREE;
import static org.wardcast.fitting.Term.TRANSMISSION;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Vectors;
import org.wardcast.transmission.Timeline;

/**
 * The terms of a random walk of ln β, and their priors. Each week's step is a parameter that phases
 * in over that week; the weeks are counted back from the analysis date.
 *
 * @param jumps those of the {@link RegimeErrors}
 * @param scales the value of each {@link Scale}, in their order
 */
record Walk(Problem problem, List<Term> jumps, double[] scales) {
  /** The share of a weekly step that lasts for good. */
  private static final double LASTING = 0.3;

  /** Of the part of a step that fades, the share that is left a week later. */
  private static final double MEMORY = 0.6;

  /** Behaviour shifts more when measures change. This is drift: it stays on its date. */
  private static final double SHIFT = 0.07;

  /** A date that repeats a regime is in the timeline because transmission may change on it. */
  private static final double REPEAT_SHIFT = 0.12;

  // The log ratio of a second series to what the hospital parameters give: at first, and each step.
  private static final double LEVEL_SD = 1;
  private static final double RATIO_STEP_SD = 0.1;

  /** With the usual scales. */
  static Walk of(Problem problem, List<Term> jumps) {
    return new Walk(problem, jumps, Vectors.each(List.of(Scale.values()), scale -> scale.usual));
  }

  double get(Scale scale) {
    return scales[scale.ordinal()];
  }

  Walk with(Scale scale, double value) {
    return new Walk(problem, jumps, Search.with(scales, scale.ordinal(), value));
  }

  /** The standard deviation of a term's prior at these scales. */
  double sd(Term term) {
    return term.scale() == null ? term.sd() : term.sd() * get(term.scale());
  }

  /** Minus the log prior of these scales. */
  double penalty() {
    return Vectors.sum(scales.length, k -> Scale.values()[k].penalty(scales[k]));
  }

  /** The terms up to the last that acts on a transition date; the fit has them first. */
  private List<Term> firstTerms() {
    var terms = new ArrayList<>(List.of(Term.INITIAL, Term.ofBeta("log_beta", 0, FREE, t -> 1)));
    terms.addAll(jumps);
    Timeline timeline = problem.model.timeline().until(problem.asOf);
    List<LocalDate> repeats = timeline.repeats();
    for (LocalDate date : timeline.transitions()) {
      double sd = repeats.contains(date) ? REPEAT_SHIFT : SHIFT;
      terms.add(Term.ofBeta("shift_" + date, problem.day(date), sd, t -> 1));
    }
    return terms;
  }

  /** The whole jump in ln β on a transition date, as weights on the first parameters. */
  double[] jump(LocalDate date) {
    int day = problem.day(date);
    return firstTerms().stream()
        .map(term -> term.over(day + 1))
        .mapToDouble(shape -> shape[day] - shape[day - 1])
        .toArray();
  }

  /** The terms over so many days: first those that the fit has, then those of the future. */
  List<Term> terms(int days) {
    List<Term> terms = firstTerms();
    for (int k = 0; k < problem.series.size(); k++) {
      for (int day = 1; day <= 7 && problem.periodDays(k) == 1; day++) {
        terms.add(weekday(k, DayOfWeek.of(day)));
      }
      if (k > 0) {
        terms.add(new Term(key(k) + "_level", k, 0, LEVEL_SD, null, t -> 1));
      }
    }
    for (int end = (problem.days - 2) % 7 + 1; end - 7 < days - 1; end += 7) {
      terms.add(weeklyStep(end));
      // The ratio of a second series to the first drifts too, or a change in care would bend β.
      for (int k = 1; k < problem.series.size() && (end - problem.days + 1) % 28 == 0; k++) {
        terms.add(ratioStep(k, end));
      }
    }
    return terms;
  }

  private String key(int series) {
    return problem.series.get(series).target().key();
  }

  private Term weekday(int series, DayOfWeek day) {
    int offset = problem.date(0).getDayOfWeek().getValue() - day.getValue();
    String name = key(series) + "_" + day.name().toLowerCase(Locale.ROOT);
    return new Term(
        name, series, 0, 1, Scale.WEEKDAY, t -> ((t + offset) % 7 == 0 ? 1 : 0) - 1 / 7.0);
  }

  /** Phases in over the week up to a day, then fades to the share that lasts. */
  private Term weeklyStep(int end) {
    double fading = Math.log(MEMORY) / 7;
    IntToDoubleFunction shape =
        t ->
            t <= end ? 1 - (end - t) / 7.0 : LASTING + (1 - LASTING) * Math.exp(fading * (t - end));
    String name = "step_" + problem.date(end);
    return new Term(name, TRANSMISSION, Math.max(0, end - 6), 1, Scale.STEP, shape);
  }

  /** Phases in over the four weeks up to a day, and lasts. */
  private Term ratioStep(int series, int end) {
    String name = key(series) + "_step_" + problem.date(end);
    IntToDoubleFunction shape = t -> Math.min(1, 1 - (end - t) / 28.0);
    return new Term(name, series, Math.max(0, end - 27), RATIO_STEP_SD, null, shape);
  }

  /** A draw with the regimes' jumps, which follow the first two parameters. */
  Draw withJumps(Draw draw, double[] x) {
    double[] own = Arrays.copyOfRange(x, 2, 2 + jumps.size());
    return new Draw(
        draw.initialInfections(), draw.beta(), draw.factors(), own, get(Scale.MISJUDGEMENT));
  }
}
