package org.wardcast.evaluation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Prediction;
import org.wardcast.core.Quantiles;
import org.wardcast.core.Target;
import org.wardcast.projection.Analysis;
import org.wardcast.projection.Projection;
import org.wardcast.projection.Regions;

/** One date of a backtest. It keeps the quantiles and scores, and lets go of the draws. */
final class Replay {
  private static final int DAYS = 21;
  private static final int WEEKS = 4;

  final Map<String, Prediction> predictions = new LinkedHashMap<>();
  final List<Scored> scored = new ArrayList<>();
  final Map<String, Object> figures = new LinkedHashMap<>();
  Optional<Note> disease = Optional.empty();

  /** Why there is no projection, or none for some region; empty if all have one. */
  String failure = "";

  private final LocalDate origin;
  private final Map<String, Observations> truths;

  Replay(Map<String, Analysis> analyses, LocalDate origin, Map<String, Observations> truths) {
    this.origin = origin;
    this.truths = truths;
    int horizon = truths.values().iterator().next().periodDays() == 7 ? 7 * WEEKS : DAYS;
    var then = new LinkedHashMap<>(analyses);
    then.replaceAll((region, analysis) -> analysis.withHorizon(horizon).asOf(origin));
    try {
      Analysis single = then.get("");
      if (single != null) {
        add("", single.project());
      } else {
        Regions regions = Regions.project(then);
        regions.names().forEach(region -> add(region, regions.get(region)));
        regions.failures().forEach(note -> failure = origin + ": " + note.text());
      }
    } catch (InputException e) {
      failure = origin + ": " + e.getMessage();
    }
  }

  private void add(String region, Projection projection) {
    Target target = projection.counted();
    LocalDate known = projection.origin();
    Quantiles ahead =
        truths.values().iterator().next().periodDays() == 7
            ? weeksAhead(projection, target)
            : projection.quantiles(target).between(known.plusDays(1), known.plusDays(DAYS));
    predictions.put(region, new Prediction(origin, projection.scenarios().get(0), target, ahead));
    if (disease.isEmpty()) {
      disease =
          projection.remarks().stream().filter(n -> n.topic() == Note.Topic.DISEASE).findFirst();
      figures.putAll(projection.figures());
      figures.keySet().removeIf(name -> !name.matches("method|draws|seed|sha256_.*"));
    }
    Observations truth = truths.get(region);
    if (truth != null) { // the total of the regions has none, as it would outweigh them
      scored.addAll(Scored.of(Backtest.MODEL, region, origin, ahead, truth));
      Baselines.of(truth, ahead.start(), ahead.dates().size())
          .forEach((name, flat) -> scored.addAll(Scored.of(name, region, origin, flat, truth)));
    }
  }

  private static Quantiles weeksAhead(Projection projection, Target target) {
    String baseline = projection.scenarios().get(0);
    double[][] weeks = new double[WEEKS][];
    for (int w = 0; w < WEEKS; w++) {
      LocalDate last = projection.origin().plusWeeks(w + 1L);
      boolean beds = target.isBeds(); // they are counted on a day, not added up
      weeks[w] =
          (beds
                  ? projection.quantiles(target)
                  : projection.total(baseline, target, last.minusDays(6), last))
              .at(last);
    }
    return new Quantiles(projection.origin().plusWeeks(1), 7, weeks);
  }
}
