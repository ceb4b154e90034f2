package org.wardcast.projection;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Rng;
import org.wardcast.transmission.Multiplier;
import org.wardcast.transmission.TransmissionModel;

/** The factors that scenarios put on a model's transmission from a day on. */
final class ScenarioFactors {
  /** The odds against a new variant on its first day, when it causes 1% of infections. */
  private static final double FIRST_ODDS = 99;

  private ScenarioFactors() {}

  /** A factor in place of the scenario's earlier one. */
  static TransmissionModel times(TransmissionModel model, LocalDate day, double factor) {
    Multiplier earlier = model.multipliers().getOrDefault("scenario", daily(date -> 1));
    return model.withMultiplier(
        "scenario",
        daily(date -> date.isBefore(day) ? earlier.between(date, date).get(0) : factor));
  }

  /** 1 + (relative - 1) × share, where the share is logistic, with the growth rate of that R. */
  static TransmissionModel newVariant(TransmissionModel model, LocalDate day, double relative) {
    double advantage = model.generationInterval().growthRate(relative);
    ToDoubleFunction<LocalDate> odds =
        date -> FIRST_ODDS * Math.exp(-advantage * Dates.between(day, date));
    return model.withMultiplier(
        "scenario " + model.multipliers().size(),
        daily(
            date -> date.isBefore(day) ? 1 : 1 + (relative - 1) / (1 + odds.applyAsDouble(date))));
  }

  /** One of the model's own multipliers stops changing. */
  static TransmissionModel constant(TransmissionModel model, LocalDate day, String name) {
    Map<String, Multiplier> all = model.multipliers();
    Multiplier original = all.get(name);
    if (original == null) {
      throw InputException.unknown(
          "multiplier in this analysis named",
          name,
          all.isEmpty() ? List.of("(it has none)") : all.keySet());
    }
    return model.withMultiplier(name, new Constant(original, day));
  }

  /** A multiplier that stops changing on a day, in each draw of its uncertainty too. */
  private record Constant(Multiplier original, LocalDate day) implements Multiplier {
    @Override
    public DailySeries between(LocalDate first, LocalDate last) {
      return held(original.between(Dates.min(first, day), last), first);
    }

    @Override
    public DailySeries draw(LocalDate first, LocalDate last, Rng rng) {
      return held(original.draw(Dates.min(first, day), last, rng), first);
    }

    private DailySeries held(DailySeries factor, LocalDate first) {
      return DailySeries.of("multiplier", first, factor.end(), d -> factor.on(Dates.min(d, day)));
    }
  }

  private static Multiplier daily(ToDoubleFunction<LocalDate> factor) {
    return (first, last) -> DailySeries.of("multiplier", first, last, factor);
  }
}
