package org.wardcast.projection;

import static org.wardcast.projection.SingleSeries.known;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.Target;
import org.wardcast.fitting.Observed;
import org.wardcast.forecast.Forecast;
import org.wardcast.forecast.ForecastPriors;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;

/** Hands the inputs of single series to the model for counts alone. */
final class Forecasts {
  private static final int MIN_DAYS = 21;
  private static final int MIN_WEEKS = 2;

  private Forecasts() {}

  /** Fits the counts of several regions together, or those of one. */
  static Forecast fit(List<Inputs> regions, Settings settings) {
    requireEnough(Search.best(regions, in -> -known(in.main())));
    Map<String, Double> people = regions.get(0).readings().get(0).populations();
    List<Forecast.Input> counts =
        regions.stream()
            .map(
                in ->
                    new Forecast.Input(
                        in.main().on(in.asOf(), in.seen().completeness()),
                        usualPeak(in, settings.byAge ? Map.of() : people, regions.size() == 1),
                        signal(in, settings)))
            .toList();
    return new Forecast(
            counts, ForecastPriors.ESTIMATED, settings.orDefault(settings.overdispersed))
        .requireRecent();
  }

  /** Only the longest series has to be long enough: a region that joins later borrows from it. */
  private static void requireEnough(Inputs longest) {
    Observed main = longest.main();
    boolean daily = main.periods().periodDays() == 1;
    int least = daily ? MIN_DAYS : MIN_WEEKS;
    if (known(main) < least) {
      String beds = main.target().beds().key();
      throw InputException.of(
              "There are only %d %s of counts up to %s. A projection needs at least %d.%s",
              known(main),
              daily ? "days" : "weeks",
              longest.asOf(),
              least,
              longest.observed().size() > 1
                  ? " If the beds go back further, project them alone: --target " + beds + "."
                  : "")
          .at(longest.readings().get(0).source());
    }
  }

  /** The disease's usual highest week of hospital admissions in a population; else NaN. */
  private static double usualPeak(Inputs in, Map<String, Double> people, boolean lone) {
    if (people.isEmpty() || in.main().target() != Target.HOSPITAL_ADMISSIONS) {
      return Double.NaN;
    }
    List<String> regions =
        lone && (people.containsKey("") || in.regions().isEmpty())
            ? List.copyOf(people.keySet())
            : in.regions();
    double persons =
        Vectors.sum(Vectors.each(regions, name -> people.getOrDefault(name, Double.NaN)));
    return persons * in.model().disease().risks().peakWeek();
  }

  private static @Nullable Observations signal(Inputs in, Settings settings) {
    LocalDate known = Objects.requireNonNullElse(settings.asOf, in.asOf().plusYears(1));
    return settings.signal == null
        ? null
        : settings.signal.knownOn(known, in.regions()).orElse(null);
  }
}
