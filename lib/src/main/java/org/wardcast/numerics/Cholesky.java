package org.wardcast.numerics;

import java.util.Optional;
import org.wardcast.core.Rng;

/** The factor L of a positive definite matrix H = L L'. */
public final class Cholesky {
  private final int[] first;
  private final double[][] rows;

  private Cholesky(Symmetric factor) {
    first = factor.first;
    rows = factor.rows;
  }

  /** The factor, or nothing if the matrix is not positive definite. */
  public static Optional<Cholesky> of(Symmetric matrix) {
    Symmetric l = matrix.copy();
    for (int i = 0; i < l.size(); i++) {
      double[] row = l.rows[i];
      int fi = l.first[i];
      for (int j = fi; j <= i; j++) {
        double[] other = l.rows[j];
        int fj = l.first[j];
        double sum = row[j - fi];
        for (int k = Math.max(fi, fj); k < j; k++) {
          sum -= row[k - fi] * other[k - fj];
        }
        if (j < i) {
          row[j - fi] = sum / other[j - fj];
        } else if (sum > 0 && Double.isFinite(sum)) {
          row[j - fi] = Math.sqrt(sum);
        } else {
          return Optional.empty();
        }
      }
    }
    return Optional.of(new Cholesky(l));
  }

  /** The x with H x = b. */
  public double[] solve(double[] b) {
    return backward(forward(b));
  }

  /** The variance g' inverse(H) g of a linear function of the parameters. */
  public double variance(double[] g) {
    double[] z = forward(g);
    return Vectors.dot(z, z);
  }

  /** A normal draw with mean 0 and covariance inverse(H). */
  public double[] draw(Rng rng) {
    return backward(Vectors.each(rows.length, i -> rng.normal()));
  }

  /** The inverse of H: the covariance, if H is an information matrix. */
  public double[][] inverse() {
    double[][] inverse = new double[rows.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      inverse[i][i] = 1;
      inverse[i] = solve(inverse[i]);
    }
    return inverse;
  }

  /** The logarithm of the determinant of H. */
  public double logDeterminant() {
    return Vectors.sum(rows.length, i -> 2 * Math.log(rows[i][i - first[i]]));
  }

  private double[] forward(double[] b) {
    double[] x = b.clone();
    for (int i = 0; i < x.length; i++) {
      double[] row = rows[i];
      double sum = x[i];
      for (int k = 0; k < row.length - 1; k++) {
        sum -= row[k] * x[first[i] + k];
      }
      x[i] = sum / row[row.length - 1];
    }
    return x;
  }

  private double[] backward(double[] x) {
    for (int i = x.length - 1; i >= 0; i--) {
      double[] row = rows[i];
      double xi = x[i] / row[row.length - 1];
      x[i] = xi;
      for (int k = 0; k < row.length - 1; k++) {
        x[first[i] + k] -= row[k] * xi;
      }
    }
    return x;
  }
}
