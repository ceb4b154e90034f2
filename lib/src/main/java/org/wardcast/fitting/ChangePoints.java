package org.wardcast.fitting;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.wardcast.contacts.Regime;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Work;
import org.wardcast.fitting.ChangePointSearch.Candidate;
import org.wardcast.numerics.Cholesky;
import org.wardcast.numerics.Newton;
import org.wardcast.numerics.Search;
import org.wardcast.transmission.Timeline;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * RIVM's method: transmissibility is constant between change points.
 *
 * @param groups with {@link Rule#FIXED}, a label for the β from each date on; labels may recur
 * @param movesDates whether the first two transition dates are fitted too
 */
public record ChangePoints(Rule rule, NavigableMap<LocalDate, String> groups, boolean movesDates) {
  /** How the change points are chosen. */
  public enum Rule {
    /** The lowest AIC that the search finds. */
    AUTO,
    /** The fewest change points, unless that loses by more than 2. */
    SIMPLEST,
    /** The lowest AIC of all sets. */
    EXHAUSTIVE,
    /** As given. */
    FIXED
  }

  private static final String REMEDY =
      "A period may be too short or too recent for its own transmissibility, or the hospital"
          + " parameters may not suit these counts. Try fewer change points, or the method drift.";

  /** From a list of dates, or the name of one rule. */
  public static ChangePoints of(List<String> datesOrRule, boolean movesDates) {
    var groups = new TreeMap<LocalDate, String>();
    for (String word : datesOrRule) {
      if (!word.matches("\\s*\\d.*")) {
        List<String> rules = List.of("auto", "simplest", "exhaustive");
        if (!rules.contains(word) || datesOrRule.size() > 1) {
          throw InputException.of(
              "Change points are a list of dates, or one of %s; not %s.",
              String.join(", ", rules), datesOrRule);
        }
        return new ChangePoints(Rule.values()[rules.indexOf(word)], groups, movesDates);
      }
      groups.put(Dates.parse(word), word);
    }
    return new ChangePoints(Rule.FIXED, groups, movesDates);
  }

  /** Fits with Poisson counts, or with negative binomial ones. */
  public Posterior fit(Problem original, boolean overdispersed) {
    double[] sizes = Likelihood.poisson(original);
    if (overdispersed) { // from the richest model, so that every set is judged by the same variance
      List<Integer> richest =
          rule == Rule.FIXED
              ? fixedGroups(original)
              : new ChangePointSearch(original, sizes).allChanges();
      for (int round = 0; round < 2; round++) {
        Steps fit = Steps.fit(original, richest, sizes, 1e-3);
        sizes = fit.likelihood().bestSizes(fit.likelihood().point(fit.mode().x()));
      }
    }
    Problem problem = original;
    List<Candidate> candidates = candidates(problem, sizes);
    if (movesDates) {
      Candidate first = choose(candidates);
      Steps moved = moveDates(Steps.fit(problem, first.groups(), sizes, first.x(), 1e-5));
      problem = moved.problem();
      candidates = rule == Rule.FIXED ? List.of(Candidate.of(moved)) : candidates(problem, sizes);
    }
    Candidate chosen = choose(candidates);
    Steps fit = Steps.fit(problem, chosen.groups(), sizes, chosen.x(), 1e-14);
    fit.mode().require("transmissibility", REMEDY);
    double[] x = fit.mode().x();
    Cholesky observed = Cholesky.of(fit.likelihood().hessian(x)).orElse(null);
    var mode = new Newton.Mode(x, fit.mode().value(), fit.mode().steps(), observed);
    mode.require("transmissibility", REMEDY);
    int extra = (movesDates ? 2 : 0) + (overdispersed ? sizes.length : 0);
    return new Posterior(
        List.of(new Posterior.Component(1, fit.likelihood(), mode, null)),
        extra,
        fit.changePoints(),
        table(candidates, chosen, extra),
        -chosen.aic() / 2);
  }

  private List<Candidate> candidates(Problem problem, double[] sizes) {
    List<Candidate> found =
        rule == Rule.FIXED
            ? List.of(Candidate.of(Steps.fit(problem, fixedGroups(problem), sizes, 1e-5)))
            : new ChangePointSearch(problem, sizes).run(rule == Rule.EXHAUSTIVE);
    if (found.isEmpty() || Double.isInfinite(found.get(0).aic())) {
      throw new InputException("The fit of transmissibility did not converge. " + REMEDY);
    }
    return found;
  }

  private Candidate choose(List<Candidate> bestFirst) {
    double limit = bestFirst.get(0).aic() + (rule == Rule.SIMPLEST ? 2 : 0);
    return bestFirst.stream()
        .filter(fit -> fit.aic() <= limit)
        .min(Comparator.comparingInt(fit -> fit.x().length))
        .orElseThrow();
  }

  private List<Integer> fixedGroups(Problem problem) {
    Set<LocalDate> starts = problem.model.timeline().periods().keySet();
    for (LocalDate date : groups.keySet()) {
      if (!starts.contains(date)) {
        throw InputException.unknown(
            "transition date",
            date.toString(),
            starts.stream().skip(1).map(LocalDate::toString).toList());
      }
    }
    List<String> labels =
        Arrays.stream(problem.periodStarts())
            .mapToObj(
                day ->
                    Optional.ofNullable(groups.floorEntry(problem.date(day)))
                        .map(Map.Entry::getValue)
                        .orElse(""))
            .toList();
    List<String> distinct = labels.stream().distinct().toList();
    int newest = problem.periodStarts()[labels.indexOf(distinct.get(distinct.size() - 1))];
    if (newest > 0 && newest > problem.lastSeen()) {
      throw InputException.of(
          "A change on %s cannot yet be seen in admissions: that takes at least %d days. Take it out of change_points, set those to auto, or use the method drift.",
          problem.date(newest), problem.model.disease().windows().daysUntilSeen());
    }
    return labels.stream().map(distinct::indexOf).toList();
  }

  /** Climbs over whole days: both dates move up to two days at a time while the fit improves. */
  private static Steps moveDates(Steps start) {
    if (start.problem().periodStarts().length < 3) {
      throw new InputException(
          "To fit the first two transition dates, the timeline needs two before the analysis date.");
    }
    Steps best = start;
    while (true) {
      Steps centre = best;
      List<Steps> around =
          Work.map("Fitting transition dates", 25, k -> moved(centre, k / 5 - 2, k % 5 - 2));
      best = Search.best(around, Steps::aic);
      if (!(best.aic() < centre.aic() - 1e-3)) {
        return centre;
      }
    }
  }

  private static Steps moved(Steps fit, int firstBy, int secondBy) {
    Problem problem = fit.problem();
    int[] starts = problem.periodStarts();
    int first = starts[1] + firstBy;
    int second = starts[2] + secondBy;
    if (first < 1 || second <= first || second >= (starts.length > 3 ? starts[3] : problem.days)) {
      return fit;
    }
    var periods = new TreeMap<>(problem.model.timeline().periods());
    Regime one = Objects.requireNonNull(periods.remove(problem.date(starts[1])));
    Regime two = Objects.requireNonNull(periods.remove(problem.date(starts[2])));
    periods.put(problem.date(first), one);
    periods.put(problem.date(second), two);
    Problem other = problem.with(new Timeline(periods));
    return Steps.fit(other, fit.groups(), fit.likelihood().sizes, fit.mode().x(), 1e-5);
  }

  private static Table table(List<Candidate> bestFirst, Candidate chosen, int extra) {
    return Tables.over("Sets of change points, best first", bestFirst)
        .column("change_points", fit -> dates(fit.changePoints()))
        .column("parameters", fit -> fit.x().length + extra)
        .column("negative_log_likelihood", Candidate::negativeLogLikelihood)
        .column("aic", fit -> fit.aic() + 2 * extra)
        .column("aic_above_best", fit -> fit.aic() - bestFirst.get(0).aic())
        .column("chosen", fit -> fit.groups().equals(chosen.groups()) ? "yes" : "")
        .table();
  }

  private static String dates(List<LocalDate> dates) {
    return dates.isEmpty()
        ? "none"
        : dates.stream().map(LocalDate::toString).collect(Collectors.joining(" "));
  }
}
