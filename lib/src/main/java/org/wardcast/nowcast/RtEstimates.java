package org.wardcast.nowcast;

import static org.wardcast.core.GenerationInterval.gamma;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.numerics.Vectors;

/**
 * What a method makes of Rt on each day, and why that means nothing on some.
 *
 * @param first the first day with an estimate
 */
record RtEstimates(String method, Infectors infectors, RtDay[] days, int first) {
  static final String DEFAULT = "default";

  private static final String EARLY =
      "the series starts too shortly before it, so the cases that caused these are unknown";
  private static final String FEW = "there were too few cases in the weeks up to it";
  private static final String RESUMED =
      "cases began too shortly before it after a gap, so those that caused them are unknown";
  private static final String VAGUE = "the counts fit almost any value";

  /** Why a day has no estimate; empty if it has one. */
  String obstacle(int day) {
    int lookBack = method.equals(DEFAULT) ? 0 : first; // of windows and splines
    if (day < first) {
      return EARLY;
    } else if (infectors.tooFew(day)) {
      return FEW;
    } else if (infectors.justResumed(day, lookBack)) {
      return RESUMED;
    }
    return days[day].sharp() ? "" : VAGUE;
  }

  /** A note for each reason why days have no estimate. */
  List<Note> gaps() {
    List<String> obstacles = IntStream.range(0, days.length).mapToObj(this::obstacle).toList();
    var notes = new ArrayList<Note>();
    for (String obstacle : List.of(EARLY, FEW, RESUMED, VAGUE)) {
      int without = Collections.frequency(obstacles, obstacle);
      if (without > 0) {
        notes.add(
            Topic.COUNTS.assumption(
                "%s no estimate, the last of them %s: %s.",
                without == 1 ? "One day has" : without + " days have",
                Text.date(infectors.cases.start().plusDays(obstacles.lastIndexOf(obstacle))),
                obstacle));
      }
    }
    return notes;
  }

  /**
   * The days with uncertainty in the interval added. R_t = cases / Lambda_t, so ln Rt errs as ln
   * Lambda_t does.
   */
  RtDay[] widened(double meanError, double sdError) {
    GenerationInterval interval = infectors.interval;
    double mean = interval.mean();
    double square = Vectors.sum(interval.maxDays() + 1, s -> interval.weight(s) * s * s);
    double sd = Math.sqrt(Math.max(0.01, square - mean * mean));
    double mostInMean = (mean - 1) * 0.75;
    if (!(meanError >= 0 && meanError <= mostInMean && sdError >= 0 && sdError < sd)) {
      throw InputException.of(
          "The standard errors of this serial interval must lie from 0 to %s days for its mean, and to %s for its standard deviation; not %s and %s.",
          Text.number(mostInMean, 2), Text.number(sd, 2), meanError, sdError);
    }
    double[] byMean = logRatio(gamma(mean + meanError, sd), gamma(mean - meanError, sd));
    double[] bySd = logRatio(gamma(mean, sd + sdError), gamma(mean, sd - sdError));
    var wider = new RtDay[days.length];
    Arrays.setAll(wider, t -> days[t].widened(Math.hypot(byMean[t], bySd[t]) / 2));
    return wider;
  }

  /** Of the infectiousness under two intervals; 0 where either has none. */
  private double[] logRatio(GenerationInterval one, GenerationInterval other) {
    double[] a = Infectors.infectiousness(infectors.cases.values(), one);
    double[] b = Infectors.infectiousness(infectors.cases.values(), other);
    return Vectors.each(a.length, t -> a[t] * b[t] > 0 ? Math.log(a[t] / b[t]) : 0);
  }
}
