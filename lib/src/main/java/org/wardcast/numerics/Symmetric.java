package org.wardcast.numerics;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * A symmetric matrix that stores each row from its first non-zero column to the diagonal. That one
 * shape serves dense and banded matrices, and banded ones with dense last rows; the Cholesky factor
 * has the same shape.
 */
public final class Symmetric {
  final int[] first;
  final double[][] rows;

  /** A matrix of zeros; row i may hold values from column {@code firstColumn(i)} on. */
  public Symmetric(int size, IntUnaryOperator firstColumn) {
    first = new int[size];
    rows = new double[size][];
    for (int i = 0; i < size; i++) {
      first[i] = Math.max(0, firstColumn.applyAsInt(i));
      rows[i] = new double[i - first[i] + 1];
    }
  }

  /** A dense matrix of zeros. */
  public static Symmetric dense(int size) {
    return new Symmetric(size, i -> 0);
  }

  /** The number of rows. */
  public int size() {
    return rows.length;
  }

  /** The element in row i and column j. */
  public double get(int i, int j) {
    return i < j ? get(j, i) : j < first[i] ? 0 : rows[i][j - first[i]];
  }

  /** Adds to element (i, j), which is element (j, i) too. */
  public void add(int i, int j, double value) {
    int row = Math.max(i, j);
    rows[row][Math.min(i, j) - first[row]] += value;
  }

  /** Adds a multiple of the first so many values to row i, from column j up to the diagonal. */
  public void addToRow(int i, int j, double factor, double[] values, int count) {
    double[] row = rows[i];
    int offset = j - first[i];
    for (int k = 0; k < count; k++) {
      row[offset + k] += factor * values[k];
    }
  }

  /** A copy. */
  public Symmetric copy() {
    var copy = new Symmetric(size(), i -> first[i]);
    Arrays.setAll(copy.rows, i -> rows[i].clone());
    return copy;
  }
}
