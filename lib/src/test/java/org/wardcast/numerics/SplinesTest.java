package org.wardcast.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class SplinesTest {
  @Property(tries = 200, seed = "1")
  void splinesReproduceAParabola(@ForAll @DoubleRange(min = 2, max = 9) double x) {
    var splines = new Splines(2, 9, 10);
    double sum = 0;
    double square = 0;
    for (int i = 0; i < 4; i++) {
      double centre = 1 + splines.first(x) + i;
      sum += splines.values(x)[i];
      square += splines.values(x)[i] * (centre * centre - 1.0 / 3);
    }
    assertThat(sum).isCloseTo(1, within(1e-12));
    assertThat(square).isCloseTo(x * x, within(1e-11));
  }

  @Test
  void thePenaltyAddsUpSquaredSecondDifferences() {
    double[] c = {0, 1, 4, 9, 16, 20};
    Symmetric penalty = Splines.penalty(6);
    double sum = 0;
    for (int i = 0; i < 6; i++) {
      for (int j = 0; j < 6; j++) {
        sum += c[i] * penalty.get(i, j) * c[j];
      }
    }
    assertThat(sum).isEqualTo(4 + 4 + 4 + 9);
  }
}
