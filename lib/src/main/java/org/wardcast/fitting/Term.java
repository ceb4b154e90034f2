package org.wardcast.fitting;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.wardcast.numerics.Vectors;

/**
 * One parameter and what it does: it adds its value times {@code shape(day)}, from day {@code from}
 * on, to the logarithm of transmissibility or of one expected series.
 *
 * @param acts {@link #SEEDS}, {@link #TRANSMISSION}, or the position of a series
 * @param sd of its normal prior around 0; infinite for no prior
 * @param scale by which that sd is multiplied, if any
 */
record Term(
    String name, int acts, int from, double sd, @Nullable Scale scale, IntToDoubleFunction shape) {
  static final int SEEDS = -2;
  static final int TRANSMISSION = -1;

  static final double FREE = Double.POSITIVE_INFINITY;

  /** The log of the initial infections, always the first parameter. */
  static final Term INITIAL = new Term("log_y0", SEEDS, 0, FREE, null, t -> 0);

  /** A term of ln β whose prior is fixed. */
  static Term ofBeta(String name, int from, double sd, IntToDoubleFunction shape) {
    return new Term(name, TRANSMISSION, from, sd, null, shape);
  }

  double[] over(int days) {
    return Vectors.each(days, t -> t < from ? 0 : shape.applyAsDouble(t));
  }
}
