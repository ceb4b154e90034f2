package org.wardcast.projection;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.wardcast.samples.SampleFiles;

/** The sample analysis, as it is and with edits to its file. */
public final class Samples {
  private static Analysis analysis;

  private Samples() {}

  public static synchronized Analysis analysis() {
    if (analysis == null) {
      analysis = Analysis.read(SampleFiles.path("analysis.yaml"));
    }
    return analysis;
  }

  static Analysis edited(Path folder, UnaryOperator<String> edit) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("edited.yaml"),
            edit.apply(Files.readString(SampleFiles.path("analysis.yaml"))));
    return Analysis.read(file, SampleFiles.path(""));
  }
}
