package org.wardcast.view;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.view.Layer.Mark;

/** The charts of a sweep's results, one for each step, and what they show together. */
record SweepChart(List<Figure> figures) {
  record Peak(int step, double height, LocalDate date) {}

  private Figure first() {
    return figures.get(0);
  }

  private boolean isShared(Layer layer) {
    return figures.stream().allMatch(figure -> figure.layers.stream().anyMatch(layer::looksLike));
  }

  /** The layer that stands for a step: the first line that it does not share with the others. */
  private Optional<Layer> own(int step) {
    return figures.get(step).layers.stream()
        .filter(layer -> !isShared(layer) && !layer.isInterval() && !layer.isGuide())
        .min(Comparator.comparing(layer -> layer.mark() != Mark.LINE));
  }

  /** It names the line, if that is one of several. */
  String title() {
    String line = own(0).map(Layer::label).orElse("");
    boolean several = first().labelsOf(Mark.LINE).size() > 1 && !line.isEmpty();
    return first().axes.title() + (several ? ": " + line : "");
  }

  /** What all charts share, and the own line of each; of heat maps, the first and the last. */
  Figure overview(IntFunction<String> label) {
    int last = figures.size() - 1;
    if (first().isHeatMap()) {
      return first().withTitle(label.apply(0)).and(figures.get(last).withTitle(label.apply(last)));
    }
    var layers = new ArrayList<>(first().layers);
    layers.removeIf(layer -> layer.mark() == Mark.BAND || !isShared(layer));
    for (int step = 0; step <= last; step++) {
      String name = label.apply(step);
      own(step).ifPresent(line -> layers.add(line.withLabel(name)));
    }
    return new Figure(first().axes, layers, first().logarithmic, Double.POSITIVE_INFINITY)
        .withTitle(title());
  }

  boolean looksAhead() {
    return analysisDay(first()) > Double.NEGATIVE_INFINITY;
  }

  private static double analysisDay(Figure figure) {
    return figure.layers.stream()
        .filter(layer -> layer.mark() == Mark.UPRIGHT && layer.label().equals("analysis date"))
        .mapToDouble(layer -> layer.x()[0])
        .findFirst()
        .orElse(Double.NEGATIVE_INFINITY);
  }

  /** The highest point of each own line over time, from any analysis date on. */
  List<Peak> peaks() {
    return IntStream.range(0, first().axes.dates() ? figures.size() : 0)
        .mapToObj(step -> own(step).flatMap(line -> peak(step, line)))
        .flatMap(Optional::stream)
        .toList();
  }

  /** Until a scenario parts from the baseline, it follows the line that all share. */
  private Optional<Peak> peak(int step, Layer line) {
    double from = analysisDay(figures.get(step));
    var parts = new ArrayList<>(List.of(line.between(from, Double.POSITIVE_INFINITY)));
    for (Layer other : figures.get(step).layers) {
      if (looksAhead() && other.mark() == Mark.LINE && isShared(other)) {
        parts.add(other.between(from, line.x()[0]));
      }
    }
    return parts.stream()
        .flatMap(part -> points(step, part))
        .max(Comparator.comparingDouble(Peak::height));
  }

  private static Stream<Peak> points(int step, Layer line) {
    return IntStream.range(0, line.y().length)
        .filter(i -> Double.isFinite(line.y()[i]))
        .mapToObj(i -> new Peak(step, line.y()[i], LocalDate.ofEpochDay((long) line.x()[i])));
  }

  /** With one vertical scale, or a higher curve would look the same. */
  List<Figure> onOneScale() {
    double top = figures.stream().mapToDouble(SweepChart::top).max().orElseThrow();
    return figures.stream().map(figure -> reaching(figure, top)).toList();
  }

  private static double top(Figure figure) {
    var heights = figure.layers.stream().flatMapToDouble(Layer::heights).filter(Double::isFinite);
    return Math.min(figure.ceiling, heights.max().orElse(1));
  }

  /** A layer without points stretches the axis. */
  private static Figure reaching(Figure figure, double top) {
    var layers = new ArrayList<>(figure.layers);
    if (!figure.isHeatMap()) {
      layers.add(new Layer(Mark.POINTS, "", new double[0], new double[0], new double[] {top}));
    }
    return new Figure(figure.axes, layers, figure.logarithmic, top);
  }
}
