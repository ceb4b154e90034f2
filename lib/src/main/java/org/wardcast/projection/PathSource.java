package org.wardcast.projection;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.fitting.Fitted;
import org.wardcast.transmission.TransmissionModel;

/**
 * Where a projection gets its paths of admissions under a scenario: from the {@link AgeModel} or
 * from the {@link CountsModel}. Beds, totals, charts and conclusions do not ask which.
 */
sealed interface PathSource permits AgeModel, CountsModel {
  /** The expected values of one scenario: for a target, by draw and by day from the start. */
  interface Paths extends Function<Target, double[][]> {}

  /** The paths of each scenario over so many days. All scenarios get the same draws. */
  List<Paths> paths(Fit fit, List<Scenario> scenarios, int days);

  /** The parameters, and the series that they were fitted to. */
  Fitted fitted();

  /** The model that scenarios change. Days are counted from the start of its timeline. */
  TransmissionModel transmission();

  /** The first day that results show. */
  LocalDate firstDay();

  /** The verdict on the epidemic's direction with its Rt, in words. */
  String direction(Projection projection);

  /**
   * Whether weekly totals of the past are the counts, and not a fit that is to be held against
   * them.
   */
  boolean showsCounts();

  /** The growth by the day that the last counts clearly show; else 0. */
  default double growth() {
    return 0;
  }

  /** A course that the projection expects, and that the counts do not show yet. */
  default Optional<UnseenTurn> turn(Projection projection) {
    return Optional.empty();
  }

  /** The season under way, if the counts hold an earlier one. */
  default Optional<SeasonOutlook> season() {
    return Optional.empty();
  }

  /** What the conclusion must add to its figures. */
  default List<String> sentences(Projection projection) {
    return List.of();
  }

  /** What is assumed of measures from the analysis date on, in words. */
  String measures(Projection projection);

  /** The basic reproduction number, if the source knows one. */
  Optional<Double> r0();

  /** What the reader of the fit should know. */
  List<Note> remarks();

  /** What the reader of a projection should know besides. */
  List<Note> remarks(Projection projection);
}
