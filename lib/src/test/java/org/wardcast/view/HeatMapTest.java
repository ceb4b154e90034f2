package org.wardcast.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeatMapTest {
  @Test
  void theLargestCellIsDarkestAndStandsAtItsOwnPlace() throws IOException {
    byte[] png =
        Figure.heatMap("title", "x", "y", List.of("a", "b"), new double[][] {{0, 0}, {5, 0}}).png();
    var image = javax.imageio.ImageIO.read(new java.io.ByteArrayInputStream(png));
    assertThat(image.getRGB(600, 400) & 0xFFFFFF).isEqualTo(0x2A8CCB);
    assertThat(image.getRGB(120, 60) & 0xFFFFFF).isEqualTo(0xFFFFFF);
  }
}
