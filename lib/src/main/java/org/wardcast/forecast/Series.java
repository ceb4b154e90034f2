package org.wardcast.forecast;

import static org.wardcast.core.Note.Topic.METHOD;
import static org.wardcast.core.Note.Topic.REPORTING;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.core.internal.SeasonOfYear;
import org.wardcast.forecast.Component.Hyperparameters;
import org.wardcast.forecast.Forecast.Region;
import org.wardcast.numerics.Vectors;

/** What a {@link Forecast} says of one of its regions, or of their total. */
public final class Series {
  /** The draws of the last Rt and of a season, which are not matched to quantiles. */
  public static final int UNMATCHED = 1000;

  /** The regions of a total are drawn so many at a time, which bounds the memory. */
  private static final int BATCH = 4;

  private final Forecast forecast;
  private final int[] regions;
  private final Observations counted;
  private final Periods periods;

  Series(Forecast forecast, int[] regions, Observations counted) {
    this.forecast = forecast;
    this.regions = regions;
    this.counted = counted;
    periods = forecast.sum.counts();
  }

  /**
   * So many draws, from one day to another. Those with the same number belong together, across
   * regions too, and a total's are the sums of its regions'.
   */
  public List<Path> paths(LocalDate first, LocalDate last, int count, long seed) {
    return paths(first, last, count, seed, true);
  }

  /** The same draws, with or without the moves of the {@link Sampler}. */
  List<Path> paths(LocalDate first, LocalDate last, int count, long seed, boolean matched) {
    var days = new Days(forecast, first, last, count, seed, matched);
    double scale = scale();
    if (regions.length == 1 && scale == 1) {
      return days.paths(regions[0]);
    }
    List<Path> sum = days.empty(scale);
    for (int from = 0; from < regions.length; from += BATCH) {
      int[] batch = Arrays.copyOfRange(regions, from, Math.min(regions.length, from + BATCH));
      for (List<Path> part :
          Work.map("Adding up regions", batch.length, r -> days.paths(batch[r]))) {
        IntStream.range(0, count).forEach(k -> sum.get(k).add(scale, part.get(k)));
      }
    }
    return sum;
  }

  /** The counts over the sum of the regions', in the last eight weeks that all of them have. */
  private double scale() {
    double[] counts = counted.counts();
    double[] parts = new double[counts.length];
    for (int r : regions) {
      Observations region = forecast.regions.get(r).series();
      double[] own = region.counts();
      for (int t = 0, i = region.period(counted.date(0)); t < parts.length; t++, i++) {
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

  /** The mean of some property of the regions, weighted by their counts. */
  private double mean(IntToDoubleFunction property) {
    return Arrays.stream(regions)
            .mapToDouble(r -> forecast.size(r) * property.applyAsDouble(r))
            .sum()
        / Arrays.stream(regions).mapToDouble(forecast::size).sum();
  }

  /** The negative binomial size of a day's count: from the noise of the sum and of the shares. */
  public double size() {

    IntToDoubleFunction variance =
        r -> forecast.posterior(r).mean(f -> Math.pow(f.h.observationSd(), 2));
    double own = regions.length == 1 && !forecast.isLone() ? variance.applyAsDouble(regions[0]) : 0;
    return 1 / ((variance.applyAsDouble(-1) + own) * periods.days());
  }

  /** Whether the last counts may be real or an artefact, in a tenth or more of the series. */
  public boolean undecided() {
    return mean(r -> forecast.regions.get(r).treatment().undecided() ? 1 : 0) >= 0.1;
  }

  /** The posterior of the region's share; of a total or a lone series, that of the wave. */
  private Mixture own() {
    return forecast.posterior(regions.length == 1 ? regions[0] : -1);
  }

  /** The logarithms of the hyperparameters that the counts inform, by name. */
  public Map<String, Estimate> parameters() {
    var all = new LinkedHashMap<String, Estimate>();
    Mixture wave = forecast.posterior(-1);
    all.put("log_growth_step", wave.logOf(Hyperparameters::processSd));
    all.put("log_noise", wave.logOf(Hyperparameters::observationSd));
    all.put("log_depletion", wave.logOf(Hyperparameters::restraint));
    if (!own().equals(wave)) {
      all.put("log_own_growth_step", own().logOf(Hyperparameters::processSd));
      all.put("log_own_noise", own().logOf(Hyperparameters::observationSd));
    }
    return all;
  }

  /** The standard deviation of a week's change in the weekly growth. */
  public double processSd() {
    double wave = forecast.posterior(-1).mean(f -> f.h.processSd());
    return own().equals(forecast.posterior(-1))
        ? wave
        : Math.hypot(wave, own().mean(f -> f.h.processSd()));
  }

  /** Of the last two years' counts, each given those before it. */
  public double logLikelihood() {
    return own().best().logProbability();
  }

  /** The standard deviations by which a lone series' last count lay above its trend; else 0. */
  public double lastError() {
    return forecast.isLone() ? own().mean(f -> f.lastError) : 0;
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
            .posterior(-1)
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
    if (regions.length == 1) {
      Region region = forecast.regions.get(regions[0]);
      notes.addAll(region.treatment().notes());
      Observations own = region.series();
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
