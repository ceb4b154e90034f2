package org.wardcast.projection.internal;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Dates;
import org.wardcast.core.Disease;
import org.wardcast.core.InputException;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.fitting.ChangePoints;
import org.wardcast.hospital.Progression;
import org.wardcast.projection.Method;
import org.wardcast.projection.Scenario;
import org.wardcast.transmission.Timeline;

/** The choices of an analysis. Changed only on a fresh copy; null means the default. */
public final class Settings implements Cloneable {
  private static final int USUAL_HORIZON = 21;

  public String title = "Projection";
  public @Nullable LocalDate asOf;
  public @Nullable ReportingTriangle vintages;

  public @Nullable SignalFile signal;

  /** The disease asked for in a call or on the command line. */
  public @Nullable Disease disease;

  public Method method = Method.DRIFT;
  public ChangePoints changePoints =
      new ChangePoints(ChangePoints.Rule.AUTO, new TreeMap<>(), false);
  public @Nullable Boolean overdispersed;
  public @Nullable Boolean fitsHospital;
  public @Nullable Boolean startsFromBeds;
  public @Nullable Integer horizon;
  public @Nullable LocalDate until;

  /** How many days ahead the changes in the timeline count as announced; null for all. */
  public @Nullable Integer foresight;

  /** Whether this region is the total of the others. */
  public boolean total;

  /** Whether the "regions" are age groups. */
  public boolean byAge;

  /** A single series is fitted whole; its results go back so many days. */
  public int daysShown = 182;

  public int draws = 200;
  public long seed = 1;
  public boolean reweighted;
  public boolean parameterUncertainty;
  public List<Scenario> scenarios = List.of(Scenario.named("baseline"));
  public Map<Target, Double> capacity = Map.of();

  /** The mean stays that the user gave, in days, by kind of bed. */
  public Map<Target, Double> stays = Map.of();

  /** Whether the admissions are worked out from a file of occupied beds. */
  public boolean bedsAlone;

  public Settings copy() {
    try {
      return (Settings) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  /** The inputs with the stays that were given, and without the changes that are not foreseen. */
  public Inputs appliedTo(Inputs inputs) {
    Progression progression = inputs.progression();
    for (var stay : stays.entrySet()) {
      progression =
          progression.withMeanStay(stay.getKey() == Target.ICU_OCCUPANCY, stay.getValue());
    }
    Timeline timeline = inputs.model().timeline();
    Timeline known =
        foresight == null ? timeline : timeline.until(inputs.asOf().plusDays(foresight));
    return inputs.with(progression).with(inputs.model().withTimeline(known));
  }

  /** What the data count: the fitted admissions, or else beds. */
  public Target counted(Inputs inputs) {
    return bedsAlone ? inputs.beds() : inputs.main().target();
  }

  /** Whether both ask for the same {@link Inputs}. */
  public boolean sharesInputs(Settings other) {
    return Objects.equals(asOf, other.asOf)
        && Objects.equals(vintages, other.vintages)
        && daysShown == other.daysShown
        && Objects.equals(disease, other.disease)
        && stays.equals(other.stays)
        && Objects.equals(foresight, other.foresight);
  }

  /**
   * The last projected day: with both a number of days and a date, the later of the two. Weekly
   * totals get four weeks by default.
   */
  public LocalDate end(LocalDate origin, int periodDays) {
    LocalDate byDays =
        origin.plusDays(horizon != null ? horizon : periodDays == 7 ? 28 : USUAL_HORIZON);
    if (until == null || !until.isAfter(origin)) {
      return byDays;
    }
    return horizon == null ? until : Dates.max(until, byDays);
  }

  /** The extensions of the published method are on with drift and off with change points. */
  public boolean orDefault(@Nullable Boolean choice) {
    return choice != null ? choice : method == Method.DRIFT;
  }

  public static int within(String what, long value, int least, int most) {
    if (value < least || value > most) {
      throw InputException.of(
          "%s must lie between %,d and %,d, not %,d.", what, least, most, value);
    }
    return (int) value;
  }
}
