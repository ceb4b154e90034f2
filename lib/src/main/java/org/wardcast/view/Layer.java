package org.wardcast.view;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A part of a figure. Dates are epoch days and categories positions; bands run from y to top. */
record Layer(Mark mark, String label, double[] x, double[] y, double[] top) {
  enum Mark {
    LINE,
    DASHED,
    POINTS,
    CIRCLES,
    BARS,
    BAND,
    WHISKERS,
    UPRIGHT,
    LEVEL,
    CELLS
  }

  /** A line to read the others by, such as a capacity or the analysis date. */
  boolean isGuide() {
    return mark == Mark.UPRIGHT || mark == Mark.LEVEL;
  }

  boolean isInterval() {
    return mark == Mark.BAND || mark == Mark.WHISKERS;
  }

  DoubleStream heights() {
    return DoubleStream.concat(Arrays.stream(y), Arrays.stream(top));
  }

  Layer withLabel(String other) {
    return new Layer(mark, other, x, y, top);
  }

  /** The part from one x to another, both included. */
  Layer between(double from, double to) {
    return mark == Mark.LEVEL
        ? this
        : new Layer(mark, label, pick(x, from, to), pick(y, from, to), pick(top, from, to));
  }

  private double[] pick(double[] values, double from, double to) {
    return IntStream.range(0, values.length)
        .filter(i -> x[i] >= from && x[i] <= to)
        .mapToDouble(i -> values[i])
        .toArray();
  }

  /** Whether another layer draws the same, under whatever label. */
  boolean looksLike(Layer other) {
    return mark == other.mark && Arrays.equals(x, other.x) && Arrays.equals(y, other.y);
  }
}
