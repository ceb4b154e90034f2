package org.wardcast.report;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.wardcast.core.Dates;
import org.wardcast.core.Observations;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Text;
import org.wardcast.view.Html;

/**
 * A small chart of the last weeks and the projection, as SVG: dozens draw at once, and each stays
 * legible on a phone.
 */
final class Sketch {
  private static final int LEFT = 42;
  private static final int RIGHT = 214;
  private static final int TOP = 8;
  private static final int BOTTOM = 98;
  private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH);

  private final LocalDate from;
  private final LocalDate end;
  private final double top;
  private final StringBuilder svg = new StringBuilder();

  /**
   * With the median in its 50% and 95% bands; a band far above {@code highest} runs off the top.
   */
  Sketch(LocalDate from, LocalDate origin, Quantiles all, double highest) {
    this.from = from;
    end = all.end();
    Quantiles q = all.between(from, end);
    double middle = Math.max(highest, Arrays.stream(q.values(0.5)).max().orElseThrow());
    double upper = Math.max(highest, Arrays.stream(q.values(0.975)).max().orElseThrow());
    double needed = Math.max(5, Math.min(upper, 2 * middle));
    double step = Math.max(1, Math.pow(10, Math.floor(Math.log10(needed))) / 2);
    top = step * Math.ceil(needed / step);
    for (double[] band : new double[][] {{0.025, 0.975}, {0.25, 0.75}}) {
      var outline = new ArrayList<>(points(q, band[0]));
      Collections.reverse(outline);
      outline.addAll(points(q, band[1]));
      add("<polygon class=\"band\" points=\"%s\"/>", String.join(" ", outline));
    }
    add("<polyline class=\"median\" points=\"%s\"/>", String.join(" ", points(q, 0.5)));
    add(
        "<path class=\"axis\" d=\"M%d %dH%dM%d %dV%d\"/>",
        LEFT, BOTTOM, RIGHT, x(origin), TOP, BOTTOM);
    label(LEFT - 5, TOP + 4, "end", Text.number(top));
    label(LEFT - 5, BOTTOM + 2, "end", "0");
    label(LEFT, BOTTOM + 15, "start", DAY.format(from));
    if (x(origin) < RIGHT - 42) {
      label(x(origin), BOTTOM + 15, x(origin) > RIGHT - 65 ? "end" : "middle", DAY.format(origin));
    }
    label(RIGHT, BOTTOM + 15, "end", DAY.format(end));
  }

  Sketch withCounts(Observations counts) {
    double[] values = counts.counts();
    for (int t = 0; t < values.length; t++) {
      if (values[t] >= 0 && !counts.date(t).isBefore(from)) {
        add("<circle cx=\"%d\" cy=\"%d\" r=\"1.8\"/>", x(counts.date(t)), y(values[t]));
      }
    }
    return this;
  }

  Sketch withCapacity(double beds) {
    add("<path class=\"capacity\" d=\"M%d %dH%d\"/>", LEFT, y(beds), RIGHT);
    return this;
  }

  String html(String title) {
    return Text.format(
        "<figure><figcaption>%s</figcaption><svg viewBox=\"0 0 220 118\" role=\"img\" aria-label=\"Chart: %1$s\">%s</svg></figure>",
        Html.escape(title), svg);
  }

  private List<String> points(Quantiles q, double level) {
    double[] values = q.values(level);
    List<LocalDate> dates = q.dates();
    return IntStream.range(0, values.length)
        .mapToObj(t -> x(dates.get(t)) + "," + y(values[t]))
        .toList();
  }

  private int x(LocalDate date) {
    return LEFT + (RIGHT - LEFT) * Dates.between(from, date) / Dates.between(from, end);
  }

  private int y(double value) {
    return (int) Math.round(BOTTOM - (BOTTOM - TOP) * Math.min(100, value / top));
  }

  private void label(int x, int y, String anchor, String text) {
    add("<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">%s</text>", x, y, anchor, text);
  }

  private void add(String format, Object... values) {
    svg.append(Text.format(format, values));
  }
}
