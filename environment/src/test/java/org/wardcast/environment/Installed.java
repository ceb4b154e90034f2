package org.wardcast.environment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Assumptions;

/**
 * The built jar far from the checkout, as a Dutch user might have it: under a name with a space and
 * an accent, and with decimal commas.
 */
record Installed(Path folder) {
  static Installed in(Path temporary) throws IOException {
    Path folder = Files.createDirectory(temporary.resolve("mijn patiënten"));
    Files.copy(Path.of("target", "wardcast.jar"), folder.resolve("wardcast.jar"));
    return new Installed(folder);
  }

  ProcessBuilder wardcast(String... arguments) {
    var program = new ProcessBuilder(Jar.java(), "-jar", "wardcast.jar").directory(folder.toFile());
    program.command().addAll(List.of(arguments));
    program.environment().put("JAVA_TOOL_OPTIONS", "-Duser.language=nl -Duser.country=NL");
    program.environment().put("JUPYTER_DATA_DIR", folder.resolve("jupyter").toString());
    program.environment().put("JUPYTER_CONFIG_DIR", folder.resolve("jupyter").toString());
    return program;
  }

  /** What a computer lacks skips a test, with a message; under CI it fails it. */
  static void need(boolean present, String what) {
    if (!present && System.getenv("CI") != null) {
      throw new AssertionError("This test needs " + what);
    } else if (!present) {
      System.err.println("Skipped: a test needs " + what);
      Assumptions.abort(what);
    }
  }
}
