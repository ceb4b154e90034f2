package org.wardcast.view;

import java.time.LocalDate;
import java.util.List;
import tech.tablesaw.api.Table;

/** The numbers that a figure draws. */
final class FigureTable {
  private FigureTable() {}

  static Table of(Figure figure) {
    return figure.isHeatMap() ? cells(figure) : points(figure);
  }

  /** The middle of an interval is a layer of its own, so it has its own rows. */
  private static Table points(Figure figure) {
    var rows =
        Tables.named(
            figure.axes.title(),
            "label",
            figure.axes.dates() ? "date" : "x",
            "value",
            "from",
            "to");
    for (Layer layer : figure.layers.stream().filter(l -> !l.isGuide()).toList()) {
      for (int i = 0; i < layer.x().length; i++) {
        Object x = position(figure.axes, layer.x()[i]);
        if (layer.isInterval()) {
          rows.add(layer.label(), x, Double.NaN, layer.y()[i], layer.top()[i]);
        } else {
          rows.add(layer.label(), x, layer.y()[i], Double.NaN, Double.NaN);
        }
      }
    }
    Table table = rows.build();
    return figure.layers.stream().anyMatch(Layer::isInterval)
        ? table
        : table.removeColumns("from", "to");
  }

  private static Object position(Figure.Axes axes, double x) {
    if (axes.dates()) {
      return LocalDate.ofEpochDay(Math.round(x));
    }
    boolean named = x == Math.rint(x) && x >= 0 && x < axes.categories().size();
    return named ? axes.categories().get((int) x) : (Object) x;
  }

  private static Table cells(Figure figure) {
    List<String> names = figure.axes.categories();
    var rows = Tables.named(figure.axes.title(), "label", "x", "y", "value");
    for (int k = 0; k < figure.layers.size(); k++) {
      Layer column = figure.layers.get(k);
      for (int j = 0; j < names.size(); j++) {
        rows.add(column.label(), names.get(k % names.size()), names.get(j), column.y()[j]);
      }
    }
    return rows.build();
  }
}
