package org.wardcast.environment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NotebooksCommandTest {
  @TempDir Path folder;

  private static String refusal(String... args) {
    var err = new StringWriter();
    assertThat(Main.run(new PrintWriter(new StringWriter()), new PrintWriter(err), args))
        .isEqualTo(2);
    assertThat(err.toString()).doesNotContain("Exception", "\tat ");
    return err.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "notebok, Did you mean: wardcast notebooks",
    "notebooks --runn, --run",
    "notebooks --run, Add --out DIR",
    "notebooks --out results, go with --run",
    "notebooks --run --out results --port 9000, starts no server",
    "notebooks --port high, 'high'",
    "notebooks --port 70000, 1 to 65535"
  })
  void badFlagsGetAMessageAndStatus2(String line, String expected) {
    assertThat(refusal(line.split(" "))).contains(expected);
  }

  @Test
  void aFileCannotHoldTheCourse() throws IOException {
    Path file = Files.writeString(folder.resolve("notes"), "mine");
    assertThat(refusal("notebooks", file.toString())).contains("is a file");
    assertThat(file).hasContent("mine");
  }

  @Test
  void aDamagedNotebookIsNamedBeforeAnythingIsWritten() throws IOException {
    Files.writeString(folder.resolve("mine.ipynb"), "{\"cells\": [");
    Path out = folder.resolve("out");
    assertThat(refusal("notebooks", folder.toString(), "--run", "--out", out.toString()))
        .contains("mine.ipynb is damaged");
    assertThat(out).doesNotExist();
  }

  @Test
  void resultsCannotOverwriteTheNotebooks() throws IOException {
    Lessons.write(folder.resolve("mine.ipynb"), "1 + 1");
    assertThat(refusal("notebooks", folder.toString(), "--run", "--out", folder + "/."))
        .contains("--out is the folder of the notebooks");
  }

  @Test
  void anUnknownLessonListsTheKnownOnes() throws IOException {
    Lessons.write(folder.resolve("mine.ipynb"), "1 + 1");
    assertThat(refusal("notebooks", folder.toString(), "--run", "--update", "--only", "07"))
        .contains("\"07\"", "mine.ipynb");
  }

  @Test
  void aFolderOfTheUsersOwnNotebooksGetsNothingAdded() throws IOException {
    Path own = Lessons.write(folder.resolve("mine.ipynb"), "1 + 1");
    assertThat(Course.in(folder).lessons()).containsExactly(own);
    assertThat(folder.toFile().list()).containsExactly("mine.ipynb");
  }
}
