package org.wardcast.fitting;

import java.util.function.IntToDoubleFunction;

/**
 * One parameter and what it does: it adds its value times {@code shape(day)}, from day {@code from}
 * on, to the logarithm of transmissibility or of one expected series.
 *
 * @param acts {@link #SEEDS}, {@link #TRANSMISSION}, or the position of a series
 */
record Term(String name, int acts, int from, IntToDoubleFunction shape) {
  static final int SEEDS = -2;
  static final int TRANSMISSION = -1;

  /** The log of the initial infections, always the first parameter. */
  static final Term INITIAL = new Term("log_y0", SEEDS, 0, t -> 0);

  double[] over(int days) {
    double[] values = new double[days];
    for (int t = from; t < days; t++) {
      values[t] = shape.applyAsDouble(t);
    }
    return values;
  }
}
