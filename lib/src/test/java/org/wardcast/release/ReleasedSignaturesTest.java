package org.wardcast.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReleasedSignaturesTest {
  static final Path RELEASE = Path.of("src", "test", "resources", "release-1.0.0");

  private static List<String> missing(List<String> promised) {
    var missing = new ArrayList<String>();
    String type = "";
    Set<String> members = Set.of();
    for (String line : promised) {
      if (!line.startsWith(" ")) {
        type = line;
        members = membersOf(type);
      } else if (!members.contains(line.strip())) {
        missing.add(type + ":" + line);
      }
    }
    return missing;
  }

  private static Set<String> membersOf(String type) {
    try {
      return Signatures.of(Class.forName(type, false, Signatures.class.getClassLoader()), Set.of());
    } catch (ClassNotFoundException gone) {
      return Set.of();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"release-1.0.0", "release-1.1.0"})
  void everyPromisedSignatureIsStillThere(String release) throws IOException {
    List<String> promised =
        Files.readAllLines(RELEASE.resolveSibling(release).resolve("signatures.txt"));
    assertThat(promised).contains("org.wardcast.projection.Analysis");
    assertThat(missing(promised)).isEmpty();
  }

  @Test
  void aLostTypeOrAChangedMethodIsNoticed() {
    var promised =
        List.of(
            "org.wardcast.core.Delay",
            "  double mean()",
            "  int mean()",
            "org.wardcast.core.Gone",
            "  is a type");
    assertThat(missing(promised))
        .containsExactly(
            "org.wardcast.core.Delay:  int mean()", "org.wardcast.core.Gone:  is a type");
  }
}
