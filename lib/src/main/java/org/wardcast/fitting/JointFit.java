package org.wardcast.fitting;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.core.internal.Treatment;
import org.wardcast.numerics.Vectors;

/**
 * Admissions alone, of one region or of several together. A region's rate is the product of two
 * {@link Wave}s: one that all share, and its own part in it. The habits of each are {@link Learnt}.
 */
public final class JointFit {
  /** The fit to one way of reading the counts. A lone series has no wave of its own. */
  private record Version(Learnt shared, double rising, List<Learnt> own) {}

  /** What draws are asked for; without a count, the likeliest path alone. */
  record Request(int from, int to, int count, long seed) {}

  /**
   * Expected admissions by day.
   *
   * @param trend without the weekday, the turn of the year and the noise that regions share
   */
  record Path(double[] trend, double[] admissions) {
    void add(double times, Path other) {
      for (int t = 0; t < trend.length; t++) {
        trend[t] += times * other.trend[t];
        admissions[t] += times * other.admissions[t];
      }
    }
  }

  private final List<Treatment> treatments;
  private final List<Observations> series;
  private final LocalDate first;
  private final LocalDate last;
  private final boolean overdispersed;
  private final int keptDays;
  private final double[] sizes;
  private final List<Version> versions = new ArrayList<>();
  private final Map<Request, List<Path>> sharedPaths = new ConcurrentHashMap<>();

  /**
   * Fits series of the same days or weeks, which may start and end apart.
   *
   * @param keptDays how far back from the last count paths are needed
   */
  public JointFit(List<Observations> series, boolean overdispersed, int keptDays) {
    this.series = series;
    this.overdispersed = overdispersed;
    this.keptDays = keptDays;
    first = series.stream().map(s -> s.date(0)).reduce(LocalDate.MAX, Dates::min);
    last = series.stream().map(Observations::end).reduce(LocalDate.MIN, Dates::max);
    for (Observations one : series) {
      if (one.periodDays() != series.get(0).periodDays()
          || !one.date(one.period(last)).equals(last)) {
        throw new InputException(
            "Regions that are fitted together must be counted over the same days or weeks. Project these apart.");
      }
    }
    treatments = Work.map("Checking the counts", series.size(), r -> Treatment.of(series.get(r)));
    sizes =
        Vectors.normalised(
            Vectors.each(series, s -> 1 + Arrays.stream(s.counts()).filter(y -> y > 0).sum()));
    requireRecent();
    for (int v = 0; v < (doubted() > 0 ? 2 : 1); v++) {
      versions.add(fit(v));
    }
  }

  private void requireRecent() {
    LocalDate usable = first;
    for (int r = 0; r < series.size(); r++) {
      double[] counts = treatments.get(r).version(0).counts();
      int latest = IntStream.range(0, counts.length).filter(i -> counts[i] >= 0).max().orElse(0);
      usable = Dates.max(usable, series.get(r).date(latest));
    }
    if (Dates.between(usable, last) > 28) {
      throw InputException.of(
          "The last usable count is of %s: over four weeks of later ones are unknown, or drop to 0 as if they were not reported. Use the reading option as_of=%s, or real=%s..%s if the zeros are right.",
          usable, usable, usable.plusDays(1), last);
    }
  }

  /** Whether some regions' last counts are in doubt, in a tenth or more of their sum. */
  boolean undecided(int... regions) {
    double doubted =
        Arrays.stream(regions)
            .filter(r -> treatments.get(r).undecided())
            .mapToDouble(r -> sizes[r])
            .sum();
    return doubted >= 0.1 * Arrays.stream(regions).mapToDouble(r -> sizes[r]).sum();
  }

  /** The notes on a region's counts. */
  List<Note> notes(int region) {
    var notes = new ArrayList<>(treatments.get(region).notes());
    Observations own = series.get(region);
    if (last.isAfter(own.end())) {
      notes.add(
          Note.Topic.REPORTING.warning(
              "Its counts are late: they end on %s, and those of the others on %s. The rest is taken as unknown.",
              Text.date(own.end()), Text.date(last)));
    }
    if (first.isBefore(own.date(0)) && own.size() * own.periodDays() < 21) {
      notes.add(
          Note.Topic.REPORTING.warning(
              "It joined on %s, so its trend is mostly that of the others.",
              Text.date(own.date(0))));
    }
    return notes;
  }

  /** The chance that the second way of reading a region's counts is the right one. */
  private double doubted(int region) {
    return 1 - treatments.get(region).versions().get(0).weight();
  }

  private double doubted() {
    return Vectors.sum(sizes.length, r -> sizes[r] * doubted(r));
  }

  private Version fit(int version) {
    List<Periods> regions =
        IntStream.range(0, series.size()).mapToObj(r -> periods(r, version)).toList();
    boolean lone = regions.size() == 1;
    Periods all = lone ? regions.get(0) : Pool.of(regions);
    Learnt shared = Learnt.shared(all, lone, overdispersed, keptDays);
    IntFunction<Learnt> own =
        r ->
            Learnt.own(
                regions.get(r).relativeTo(shared.wave().rates),
                1 - sizes[r],
                overdispersed,
                keptDays);
    return new Version(
        shared,
        lasting(visibleGrowth(all, List.of(shared))),
        Work.map("Fitting regions", lone ? 0 : regions.size(), own));
  }

  private static Estimate visibleGrowth(Periods counts, List<Learnt> waves) {
    List<Wave.Habits> habits = waves.stream().map(learnt -> learnt.wave().habits).toList();
    double step = habits.stream().mapToDouble(Wave.Habits::step).reduce(0, Math::hypot);
    double noise = habits.stream().mapToDouble(Wave.Habits::noise).reduce(0, Math::hypot);
    return Wave.visibleGrowth(counts, step, noise);
  }

  /** The growth with which a wave may go on. Beyond 7% a day, only what is sure counts. */
  private static double lasting(Estimate growth) {
    return Math.max(0, Math.min(clear(growth), Math.max(0.07, growth.lower())));
  }

  /** A growth that is over a standard error from 0; else 0. */
  private static double clear(Estimate growth) {
    return Math.abs(growth.value()) > (growth.upper() - growth.value()) / Estimate.Z95
        ? growth.value()
        : 0;
  }

  /** The last growth by the day that a region's counts clearly show, or those of all; else 0. */
  double clearGrowth(int... regions) {
    Learnt shared = versions.get(0).shared;
    return clear(
        regions.length == 1
            ? visibleGrowth(periods(regions[0], 0), waves(regions[0]))
            : visibleGrowth(shared.wave().periods, List.of(shared)));
  }

  /** A region's counts on the days or weeks of all regions. */
  private Periods periods(int region, int version) {
    Observations own = series.get(region);
    int days = own.periodDays();
    int offset = -own.period(first);
    int n = offset + own.period(last) + 1;
    var periods =
        new Periods(
            (int) first.toEpochDay() - days / 2, days, new double[n], new double[n], new double[n]);
    Treatment treatment = treatments.get(region);
    Treatment.Version read = treatment.version(version);
    for (int i = 0; i < own.size(); i++) {
      periods.counts()[offset + i] = read.counts()[i];
      periods.exposure()[offset + i] = days * read.factors()[i] * treatment.weekday(own.date(i));
      periods.doubt()[offset + i] = read.doubt()[i];
    }
    return periods;
  }

  /** The shared wave and then the region's own, if any, for the likeliest reading of the counts. */
  List<Learnt> waves(int region) {
    Version best = versions.get(0);
    return Stream.concat(Stream.of(best.shared), best.own.stream().skip(region).limit(1)).toList();
  }

  /** A total over the sum of some regions, in its last eight weeks that all of them have. */
  double ratio(Observations total, int... regions) {
    double[] whole = total.counts();
    double[] parts = new double[whole.length];
    for (int r : regions) {
      double[] counts = series.get(r).counts();
      for (int i = 0, own = series.get(r).period(total.date(0)); i < parts.length; i++, own++) {
        parts[i] += own >= 0 && own < counts.length ? counts[own] : Double.NaN;
      }
    }
    int[] latest =
        IntStream.iterate(whole.length - 1, i -> i >= 0, i -> i - 1)
            .filter(i -> whole[i] + parts[i] >= 0)
            .limit(56 / total.periodDays())
            .toArray();
    return (1 + Vectors.sum(latest.length, k -> whole[latest[k]]))
        / (1 + Vectors.sum(latest.length, k -> parts[latest[k]]));
  }

  /** The negative binomial size of a day's count in the sum of some regions. */
  double size(int... regions) {
    double whole = Arrays.stream(regions).mapToDouble(r -> sizes[r]).sum();
    double variance = 0;
    for (int r : regions) {
      Wave wave = waves(r).get(waves(r).size() - 1).wave();
      variance += Math.pow(wave.habits.noise() * sizes[r] / whole, 2) * wave.periods.days();
    }
    return overdispersed ? 1 / variance : Double.POSITIVE_INFINITY;
  }

  /** The paths of a region. Those with the same number belong together across regions. */
  List<Path> paths(int region, Request asked) {
    int days = asked.to - asked.from + 1;
    List<Path> shared =
        sharedPaths.computeIfAbsent(
            asked,
            key ->
                IntStream.range(0, Math.max(1, key.count)).mapToObj(k -> shared(key, k)).toList());
    Treatment treatment = treatments.get(region);
    LocalDate from = LocalDate.ofEpochDay(asked.from);
    double[] weekday = Vectors.each(days, t -> treatment.reportedWeekday(from.plusDays(t)));
    return Work.map(
        "Drawing paths",
        shared.size(),
        k -> {
          List<Learnt> own = version(asked, k, doubted(region)).own;
          double[] part =
              own.isEmpty() ? new double[days] : path(own.get(region).wave(), 0, asked, region, k);
          var path = new Path(new double[days], new double[days]);
          for (int t = 0; t < days; t++) {
            double share = Math.exp(part[t]);
            path.trend[t] = share * shared.get(k).trend[t];
            path.admissions[t] = share * shared.get(k).admissions[t] * weekday[t];
          }
          return path;
        });
  }

  private Path shared(Request asked, int draw) {
    Version version = version(asked, draw, doubted());
    Wave wave = version.shared.wave();
    double[] trend =
        Arrays.stream(path(wave, version.rising, asked, -1, draw)).map(Math::exp).toArray();
    double[] admissions = new double[trend.length];
    DoubleSupplier normal = normal(asked, -2, draw, 0);
    int period = wave.periods.days();
    double common = series.size() == 1 ? 0 : wave.habits.noise(); // else it is the count's own
    double noise = 0;
    for (int t = 0; t < trend.length; t++) {
      int day = asked.from + t;
      int ahead = day - wave.lastDay() - period / 2 - 1;
      if (ahead >= 0 && ahead % period == 0) {
        noise = common * normal.getAsDouble();
      }
      admissions[t] = trend[t] * wave.newYearFactor(day) * Math.exp(noise);
    }
    return new Path(trend, admissions);
  }

  /** Pairs of draws take the second version at even steps: those of the golden ratio. */
  private Version version(Request asked, int draw, double chance) {
    int pair = draw / 2;
    boolean second = asked.count > 0 && (pair + 0.5) * 0.6180339887 % 1 < chance;
    return versions.get(second ? 1 : 0);
  }

  private static double[] path(Wave wave, double rising, Request asked, int region, int draw) {
    DoubleSupplier future = normal(asked, region, draw, 0);
    return wave.path(asked.from, asked.to, rising, future, normal(asked, region, draw, 1));
  }

  /** Draws come in mirrored pairs, which steadies the median. */
  private static DoubleSupplier normal(Request asked, int region, int draw, int stream) {
    Rng rng = Rng.of(asked.seed, 7, region, draw / 2, stream);
    double sign = asked.count == 0 ? 0 : draw % 2 == 0 ? 1 : -1;
    return () -> sign * rng.normal();
  }
}
