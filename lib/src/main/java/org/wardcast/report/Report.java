package org.wardcast.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Kind;
import org.wardcast.core.Prediction;
import org.wardcast.core.WholeFiles;
import org.wardcast.core.Work;
import org.wardcast.data.Csv;
import org.wardcast.evaluation.Hub;
import org.wardcast.projection.Projection;
import org.wardcast.view.Figure;
import org.wardcast.view.Html;
import tech.tablesaw.api.Table;

/** One self-contained page, with the tables that are written beside it. Texts are plain text. */
public final class Report {
  private static final String STYLE =
      """
      body{font:16px/1.5 system-ui,sans-serif;color:#222;max-width:56rem;margin:0 auto;padding:1rem}
      h1{font-size:1.6rem;line-height:1.2;overflow-wrap:anywhere}h2{font-size:1.2rem;margin-top:2rem}
      p,li{overflow-wrap:anywhere}
      .lead{background:#eef6fb;border-left:4px solid #0072b2;padding:.2rem 1rem}
      table{border-collapse:collapse;font-size:.875rem;margin:.8rem 0}caption{font-weight:600}
      th,td{padding:.15rem .6rem;border-bottom:1px solid #ddd}img{display:block;margin:.8rem 0}
      .opening td,.opening th{vertical-align:top}.opening p{margin:.5rem 0}
      @media screen{.opening .warnings{max-height:22vh;overflow:auto;font-size:.875rem}}
      .warnings ul{margin:0;padding-left:1.2em}
      .sketches{display:grid;grid-template-columns:repeat(auto-fit,minmax(10.5rem,1fr));gap:.5rem 1rem}
      figure{margin:0;max-width:20rem;break-inside:avoid}figcaption{font-weight:600;font-size:.875rem;overflow-wrap:anywhere}
      svg text{font-size:12px;fill:#555}.band{fill:#0072b2;opacity:.2}.axis{stroke:#999}
      .median{fill:none;stroke:#0072b2;stroke-width:2}.capacity{stroke:#d55e00;stroke-dasharray:4}
      @media(max-width:40rem){h1{font-size:1.25rem}table{font-size:.8rem}th,td{padding:.15rem .3rem}.opening p{font-size:.875rem}
      .chart{overflow-x:auto;direction:rtl}.chart img{min-width:34rem}}
      @media print{body{font-size:11pt;max-width:none}h2,caption{break-after:avoid}
      img,tr,li{break-inside:avoid}div{overflow:visible!important}table{font-size:9pt}}
      """;

  private static final String HUB_FOLDER = "model-output/";
  private static final int MAX_ROWS = 120;

  private final String title;
  private final String conclusion;
  private final List<Note> remarks = new ArrayList<>();
  private final Map<String, Object> figures = new LinkedHashMap<>();
  private final Map<String, List<Prediction>> byRegion = new LinkedHashMap<>();
  private final Map<String, List<Prediction>> weeksByRegion = new LinkedHashMap<>();

  /** The parts of the page; drawn when it is written, on all cores. */
  private final List<Supplier<String>> parts = new ArrayList<>();

  private final Map<String, WholeFiles.Content> files = new TreeMap<>();
  private final Map<String, Projection> seasonsByRegion = new LinkedHashMap<>();
  private Supplier<String> opening = () -> "";

  /** A page that opens with its conclusion and warnings, and ends with the other remarks. */
  Report(String title, String conclusion) {
    this.title = title;
    this.conclusion = conclusion;
    files.put("quantiles.csv", part -> OutputTables.write(byRegion, part));
    withFile("summary.csv", () -> OutputTables.summary(figures));
  }

  Report withRemarks(List<Note> more) {
    remarks.addAll(more);
    return this;
  }

  Report withRemark(Note note) {
    return withRemarks(List.of(note));
  }

  /** Adds a heading and what stands under it: texts, figures, tables and lists of these. */
  Report section(String heading, Object... contents) {
    parts.add(() -> "<h2>" + Html.escape(heading) + "</h2>");
    Arrays.stream(contents)
        .flatMap(content -> content instanceof List<?> list ? list.stream() : Stream.of(content))
        .forEach(content -> parts.add(() -> html(content)));
    return this;
  }

  /** Adds a part that is HTML already. */
  Report withHtml(Supplier<String> part) {
    parts.add(part);
    return this;
  }

  /** Puts HTML before the conclusion; the warnings then come first of all. */
  void opensWith(Supplier<String> html) {
    opening = html;
  }

  private static String html(Object content) {
    if (content instanceof Figure figure) {
      return "<div class=\"chart\">" + Html.figure(figure) + "</div>";
    } else if (content instanceof Table table) {
      return Html.table(table, MAX_ROWS);
    }
    return Html.paragraph(content.toString());
  }

  /** Adds a CSV file. */
  Report withFile(String name, Supplier<Table> table) {
    files.put(name, part -> Files.writeString(part, Csv.text(table.get())));
    return this;
  }

  /** Adds rows to quantiles.csv; the region is empty if there is only one series. */
  Report withQuantiles(String region, List<Prediction> predictions) {
    byRegion.computeIfAbsent(region, k -> new ArrayList<>()).addAll(predictions);
    return this;
  }

  /** Adds totals over seven days to weekly.csv. */
  Report withWeekly(String region, List<Prediction> totals) {
    weeksByRegion.computeIfAbsent(region, k -> new ArrayList<>()).addAll(totals);
    files.put("weekly.csv", part -> OutputTables.write(weeksByRegion, part));
    return this;
  }

  /** Adds a row to summary.csv. */
  Report withFigure(String name, Object value) {
    figures.put(name, value);
    return this;
  }

  /** With a hub's submission, under {@code model-output}. Its notes join those of the report. */
  public Report with(Hub.Submission submission) {
    withFile(HUB_FOLDER + submission.fileName(), submission::table);
    return withRemarks(submission.remarks());
  }

  /**
   * The files for a hub.
   *
   * @hidden
   */
  public List<String> submissions() {
    return files.keySet().stream().filter(name -> name.startsWith(HUB_FOLDER)).toList();
  }

  /** The conclusion in words. */
  public String conclusion() {
    return conclusion;
  }

  /** What the reader should be warned of. */
  public List<String> warnings() {
    return Note.texts(remarks, Kind.WARNING);
  }

  /** Writes report.html and the tables into a folder, and gives the page's path. */
  public Path write(String folder) {
    return write(Path.of(folder));
  }

  /** Writes report.html and the tables into a folder; a failure leaves earlier output as it was. */
  public Path write(Path folder) {
    String first = opening.get(); // on its own, so that its replays have every core
    String page =
        page(first, Work.map("Writing the report", parts.size(), k -> parts.get(k).get()));
    var contents = new LinkedHashMap<Path, WholeFiles.Content>();
    files.forEach((name, content) -> contents.put(folder.resolve(name), content));
    contents.put(folder.resolve("report.html"), part -> Files.writeString(part, page));
    try {
      WholeFiles.replace(contents);
    } catch (IOException e) {
      throw InputException.of(
          "The results cannot be written into %s. Close its files in other programs, or choose another folder.",
          folder);
    }
    return folder.resolve("report.html");
  }

  private String page(String first, List<String> body) {
    String warnings = Html.warnings(warnings());
    String lead = Html.paragraphs(conclusion);
    return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
        + "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"><title>"
        + Html.escape(title)
        + "</title><style>\n"
        + STYLE
        + "</style></head>\n<body><h1>"
        + Html.escape(title)
        + "</h1>\n"
        + (first.isEmpty() ? "" : "<div class=\"opening\">" + warnings + first + "</div>\n")
        + ("<div class=\"lead\">" + lead + "</div>\n")
        + (first.isEmpty() ? warnings : "")
        + String.join("\n", body)
        + listed("Assumptions", Kind.ASSUMPTION)
        + listed("Data", Kind.CLEANING)
        + "\n</body></html>\n";
  }

  private String listed(String heading, Kind kind) {
    List<String> texts = Note.texts(remarks, kind);
    return texts.isEmpty() ? "" : "\n<h2>" + heading + "</h2>" + Html.list(texts);
  }

  @Override
  public String toString() {
    return conclusion;
  }

  /** Adds a projection's rows of season.csv, if it has an outlook for the season. */
  Report withSeason(String region, Projection projection) {
    if (projection.seasonIfKnown().isPresent()) {
      seasonsByRegion.put(region, projection);
      withFile("season.csv", () -> OutputTables.seasons(seasonsByRegion));
    }
    return this;
  }
}
