package org.wardcast;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Assumptions;

/** Published data and reference results, read in place from the folder beside the checkout. */
public final class Shared {
  private static final Path ROOT = Path.of("..", "..", "shared");

  private Shared() {}

  /** A file in that folder. Without the folder the test is skipped; under CI it fails. */
  public static Path path(String relative) {
    if (!Files.isDirectory(ROOT)) {
      String message = "needs ../shared/" + relative + ", and there is no ../shared";
      if (System.getenv("CI") != null) {
        throw new AssertionError("This test " + message);
      }
      System.err.println("Skipped: a test " + message);
      Assumptions.abort(message);
    }
    Path path = ROOT.resolve(relative);
    if (!Files.exists(path)) {
      throw new AssertionError("../shared has no " + relative);
    }
    return path;
  }

  /**
   * The rows of a plain or gzipped comma file, by column name. Naive on purpose: expected values
   * must not pass through the readers under test.
   */
  public static List<Map<String, String>> csv(String relative) {
    try (InputStream file = Files.newInputStream(path(relative));
        InputStream in = relative.endsWith(".gz") ? new GZIPInputStream(file) : file) {
      List<String[]> lines =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> !line.isBlank())
              .map(Shared::cells)
              .toList();
      String[] header = lines.get(0);
      List<Map<String, String>> rows = new ArrayList<>();
      for (String[] cells : lines.subList(1, lines.size())) {
        if (cells.length != header.length) {
          throw new AssertionError(relative + " has a ragged row: " + String.join(",", cells));
        }
        Map<String, String> row = new LinkedHashMap<>();
        for (int i = 0; i < header.length; i++) {
          row.put(header[i], cells[i]);
        }
        rows.add(row);
      }
      return rows;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String[] cells(String line) {
    if (line.indexOf('"') < 0) {
      return line.split(",", -1);
    }
    String[] cells = line.split(",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)", -1);
    for (int i = 0; i < cells.length; i++) {
      cells[i] = cells[i].replace("\"", "");
    }
    return cells;
  }
}
