package org.wardcast.estimation;

import static java.util.stream.Collectors.groupingBy;
import static org.wardcast.core.Note.Topic.HOSPITAL;
import static org.wardcast.core.Note.Topic.METHOD;
import static org.wardcast.estimation.internal.Records.day;
import static org.wardcast.numerics.Vectors.each;
import static org.wardcast.numerics.Vectors.sum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Delay;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Once;
import org.wardcast.estimation.internal.Intervals;
import org.wardcast.estimation.internal.Scope;
import org.wardcast.estimation.internal.Smooth;
import org.wardcast.hospital.VaryingDelay;
import org.wardcast.numerics.FiniteDifferences;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * A negative binomial delay or length of stay, in whole days, whose mean changes over time. It
 * allows for stays that are still open, and for delays that are too long to have been seen yet.
 */
public final class DelayFit extends Noted {
  /** Fewer finished spells than this give no fit. */
  static final int LEAST = 5;

  private final String name;
  private final Scope scope;
  private final List<Spell> spells;
  private final boolean truncated;
  private final Smooth smooth;

  /** For a fit to all ages together: the same by age, and whether the records call for that. */
  private @Nullable Once<DelayFit> byAge;

  private boolean differsByAge;

  DelayFit(String name, Scope scope, List<Spell> spells, boolean truncated) {
    this.name = name;
    this.scope = scope;
    this.spells = spells;
    this.truncated = truncated;
    int finished = finished().size();
    if (finished < LEAST) {
      throw InputException.of(
          "The %s needs at least %d finished records, and by %s there are %d. Choose a later"
              + " analysis date, or give the parameters as tables.",
          name, LEAST, scope.end(), finished);
    }
    var byCell = new TreeMap<Integer, List<Spell>>();
    double[] counts = new double[scope.groups().size()];
    for (Spell s : spells) {
      byCell.computeIfAbsent(s.group() * scope.days() + s.day(), key -> new ArrayList<>()).add(s);
      counts[s.group()] += s.open() ? 0 : 1;
    }
    var cells = new ArrayList<Smooth.Cell>();
    for (List<Spell> cell : byCell.values()) {
      cells.add(
          new Smooth.Cell(cell.get(0).group(), cell.get(0).day(), Spell.loss(cell, truncated)));
    }
    double crude = Math.log(0.1 + spells.stream().mapToInt(Spell::days).average().orElseThrow());
    smooth = new Smooth(name, cells, scope, crude, true);
    noteFew(name, scope.groups(), counts);
  }

  /** The fit to all ages together, from spells that have their age group, or -1. */
  static DelayFit pooled(String name, Scope scope, List<Spell> spells, boolean truncated) {
    var together = spells.stream().map(s -> s.in(0)).toList();
    var fit = new DelayFit(name, scope.allAges(), together, truncated);
    List<Spell> aged = spells.stream().filter(s -> s.group() >= 0).toList();
    fit.byAge = new Once<>(() -> new DelayFit(name, scope, aged, truncated));
    fit.differsByAge = fit.chanceOfAgeDifferences(aged) < 0.01;
    if (fit.differsByAge) {
      fit.notes.add(
          HOSPITAL.assumption(
              "The %s differs by age, so a model gets one for each age group: see byAge().", name));
    }
    return fit;
  }

  /**
   * The p-value of the score test for a factor on the mean in each age group: Σ g² / h - (Σ g)² / Σ
   * h is χ², with g and h the slope and curvature of a group's loss in the log of its factor.
   */
  private double chanceOfAgeDifferences(List<Spell> aged) {
    double[] means = smooth.values(null)[0];
    double logSize = Math.log(size().value());
    double squares = 0;
    double slopes = 0;
    double curvatures = 0;
    int groups = 0;
    for (var byDay :
        aged.stream().collect(groupingBy(Spell::group, groupingBy(Spell::day))).values()) {
      double slope = 0;
      double curvature = 0;
      for (var cell : byDay.entrySet()) {
        double[] gradient = new double[2];
        double[] at = {Math.log(means[cell.getKey()]), logSize};
        curvature +=
            new FiniteDifferences(Spell.loss(cell.getValue(), truncated))
                .curvature(at, gradient)
                .get(0, 0);
        slope += gradient[0];
      }
      if (curvature > LEAST) { // with fewer records the χ² does not hold
        squares += slope * slope / curvature;
        slopes += slope;
        curvatures += curvature;
        groups++;
      }
    }
    return groups < 2
        ? 1
        : Gamma.regularizedGammaQ(
            (groups - 1) / 2.0, Math.max(0, squares - slopes * slopes / curvatures) / 2);
  }

  /** The same fit with a mean for each age group, in which neighbouring groups are alike. */
  public DelayFit byAge() {
    return byAge == null ? this : byAge.get();
  }

  /** Whether a model needs {@link #byAge}. */
  boolean differsByAge() {
    return differsByAge;
  }

  /** The mean in days on the analysis date, of a delay that is the same for all ages. */
  public Estimate mean() {
    return mean(scope.end().toString());
  }

  /** The mean in days for those who start on a date, of a delay that is the same for all ages. */
  public Estimate mean(String date) {
    if (scope.groups().size() > 1) {
      throw InputException.of(
          "The %s differs by age. Name a group too, as in mean(\"%s\", \"%s\").",
          name, scope.groups().labels().get(0), date);
    }
    return mean("all", date);
  }

  /** The mean in days for an age group and date; outside the records, the nearest value holds. */
  public Estimate mean(String ageGroup, String date) {
    return smooth.at(scope.group(ageGroup), scope.nearest(date));
  }

  /** The dispersion: the variance is mean + mean^2 / size. */
  public Estimate size() {
    return smooth.size();
  }

  /** The same fit to finished records alone, as if there were no others: for teaching only. */
  public DelayFit uncorrected() {
    var fit = new DelayFit("uncorrected " + name, scope, finished(), false);
    fit.notes.add(
        METHOD.warning(
            "This fit ignores that long delays and stays have not ended yet, so its recent means are too low."));
    return fit;
  }

  private List<Spell> finished() {
    return spells.stream().filter(s -> !s.open()).toList();
  }

  /** One delay for each age group: the best estimate, or a draw. */
  List<VaryingDelay> delays(@Nullable Rng rng) {
    double[] x = smooth.parameters(rng);
    var size = new DailySeries("size", scope.start(), new double[] {smooth.size(x)});
    return Arrays.stream(smooth.valuesAt(x))
        .map(mean -> new VaryingDelay(new DailySeries("mean", scope.start(), mean), size))
        .toList();
  }

  @Override
  public String summary() {
    var means =
        Arrays.stream(smooth.values(null)).mapToDouble(m -> m[scope.today()]).summaryStatistics();
    long open = spells.stream().filter(Spell::open).count();
    return Text.format(
        "For those who start on %s the mean %s, in days, is %s. It is the end of a curve through %,d records%s.",
        Text.date(scope.end()),
        name,
        scope.groups().size() == 1
            ? mean()
            : Text.format("%.1f to %.1f, depending on age", means.getMin(), means.getMax()),
        spells.size(),
        open == 0 ? "" : Text.format(", of which %,d have not ended", open));
  }

  /** The mean in days on the analysis date and on the first day, by age group. */
  @Override
  public Table table() {
    return Tables.over("Mean " + name + " in days", scope.groups().labels())
        .column("age_group", ages -> ages)
        .column("records", ages -> spellsOf(scope.group(ages)).size())
        .estimate("mean", "", ages -> mean(ages, scope.end().toString()))
        .column("mean_at_start", ages -> smooth.at(scope.group(ages), 0).value())
        .column("size", ages -> size().value())
        .table();
  }

  private List<Spell> spellsOf(int group) {
    return spells.stream().filter(s -> s.group() == group).toList();
  }

  /** The lengths of the finished records, beside those that the fit expects to have finished. */
  @Override
  public Figure chart() {
    double[] lengths = each(finished(), Spell::days);
    int longest = Math.max(7, (int) Quantiles.of(lengths, 0.99)[0]);
    double[] seen = new double[longest + 1];
    Arrays.stream(lengths).filter(d -> d <= longest).forEach(d -> seen[(int) d]++);
    double[] expected = new double[longest + 1];
    double[][] means = smooth.values(null);
    double size = size().value();
    for (Spell s : spells) {
      Delay delay =
          Delay.negativeBinomial(means[s.group()][s.day()], size, truncated ? s.window() : longest);
      double tooShort = sum(s.shortest(), delay::probability);
      double visible = truncated ? delay.cumulative(s.window()) - tooShort : 1;
      for (int d = s.shortest(); d <= Math.min(longest, s.window()); d++) {
        expected[d] += delay.probability(d) / visible;
      }
    }
    return Figure.xy("Fit of the " + name, "days", "finished records")
        .bars("observed", seen)
        .line("fitted", each(longest + 1, d -> d), expected);
  }

  /** The mean over time, beside the plain average of each week's finished records. */
  public Figure chartOverTime() {
    return scope.groups().size() == 1
        ? chartOverTime("all")
        : Figure.of(
            AgeSeries.of("mean " + name, scope.groups(), scope.start(), smooth.values(null)));
  }

  /** The same for one age group. */
  public Figure chartOverTime(String ageGroup) {
    int group = scope.group(ageGroup);
    Collection<List<Spell>> weeks =
        spellsOf(group).stream()
            .filter(s -> !s.open())
            .collect(groupingBy(s -> (scope.today() - s.day()) / 7))
            .values();
    var fitted = IntStream.range(0, scope.days()).mapToObj(t -> smooth.at(group, t)).toList();
    double[] x = each(scope.days(), t -> day(scope.start()) + t);
    String title = "Mean " + name + (scope.groups().size() > 1 ? ", ages " + ageGroup : "");
    return Intervals.band(Figure.overTime(title, "days"), "fitted", x, fitted)
        .points(
            "average of a week's finished records",
            each(weeks, w -> x[0] + sum(each(w, Spell::day)) / w.size()),
            each(weeks, w -> sum(each(w, Spell::days)) / w.size()));
  }
}
