package org.wardcast.estimation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.hospital.VaryingDelay;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * A negative binomial delay or length of stay, in whole days, whose mean changes over time. It
 * allows for stays that are still open, and for delays that are too long to have been seen yet.
 */
public final class DelayFit implements Result {
  /** Fewer finished spells than this give no fit. */
  static final int LEAST = 5;

  private final String name;
  private final AgeGroups groups;
  private final LocalDate start;
  private final int days;
  private final List<Spell> spells;
  private final boolean truncated;
  private final Smooth smooth;
  private final List<String> notes;

  DelayFit(
      String name,
      AgeGroups groups,
      LocalDate start,
      LocalDate end,
      List<Spell> spells,
      boolean truncated,
      List<String> notes) {
    this.name = name;
    this.groups = groups;
    this.start = start;
    this.days = Dates.between(start, end) + 1;
    this.spells = spells;
    this.truncated = truncated;
    long finished = spells.stream().filter(s -> !s.open()).count();
    if (finished < LEAST) {
      throw InputException.of(
          "The %s needs at least %d finished records, and by %s there are %d. Choose a later"
              + " analysis date, or give the parameters as tables.",
          name, LEAST, end, finished);
    }
    var byCell = new TreeMap<Integer, List<Spell>>();
    double[] counts = new double[groups.size()];
    for (Spell s : spells) {
      byCell.computeIfAbsent(s.group() * days + s.day(), key -> new ArrayList<>()).add(s);
      counts[s.group()] += s.open() ? 0 : 1;
    }
    var cells =
        byCell.values().stream()
            .map(
                cell ->
                    new Smooth.Cell(
                        cell.get(0).group(), cell.get(0).day(), Spell.loss(cell, truncated)))
            .toList();
    double crude = Math.log(0.1 + spells.stream().mapToInt(Spell::days).average().orElseThrow());
    smooth = new Smooth("the " + name, cells, groups.size(), days, crude, true);
    this.notes =
        Stream.concat(notes.stream(), ProbabilityFit.thin(name, groups, counts).stream()).toList();
  }

  /** The mean in days on the analysis date, of a delay that is the same for all ages. */
  public Estimate mean() {
    return mean(end().toString());
  }

  /** The mean in days for those who start on a date, of a delay that is the same for all ages. */
  public Estimate mean(String date) {
    if (groups.size() > 1) {
      throw InputException.of(
          "The %s differs by age. Name a group too, as in mean(\"%s\", \"%s\").",
          name, groups.labels().get(0), date);
    }
    return mean("all", date);
  }

  /** The mean in days for an age group and date; outside the records, the nearest value holds. */
  public Estimate mean(String ageGroup, String date) {
    return smooth.at(
        groups.indexHolding(AgeBand.parse(ageGroup)), Dates.between(start, Dates.parse(date)));
  }

  /** The dispersion: the variance is mean + mean^2 / size. */
  public Estimate size() {
    return smooth.size();
  }

  /** The same fit to finished records alone, as if there were no others: for teaching only. */
  public DelayFit uncorrected() {
    return new DelayFit(
        "uncorrected " + name,
        groups,
        start,
        end(),
        spells.stream().filter(s -> !s.open()).toList(),
        false,
        List.of(
            "This fit ignores that long delays and stays have not ended yet, so its recent means are too low."));
  }

  /** One delay for each age group: the best estimate, or a draw. */
  List<VaryingDelay> delays(@Nullable Rng rng) {
    double[] x = smooth.parameters(rng);
    var size = new DailySeries("size", start, new double[] {smooth.size(x)});
    return Arrays.stream(smooth.values(x))
        .map(mean -> new VaryingDelay(new DailySeries("mean", start, mean), size))
        .toList();
  }

  private LocalDate end() {
    return start.plusDays(days - 1L);
  }

  private List<Estimate> now() {
    return IntStream.range(0, groups.size()).mapToObj(a -> smooth.at(a, days - 1)).toList();
  }

  @Override
  public String summary() {
    var means = now().stream().mapToDouble(Estimate::value).summaryStatistics();
    long open = spells.stream().filter(Spell::open).count();
    return Text.format(
        "For those who start on %s the mean %s, in days, is %s. It is the end of a curve through %,d records%s.",
        Text.date(end()),
        name,
        groups.size() == 1
            ? mean()
            : Text.format("%.1f to %.1f, depending on age", means.getMin(), means.getMax()),
        spells.size(),
        open == 0 ? "" : Text.format(", of which %,d have not ended", open));
  }

  /** The mean in days on the analysis date and on the first day, by age group. */
  @Override
  public Table table() {
    var rows =
        Tables.named(
            "Mean " + name + " in days",
            "age_group",
            "records",
            "mean",
            "lower95",
            "upper95",
            "mean_at_start",
            "size");
    for (int a = 0; a < groups.size(); a++) {
      int group = a;
      rows.add(
          groups.labels().get(a),
          (int) spells.stream().filter(s -> s.group() == group).count(),
          smooth.at(a, days - 1),
          smooth.at(a, 0).value(),
          size().value());
    }
    return rows.build();
  }

  /** The lengths of the finished records, beside those that the fit expects to have finished. */
  @Override
  public Figure chart() {
    double[] lengths = spells.stream().filter(s -> !s.open()).mapToDouble(Spell::days).toArray();
    int longest = Math.max(7, (int) Quantiles.of(lengths, 0.99)[0]);
    double[] seen = new double[longest + 1];
    Arrays.stream(lengths).filter(d -> d <= longest).forEach(d -> seen[(int) d]++);
    double[] expected = new double[longest + 1];
    double[][] means = smooth.best();
    double size = size().value();
    for (Spell s : spells) {
      Delay delay =
          Delay.negativeBinomial(means[s.group()][s.day()], size, truncated ? s.window() : longest);
      double visible = truncated ? delay.cumulative(s.window()) : 1;
      for (int d = 0; d <= Math.min(longest, s.window()); d++) {
        expected[d] += delay.probability(d) / visible;
      }
    }
    return Figure.xy("Fit of the " + name, "days", "finished records")
        .bars("observed", seen)
        .line("fitted", Maths.each(longest + 1, d -> d), expected);
  }

  /** The mean over time, beside the plain average of each week's finished records. */
  public Figure chartOverTime() {
    return groups.size() == 1
        ? chartOverTime("all")
        : Figure.of(AgeSeries.of("mean " + name, groups, start, smooth.best()));
  }

  /** The same for one age group. */
  public Figure chartOverTime(String ageGroup) {
    int group = groups.indexHolding(AgeBand.parse(ageGroup));
    var weeks =
        spells.stream()
            .filter(s -> s.group() == group && !s.open())
            .collect(
                Collectors.groupingBy(
                    s -> (days - 1 - s.day()) / 7, TreeMap::new, Collectors.toList()))
            .values();
    var fitted = IntStream.range(0, days).mapToObj(t -> smooth.at(group, t)).toList();
    double[] x = Maths.each(days, t -> Maths.day(start) + t);
    String title = "Mean " + name + (groups.size() > 1 ? ", ages " + ageGroup : "");
    return Maths.band(Figure.overTime(title, "days"), "fitted", x, fitted)
        .points(
            "average of a week's finished records",
            weeks.stream()
                .mapToDouble(w -> x[0] + w.stream().mapToInt(Spell::day).average().orElseThrow())
                .toArray(),
            weeks.stream()
                .mapToDouble(w -> w.stream().mapToInt(Spell::days).average().orElseThrow())
                .toArray());
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public String toString() {
    return summary();
  }
}
