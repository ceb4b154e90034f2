package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wardcast.core.Disease;
import org.wardcast.core.Disease.Interval;

class DiseaseFileTest {
  @TempDir Path folder;

  private Disease read(String text) throws IOException {
    return DiseaseFile.read(Files.writeString(folder.resolve("own.yaml"), text).toString());
  }

  @Test
  void aFileGivesItsValuesAndSaysWhichItLeftOut() throws IOException {
    Disease measles =
        read(
            """
            name: measles
            like: influenza
            generation_interval: {mean: 11.7, sd: 3, source: Vink et al. 2014}
            ward_stay: 4
            """);
    assertThat(measles.generationInterval().mean()).isCloseTo(11.7, within(0.01));
    assertThat(measles.mean(Interval.WARD_STAY)).isEqualTo(4);
    assertThat(measles.toString())
        .contains("11.7 days (Vink et al. 2014)", "4 days (own.yaml)")
        .contains("ICU stay 4.3 days (not given, so as for influenza)");
  }

  @Test
  void aPresetIsNamedInAnyCase() {
    assertThat(DiseaseFile.read("RSV")).isEqualTo(Disease.RSV);
    assertThatThrownBy(() -> DiseaseFile.read("influensa"))
        .hasMessageContainingAll("covid, influenza, rsv", "name a file");
  }

  @Test
  void mistakesNameTheirLine() {
    assertThatThrownBy(() -> read("name: x\nward_stay: 0.2\n"))
        .hasMessageContainingAll("own.yaml, line 2", "between 1 and 50");
    assertThatThrownBy(() -> read("name: x\nward_stays: 2\n"))
        .hasMessageContainingAll("line 2", "ward_stay,");
    assertThatThrownBy(() -> read("# nothing\n")).hasMessageContaining("docs/disease.md");
  }
}
