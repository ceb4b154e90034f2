package org.wardcast.projection;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.fitting.ChangePoints;

/** The choices of an analysis. Changed only on a fresh copy; null means the method's default. */
final class Settings {
  String title = "Projection";
  @Nullable LocalDate asOf;
  @Nullable ReportingTriangle vintages;
  Method method = Method.DRIFT;
  ChangePoints changePoints = new ChangePoints(ChangePoints.Rule.AUTO, new TreeMap<>(), false);
  @Nullable Boolean overdispersed;
  @Nullable Boolean fitsHospital;
  @Nullable Boolean startsFromBeds;
  int horizon = 21;
  @Nullable LocalDate until;

  /** How many days ahead the changes in the timeline count as announced; null for all. */
  @Nullable Integer foresight;

  int draws = 200;
  long seed = 1;
  boolean reweighted;
  boolean parameterUncertainty;
  List<Scenario> scenarios = List.of(Scenario.named("baseline"));
  Map<Target, Double> capacity = Map.of();

  Settings copy() {
    var copy = new Settings();
    copy.title = title;
    copy.asOf = asOf;
    copy.vintages = vintages;
    copy.method = method;
    copy.changePoints = changePoints;
    copy.overdispersed = overdispersed;
    copy.fitsHospital = fitsHospital;
    copy.startsFromBeds = startsFromBeds;
    copy.horizon = horizon;
    copy.until = until;
    copy.foresight = foresight;
    copy.draws = draws;
    copy.seed = seed;
    copy.reweighted = reweighted;
    copy.parameterUncertainty = parameterUncertainty;
    copy.scenarios = scenarios;
    copy.capacity = capacity;
    return copy;
  }

  /** The extensions of the published method are on with drift and off with change points. */
  boolean orDefault(@Nullable Boolean choice) {
    return choice != null ? choice : method == Method.DRIFT;
  }

  static int within(String what, long value, int least, int most) {
    if (value < least || value > most) {
      throw InputException.of(
          "%s must lie between %,d and %,d, not %,d.", what, least, most, value);
    }
    return (int) value;
  }
}
