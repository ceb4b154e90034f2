package org.wardcast.environment;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import org.wardcast.core.Text;
import org.wardcast.core.Work;

/**
 * Runs lessons and their solutions through Jupyter, each in a fresh kernel. The kernel is
 * registered in the scratch folder, so the user's own is neither used nor changed.
 */
record CourseRun(Jupyter runner, Path scratch, Path out, PrintWriter log) {
  private static final int CELL_SECONDS = 600;
  private static final Semaphore STARTING = new Semaphore(1);

  /** Writes each executed lesson to {@code out}; returns those without error. */
  List<Path> run(List<Path> lessons) throws IOException, InterruptedException {
    Files.createDirectories(out);
    KernelSpec.under(scratch).register();
    Work.onProgress((task, done, total) -> {}); // the lines below are the progress
    List<Boolean> passed = Work.map("Lessons", lessons.size(), i -> passes(lessons.get(i)));
    var clean = new ArrayList<Path>();
    for (int i = 0; i < lessons.size(); i++) {
      if (passed.get(i)) {
        clean.add(lessons.get(i));
      }
    }
    return clean;
  }

  /** Writes a web page beside each executed lesson. */
  void writePages(List<Path> lessons) throws IOException, InterruptedException {
    List<String> executed =
        lessons.stream()
            .map(lesson -> "./" + lesson.getFileName())
            .filter(name -> Files.exists(out.resolve(name)))
            .toList();
    ProcessBuilder program = nbconvert("--to=html").directory(out.toFile());
    program.command().addAll(executed);
    if (!executed.isEmpty()) {
      var outcome = Programs.run(program);
      if (!outcome.succeeded()) {
        throw new IOException("Jupyter could not write HTML:\n" + outcome.lastLines());
      }
    }
  }

  private boolean passes(Path lesson) {
    try {
      List<String> trouble = execute(lesson);
      if (!trouble.isEmpty()) {
        log.println(lesson.getFileName() + " FAILED\n" + String.join("\n", trouble).indent(4));
      }
      return trouble.isEmpty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new CancellationException("Stopped.");
    }
  }

  private List<String> execute(Path lesson) throws IOException, InterruptedException {
    String name = lesson.getFileName().toString();
    Path input = scratch.resolve("input-" + name);
    Lesson.read(lesson).withSolutions().write(input);
    long start = System.nanoTime();
    // Read from standard input, so that the kernel works in the lesson's own folder.
    var outcome =
        startAlone(
            scratch.resolve(name + ".listening"),
            nbconvert(
                    "--stdin",
                    "--execute",
                    "--allow-errors",
                    "--to=notebook",
                    "--output-dir=" + scratch,
                    "--output=" + name,
                    "--ExecutePreprocessor.kernel_name=" + KernelSpec.NAME,
                    "--ExecutePreprocessor.startup_timeout=" + CELL_SECONDS,
                    "--ExecutePreprocessor.timeout=" + CELL_SECONDS)
                .redirectInput(input.toFile())
                .directory(lesson.resolveSibling(".").toFile()));
    double seconds = (System.nanoTime() - start) / 1e9;
    if (!outcome.succeeded()) {
      return List.of(outcome.lastLines());
    }
    Lesson executed = Lesson.read(scratch.resolve(name));
    executed.tidied().write(out.resolve(name));
    List<String> error = executed.firstError();
    if (error.isEmpty()) {
      JsonNode slowest =
          executed.cells().stream()
              .max(Comparator.comparingDouble(Lesson::seconds))
              .orElse(executed.json());
      log.println(
          Text.format(
              "%-42s %5.1f s, slowest cell %4.1f s: %.50s",
              name, seconds, Lesson.seconds(slowest), Lesson.firstLine(slowest)));
    }
    return error;
  }

  /**
   * Jupyter picks free ports seconds before its kernel takes them. Two that start together may pick
   * the same, and both then hang; so the next one waits until this kernel listens.
   */
  private static Programs.Outcome startAlone(Path listening, ProcessBuilder program)
      throws IOException, InterruptedException {
    Files.deleteIfExists(listening);
    program.environment().put(WardcastKernel.LISTENING, listening.toString());
    STARTING.acquire();
    var watcher = new Thread(() -> letNextStartOn(listening));
    watcher.start();
    try {
      return Programs.run(program);
    } finally {
      watcher.interrupt();
    }
  }

  private static void letNextStartOn(Path listening) {
    try {
      while (!Files.exists(listening)) {
        Thread.sleep(50);
      }
    } catch (InterruptedException jupyterEnded) {
      // Its ports are free again.
    } finally {
      STARTING.release();
    }
  }

  private ProcessBuilder nbconvert(String... arguments) {
    var program = new ProcessBuilder(runner.program().toString());
    program.command().addAll(List.of(arguments));
    program.environment().put("JUPYTER_PATH", scratch.toString());
    program.environment().put("PYTHONUTF8", "1");
    return program;
  }
}
