package org.wardcast.forecast;

import static org.wardcast.core.Note.Topic.METHOD;
import static org.wardcast.core.Note.Topic.REPORTING;
import static org.wardcast.forecast.Forecast.SUM;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Text;
import org.wardcast.core.internal.SeasonOfYear;
import org.wardcast.forecast.Component.Hyperparameters;
import org.wardcast.forecast.Forecast.Region;
import org.wardcast.numerics.Vectors;

/** What a {@link Forecast} says of one of its regions, or of their total. */
public final class Series {
  /** The draws of the last Rt and of a season, which are not matched to quantiles. */
  public static final int UNMATCHED = 1000;

  private final Forecast forecast;
  private final int region;
  private final Observations counted;
  private final Periods periods;

  Series(Forecast forecast, int region, Observations counted) {
    this.forecast = forecast;
    this.region = region;
    this.counted = counted;
    periods = forecast.sum.counts();
  }

  /**
   * So many draws, from one day to another. Those with the same number belong together, across
   * regions too.
   */
  public List<Path> paths(LocalDate first, LocalDate last, int count, long seed) {
    return paths(first, last, count, seed, true);
  }

  /** The same draws, with or without the moves of the {@link Sampler}. */
  List<Path> paths(LocalDate first, LocalDate last, int count, long seed, boolean matched) {
    return new Days(forecast, first, last, count, seed, matched)
        .paths(region, region == SUM ? scale() : 1);
  }

  /** The counts over the sum of the regions', in the last eight weeks that all of them have. */
  private double scale() {
    double[] counts = counted.counts();
    double[] parts = new double[counts.length];
    for (Region part : forecast.regions) {
      double[] own = part.series().counts();
      for (int t = 0, i = part.series().period(counted.date(0)); t < parts.length; t++, i++) {
        parts[t] += i >= 0 && i < own.length ? own[i] : Double.NaN;
      }
    }
    int[] latest =
        IntStream.iterate(counts.length - 1, t -> t >= 0, t -> t - 1)
            .filter(t -> counts[t] + parts[t] >= 0)
            .limit(counted.unit().within(56))
            .toArray();
    return (1 + Vectors.sum(latest.length, k -> counts[latest[k]]))
        / (1 + Vectors.sum(latest.length, k -> parts[latest[k]]));
  }

  /** The yearly rhythm of the sum, so that all regions have the same seasons. */
  public SeasonOfYear seasonOfYear() {
    return forecast.year.get();
  }

  /** Draws of the season of a year from one day on, from the same paths. */
  public SeasonDraws season(LocalDate start, long seed) {
    return SeasonDraws.of(this, counted, start, periods.end(), UNMATCHED, seed);
  }

  /** The last day of whose growth the counts tell: the middle of the last period. */
  public LocalDate lastSeen() {
    return periods.middle(periods.size() - 1);
  }

  /**
   * Rt of paths that start on a date, by draw and day, and dated like the counts. Imported cases
   * count among those who infect, by their share in the two weeks before.
   */
  public double[][] rt(List<Path> paths, LocalDate first, GenerationInterval interval) {
    double[] counts = Arrays.stream(counted.counts()).map(y -> y >= 0 ? y : 0).toArray();
    double[] local = Vectors.trailingSums(counts, counted.unit().within(14));
    double[] imported = Vectors.trailingSums(counted.imported(), counted.unit().within(14));
    double[] share = new double[paths.get(0).trend().length];
    for (int day = 0; day < share.length; day++) {
      int t = Math.max(0, Math.min(counts.length, counted.period(first.plusDays(day))) - 1);
      share[day] = (0.5 + local[t]) / (0.5 + local[t] + imported[t]);
    }
    double[] weights = interval.delay().probabilities();
    return paths.stream()
        .map(path -> Vectors.each(share.length, day -> share[day] * path.rt(weights, day)))
        .toArray(double[][]::new);
  }

  /**
   * Draws of Rt from one day to the last that the counts tell of, by draw and day. Those of that
   * last day are the one estimate behind every verdict on the counts.
   */
  public double[][] rtSince(LocalDate first, GenerationInterval interval, long seed) {
    LocalDate earlier = first.minusDays(interval.maxDays());
    return Arrays.stream(rt(paths(earlier, lastSeen(), UNMATCHED, seed, false), earlier, interval))
        .map(rt -> Arrays.copyOfRange(rt, interval.maxDays(), rt.length))
        .toArray(double[][]::new);
  }

  /** The negative binomial size of a day's count: from the noise of the sum and of the share. */
  public double size() {
    return 1 / (variance(Hyperparameters::observationSd) * periods.days());
  }

  /** The posteriors of the wave and, if this is one of several regions, of its share. */
  private List<Mixture> posteriors() {
    return Stream.of(SUM, region).map(forecast::posterior).distinct().toList();
  }

  private double variance(ToDoubleFunction<Hyperparameters> sd) {
    return Vectors.sum(
        Vectors.each(posteriors(), part -> part.mean(f -> Math.pow(sd.applyAsDouble(f.h), 2))));
  }

  /** Whether the last counts may be real or an artefact, in a tenth or more of the series. */
  public boolean undecided() {
    return forecast.mean(region, r -> forecast.regions.get(r).treatment().undecided() ? 1 : 0)
        >= 0.1;
  }

  /** The logarithms of the hyperparameters that the counts inform, by name. */
  public Map<String, Estimate> parameters() {
    var all = new LinkedHashMap<String, Estimate>();
    Mixture wave = forecast.posterior(SUM);
    all.put("log_growth_step", wave.logOf(Hyperparameters::processSd));
    all.put("log_noise", wave.logOf(Hyperparameters::observationSd));
    all.put("log_depletion", wave.logOf(Hyperparameters::restraint));
    for (Mixture share : posteriors().subList(1, posteriors().size())) {
      all.put("log_own_growth_step", share.logOf(Hyperparameters::processSd));
      all.put("log_own_noise", share.logOf(Hyperparameters::observationSd));
    }
    return all;
  }

  /** The standard deviation of a week's change in the weekly growth. */
  public double processSd() {
    return Math.sqrt(variance(Hyperparameters::processSd));
  }

  /** Of the last two years' counts, each given those before it. */
  public double logLikelihood() {
    return forecast.posterior(region).best().logProbability();
  }

  /** The standard deviations by which a lone series' last count lay above its trend; else 0. */
  public double lastError() {
    return forecast.isLone() ? forecast.posterior(region).mean(f -> f.lastError) : 0;
  }

  /** What the holidays add to ln count on a day. */
  public double holidayEffect(LocalDate day) {
    return forecast.newYear.effect(day);
  }

  /**
   * What parts of the model add to ln count within so many days, if they go on as they are now.
   *
   * @param depletion below 0 if more is used up than is usual at this time of year
   * @param seasonal by the usual growth of the earlier years
   */
  public record Pulls(double depletion, double seasonal) {}

  /** The pulls on the wave. A constant change a in the growth adds a n² / 2 in n periods. */
  public Pulls pulls(int days) {
    int last = periods.size() - 1;
    double gain = Math.pow((double) days / periods.days(), 2) / 2;
    double depletion =
        forecast
            .posterior(SUM)
            .mean(f -> forecast.sum.depletion(f.h.restraint(), last, Math.exp(f.state.level)));
    return new Pulls(gain * depletion, gain * forecast.sum.seasonal(last));
  }

  /** What a second signal does for the forecast, in one sentence. */
  public String signal() {
    return forecast.signal.get().words();
  }

  /** What the reader should know of the counts and the method. */
  public List<Note> notes() {
    var notes = new ArrayList<Note>();
    if (region != SUM) {
      notes.addAll(forecast.regions.get(region).treatment().notes());
      Observations own = forecast.regions.get(region).series();
      if (periods.end().isAfter(own.end())) {
        notes.add(
            REPORTING.warning(
                "Its counts are late: they end on %s, and those of the others on %s. The rest is taken as unknown.",
                Text.date(own.end()), Text.date(periods.end())));
      }
      if (periods.period(own.date(0)) > 0 && Dates.between(own.date(0), own.end()) < 14) {
        notes.add(
            REPORTING.warning(
                "It joined on %s, so its trend is mostly that of the others.",
                Text.date(own.date(0))));
      }
    }
    notes.add(
        METHOD.assumption(
            forecast.sum.earlier().on(0).weight() > 0
                ? "A wave is taken to slow as it nears the height of the earlier seasons, and to rise and fall at about the same time of year. Measures and new variants are not modelled."
                : "A wave is taken to slow as it uses up the people who can be infected. The counts hold no earlier year, so little is known of how high it can get. Measures and new variants are not modelled."));
    return notes;
  }
}
