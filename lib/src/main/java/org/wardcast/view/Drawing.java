package org.wardcast.view;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.wardcast.core.Text;
import org.wardcast.view.Layer.Mark;

/** Turns a figure into an XChart chart in the one style. */
final class Drawing {
  private static final BasicStroke DASHES =
      new BasicStroke(1.5f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {6, 4}, 0);

  private final Figure figure;
  private final Ticks chart = new Ticks(860, 400);
  private final Map<String, Color> colours;
  private final Set<String> inLegend = new HashSet<>();

  private Drawing(Figure figure) {
    this.figure = figure;
    colours = Colours.of(figure);
  }

  static XYChart chart(Figure figure) {
    return new Drawing(figure).draw();
  }

  private void style(AxesChartStyler style, Figure.Axes axes) {
    String title = axes.title();
    chart.setTitle(
        title.isEmpty() ? "" : Character.toUpperCase(title.charAt(0)) + title.substring(1));
    chart.setXAxisTitle(axes.xLabel());
    chart.setYAxisTitle(axes.yLabel());
    var font = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
    style.setChartTitleFont(font.deriveFont(Font.BOLD, 15));
    style.setLegendFont(font).setLegendBorderColor(Color.WHITE);
    style
        .setChartBackgroundColor(Color.WHITE)
        .setChartFontColor(Colours.INK)
        .setPlotBorderVisible(false);
    style.setAxisTitleFont(font).setAxisTickLabelsFont(font).setLocale(Locale.ENGLISH);
    style.setPlotGridLinesColor(new Color(0xE6E6E6)).setPlotGridLinesStroke(new BasicStroke(1));
  }

  private XYChart draw() {
    var style = chart.getStyler();
    style(style, figure.axes);
    double[] x =
        figure.layers.stream().flatMapToDouble(l -> Arrays.stream(l.x())).sorted().toArray();
    double[] y =
        figure.layers.stream()
            .flatMapToDouble(Layer::heights)
            .filter(this::drawable)
            .sorted()
            .toArray();
    boolean padded = !figure.axes.categories().isEmpty() || !figure.labelsOf(Mark.BARS).isEmpty();
    double left = x.length == 0 ? 0 : x[0] - (padded ? 0.5 : 0);
    double right = x.length == 0 ? 1 : Math.max(x[x.length - 1] + (padded ? 0.5 : 0), left + 1e-9);
    double bottom = y.length == 0 ? 1 : figure.logarithmic ? y[0] : Math.min(0, y[0]);
    double top = y.length == 0 ? 2 : Math.min(figure.ceiling, y[y.length - 1]);
    top = top > bottom ? top : bottom + 1;
    if (y.length > 0 && y[y.length - 1] > 1.02 * top) {
      chart.caption = "The chart is cut off; values go up to " + Text.number(y[y.length - 1], 3);
    }

    // Bands and bars first, so that lines and dots lie on top.
    for (Layer layer :
        figure.layers.stream()
            .sorted(Comparator.comparing(l -> l.mark() != Mark.BAND && l.mark() != Mark.BARS))
            .toList()) {
      switch (layer.mark()) {
        case UPRIGHT ->
            add(layer, new double[] {layer.x()[0], layer.x()[0]}, new double[] {bottom, top});
        case LEVEL ->
            add(layer, new double[] {left, right}, new double[] {layer.y()[0], layer.y()[0]});
        case BAND -> addBand(layer, bottom, top);
        case BARS, WHISKERS -> addColumns(layer, bottom);
        default -> add(layer, shifted(layer), layer.y());
      }
    }
    if (chart.getSeriesMap().isEmpty()) {
      double[] floor = {bottom, bottom};
      add(new Layer(Mark.LEVEL, "", x, y, y), new double[] {left, right}, floor);
    }
    style.setXAxisMin(left).setXAxisMax(right).setYAxisMin(bottom).setYAxisMax(top);
    style.setYAxisLogarithmic(figure.logarithmic).setPlotContentSize(0.96);
    style.setMarkerSize(x.length > 900 ? 4 : 6);
    if (figure.logarithmic) {
      // Given a formatting function, XChart would label a logarithmic axis as a linear one.
      style
          .setYAxisLogarithmicDecadeOnly(top > 100 * bottom)
          .setYAxisDecimalPattern("#,##0.######");
      style.setLocale(Locale.ROOT);
    } else {
      style.setyAxisTickLabelsFormattingFunction(Text::number);
    }
    style.setLegendPosition(Styler.LegendPosition.OutsideE);
    style.setLegendVisible(
        inLegend.size() > 1
            || !figure.labelsOf(Mark.BAND).isEmpty()
            || !figure.labelsOf(Mark.WHISKERS).isEmpty());
    if (figure.axes.dates()) {
      chart.dates(left, right);
    } else if (!figure.axes.categories().isEmpty()) {
      chart.categories(figure.axes.categories());
    } else {
      chart.numbers(left, right);
    }
    return chart;
  }

  private boolean drawable(double y) {
    return Double.isFinite(y) && (!figure.logarithmic || y > 0);
  }

  /** Sets of bars, or of dots with whiskers, share the room around each x. */
  private double[] shifted(Layer layer) {
    List<String> sets = figure.labelsOf(layer.mark() == Mark.BARS ? Mark.BARS : Mark.WHISKERS);
    int set = sets.indexOf(layer.label());
    double room = layer.mark() == Mark.BARS ? 0.8 : 0.5;
    double shift = set < 0 ? 0 : room * ((set + 0.5) / sets.size() - 0.5);
    return Arrays.stream(layer.x()).map(at -> at + shift).toArray();
  }

  /** An outline that passes the top is cut where it does, so that it keeps its slope. */
  private void addBand(Layer layer, double bottom, double top) {
    int n = layer.x().length;
    double[] x = new double[2 * n];
    double[] y = new double[2 * n];
    Arrays.setAll(x, i -> layer.x()[i < n ? i : 2 * n - 1 - i]);
    Arrays.setAll(y, i -> i < n ? layer.y()[i] : layer.top()[2 * n - 1 - i]);
    var across = DoubleStream.builder();
    var up = DoubleStream.builder();
    for (int i = 0; i < 2 * n; i++) {
      if (i > 0 && (y[i - 1] - top) * (y[i] - top) < 0) {
        across.add(x[i - 1] + (x[i] - x[i - 1]) * (top - y[i - 1]) / (y[i] - y[i - 1]));
        up.add(top);
      }
      across.add(x[i]);
      up.add(Math.min(top, Math.max(bottom, y[i])));
    }
    add(layer, across.build().toArray(), up.build().toArray());
  }

  private void addColumns(Layer layer, double bottom) {
    double[] x = shifted(layer);
    for (int i = 0; i < x.length; i++) {
      double y = layer.y()[i];
      if (layer.mark() == Mark.WHISKERS) {
        add(layer, new double[] {x[i], x[i]}, new double[] {Math.max(bottom, y), layer.top()[i]});
      } else if (drawable(y)) {
        double half = 0.38 / figure.labelsOf(Mark.BARS).size();
        double base = Math.max(0, bottom);
        add(
            layer,
            new double[] {x[i] - half, x[i] - half, x[i] + half, x[i] + half},
            new double[] {base, y, y, base});
      }
    }
  }

  private void add(Layer layer, double[] x, double[] y) {
    int[] kept = IntStream.range(0, y.length).filter(i -> drawable(y[i])).toArray();
    if (kept.length == 0) {
      return;
    }
    Mark mark = layer.mark();
    String name = legendText(layer);
    boolean listed = !name.isEmpty() && inLegend.add(name);
    XYSeries series =
        chart.addSeries(
            listed ? name : "\0" + chart.getSeriesMap().size(),
            Arrays.stream(kept).mapToDouble(i -> x[i]).toArray(),
            Arrays.stream(kept).mapToDouble(i -> y[i]).toArray());
    Color colour = colours.getOrDefault(layer.label(), Colours.INK);
    series.setShowInLegend(listed);
    series.setMarker(SeriesMarkers.NONE).setMarkerColor(colour).setLineColor(colour);
    series.setLineStyle(new BasicStroke(2, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND));
    switch (mark) {
      case POINTS, CIRCLES -> {
        series.setXYSeriesRenderStyle(XYSeriesRenderStyle.Scatter);
        series.setMarker(mark == Mark.POINTS ? SeriesMarkers.CIRCLE : new Ring());
      }
      case BAND, BARS -> {
        series
            .setXYSeriesRenderStyle(XYSeriesRenderStyle.PolygonArea)
            .setLineStyle(SeriesLines.NONE);
        int opacity = mark == Mark.BAND ? 55 : 200;
        series.setFillColor(
            new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), opacity));
      }
      case DASHED, UPRIGHT -> series.setLineStyle(DASHES);
      case LEVEL -> series.setLineStyle(new BasicStroke(1.3f));
      default -> {}
    }
  }

  private String legendText(Layer layer) {
    if (!layer.isInterval()) {
      return layer.label();
    }
    // A second band over the same days is the inner one of a fan.
    long nested =
        figure.layers.stream()
            .filter(l -> l.mark() == Mark.BAND && l.label().equals(layer.label()))
            .filter(l -> Arrays.equals(l.x(), layer.x()))
            .count();
    List<String> sets = figure.labelsOf(layer.mark());
    if (nested > 1) {
      return "50% and 95% intervals";
    } else if (sets.indexOf(layer.label()) > 0) {
      return "";
    }
    return layer.mark() == Mark.BAND && sets.size() > 1 ? "95% intervals" : "95% interval";
  }

  /** XChart has no open circle. */
  private static final class Ring extends org.knowm.xchart.style.markers.Marker {
    @Override
    public void paint(java.awt.Graphics2D g, double x, double y, int size) {
      g.setStroke(new BasicStroke(1.1f));
      g.draw(new java.awt.geom.Ellipse2D.Double(x - size / 2.0, y - size / 2.0, size, size));
    }
  }
}
