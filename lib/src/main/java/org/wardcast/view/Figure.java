package org.wardcast.view;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Tabular;
import org.wardcast.core.Text;
import org.wardcast.core.WholeFiles;
import org.wardcast.view.Layer.Mark;
import tech.tablesaw.api.Table;

/**
 * A chart, built up layer by layer; each method returns a new figure. Layers with the same label
 * share a colour.
 */
public final class Figure implements Tabular {
  /** The horizontal axis shows dates, categories (if there are any) or numbers. */
  record Axes(String title, String xLabel, String yLabel, boolean dates, List<String> categories) {}

  private static final double[] NONE = {};

  final Axes axes;
  final List<Layer> layers;
  final boolean logarithmic;
  final double ceiling;

  Figure(Axes axes, List<Layer> layers, boolean logarithmic, double ceiling) {
    this.axes = axes;
    this.layers = layers;
    this.logarithmic = logarithmic;
    this.ceiling = ceiling;
  }

  private static Figure blank(Axes axes) {
    return new Figure(axes, List.of(), false, Double.POSITIVE_INFINITY);
  }

  /** An empty figure with dates along the bottom; x values are epoch days. */
  public static Figure overTime(String title, String yLabel) {
    return blank(new Axes(title, "date", yLabel, true, List.of()));
  }

  /** An empty figure with numbers along the bottom. */
  public static Figure xy(String title, String xLabel, String yLabel) {
    return blank(new Axes(title, xLabel, yLabel, false, List.of()));
  }

  /** An empty figure with named categories along the bottom; x values are 0, 1, 2, .... */
  public static Figure byCategory(String title, String xLabel, String yLabel, List<String> names) {
    return blank(new Axes(title, xLabel, yLabel, false, List.copyOf(names)));
  }

  /** A matrix in shades of blue: {@code values[i][j]} stands at x = i and y = j. */
  public static Figure heatMap(
      String title, String xLabel, String yLabel, List<String> names, double[][] values) {
    Figure figure = byCategory(title, xLabel, yLabel, names);
    for (double[] column : values) {
      figure = figure.with(Mark.CELLS, "", steps(0, column.length), column, NONE);
    }
    return figure;
  }

  /** The chart of a daily series. */
  public static Figure of(DailySeries series) {
    String name = Text.label(series.name());
    return overTime(name, name).line(name, series);
  }

  /** The chart of counts over days or weeks. */
  public static Figure of(Observations counts) {
    String name = Text.label(counts.name());
    String unit = counts.periodDays() == 7 ? " per week" : " per day";
    return overTime(name, name + unit).points(name, counts);
  }

  /** A line for each season of counts over days or weeks, all on the dates of the last season. */
  public static Figure bySeason(Observations counts) {
    Axes axes = of(counts).axes;
    return Seasons.draw(counts, overTime(axes.title() + " by season", axes.yLabel()));
  }

  /** The chart of a series by age. */
  public static Figure of(AgeSeries byAge) {
    Axes axes = of(byAge.get(0)).axes;
    Figure figure = overTime(axes.title() + " by age", axes.yLabel());
    for (String label : byAge.groups().labels()) {
      figure = figure.line(label, byAge.get(label));
    }
    return figure;
  }

  /** The last six weeks of a reporting triangle, as known last and in three earlier reports. */
  public static Figure of(ReportingTriangle triangle) {
    Observations latest = triangle.observationsOn(triangle.lastReport());
    LocalDate from = latest.end().minusDays(latest.periodDays() == 1 ? 41 : 181);
    Axes axes = of(latest).axes;
    Figure figure = overTime(axes.title() + " as known on different dates", axes.yLabel());
    var reports = triangle.reportDates().stream().filter(d -> d.isAfter(from.plusDays(7))).toList();
    int step = Math.max(1, reports.size() / 4);
    for (int i = reports.size() - 1; i >= Math.max(0, reports.size() - 1 - 3 * step); i -= step) {
      Observations known = triangle.unbrokenOn(reports.get(i));
      if (!known.end().isBefore(from)) {
        Observations shown = known.between(from, known.end());
        figure = figure.line("known on " + reports.get(i), days(shown), shown.counts());
      }
    }
    return figure;
  }

  /** The chart of numbers by age. */
  public static Figure of(ByAge values) {
    String name = Text.label(values.name());
    return byCategory(name + " by age", "age in years", name, values.groups().labels())
        .bars(name, values.values());
  }

  /** The chart of a delay, up to where 99.9% of it lies. */
  public static Figure of(String title, Delay delay) {
    int days = 1;
    while (days <= delay.maxDays() && delay.cumulative(days - 1) < 0.999) {
      days++;
    }
    return xy(title, "days", "probability").bars(title, Arrays.copyOf(delay.probabilities(), days));
  }

  /** Adds a line. */
  public Figure line(String label, DailySeries series) {
    return line(label, days(series), series.values());
  }

  /** Adds a line. */
  public Figure line(String label, double[] x, double[] y) {
    return with(Mark.LINE, label, x, y, NONE);
  }

  /** Adds a dashed line, as for a known truth. */
  public Figure dashed(String label, DailySeries series) {
    return dashed(label, days(series), series.values());
  }

  /** Adds a dashed line, as for a known truth. */
  public Figure dashed(String label, double[] x, double[] y) {
    return with(Mark.DASHED, label, x, y, NONE);
  }

  /** Adds observations as dots. */
  public Figure points(String label, DailySeries series) {
    return points(label, days(series), series.values());
  }

  /** Adds observations as dots. */
  public Figure points(String label, double[] x, double[] y) {
    return with(Mark.POINTS, label, x, y, NONE);
  }

  /** Adds daily or weekly counts as dots. */
  public Figure points(String label, Observations counts) {
    return points(label, days(counts), counts.counts());
  }

  /** Adds daily or weekly counts that became known later, as open circles. */
  public Figure circles(String label, Observations counts) {
    return with(Mark.CIRCLES, label, days(counts), counts.counts(), NONE);
  }

  /** Adds what became known later, as open circles. */
  public Figure circles(String label, DailySeries series) {
    return with(Mark.CIRCLES, label, days(series), series.values(), NONE);
  }

  /** Adds bars at x = 0, 1, 2, ...; several sets stand side by side. */
  public Figure bars(String label, double[] heights) {
    return with(Mark.BARS, label, steps(0, heights.length), heights, NONE);
  }

  /** Adds a dot with its 95% interval for each category; several sets stand side by side. */
  public Figure intervals(String label, List<Estimate> estimates) {
    double[] x = steps(0, estimates.size());
    double[] lower = estimates.stream().mapToDouble(Estimate::lower).toArray();
    double[] upper = estimates.stream().mapToDouble(Estimate::upper).toArray();
    double[] values = estimates.stream().mapToDouble(Estimate::value).toArray();
    return with(Mark.WHISKERS, label, x, lower, upper).points(label, x, values);
  }

  /** Adds the median as a line in its 95% band. */
  public Figure band(String label, Quantiles quantiles) {
    double[] x = days(quantiles.dates());
    return band(label, x, quantiles.values(0.025), quantiles.values(0.975))
        .line(label, x, quantiles.values(0.5));
  }

  /** Adds a 95% band; a line with the same label gives its middle. */
  public Figure band(String label, double[] x, double[] lower, double[] upper) {
    return with(Mark.BAND, label, x, lower, upper);
  }

  /** Adds the median as a line in its 50% and 95% bands. */
  public Figure fan(String label, Quantiles quantiles) {
    return band(label, quantiles)
        .band(label, days(quantiles.dates()), quantiles.values(0.25), quantiles.values(0.75));
  }

  /** Adds an upright line at a date. */
  public Figure mark(String label, LocalDate date) {
    return with(Mark.UPRIGHT, label, new double[] {(double) date.toEpochDay()}, NONE, NONE);
  }

  /** Adds a level line, such as Rt = 1 or a bed capacity. */
  public Figure level(String label, double y) {
    return with(Mark.LEVEL, label, NONE, new double[] {y}, NONE);
  }

  /** The same figure on a logarithmic scale, which leaves out values of 0 and below. */
  public Figure withLogScale() {
    return new Figure(axes, layers, true, ceiling);
  }

  /** The same figure, cut off above a value. In a heat map, that value gets the darkest shade. */
  public Figure withCeiling(double y) {
    return new Figure(axes, layers, logarithmic, y);
  }

  /** The same figure under another title. */
  public Figure withTitle(String title) {
    var other = new Axes(title, axes.xLabel, axes.yLabel, axes.dates, axes.categories);
    return new Figure(other, layers, logarithmic, ceiling);
  }

  /** The same figure with other words along the bottom and the side. Dates need none below them. */
  public Figure withLabels(String xLabel, String yLabel) {
    var other = new Axes(axes.title, xLabel, yLabel, axes.dates, axes.categories);
    return new Figure(other, layers, logarithmic, ceiling);
  }

  /** Only the days from one date to another, both included and written as 2021-01-06. */
  public Figure between(String first, String last) {
    double from = (double) Dates.parse(first).toEpochDay();
    double to = (double) Dates.parse(last).toEpochDay();
    var kept = new ArrayList<Layer>();
    for (Layer layer : layers) {
      kept.add(layer.between(from, to));
    }
    kept.removeIf(layer -> layer.x().length == 0 && layer.y().length == 0);
    if (!axes.dates || kept.stream().allMatch(Layer::isGuide)) {
      throw InputException.of(
          "The chart \"%s\" has no dates from %s to %s. Choose dates that it shows.",
          axes.title, first, last);
    }
    return new Figure(axes, kept, logarithmic, ceiling);
  }

  /**
   * This figure with another laid over it; heat maps come side by side, on one scale. Layers that
   * have the same label in both are told apart by their figure's title.
   */
  public Figure and(Figure other) {
    if (axes.dates != other.axes.dates
        || !axes.categories.equals(other.axes.categories)
        || isHeatMap() != other.isHeatMap()) {
      throw InputException.of(
          "The charts \"%s\" and \"%s\" differ in kind or in their bottom axis. Show them apart.",
          axes.title, other.axes.title);
    }
    boolean alike = axes.title.equals(other.axes.title);
    var both = new ArrayList<>(toldApartFrom(other, alike ? "first" : axes.title));
    both.addAll(other.toldApartFrom(this, alike ? "second" : other.axes.title));
    return new Figure(axes, both, logarithmic, Math.max(ceiling, other.ceiling))
        .withTitle(alike ? axes.title : axes.title + "; " + other.axes.title);
  }

  private List<Layer> toldApartFrom(Figure other, String name) {
    var named = new ArrayList<Layer>();
    for (Layer layer : layers) {
      String label = layer.label();
      if (layer.isGuide()) {
        named.add(layer);
      } else if (label.isEmpty()) {
        named.add(layer.withLabel(name));
      } else {
        boolean clash = other.layers.stream().map(Layer::label).anyMatch(label::equals);
        named.add(clash ? layer.withLabel(name + ": " + label) : layer);
      }
    }
    return named;
  }

  /** A new XChart chart of this figure, to restyle or add to. Dates are days since 1970. */
  public XYChart toXChart() {
    if (isHeatMap()) {
      throw new InputException("A heat map is not drawn by XChart. Take the numbers from table().");
    }
    return Drawing.chart(this);
  }

  boolean isHeatMap() {
    return !labelsOf(Mark.CELLS).isEmpty();
  }

  List<String> labelsOf(Mark mark) {
    return layers.stream().filter(l -> l.mark() == mark).map(Layer::label).distinct().toList();
  }

  private Picture picture() {
    return isHeatMap() ? HeatMap.of(this) : Picture.of(toXChart());
  }

  /** The picture as PNG. */
  public byte[] png() {
    return picture().png();
  }

  /** Saves the picture in a file whose name ends in .png or .svg, and gives its path. */
  public Path write(String file) {
    try {
      Path path = Path.of(file);
      return switch (WholeFiles.extension(path)) {
        case "png", "" -> WholeFiles.write(path, part -> Files.write(part, png()));
        case "svg" -> WholeFiles.write(path, part -> Files.writeString(part, picture().svg()));
        default ->
            throw InputException.of(
                "%s: a chart is saved as PNG or SVG. End the name in .png or .svg.", file);
      };
    } catch (InvalidPathException e) {
      throw InputException.of("%s cannot be a file name here. Choose another.", file);
    }
  }

  /** A row for each point, bar or day of a band, with the label of its layer. */
  @Override
  public Table table() {
    return FigureTable.of(this);
  }

  /** What the picture shows, for readers who cannot see it. */
  public String altText() {
    var labels = layers.stream().map(Layer::label).filter(l -> !l.isEmpty()).distinct().toList();
    return Text.format(
        "Chart: %s. It shows %s against %s%s.",
        axes.title(),
        axes.yLabel(),
        axes.xLabel(),
        labels.size() < 2 ? "" : " for " + String.join("; ", labels));
  }

  private Figure with(Mark mark, String label, double[] x, double[] y, double[] top) {
    boolean paired = x.length == y.length && (top.length == 0 || top.length == y.length);
    if (!paired && mark != Mark.UPRIGHT && mark != Mark.LEVEL) {
      throw InputException.of(
          "\"%s\" has %d positions along the bottom. Give as many heights.", label, x.length);
    }
    var more = new ArrayList<>(layers);
    more.add(new Layer(mark, label, x.clone(), y.clone(), top.clone()));
    return new Figure(axes, List.copyOf(more), logarithmic, ceiling);
  }

  private static double[] days(List<LocalDate> dates) {
    return dates.stream().mapToDouble(date -> (double) date.toEpochDay()).toArray();
  }

  private static double[] days(Observations counts) {
    return days(IntStream.range(0, counts.size()).mapToObj(counts::date).toList());
  }

  private static double[] days(DailySeries series) {
    return steps((double) series.start().toEpochDay(), series.days());
  }

  private static double[] steps(double first, int count) {
    return IntStream.range(0, count).mapToDouble(i -> first + i).toArray();
  }

  @Override
  public String toString() {
    return altText();
  }
}
