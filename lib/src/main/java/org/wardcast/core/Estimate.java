package org.wardcast.core;

import java.util.function.DoubleUnaryOperator;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** A value with its 95% interval. */
public record Estimate(double value, double lower, double upper) implements Tabular {
  /** The 97.5% point of the standard normal distribution. */
  public static final double Z95 = 1.959963984540054;

  /** The value plus and minus 1.96 standard errors. */
  public static Estimate normal(double value, double standardError) {
    return new Estimate(value, value - Z95 * standardError, value + Z95 * standardError);
  }

  /** The median of draws, with their 2.5% and 97.5% quantiles. */
  public static Estimate ofDraws(double[] draws) {
    double[] q = Quantiles.of(draws, 0.5, 0.025, 0.975);
    return new Estimate(q[0], q[1], q[2]);
  }

  /** A value with the 2.5% and 97.5% quantiles of draws, widened if need be to hold the value. */
  public static Estimate around(double value, double[] draws) {
    Estimate spread = ofDraws(draws);
    return new Estimate(value, Math.min(value, spread.lower), Math.max(value, spread.upper));
  }

  /** The estimate of a rising or falling function of the value. */
  public Estimate map(DoubleUnaryOperator function) {
    double a = function.applyAsDouble(lower);
    double b = function.applyAsDouble(upper);
    return new Estimate(function.applyAsDouble(value), Math.min(a, b), Math.max(a, b));
  }

  /** Whether the interval, ends included, holds a number. */
  public boolean covers(double truth) {
    return lower <= truth && truth <= upper;
  }

  /** One row, with the value and its limits. */
  @Override
  public Table table() {
    return Table.create(
        "Estimate",
        DoubleColumn.create("estimate", new double[] {value}),
        DoubleColumn.create("lower95", new double[] {lower}),
        DoubleColumn.create("upper95", new double[] {upper}));
  }

  @Override
  public String toString() {
    return Text.format(
        "%s (95%% interval %s to %s)",
        Text.number(value, 3), Text.number(lower, 3), Text.number(upper, 3));
  }
}
