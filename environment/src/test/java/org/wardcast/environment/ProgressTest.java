package org.wardcast.environment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final List<String> shown = new ArrayList<>();
  private long now;
  private final Progress progress = new Progress(shown::add, () -> now);

  private void work(int pieces, long millisEach) {
    for (int done = 1; done <= pieces; done++) {
      now += millisEach;
      progress.progress("Draws", done, pieces);
    }
  }

  @Test
  void quickWorkShowsNothingHoweverOftenItIsRepeated() {
    for (int i = 0; i < 5; i++) {
      work(90, 10);
    }
    assertThat(shown).isEmpty();
  }

  @Test
  void longWorkShowsAFewLinesASecondAndThenEmptiesTheLine() {
    work(150, 10);
    assertThat(shown)
        .containsExactly("Draws: 101 of 150", "Draws: 121 of 150", "Draws: 141 of 150", "");
  }
}
