package org.wardcast.environment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The lessons as they are read without being run. CourseIT checks that the outputs are current. */
class CommittedCourseTest {
  private static final String LESSONS = "org.wardcast.environment.Lessons#committed";

  private static int number(Path lesson) {
    return Integer.parseInt(lesson.getFileName().toString().substring(0, 2));
  }

  private static List<JsonNode> code(Lesson lesson) {
    return lesson.cells().stream().filter(Lesson::isCode).toList();
  }

  private static String source(JsonNode cell) {
    return Lesson.text(cell.path("source"));
  }

  @Test
  void lessonsAreNumberedFromOneWithoutGaps() throws IOException {
    List<Path> lessons = Lessons.committed();
    assertThat(lessons)
        .isNotEmpty()
        .allMatch(file -> file.getFileName().toString().matches("\\d\\d(-[a-z]+)+\\.ipynb"));
    assertThat(lessons.stream().map(CommittedCourseTest::number))
        .isEqualTo(IntStream.rangeClosed(1, lessons.size()).boxed().toList());
  }

  @ParameterizedTest
  @MethodSource(LESSONS)
  void aLessonHasTheFrame(Path file) throws IOException {
    Lesson lesson = Lesson.read(file);
    assertThat(lesson.json().at("/metadata/kernelspec/name").asText()).isEqualTo(KernelSpec.NAME);
    assertThat(source(lesson.cells().get(0)))
        .startsWith("# " + number(file) + ". ")
        .containsSubsequence(
            "**Question.**", "**Time.** About", "minutes", "**For**", "**Before this:**");
    String all =
        String.join("\n", lesson.cells().stream().map(CommittedCourseTest::source).toList());
    assertThat(all.lines().filter(line -> line.startsWith("## ")).toList())
        .hasSizeGreaterThan(2)
        .endsWith(number(file) == 1 ? "## Exercise" : "## Exercises", "## Key points");
    assertThat(all)
        .containsSubsequence(
            "## Exercise", "// Your turn", "<details><summary>Solution", "## Key points");
    assertThat(code(lesson.withSolutions()).size())
        .as("cells with solutions")
        .isGreaterThan(code(lesson).size());
    assertThat(code(lesson))
        .noneMatch(cell -> source(cell).lines().anyMatch(line -> line.startsWith("import ")));
  }

  @ParameterizedTest
  @MethodSource(LESSONS)
  void aLessonWasRunFromTopToBottomWithoutErrorsOrWarnings(Path file) throws IOException {
    Lesson lesson = Lesson.read(file);
    List<JsonNode> code = code(lesson);
    assertThat(code.stream().map(cell -> cell.path("execution_count").asInt()))
        .isEqualTo(IntStream.rangeClosed(1, code.size()).boxed().toList());
    assertThat(code).anyMatch(cell -> !cell.path("outputs").isEmpty());
    assertThat(lesson.firstError()).isEmpty();
    assertThat(lesson.json().findValuesAsText("name")).doesNotContain("stderr");
    assertThat(lesson.json().findValues("execution")).as("timings").isEmpty();
    assertThat(Files.size(file)).isLessThan(1_000_000);
  }

  @ParameterizedTest
  @MethodSource(LESSONS)
  void chartsHaveAlternativeTextAndOutputsSayNothingOfTheMachine(Path file) throws IOException {
    Lesson lesson = Lesson.read(file);
    assertThat(lesson.json().findValues("data"))
        .filteredOn(data -> data.has("image/png"))
        .isNotEmpty()
        .allMatch(data -> Lesson.text(data.path("text/plain")).startsWith("Chart: "));
    for (JsonNode cell : lesson.cells()) {
      String text = source(cell) + Lessons.shown(cell);
      assertThat(Pattern.compile("<img[^>]*>").matcher(text).results().map(MatchResult::group))
          .allMatch(image -> image.matches("(?s).* alt=\"[^\"]{10,}\".*"));
      assertThat(text)
          .doesNotContainPattern("(?<![\\w.])/(tmp|home|root|work|Users|var)/|\\b[A-Z]:\\\\Users");
      assertThat(text).as("an object's hash").doesNotContainPattern("[\\w;]@[0-9a-f]{6,8}\\b");
    }
  }

  @ParameterizedTest
  @MethodSource(LESSONS)
  void linksLeadToFilesThatTheUnpackedCourseHasToo(Path file) throws IOException {
    for (JsonNode cell : Lesson.read(file).cells()) {
      Pattern.compile("]\\((?!https?:)([^)#\\s]+)")
          .matcher(Lesson.isCode(cell) ? "" : source(cell))
          .results()
          .map(link -> file.resolveSibling(link.group(1)).normalize())
          .forEach(
              target ->
                  assertThat(target)
                      .exists()
                      .matches(
                          path ->
                              List.of("notebooks", "data-samples", "docs")
                                  .contains(path.getName(1).toString())));
    }
  }

  @Test
  void outputsAgreeOnlyUpToRounding() {
    assertThat(Lessons.agree("R0 is 2.108", "R0 is 2.109")).isTrue();
    assertThat(Lessons.agree("0.30000000000000004", "0.3")).isTrue();
    assertThat(Lessons.agree("R0 is 2.108", "R0 is 2.11")).isFalse();
    assertThat(Lessons.agree("2021-01-06: 41 beds", "2021-01-07: 41 beds")).isFalse();
    assertThat(Lessons.agree("rising 1.5", "falling 1.5")).isFalse();
  }
}
