package org.wardcast.view;

import java.awt.Color;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wardcast.view.Layer.Mark;

/** The colour of each label in a figure. A meaning has the same colour in every figure. */
final class Colours {
  static final Color INK = new Color(0x222222);
  private static final Color GREY = new Color(0x777777);
  private static final Color RED = new Color(0xB2182B);

  /** Okabe and Ito's colours, which colour-blind readers can tell apart, and two of Tol's. */
  private static final int[] PALETTE = {
    0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x332288, 0x999933, 0x882255
  };

  /** The labels that own each of the first colours. No two in one pattern share a figure. */
  private static final List<String> MEANINGS =
      List.of(
          "baseline|median|fitted|nowcast|wardcast|default|hospital|susceptible|home",
          "ICU|infected now|work|flat|M1",
          "ward|immune|school|flat_lag3|M2",
          "protected by vaccine|transport|flat_empirical|M3",
          "protected against admission only|leisure|Cori");

  private Colours() {}

  static Map<String, Color> of(Figure figure) {
    var colours = new HashMap<String, Color>();
    var observations = new ArrayList<>(figure.labelsOf(Mark.POINTS));
    observations.removeAll(figure.labelsOf(Mark.WHISKERS));
    observations.removeAll(figure.labelsOf(Mark.LINE));
    observations.removeIf(label -> MEANINGS.stream().anyMatch(label::matches));
    observations.stream().limit(1).forEach(label -> colours.put(label, INK));
    for (Layer layer : figure.layers) {
      String label = layer.label();
      if (layer.mark() == Mark.UPRIGHT || layer.mark() == Mark.LEVEL) {
        colours.putIfAbsent(label, label.contains("capacity") ? RED : GREY);
      } else if (label.equals("not yet complete")) {
        colours.put(label, GREY);
      } else if (layer.mark() == Mark.CIRCLES || label.equals("truth")) {
        colours.putIfAbsent(label, INK);
      }
      for (int k = 0; k < MEANINGS.size(); k++) {
        if (label.matches(MEANINGS.get(k)) && !colours.containsValue(palette(k))) {
          colours.putIfAbsent(label, palette(k));
        }
      }
    }
    int next = 0;
    for (Layer layer : figure.layers) {
      while (next < PALETTE.length && colours.containsValue(palette(next))) {
        next++;
      }
      if (colours.putIfAbsent(layer.label(), palette(next)) == null) {
        next++;
      }
    }
    return colours;
  }

  private static Color palette(int index) {
    return new Color(PALETTE[index % PALETTE.length]);
  }
}
