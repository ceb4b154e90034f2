package org.wardcast.environment;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;

/**
 * Does a little of everything, so that Java can archive the classes it needed (class-data sharing)
 * and later starts skip loading and verifying them.
 */
final class WarmUp {
  private WarmUp() {}

  /** The argument is {@code kernel} or {@code commands}. */
  public static void main(String[] args) throws Exception {
    System.setProperty("java.awt.headless", "true");
    if (args[0].equals("kernel")) {
      var kernel = WardcastKernel.create();
      kernel.eval("var days = DoubleColumn.create(\"days\", 1.5, 2.5); Table.create(\"t\", days)");
    } else {
      try (var scratch = Scratch.create()) {
        Course course = Course.unpack(scratch.folder());
        var quiet = new PrintWriter(Writer.nullWriter());
        for (List<String> command : commands(course.folder())) {
          Main.run(quiet, quiet, command.toArray(String[]::new));
        }
      }
    }
    System.exit(0);
  }

  static List<List<String>> commands(Path course) {
    Path samples = course.resolve("data-samples");
    String out = course.resolve("out").toString();
    return List.of(
        List.of("project", samples.resolve("analysis.yaml").toString(), "--out", out),
        List.of(
            "project",
            samples.resolve("analysis.yaml").toString(),
            "--method",
            "changepoints",
            "--out",
            out),
        List.of("project", samples.resolve("influenza/admissions.csv").toString(), "--out", out),
        List.of(
            "nowcast",
            samples.resolve("reported-cases.csv").toString(),
            "--serial-interval",
            "0.2,0.5,0.3",
            "--out",
            out));
  }
}
