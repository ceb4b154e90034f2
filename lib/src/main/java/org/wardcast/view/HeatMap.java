package org.wardcast.view;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.util.Arrays;
import java.util.List;
import org.wardcast.core.Text;

/**
 * A matrix in shades of blue. Drawn here, as XChart's heat map came out in one colour, without
 * axes.
 */
final class HeatMap {
  private static final int LEFT = 90;
  private static final int TOP = 36;
  private static final int WIDTH = 540;
  private static final int HEIGHT = 390;

  private HeatMap() {}

  /** The matrices of a figure stand side by side, on one scale of shades. */
  static Picture of(Figure figure) {
    List<String> panels = figure.labelsOf(Layer.Mark.CELLS);
    int width = LEFT + WIDTH + 10;
    int height = TOP + HEIGHT + 54;
    return new Picture(
        width * panels.size(),
        height,
        g -> {
          g.setRenderingHint(
              RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
          g.setColor(Color.WHITE);
          g.fillRect(0, 0, width * panels.size(), height);
          for (String panel : panels) {
            paint((Graphics2D) g.create(), figure, panel);
            g.translate(width, 0);
          }
        });
  }

  private static void paint(Graphics2D g, Figure figure, String panel) {
    var columns = figure.layers.stream().filter(layer -> layer.label().equals(panel)).toList();
    List<String> names = figure.axes.categories();
    int n = names.size();
    double largest =
        figure.layers.stream().flatMapToDouble(l -> Arrays.stream(l.y())).max().orElse(0);
    double most = Double.isFinite(figure.ceiling) ? figure.ceiling : largest;
    g.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, n > 12 ? 10 : 12));
    for (int i = 0; i < n; i++) {
      int x = LEFT + WIDTH * i / n;
      for (int j = 0; j < n; j++) {
        double value = columns.get(i).y()[j];
        double shade = value > 0 ? Math.min(1, value / most) : 0;
        int y = TOP + HEIGHT * (n - 1 - j) / n;
        g.setColor(
            new Color(
                255 - (int) (213 * shade), 255 - (int) (115 * shade), 255 - (int) (52 * shade)));
        g.fillRect(x, y, WIDTH / n, HEIGHT / n);
        centred(g, n > 18 ? "" : Text.format("%.2f", value), x + WIDTH / n / 2, y + HEIGHT / n / 2);
      }
      if (i % ((n + 17) / 18) == 0) {
        centred(g, names.get(i), x + WIDTH / n / 2, TOP + HEIGHT + 14);
        centred(g, names.get(i), LEFT - 28, TOP + HEIGHT * (n - 1 - i) / n + HEIGHT / n / 2);
      }
    }
    g.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 15));
    centred(g, panel.isEmpty() ? figure.axes.title() : panel, LEFT + WIDTH / 2, TOP / 2);
    g.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, 13));
    centred(g, figure.axes.xLabel(), LEFT + WIDTH / 2, TOP + HEIGHT + 38);
    g.rotate(-Math.PI / 2);
    centred(g, figure.axes.yLabel(), -TOP - HEIGHT / 2, 16);
  }

  private static void centred(Graphics2D g, String text, int x, int y) {
    g.setColor(Colours.INK);
    g.drawString(text, x - g.getFontMetrics().stringWidth(text) / 2, y + g.getFont().getSize() / 3);
  }
}
