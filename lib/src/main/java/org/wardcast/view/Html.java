package org.wardcast.view;

import static java.util.stream.Collectors.joining;

import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.wardcast.core.Text;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Values as HTML that needs no script, style sheet or network. Users' text stays text.
 *
 * @hidden
 */
public final class Html {
  private static final int MAX_ROWS = 30;
  private static final int END_ROWS = 6;

  private Html() {}

  /** The HTML of a result, chart, table or core value; nothing for any other object. */
  public static Optional<String> of(Object value) {
    return Shown.of(value).stream().map(Shown::html).reduce(String::concat);
  }

  /** A box of warnings; nothing if there are none. */
  public static String warnings(List<String> texts) {
    return texts.isEmpty()
        ? ""
        : "<div class=\"warnings\" style=\"background:#fdf3ec;color:#222;border-left:4px solid #d55e00;padding:.4em 1em;margin:1em 0\"><strong>Warnings</strong>"
            + list(texts)
            + "</div>";
  }

  /** Text with nothing left that HTML, or a notebook's formula renderer, would act on. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** A paragraph of plain text. */
  public static String paragraph(String text) {
    return "<p class=\"tex2jax_ignore\">" + escape(text) + "</p>";
  }

  /** A paragraph for each line of a text. */
  public static String paragraphs(String text) {
    return text.lines().map(Html::paragraph).collect(joining());
  }

  /** A list of plain texts; nothing if there are none. */
  public static String list(List<String> items) {
    String rows = items.stream().map(item -> "<li>" + escape(item) + "</li>").collect(joining());
    return items.isEmpty() ? "" : "<ul class=\"tex2jax_ignore\">" + rows + "</ul>";
  }

  /** An embedded picture with its alternative text. */
  public static String figure(Figure figure) {
    return image(figure.png(), figure.altText());
  }

  static String image(byte[] png, String altText) {
    return Text.format(
        "<img style=\"max-width:100%%;height:auto\" alt=\"%s\" src=\"data:image/png;base64,%s\">",
        escape(altText), Base64.getEncoder().encodeToString(png));
  }

  /** A table with rounded numbers; of a long one, the first and last rows. */
  public static String table(Table table) {
    return table(table, MAX_ROWS);
  }

  /** A table that is shortened only beyond so many rows. */
  public static String table(Table table, int maxRows) {
    var html = new StringBuilder("<div class=\"tex2jax_ignore\" style=\"overflow-x:auto\"><table>");
    html.append(
            "<caption style=\"text-align:left;caption-side:top;min-width:min(24em,85vw);max-width:90vw\">")
        .append(escape(Objects.toString(table.name(), "")))
        .append("</caption><thead><tr>");
    for (Column<?> column : table.columns()) {
      html.append(cell("th", column, column.name()));
    }
    html.append("</tr></thead><tbody>");
    int rows = table.rowCount();
    for (int r = 0; r < rows; r++) {
      html.append("<tr>");
      if (rows > maxRows && r == END_ROWS) {
        html.append(
            Text.format(
                "<td colspan=\"%d\" style=\"text-align:center\">… %,d rows in all …</td></tr><tr>",
                table.columnCount(), rows));
        r = Math.max(r, rows - END_ROWS);
      }
      for (Column<?> column : table.columns()) {
        html.append(cell("td", column, text(column, r)));
      }
      html.append("</tr>");
    }
    return html.append("</tbody></table></div>").toString();
  }

  private static String cell(String tag, Column<?> column, String text) {
    String side = column instanceof tech.tablesaw.api.NumericColumn<?> ? "right" : "left";
    String wrap = column instanceof DateColumn ? ";white-space:nowrap" : "";
    return Text.format("<%s style=\"text-align:%s%s\">%s</%1$s>", tag, side, wrap, escape(text));
  }

  private static String text(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    }
    // Five digits, so that log-likelihoods and AICs in the thousands still differ.
    return column instanceof DoubleColumn numbers
        ? Text.number(numbers.getDouble(row), Math.abs(numbers.getDouble(row)) < 100 ? 4 : 5)
        : String.valueOf(column.get(row));
  }
}
