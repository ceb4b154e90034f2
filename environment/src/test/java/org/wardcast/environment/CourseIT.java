package org.wardcast.environment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The whole course, unpacked from the jar and run through Jupyter. */
class CourseIT {
  @TempDir static Path temporary;
  private static Path results;
  private static Programs.Outcome outcome;

  @BeforeAll
  static void runEveryLesson() throws Exception {
    var installed = Installed.in(temporary);
    results = installed.folder().resolve("results");
    outcome =
        Programs.run(installed.wardcast("notebooks", "my course", "--run", "--out", "results"));
    System.out.println(outcome.output());
  }

  @Test
  void everyCellAndSolutionRunsWithoutError() throws IOException {
    int lessons = Lessons.committed().size();
    assertThat(outcome.output())
        .contains(lessons + " of " + lessons + " notebooks ran without error");
    assertThat(outcome.succeeded()).isTrue();
  }

  @ParameterizedTest
  @MethodSource("org.wardcast.environment.Lessons#committed")
  void committedOutputsAreCurrent(Path lesson) throws IOException {
    String name = lesson.getFileName().toString();
    List<JsonNode> committed = Lesson.read(lesson).cells();
    List<JsonNode> fresh = Lesson.read(results.resolve(name)).cells();
    assertThat(fresh).hasSameSizeAs(committed);
    for (int i = 0; i < fresh.size(); i++) {
      String then = Lessons.shown(committed.get(i));
      String now = Lessons.shown(fresh.get(i));
      if (!Lessons.agree(then, now)) {
        assertThat(now)
            .as(
                "%s, at `%s`. If this is meant: environment/wardcast notebooks --run --update --only %.2s",
                name, Lesson.firstLine(fresh.get(i)), name)
            .isEqualTo(then);
      }
    }
    assertThat(Files.readString(results.resolve(name.replace(".ipynb", ".html"))))
        .contains("Key points");
  }
}
