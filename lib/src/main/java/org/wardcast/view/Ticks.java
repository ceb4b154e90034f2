package org.wardcast.view;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.knowm.xchart.XYChart;
import org.wardcast.core.Dates;
import org.wardcast.core.Text;

/**
 * A chart that labels its own bottom axis. XChart puts ticks at even distances, where dates want
 * them on Mondays or the first of the month, and categories on whole numbers; its labels also run
 * into each other.
 */
final class Ticks extends XYChart {
  private static final int MOST = 8;

  private Map<Double, String> labels = Map.of();
  private boolean slanted;
  private boolean named;

  /** The pixels kept free under the plot. */
  private int below;

  /** Written in the top left corner of the plot. */
  String caption = "";

  Ticks(int width, int height) {
    super(width, height);
  }

  /** Ticks on days, Mondays, months or years, between two epoch days. */
  void dates(double first, double last) {
    LocalDate from = LocalDate.ofEpochDay((long) Math.ceil(first));
    LocalDate to = Dates.max(from, LocalDate.ofEpochDay((long) last)).plusDays(1);
    var choices = new ArrayList<Predicate<LocalDate>>();
    for (int days : new int[] {1, 2, 7, 14}) {
      choices.add(date -> Math.floorMod(date.toEpochDay() - 4, days) == 0); // day 4 was a Monday
    }
    for (int months : new int[] {1, 2, 3, 6, 12, 24, 60, 240, 1200}) {
      choices.add(
          date ->
              date.getDayOfMonth() == 1
                  && (12 * date.getYear() + date.getMonthValue() - 1) % months == 0);
    }
    List<LocalDate> ticks =
        choices.stream()
            .map(choice -> from.datesUntil(to).filter(choice).toList())
            .filter(dates -> dates.size() <= MOST)
            .findFirst()
            .orElse(List.of(from));
    var chosen = new TreeMap<Double, String>();
    for (int k = 0; k < ticks.size(); k++) {
      boolean newYear = k == 0 || ticks.get(k).getYear() != ticks.get(k - 1).getYear();
      var format = DateTimeFormatter.ofPattern(newYear ? "d MMM uuuu" : "d MMM", Locale.ENGLISH);
      chosen.put((double) ticks.get(k).toEpochDay(), ticks.get(k).format(format));
    }
    use(chosen, false, "");
  }

  /** Ticks at multiples of 1, 2 or 5 times a power of ten. */
  void numbers(double first, double last) {
    double rough = (last - first) / 10;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    var chosen = new TreeMap<Double, String>();
    for (long k = (long) Math.ceil(first / step); k * step <= last + step * 1e-9; k++) {
      chosen.put(k * step, Text.number(k * step));
    }
    use(chosen, false, getXAxisTitle());
  }

  /** A label at 0, 1, 2, .... */
  void categories(List<String> names) {
    var chosen = new TreeMap<Double, String>();
    names.forEach(name -> chosen.put((double) chosen.size(), name));
    int longest = names.stream().mapToInt(String::length).max().orElse(0);
    named = true;
    use(chosen, longest * names.size() > 80, getXAxisTitle());
  }

  private void use(Map<Double, String> chosen, boolean slant, String title) {
    labels = chosen;
    slanted = slant;
    int longest = chosen.values().stream().mapToInt(String::length).max().orElse(0);
    below = slant ? 20 + Math.min(100, 4 * longest) : title.isEmpty() ? 6 : 28;
    setXAxisTitle(title.isEmpty() ? " " : title);
    getStyler().setPlotGridVerticalLinesVisible(false).setXAxisTicksVisible(false);
  }

  @Override
  public void paint(Graphics2D g, int width, int height) {
    String title = getXAxisTitle();
    g.setColor(Color.WHITE);
    g.fillRect(0, 0, width, height);
    setXAxisTitle(" ");
    super.paint(g, width, height - below);
    setXAxisTitle(title);
    g.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    g.setStroke(new BasicStroke(1));
    g.setFont(getStyler().getAxisTickLabelsFont());
    g.setColor(getStyler().getChartFontColor());
    int axis = (int) getScreenYFromChart(getStyler().getYAxisMin()) + 6;
    double left = getScreenXFromChart(getStyler().getXAxisMin());
    double right = getScreenXFromChart(getStyler().getXAxisMax());
    g.drawLine((int) left, axis, (int) right, axis);
    g.drawString(
        title, (float) (left + right - g.getFontMetrics().stringWidth(title)) / 2, height - 8f);
    g.drawString(
        caption, (int) left + 4, (int) getScreenYFromChart(getStyler().getYAxisMax()) + 10);
    int free = Integer.MIN_VALUE;
    for (var tick : labels.entrySet()) {
      int x = (int) Math.round(getScreenXFromChart(tick.getKey()));
      int length = g.getFontMetrics().stringWidth(tick.getValue());
      int start = Math.min(width - length, x - (slanted ? length : length / 2));
      g.drawLine(x, axis, x, axis + 4);
      // A wide legend leaves less room. Dates and numbers can then do without a label; names
      // cannot.
      if (start >= free || named) {
        var own = (Graphics2D) g.create();
        own.rotate(slanted ? -Math.PI / 6 : 0, x, axis + 18);
        own.drawString(tick.getValue(), start, axis + 18);
        own.dispose();
        free = start + length + 6;
      }
    }
  }
}
