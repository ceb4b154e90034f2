package org.wardcast.fitting;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.wardcast.core.DailySeries;
import org.wardcast.transmission.TransmissionModel;
import tech.tablesaw.api.Table;

/** What a fit has learnt, with a model of the population or from admissions alone. */
public interface Fitted {
  /** Quantities that follow from the parameters, by name: their weights on the first of those. */
  default Map<String, double[]> derived() {
    return Map.of();
  }

  /** The model with the best estimates. */
  TransmissionModel model();

  /** The fitted series, with the reporting delay that fits best. */
  List<Observed> series();

  /** The complete counts of a series that the best estimates expect. */
  DailySeries expected(int series);

  /** The negative binomial size of a day's count; infinite for Poisson. */
  double size(int series);

  /** At the best estimates. */
  double negativeLogLikelihood();

  /** The number of parameters; one with a prior counts for as much as the data decide it. */
  double parameterCount();

  /** The names of the parameters. */
  List<String> names();

  /** The best estimates. */
  double[] estimates();

  /** Their covariance. */
  double[][] covariance();

  /** The likeliest standard deviation of a weekly step in ln β; empty for change points. */
  OptionalDouble weeklyStep();

  /** The dates on which β changes. */
  default List<LocalDate> changePoints() {
    return List.of();
  }

  /** The sets of change points that were fitted. */
  default Table candidates() {
    return Table.create("No change points: transmissibility drifts");
  }

  /** Whether the last counts may be real or an artefact, so that the direction is not known. */
  boolean undecided();
}
