package org.wardcast.fitting;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Observations.Completeness;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Treatment;
import org.wardcast.transmission.TransmissionModel;

/**
 * The counts as a likelihood takes them, after the {@link Treatment} of their odd days. They are
 * numbered series × days + day, from the model's start; a week's total stands on its last day.
 */
final class FittedCounts {
  /** A series with the shares that its treatment took as reported. */
  private record Treated(double[] shares, Treatment treatment) {}

  final List<Observed> series;
  final LocalDate asOf;
  final double[] counts;

  /** The reporting probability; 0 where nothing is observed. */
  final double[] reported;

  /** The relative error in the logarithm of a reporting probability. */
  final double doubt;

  final List<Note> notes = new ArrayList<>();
  private final LocalDate start;
  private final Completeness completeness;
  private final List<Treated> treated;

  /** Which of the treatment's versions of the counts this is. */
  private final int version;

  /** The likeliest version, with its reporting probabilities taken as exact. */
  FittedCounts(
      TransmissionModel model, List<Observed> series, LocalDate asOf, Completeness completeness) {
    this(model, series, asOf, completeness, List.of(), 0, 0);
  }

  private FittedCounts(
      TransmissionModel model,
      List<Observed> series,
      LocalDate asOf,
      Completeness completeness,
      List<Treated> earlier,
      int version,
      double doubt) {
    this.series = List.copyOf(series);
    this.asOf = asOf;
    this.completeness = completeness;
    this.version = version;
    this.doubt = doubt;
    start = model.timeline().start();
    int days = Dates.between(start, asOf) + 1;
    counts = new double[series.size() * days];
    reported = new double[counts.length];
    treated = earlier.isEmpty() ? series.stream().map(this::treat).toList() : earlier;
    for (int k = 0; k < series.size(); k++) {
      enter(series.get(k), treated.get(k), k * days, model.disease().windows().runInDays());
    }
  }

  private Observations known(Observed observed) {
    return observed.on(asOf, completeness).between(start, asOf);
  }

  private Treated treat(Observed observed) {
    Observations known = known(observed);
    return new Treated(known.shares(), Treatment.of(known));
  }

  private void enter(Observed observed, Treated by, int offset, int runIn) {
    DailySeries known = observed.counts().between(start, asOf);
    int first = Dates.between(start, known.start());
    if (first < runIn / 2 && known.until(known.start().plusDays(6)).total() >= 7) {
      first = runIn;
      notes.add(
          Note.Topic.COUNTS.warning(
              "The %s are well under way when the model starts, so those before %s are not fitted. To use them, start the timeline %d weeks before the data.",
              observed.target().label(), Text.date(start.plusDays(first)), runIn / 7));
    }
    notes.addAll(by.treatment.notes());
    Observations periods = known(observed);
    Treatment.Version read = by.treatment.version(version);
    double[] shares = periods.shares();
    for (int i = 0; i < shares.length; i++) {
      int t = Dates.between(start, periods.date(i));
      if (t - periods.periodDays() + 1 >= first && read.counts()[i] >= 0 && shares[i] > 0) {
        // The fit learns the latest weekly rhythm itself. A refit may have other shares.
        double rhythm = by.treatment.earlierRhythm(start.plusDays(t));
        reported[offset + t] = read.factors()[i] / by.shares[i] * shares[i] * rhythm;
        counts[offset + t] = read.counts()[i];
      }
    }
  }

  /** Each version, with the chance that the first series gives it. Estimated shares are doubted. */
  Map<FittedCounts, Double> versions(TransmissionModel model) {
    double error = completeness == Completeness.ESTIMATED ? Treatment.SHARE_ERROR : 0;
    var versions = new LinkedHashMap<FittedCounts, Double>();
    for (Treatment.Version each : treated.get(0).treatment.versions()) {
      int index = versions.size();
      versions.put(
          new FittedCounts(model, series, asOf, completeness, treated, index, error),
          each.weight());
    }
    return versions;
  }

  /** The same counts and treatment, with other reporting delays. */
  FittedCounts with(TransmissionModel model, List<Observed> same) {
    return new FittedCounts(model, same, asOf, completeness, treated, version, doubt);
  }

  boolean undecided() {
    return treated.get(0).treatment.undecided();
  }
}
