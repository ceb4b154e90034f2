package org.wardcast.forecast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Observations;
import org.wardcast.core.Work;
import org.wardcast.core.internal.Lateness;
import org.wardcast.core.internal.Once;
import org.wardcast.core.internal.SeasonOfYear;
import org.wardcast.core.internal.Treatment;
import org.wardcast.forecast.Sampler.Request;
import org.wardcast.numerics.Vectors;

/**
 * The fit to counts alone, of one series or of several regions together. The sum of the regions is
 * a {@link Wave}, and a region's rate is that wave's times its {@link Share}. So the total is the
 * projection of the sum, which no region steers by more than its size, and a small region borrows
 * its course from the rest. The regions' draws are not scaled to add up to the total's, which would
 * cost 2 to 4% of their score.
 */
public final class Forecast {
  /**
   * The counts of one region.
   *
   * @param peakOfPopulation the disease's usual highest week in its population; NaN if unknown
   * @param signal a second series in any unit, by day or by week
   */
  public record Input(
      Observations counts, double peakOfPopulation, @Nullable Observations signal) {}

  /** A region with its treated counts, in one or two versions, on the periods of all regions. */
  record Region(Observations series, Treatment treatment, List<Periods> versions, double total) {
    double[] probabilities() {
      return Vectors.each(treatment.versions(), Treatment.Version::weight);
    }
  }

  /** The fit to one version of the sum. A share is fitted when it is first needed, if ever. */
  private record Version(Mixture wave, Filter best, List<Once<Mixture>> shares) {}

  /** Stands for the sum where a region's number is asked for. */
  static final int SUM = -1;

  /**
   * So many draws give the quantiles of the sum. The regions divide twice as many among them, but
   * each gets a tenth at least. Of daily counts, which take seven times the work, a fifth do.
   */
  private static final int MANY = 60_000;

  final ForecastPriors priors;
  final List<Region> regions;
  final NewYear newYear;
  final Wave sum;

  /** The regions as waves of their own, whose drift their shares follow. */
  final List<Wave> waves;

  final Once<Signal> signal;
  final boolean signalled;
  final Once<SeasonOfYear> year;

  private final List<Version> versions = new ArrayList<>();
  private final List<Sampler> samplers;
  private final boolean overdispersed;
  private final double all;
  private final double secondVersion;
  private final Map<Request, double[][]> drawnSums = new ConcurrentHashMap<>();

  /** Fits series of the same days or weeks, which may start and end apart. */
  public Forecast(List<Input> inputs, ForecastPriors priors, boolean overdispersed) {
    this.priors = priors;
    this.overdispersed = overdispersed;
    regions = treated(inputs.stream().map(Input::counts).toList());
    all = Vectors.sum(Vectors.each(regions, Region::total));
    Periods counts = sum(0);

    LocalDate first = counts.middle(0).plusDays(counts.days() / 2);
    year =
        new Once<>(
            () ->
                SeasonOfYear.of(
                    Observations.of(
                        "", first, counts.days(), Vectors.each(counts.size(), counts::rate))));
    newYear = new NewYear(counts, priors);
    double concentration = Vectors.sum(regions.size(), r -> size(r) * size(r));
    double usual = Vectors.sum(Vectors.each(inputs, Input::peakOfPopulation));
    sum = new Wave(counts, new EarlierYears(counts, usual, priors), concentration, priors);
    waves =
        isLone()
            ? List.of(sum)
            : Work.map("Reading earlier years", regions.size(), r -> wave(r, inputs.get(r)));
    secondVersion =
        Vectors.sum(regions.size(), r -> size(r) * (1 - regions.get(r).probabilities()[0]));
    versions.add(fit(counts));
    if (secondVersion > 0) {
      versions.add(fit(sum(1)));
    }
    samplers = IntStream.rangeClosed(SUM, regions.size() - 1).mapToObj(this::sampler).toList();
    signal =
        new Once<>(
            () ->
                new Signal(
                    IntStream.range(0, inputs.size())
                        .mapToObj(r -> history(r, inputs.get(r).signal))
                        .toList()));
    signalled = inputs.stream().anyMatch(input -> input.signal != null);
  }

  /** Fits one series. */
  public static Series of(Observations counts) {
    return of(List.of(counts)).region(0);
  }

  /** Fits regions whose populations are not known. */
  public static Forecast of(List<Observations> regions) {
    return new Forecast(
        regions.stream().map(counts -> new Input(counts, Double.NaN, null)).toList(),
        ForecastPriors.ESTIMATED,
        true);
  }

  private static List<Region> treated(List<Observations> series) {
    LocalDate first = series.stream().map(s -> s.date(0)).reduce(LocalDate.MAX, Dates::min);
    LocalDate last = series.stream().map(Observations::end).reduce(LocalDate.MIN, Dates::max);
    for (Observations one : series) {
      if (one.unit() != series.get(0).unit() || !one.date(one.period(last)).equals(last)) {
        throw new InputException(
            "Regions that are fitted together must be counted over the same days or weeks. Project these apart.");
      }
    }
    return Work.map(
        "Checking the counts",
        series.size(),
        r -> {
          Observations own = series.get(r);
          Treatment treatment = Treatment.of(own);
          List<Periods> versions =
              treatment.versions().stream()
                  .map(v -> Periods.of(own, treatment, v, first, last))
                  .toList();
          double total = 1 + Arrays.stream(own.counts()).filter(count -> count > 0).sum();
          return new Region(own, treatment, versions, total);
        });
  }

  /** Refuses counts that say nothing of the last four weeks. */
  public Forecast requireRecent() {
    Periods counts = sum.counts();
    int known = IntStream.range(0, counts.size()).filter(counts::known).max().orElse(0);
    LocalDate usable = counts.middle(known).plusDays(counts.days() / 2);
    if (Lateness.isStale(usable, counts.end())) {
      throw InputException.of(
          "The last usable count is of %s: over four weeks of later ones are unknown, or drop to 0 as if they were not reported. Use the reading option as_of=%s, or real=%s..%s if the zeros are right.",
          usable, usable, usable.plusDays(1), counts.end());
    }
    return this;
  }

  boolean isLone() {
    return regions.size() == 1;
  }

  /** A region's share of all counts. */
  double size(int region) {
    return regions.get(region).total / all;
  }

  /** A property of a region; for the sum, its mean over the regions, weighted by their counts. */
  double mean(int region, IntToDoubleFunction property) {
    return region == SUM
        ? Vectors.sum(regions.size(), r -> size(r) * property.applyAsDouble(r))
        : property.applyAsDouble(region);
  }

  private Periods sum(int version) {
    List<Periods> parts =
        regions.stream()
            .map(r -> r.versions.get(Math.min(version, r.versions.size() - 1)))
            .toList();
    return isLone() ? parts.get(0) : Periods.sum(parts);
  }

  private Wave wave(int region, Input input) {
    Periods counts = regions.get(region).versions.get(0);
    return new Wave(counts, new EarlierYears(counts, input.peakOfPopulation, priors), 1, priors);
  }

  private Version fit(Periods counts) {
    Periods adjusted = newYear.applyTo(counts);
    double[] ones = Vectors.each(counts.size(), t -> 1);
    var wave = new Mixture(sum, overdispersed, List.of(adjusted), new double[] {1}, ones);
    Filter best = wave.best();
    double[] trend = Vectors.each(counts.size(), t -> Math.exp(best.step(t).filtered().level));
    // A share is of the sum as it was counted, with the holiday effect and the noise of its period.
    double[] counted =
        Vectors.each(
            counts.size(),
            t ->
                Math.exp(newYear.effect(counts.middle(t)))
                    * trend[t]
                    * adjusted.noise(t, trend[t], best.h.observationSd()));
    return new Version(
        wave,
        best,
        IntStream.range(0, regions.size())
            .mapToObj(r -> new Once<>(() -> share(r, trend, counted)))
            .toList());
  }

  private Mixture share(int r, double[] trend, double[] counted) {
    Region region = regions.get(r);
    List<Periods> shares =
        region.versions.stream().map(v -> v.times(counted, new double[trend.length])).toList();
    return new Mixture(
        new Share(waves.get(r), sum, size(r), priors),
        overdispersed,
        shares,
        region.probabilities(),
        trend);
  }

  /** The posterior of a region's share, or of the sum, for the likelier version. */
  Mixture posterior(int region) {
    return posterior(region, 0);
  }

  private Mixture posterior(int region, int version) {
    Version fit = versions.get(version);
    return region == SUM || isLone() ? fit.wave : fit.shares.get(region).get();
  }

  /** A region's random numbers go by its counts, so that its name and place change nothing. */
  private Sampler sampler(int region) {
    int many = region == SUM ? MANY : Math.max(MANY / 10, 2 * MANY / regions.size());
    long stream = region == SUM ? 0 : Arrays.hashCode(regions.get(region).series.counts());
    // Draws take the second version at even steps: those of the golden ratio.
    return new Sampler(
        draw -> posterior(region, (draw + 0.5) * 0.6180339887 % 1 < secondVersion ? 1 : 0),
        sum.counts(),
        priors.scaleSd(),
        stream << 20,
        many / (sum.counts().days() == 1 ? 5 : 1));
  }

  /** The k of each draw. */
  double[] depletion(Request asked) {
    return Vectors.each(asked.count(), k -> samplers.get(0).draw(asked, k).filter().h.restraint());
  }

  /** The logarithm of a region's weekly rate, by draw and period. */
  double[][] logRates(int region, Request asked) {
    double[][] whole =
        drawnSums.computeIfAbsent(
            asked, a -> samplers.get(0).logRates(a, new double[a.count()][a.to() - a.from() + 1]));
    return region == SUM || isLone() ? whole : samplers.get(region + 1).logRates(asked, whole);
  }

  private Signal.History history(int region, @Nullable Observations second) {
    Periods weeks = waves.get(region).counts().weekly();
    double[] counts = Vectors.each(weeks.size(), w -> Math.log(weeks.rate(w)));
    return new Signal.History(counts, Signal.logs(second, weeks), hindcasts(region));
  }

  /** The ln weekly rate that the model expected of a region: by past week, and by weeks ahead. */
  private double[][] hindcasts(int region) {
    Periods counts = sum.counts();
    Filter wave = versions.get(0).best;
    Filter share = isLone() ? wave : posterior(region).best();
    int perWeek = 7 / counts.days();
    double[][] expected = new double[1 - counts.week(0)][Sampler.MATCHED_WEEKS + 1];
    for (int t = (counts.size() - 1) % perWeek; t < counts.size(); t += perWeek) {
      double[] all = wave.step(t).filtered().draw(() -> 0);
      double[] own = isLone() ? new double[2] : share.step(t).filtered().draw(() -> 0);
      for (int ahead = 1; ahead <= Sampler.MATCHED_WEEKS * perWeek; ahead++) {
        wave.forward(all, t + ahead, 1, 0);
        if (!isLone()) {
          share.forward(own, t + ahead, Math.exp(all[0]), 0);
        }
        double logRate = all[0] + own[0] + newYear.effect(counts.middle(t + ahead));
        expected[t / perWeek][(ahead + perWeek - 1) / perWeek] += logRate / perWeek;
      }
    }
    return expected;
  }

  /** One of the regions, by its place among those given. */
  public Series region(int region) {
    return new Series(this, region, regions.get(region).series);
  }

  /** The sum of all regions, of which these are the counts. They may include others too. */
  public Series total(Observations counts) {
    return new Series(this, SUM, counts);
  }
}
