package org.wardcast.view;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.wardcast.core.Disease;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import tech.tablesaw.api.Table;

/**
 * One result for each value of a setting, side by side and behind a slider: {@code Sweep.of("R0",
 * r0 -> model.withR0(r0).simulate(200), 1.5, 2, 3)}. Every step is worked out beforehand, so the
 * slider needs no kernel and works in exported HTML.
 *
 * @param <R> the kind of result, such as an epidemic or a projection
 */
public final class Sweep<R extends Result> extends AbstractResult {
  private static final int MOST_VALUES = 25;

  /** Shows the step that the slider points at. No text of the user's enters it. */
  private static final String ON_INPUT =
      "Array.from(this.parentNode.lastElementChild.children).forEach((step, k) => step.hidden = k != this.value)";

  private final String setting;
  private final List<?> values;
  private final List<R> results;
  private final Function<R, Figure> picture;

  private Sweep(String setting, List<?> values, List<R> results, Function<R, Figure> picture) {
    this.setting = setting;
    this.values = values;
    this.results = results;
    this.picture = picture;
  }

  /** The result that a function gives for each of some numbers. */
  public static <R extends Result> Sweep<R> of(
      String setting, DoubleFunction<R> result, double... values) {
    return of(setting, result::apply, Arrays.stream(values).boxed().toList());
  }

  /** The same for texts, such as dates or the names of regimes. */
  public static <R extends Result> Sweep<R> of(
      String setting, Function<String, R> result, String... values) {
    return of(setting, result, List.of(values));
  }

  /** The same for a list of any values, such as whole numbers or diseases. */
  public static <V, R extends Result> Sweep<R> of(
      String setting, Function<V, R> result, List<V> values) {
    if (values.size() < 2
        || values.size() > MOST_VALUES
        || new LinkedHashSet<>(values).size() < values.size()) {
      throw InputException.of(
          "A sweep takes 2 to %d different values of %s.", MOST_VALUES, setting);
    }
    List<R> results =
        Work.map(
            "Trying each " + setting,
            values.size(),
            k -> {
              try {
                return result.apply(values.get(k));
              } catch (InputException e) {
                throw e.at(label(setting, values.get(k)));
              }
            });
    return new Sweep<>(setting, List.copyOf(values), results, telling(results));
  }

  /** The first chart that the setting changes: a stay changes the beds, and not the admissions. */
  private static <R extends Result> Function<R, Figure> telling(List<R> results) {
    if (results.get(0) instanceof AbstractResult first
        && results.get(results.size() - 1) instanceof AbstractResult last
        && !first.otherCharts().isEmpty()
        && same(first.chart(), last.chart())) {
      List<Figure> these = first.otherCharts();
      List<Figure> those = last.otherCharts();
      for (int k = 0; k < Math.min(these.size(), those.size()); k++) {
        int chart = k;
        if (!same(these.get(k), those.get(k))) {
          return result -> ((AbstractResult) result).otherCharts().get(chart);
        }
      }
    }
    return Result::chart;
  }

  /** With another chart of each result, as in {@code p -> p.chart(ICU_OCCUPANCY)}. */
  public Sweep<R> showing(Function<R, Figure> chart) {
    return new Sweep<>(setting, values, results, chart);
  }

  /** The results, in the order of the values. */
  public List<R> results() {
    return results;
  }

  private static String words(Object value) {
    String text = value instanceof Number n ? Text.number(n.doubleValue(), 6) : value.toString();
    return value instanceof Disease disease ? disease.name() : text;
  }

  private static String label(String setting, Object value) {
    return setting + " = " + words(value);
  }

  private String label(int step) {
    return label(setting, values.get(step));
  }

  @Override
  public String summary() {
    int last = values.size() - 1;
    return Text.format(
        "%d values of %s were tried.%s%s%s",
        values.size(), setting, heights(), apart(0, last), apart(last, 0));
  }

  private String heights() {
    var chart = new SweepChart(figures());
    List<String> heights =
        chart.peaks().stream()
            .map(peak -> Text.number(peak.height(), 3) + " with " + label(peak.step()))
            .toList();
    return heights.isEmpty()
        ? ""
        : Text.format(
            " In the chart \"%s\", the line%s reaches %s.",
            chart.title(),
            chart.looksAhead() ? " from the analysis date on" : "",
            String.join("; ", heights));
  }

  /** For each value, the highest point of its line in the chart, from any analysis date on. */
  public Table peaks() {
    var chart = new SweepChart(figures());
    List<SweepChart.Peak> peaks = chart.peaks();
    if (peaks.isEmpty()) {
      throw new InputException(
          "This sweep has no lines over time that differ. Choose another chart with showing(...), or use table().");
    }
    return Tables.over(chart.title(), peaks)
        .column(setting, peak -> cell(peak.step()))
        .column("peak", SweepChart.Peak::height)
        .column("peak_date", SweepChart.Peak::date)
        .table();
  }

  private Object cell(int step) {
    return values.get(step) instanceof Number n
        ? (Object) n.doubleValue()
        : words(values.get(step));
  }

  private List<Figure> figures() {
    return results.stream().map(picture).toList();
  }

  /** What the summary of one result says and that of another does not. */
  private String apart(int step, int other) {
    List<String> shared = results.get(other).summary().lines().toList();
    List<String> own =
        results.get(step).summary().lines().filter(line -> !shared.contains(line)).toList();
    return own.isEmpty() ? "" : "\nWith " + label(step) + ": " + String.join(" ", own);
  }

  /** The tables of the results, one under the other, with the value in a first column. */
  @Override
  public Table table() {
    Table all = table(0);
    for (int step = 1; step < values.size(); step++) {
      Table next = table(step);
      all.retainColumns(
          all.columnNames().stream().filter(next::containsColumn).toArray(String[]::new));
      all.append(next.selectColumns(all.columnNames().toArray(String[]::new)));
    }
    return all;
  }

  private Table table(int step) {
    Table table = results.get(step).table().copy();

    String heading = table.containsColumn(setting) ? setting + " tried" : setting;
    return table.insertColumn(
        0, Tables.column(heading, Collections.nCopies(table.rowCount(), cell(step))));
  }

  /** What the charts of all results share, and for each value the last line of its own. */
  @Override
  public Figure chart() {
    return new SweepChart(figures()).overview(this::label);
  }

  private static boolean same(Figure a, Figure b) {
    return a.layers.stream().allMatch(own -> b.layers.stream().anyMatch(own::looksLike));
  }

  @Override
  protected String chartHtml(String overview) {
    List<Figure> figures = new SweepChart(figures()).onOneScale();
    var steps = new StringBuilder();
    for (int step = 0; step < values.size(); step++) {
      steps
          .append(step == 0 ? "<div>" : "<div hidden>")
          .append("<strong>" + Html.escape(label(step)) + "</strong><br>")
          .append(Html.figure(figures.get(step)))
          .append(Html.paragraphs(results.get(step).summary()))
          .append("</div>");
    }
    // JupyterLab takes the arrow keys for its own shortcuts, unless these are suppressed.
    return Text.format(
        "%s<div class=\"tex2jax_ignore\"><input type=\"range\" min=\"0\" max=\"%d\" value=\"0\" autocomplete=\"off\" data-lm-suppress-shortcuts aria-label=\"%s\" style=\"display:block;width:min(30em,90%%)\" oninput=\"%s\"><div>%s</div></div>",
        overview, values.size() - 1, Html.escape(setting), Html.escape(ON_INPUT), steps);
  }

  /** A warning that only some of the results have says for which value it holds. */
  @Override
  public List<Note> remarks() {
    List<List<Note>> all = results.stream().map(Result::remarks).toList();
    var notes = new LinkedHashSet<Note>();
    for (int step = 0; step < all.size(); step++) {
      for (Note note : all.get(step)) {
        if (all.stream().allMatch(others -> others.contains(note))) {
          notes.add(note);
        } else if (note.isWarning()) {
          notes.add(note.at(label(step)));
        }
      }
    }
    return List.copyOf(notes);
  }
}
