package org.wardcast.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Compares the committed samples with their generators, or writes them anew. */
public final class SampleFiles {
  private SampleFiles() {}

  /** A file under data-samples. */
  public static Path path(String relative) {
    return Path.of("..", "data-samples").resolve(relative);
  }

  /** With WARDCAST_WRITE_SAMPLES set in the environment, the file is written first. */
  public static void check(String relative, String generated) throws IOException {
    Path file = path(relative);
    if (System.getenv("WARDCAST_WRITE_SAMPLES") != null) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, generated);
    }
    assertThat(Files.readString(file).equals(generated))
        .as("%s is what its generator makes", relative)
        .isTrue();
  }
}
