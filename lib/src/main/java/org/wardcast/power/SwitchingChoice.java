package org.wardcast.power;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import org.wardcast.core.Text;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** Switching models with 1, 2, ... states, side by side. */
public final class SwitchingChoice implements Result {
  private final List<SwitchingFit> fits;

  SwitchingChoice(List<SwitchingFit> fits) {
    this.fits = fits;
  }

  /** The model with the lowest AIC. */
  public SwitchingFit best() {
    return Collections.min(fits, Comparator.comparingDouble(SwitchingFit::aic));
  }

  @Override
  public String summary() {
    return Text.format(
        "Of the models with up to %d states, the one with %d has the lowest AIC.",
        fits.size(), best().states());
  }

  @Override
  public Table table() {
    var rows =
        Tables.named(
            "Choice of the number of states",
            "states",
            "parameters",
            "log_likelihood",
            "aic",
            "above_best",
            "dispersion");
    double lowest = best().aic();
    for (SwitchingFit fit : fits) {
      OptionalDouble ratio = fit.overdispersion().ratio();
      rows.add(
          fit.states(),
          fit.states() * fit.states(),
          fit.logLikelihood(),
          fit.aic(),
          fit.aic() - lowest,
          ratio.isPresent() ? ratio.getAsDouble() : null);
    }
    return rows.build();
  }

  @Override
  public Figure chart() {
    return Figure.byCategory(
            "AIC by number of states",
            "states",
            "AIC (lower is better)",
            fits.stream().map(f -> String.valueOf(f.states())).toList())
        .bars("AIC", fits.stream().mapToDouble(SwitchingFit::aic).toArray());
  }

  @Override
  public List<String> notes() {
    var notes =
        new ArrayList<>(
            List.of(
                "The model has no free dispersion, so extra states also soak up noise and weekday patterns. They need not be phases of the epidemic."));
    if (best().states() == fits.size()) {
      notes.add("The largest model that was tried wins, so a larger one may score better still.");
    }
    return List.copyOf(notes);
  }

  @Override
  public String toString() {
    return summary();
  }
}
