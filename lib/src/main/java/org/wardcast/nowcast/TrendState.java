package org.wardcast.nowcast;

import org.wardcast.numerics.Counts;
import org.wardcast.numerics.LevelAndSlope;

/** The filtered state of a trend, and how daily counts update it. */
final class TrendState extends LevelAndSlope {
  /** Of the counts seen so far, without the terms that hold only count and size. */
  double logLikelihood;

  TrendState copy() {
    var copy = new TrendState();
    copy.set(this);
    copy.logLikelihood = logLikelihood;
    return copy;
  }

  /**
   * 1 or -1 if a count lies about 2.5 standard deviations above or below its prediction; else 0.
   */
  int surprise(double count, double logExposure, double size) {
    double mean = Math.exp(logExposure + level);
    double ratio = (count + 1) / (mean + 1);
    boolean odd =
        (ratio - 1) * (ratio - 1) > 6 * ratio * (1 / (mean + 1) + 1 / size + levelVariance);
    return !odd ? 0 : ratio > 1 ? 1 : -1;
  }

  /** Takes in a negative binomial count with mean exposure exp(level), by Laplace's method. */
  void observe(double count, double logExposure, double size) {
    double shift = 0;
    for (int i = 0; ; i++) {
      double mean = Math.exp(logExposure + level + shift);
      double weight = Counts.curvature(count, mean, size);
      double gradient = Counts.score(count, mean, size) - shift / levelVariance;
      double gain = 1 / (1 + weight * levelVariance);
      double step = gradient * levelVariance * gain;
      if (Math.abs(step) < 0.03 || i == 100) {
        logLikelihood +=
            Counts.kernel(count, mean, size)
                + (gradient * step - shift * shift / levelVariance + Math.log(gain)) / 2;
        level += shift + step;
        slope += (shift + step) * covariance / levelVariance;
        slopeVariance -= covariance * covariance * weight * gain;
        covariance *= gain;
        levelVariance *= gain;
        return;
      }
      shift += Math.max(-0.7, Math.min(0.7, step));
    }
  }
}
