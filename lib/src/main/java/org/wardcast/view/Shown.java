package org.wardcast.view;

import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.chartpart.Chart;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Delay;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Tabular;
import org.wardcast.core.Text;
import org.wardcast.core.WholeFiles;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A part of how a value shows in a cell. Words, chart and table are separate outputs, so that an
 * export without HTML, such as PDF, keeps both the words and the picture.
 *
 * @param text the part as plain text; for a picture, its alternative text
 * @hidden
 */
public record Shown(String html, String text, byte @Nullable [] png) {
  private static final int MOST_ITEMS = 30;
  private static final int MOST_NOTES = 8;

  /** The parts of a value; none if its {@code toString} is all there is to show. */
  public static List<Shown> of(Object value) {
    if (value instanceof Result result) {
      return result(result);
    } else if (value instanceof Figure own) {
      return List.of(picture(own.png(), own.altText()));
    } else if (value instanceof Chart<?, ?> chart) {
      return List.of(picture(Picture.of(chart).png(), "Chart: " + chart.getTitle()));
    } else if (value instanceof Path file && WholeFiles.extension(file).equals("png")) {
      return pictureIn(file);
    } else if (value instanceof Table table) {
      return List.of(new Shown(Html.table(table), table.toString(), null));
    } else if (value instanceof Column<?> column) {
      return of(Table.create(column.name(), column));
    } else if (value instanceof Tabular numbers && !(value instanceof Estimate)) {
      return tabular(numbers);
    } else if (value instanceof Collection<?> items && isProse(items)) {
      List<String> texts = items.stream().map(String::valueOf).toList();
      return List.of(new Shown(Html.list(texts), String.join("\n", texts), null));
    }
    return value.getClass().isArray() ? List.of(words(items(value), List.of())) : List.of();
  }

  /** Further lines of its text would repeat its table. */
  private static List<Shown> tabular(Tabular value) {
    List<Note> notes = value instanceof Observations counts ? counts.remarks() : List.of();
    String heading = value.toString().lines().findFirst().orElse("");
    Shown words = words(heading, Note.texts(notes, Note.Kind.WARNING));
    Figure figure = chartOf(value);
    return figure == null
        ? List.of(words, of(value.table()).get(0))
        : List.of(words, of(figure).get(0), rest(value.table(), List.of()));
  }

  /** The chart of a core value, which cannot draw itself. */
  private static @Nullable Figure chartOf(Object value) {
    if (value instanceof DailySeries series) {
      return Figure.of(series);
    } else if (value instanceof AgeSeries series) {
      return Figure.of(series);
    } else if (value instanceof ReportingTriangle triangle) {
      return Figure.of(triangle);
    } else if (value instanceof ByAge values) {
      return Figure.of(values);
    } else if (value instanceof Observations counts) {
      return Figure.of(counts);
    } else if (value instanceof GenerationInterval interval) {
      return Figure.of("Generation interval", interval.delay());
    }
    return value instanceof Delay delay ? Figure.of("Delay", delay) : null;
  }

  /** Warnings stand right under the conclusion, and the other notes at the end. */
  private static List<Shown> result(Result r) {
    boolean plain = r.remarks().isEmpty(); // a user's own result may have texts alone
    List<String> warnings = plain ? r.warnings() : Note.texts(r.remarks(), Note.Kind.WARNING);
    List<String> others =
        plain
            ? r.notes().stream().filter(note -> !warnings.contains(note)).toList()
            : Note.texts(r.remarks(), Note.Kind.ASSUMPTION, Note.Kind.CLEANING);
    Shown chart = of(r.chart()).get(0);
    String html = r instanceof AbstractResult own ? own.chartHtml(chart.html) : chart.html;
    return List.of(
        words(r.summary(), warnings),
        new Shown(html, chart.text, chart.png),
        rest(r.table(), others));
  }

  private static Shown words(String summary, List<String> warnings) {
    var text = new StringBuilder(summary);
    warnings.forEach(warning -> text.append("\nWarning: ").append(warning));
    return new Shown(Html.paragraphs(summary) + Html.warnings(warnings), text.toString(), null);
  }

  private static Shown picture(byte[] png, String altText) {
    return new Shown(Html.image(png, altText), altText, png);
  }

  private static List<Shown> pictureIn(Path file) {
    try {
      return List.of(
          picture(Files.readAllBytes(file), "Chart: the picture in " + file.getFileName()));
    } catch (IOException e) {
      return List.of(); // a name for a file that is yet to be written
    }
  }

  /** Many notes are folded, as the table is. */
  private static Shown rest(Table table, List<String> notes) {
    String list = Html.list(notes);
    String shown = notes.size() > MOST_NOTES ? folded(notes.size() + " notes", list) : list;
    return new Shown(folded("Table", Html.table(table)) + shown, String.join("\n", notes), null);
  }

  private static String folded(String label, String html) {
    String style = "display:list-item;cursor:pointer";
    return Text.format(
        "<details><summary style=\"%s\">%s</summary>%s</details>", style, label, html);
  }

  private static boolean isProse(Collection<?> items) {
    return items.size() <= MOST_ITEMS
        && items.stream().anyMatch(item -> String.valueOf(item).endsWith("."));
  }

  /** Java would show an array as its address. */
  private static String items(@Nullable Object value) {
    if (value == null || !value.getClass().isArray()) {
      return value instanceof Double number ? Text.number(number) : String.valueOf(value);
    }
    int length = Array.getLength(value);
    List<String> first =
        IntStream.range(0, Math.min(length, MOST_ITEMS))
            .mapToObj(i -> items(Array.get(value, i)))
            .toList();
    return "{" + String.join("; ", first) + (length > MOST_ITEMS ? "; … of " + length : "") + "}";
  }
}
