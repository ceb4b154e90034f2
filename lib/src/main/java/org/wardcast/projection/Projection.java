package org.wardcast.projection;

import java.time.LocalDate;
import java.time.Period;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Prediction;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Target;
import org.wardcast.core.Work;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import tech.tablesaw.api.Table;

/**
 * What the fitted model expects in each scenario, from the model's first day to the horizon. The
 * first scenario is the baseline. Scenarios share their draws, so differences are taken draw by
 * draw.
 */
public final class Projection extends AbstractResult {
  final Fit fit;
  final List<Scenario> scenarios;
  final LocalDate end;
  private final Map<String, Outcome> outcomes = new LinkedHashMap<>();

  Projection(Fit fit, List<Scenario> scenarios) {
    this.fit = fit;
    this.scenarios = scenarios;
    end = fit.settings.end(origin(), periodDays());
    if (scenarios.stream().map(Scenario::name).distinct().count() < scenarios.size()) {
      throw InputException.of(
          "Two scenarios have the same name among %s. Give each its own.",
          scenarios.stream().map(Scenario::name).toList());
    }
    if (fit.settings.parameterUncertainty && fit.inputs.uncertainty() == null) {
      throw new InputException(
          "Only parameters that are estimated from records have an uncertainty to carry. Name records in the analysis file, or switch it off.");
    }
    int days = Dates.between(fit.start(), end) + 1;
    List<PathSource.Paths> paths = fit.source.paths(fit, scenarios, days);
    for (int s = 0; s < scenarios.size(); s++) {
      outcomes.put(scenarios.get(s).name(), new Outcome(fit, scenarios.get(s), days, paths.get(s)));
    }
  }

  Outcome baseline() {
    return outcome(scenarios.get(0).name());
  }

  Outcome outcome(String scenario) {
    Outcome outcome = outcomes.get(scenario);
    if (outcome == null) {
      throw InputException.unknown("scenario", scenario, outcomes.keySet());
    }
    return outcome;
  }

  /** The fit that this projection comes from. */
  public Fit fit() {
    return fit;
  }

  /** The title of the analysis. */
  public String title() {
    return fit.settings.title;
  }

  /** The days over which the admissions were counted: 1, or 7 for weekly totals. */
  public int periodDays() {
    return fit.inputs.main().periods().periodDays();
  }

  /** The analysis date; for weekly totals, the last day of the last week. */
  public LocalDate origin() {
    return fit.inputs.asOf();
  }

  /** The last projected day. */
  public LocalDate end() {
    return end;
  }

  /** The fitted admissions as they were counted, by the day or by the week. */
  public Observations observations() {
    return fit.inputs.main().periods();
  }

  /** The names of the scenarios, the baseline first. */
  public List<String> scenarios() {
    return List.copyOf(outcomes.keySet());
  }

  /**
   * What the data count: the fitted admissions, or else beds.
   *
   * @hidden
   */
  public Target counted() {
    return fit.settings.counted(fit.inputs);
  }

  /** What is projected; the fitted admissions come first. */
  public List<Target> targets() {
    Target main = fit.inputs.main().target();
    return fit.inputs.targets().stream()
        .sorted(Comparator.comparing(target -> target != main))
        .toList();
  }

  /**
   * Each day's counts in the baseline, chance included. For totals of weeks use {@link #weekly}.
   */
  public Quantiles quantiles(Target target) {
    return quantiles(scenarios.get(0).name(), target);
  }

  /** The counts that may be seen in a scenario, chance included. */
  public Quantiles quantiles(String scenario, Target target) {
    return outcome(scenario).quantiles(target).between(firstDay(), end);
  }

  /** The baseline's totals of each week, dated by its last day. */
  public Quantiles weekly(Target target) {
    return weekly(scenarios.get(0).name(), target);
  }

  /**
   * A scenario's totals of each week, dated by its last day. One of the weeks ends on the analysis
   * date. Past weeks are as fitted; from admissions alone, they are as counted. Beds give bed-days.
   */
  public Quantiles weekly(String scenario, Target target) {
    LocalDate first = origin().minusWeeks(Dates.between(firstDay().plusDays(6), origin()) / 7);
    requireTotal(target, first, end);
    Stream<LocalDate> weeks = first.datesUntil(end.plusDays(1), Period.ofWeeks(1));
    Stream<double[]> totals = weeks.map(last -> outcome(scenario).week(target, last).at(last));
    return new Quantiles(first, 7, totals.toArray(double[][]::new));
  }

  /**
   * The baseline's total from one date such as "2021-01-07" to another, both included. Admissions
   * that have been counted are taken as they are; those of the last week only if it is known how
   * complete they are. Beds give modelled bed-days.
   */
  public Estimate total(Target target, String first, String last) {
    return total(scenarios.get(0).name(), target, first, last);
  }

  /** The same total in a scenario. */
  public Estimate total(String scenario, Target target, String first, String last) {
    return total(scenario, target, Dates.parse(first), Dates.parse(last)).on(last);
  }

  /**
   * A scenario's total from one day to another, both included, dated by the last. It is summed draw
   * by draw: quantiles of days do not add up.
   *
   * @hidden
   */
  public Quantiles total(String scenario, Target target, LocalDate first, LocalDate last) {
    requireTotal(target, first, last);
    return outcome(scenario).total(target, last, Dates.between(first, last) + 1);
  }

  private void requireTotal(Target target, LocalDate first, LocalDate last) {
    if (target == Target.RT) {
      throw new InputException("Rt has no total. Use quantiles(RT).");
    } else if (first.isBefore(firstDay()) || last.isAfter(end) || last.isBefore(first)) {
      String further =
          " To project further, use withHorizon in a notebook, --days on the command line.";
      throw InputException.of(
          "The projection runs from %s to %s, and has no total from %s to %s.%s",
          firstDay(), end, first, last, last.isAfter(end) ? further : "");
    }
  }

  /** A target's name in tables. */
  String keyShown(Target target) {
    return target.key() + (byWeek(target) ? "_per_week" : "");
  }

  /** A target's count in tables: that of a date, or of the week up to it. */
  Estimate countShown(String scenario, Target target, LocalDate date) {
    return byWeek(target)
        ? outcome(scenario).weekTo(target, date)
        : quantiles(scenario, target).on(date);
  }

  /** Whether a target is shown as weekly totals, as it was counted. */
  boolean byWeek(Target target) {
    return periodDays() == 7 && target.isAdmissions();
  }

  /** The expected counts of a scenario, without the chance in a day's count. */
  public Quantiles expected(String scenario, Target target) {
    return outcome(scenario).expectedQuantiles(target).between(firstDay(), end);
  }

  /** The mean over the draws of a scenario. */
  public DailySeries mean(String scenario, Target target) {
    return outcome(scenario).mean(target).between(firstDay(), end);
  }

  LocalDate firstDay() {
    return fit.source.firstDay();
  }

  /** The quantiles of every scenario and target. */
  public List<Prediction> predictions() {
    List<Target> targets = targets();
    return Work.map(
        "Adding chance",
        scenarios.size() * targets.size(),
        k -> {
          String scenario = scenarios.get(k / targets.size()).name();
          Target target = targets.get(k % targets.size());
          return new Prediction(origin(), scenario, target, quantiles(scenario, target));
        });
  }

  /**
   * For each other scenario, the admissions, infections or bed-days that the baseline averts
   * against it, up to the analysis date and up to the horizon; for beds also the fall in the peak.
   * A negative number means that the other scenario has fewer, as the last column says.
   */
  public Table averted() {
    return Comparison.averted(this);
  }

  /**
   * For each scenario, the highest expected value from the analysis date on, and its date.
   * Admissions that were counted by the week are the total of the week up to that date.
   */
  public Table peak(Target target) {
    return Comparison.peak(this, target);
  }

  /**
   * The season under way: the week of its peak, its height, and its total. It needs admissions
   * alone, with an earlier season among them.
   */
  public SeasonOutlook season() {
    return seasonIfKnown()
        .orElseThrow(
            () ->
                new InputException(
                    "The outlook for the season needs a file of admissions that holds an earlier season too. Give one that goes back a year or more."));
  }

  /**
   * The same; empty if there is none.
   *
   * @hidden
   */
  public Optional<SeasonOutlook> seasonIfKnown() {
    return fit.source.season();
  }

  /** For each scenario, the chance that more than so many beds are needed on some day to come. */
  public Table chanceAbove(Target occupancy, double beds) {
    return Comparison.chanceAbove(this, occupancy, beds);
  }

  /**
   * The capacities that the analysis states, in beds.
   *
   * @hidden
   */
  public Map<Target, Double> capacities() {
    return Map.copyOf(fit.settings.capacity);
  }

  /**
   * The measures that the baseline assumes from the analysis date on, in words.
   *
   * @hidden
   */
  public String measures() {
    Scenario baseline = scenarios.get(0);
    String changes = baseline.changesNothing() ? "" : " The scenario: " + baseline.words() + ".";
    return fit.source.measures(this) + changes;
  }

  /**
   * The analysis with the baseline alone; none if it was fitted with others, or if each other date
   * would need the parameters estimated anew.
   *
   * @hidden
   */
  public Optional<Analysis> replayable() {
    return Optional.ofNullable(fit.inputs.uncertainty() == null ? fit.analysis : null)
        .map(analysis -> analysis.with(s -> s.scenarios = scenarios.subList(0, 1)));
  }

  /**
   * The figures of {@code summary.csv}, by name.
   *
   * @hidden
   */
  public Map<String, Object> figures() {
    return Conclusion.figures(this);
  }

  /** The chart of a target in every scenario, with the counts known then and reported later. */
  public Figure chart(Target target) {
    return ProjectionChart.of(this, target, fit.inputs.seen().later().get(target));
  }

  /** The same chart, with counts that became known later as open circles. */
  public Figure chart(Target target, DailySeries later) {
    return chart(target, Observations.of(later));
  }

  /** The same chart, with the days or weeks that became known later as open circles. */
  public Figure chart(Target target, Observations later) {
    return ProjectionChart.of(this, target, later);
  }

  /** The chart of what the data count; of beds, if the scenarios change nothing but stays. */
  @Override
  public Figure chart() {
    return chart(ProjectionChart.usualTarget(this));
  }

  /**
   * @hidden
   */
  @Override
  protected List<Figure> otherCharts() {
    return targets().stream().map(this::chart).toList();
  }

  @Override
  public String summary() {
    return Conclusion.words(this);
  }

  /**
   * Mean, median and 95% interval on the analysis date, in each of three weeks, and at the end.
   * Admissions that were counted by the week are the totals of the week up to the date.
   */
  @Override
  public Table table() {
    return Comparison.byWeek(this);
  }

  @Override
  public List<Note> remarks() {
    return Caveats.of(this);
  }

  /** The warnings; {@link #assumptions} has what was read and assumed. */
  @Override
  public List<String> notes() {
    return warnings();
  }

  /** What was read and what was assumed. */
  public List<String> assumptions() {
    return Note.texts(remarks(), Note.Kind.ASSUMPTION, Note.Kind.CLEANING);
  }
}
