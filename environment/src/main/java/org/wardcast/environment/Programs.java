package org.wardcast.environment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs other programs, always from a list of arguments and never through a shell. */
final class Programs {
  /** How a program ended, and all that it printed. */
  record Outcome(boolean succeeded, String output) {
    /** The end of the output, where programs say what went wrong. */
    String lastLines() {
      List<String> lines = output.strip().lines().toList();
      return String.join("\n", lines.subList(Math.max(0, lines.size() - 8), lines.size()));
    }
  }

  private Programs() {}

  static Outcome run(String... command) throws InterruptedException {
    return run(new ProcessBuilder(command));
  }

  static Outcome run(ProcessBuilder program) throws InterruptedException {
    try {
      Process process = start(program.redirectErrorStream(true));
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      return new Outcome(process.waitFor() == 0, output);
    } catch (IOException e) {
      return new Outcome(false, String.valueOf(e.getMessage()));
    }
  }

  /** Starts a program that is asked to end when this one does. */
  static Process start(ProcessBuilder program) throws IOException {
    Process process = program.start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> end(process)));
    return process;
  }

  private static void end(Process process) {
    process.destroy();
    try {
      process.waitFor(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
