package org.wardcast.fitting;

import static org.wardcast.core.Note.Topic.METHOD;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Target;
import org.wardcast.core.Work;
import org.wardcast.fitting.JointFit.Path;
import org.wardcast.fitting.Learnt.Parameter;
import org.wardcast.hospital.PatientFlow;
import org.wardcast.hospital.Progression;
import org.wardcast.numerics.Vectors;
import org.wardcast.transmission.Renewal;
import org.wardcast.transmission.TransmissionModel;

/**
 * One region of a {@link JointFit}, or the sum of several, as a model with one age group. Its
 * infections are the trend of the admissions, earlier by the mean delay, and β is the Rt that gives
 * them. So admissions, beds, Rt and scenarios all come from the same paths.
 */
public final class SeriesFit implements Fitted {
  /** A smaller effect on ln count is not spoken of. */
  private static final double NOTABLE = 0.05;

  private final JointFit joint;
  private final int[] regions;
  private final Observed observed;
  private final TransmissionModel unfitted;
  private final Progression progression;
  private final LocalDate start;
  private final int today;
  private final int delay;
  private final double scale;
  private final List<Learnt> waves;
  private final List<Parameter> parameters;

  /** The sum of these regions, of which {@code observed} are the counts. */
  public SeriesFit(
      JointFit joint,
      int[] regions,
      Observed observed,
      TransmissionModel model,
      Progression progression,
      LocalDate asOf) {
    model.population().groups().requireSame(progression.severe().groups(), "a single series");
    this.joint = joint;
    this.regions = regions.clone();
    this.observed = observed;
    this.progression = progression;
    unfitted = model;
    start = model.timeline().start();
    today = Dates.between(start, asOf);
    delay = (int) Math.round(model.disease().windows().daysToAdmission(icu()));
    scale = joint.ratio(observed.periods(), regions);
    waves = regions.length == 1 ? joint.waves(regions[0]) : joint.waves(0).subList(0, 1);
    parameters =
        waves.stream().flatMap(w -> w.parameters().stream()).filter(p -> p.sd() > 0).toList();
  }

  private boolean icu() {
    return observed.target() == Target.ICU_ADMISSIONS;
  }

  /** The paths run on by the delay, since the last day's infections are admitted later. */
  private List<Path> paths(int count, int days, long seed) {
    int first = (int) start.toEpochDay();
    var asked = new JointFit.Request(first, first + days - 1 + delay, count, seed);
    if (regions.length == 1 && scale == 1) {
      return joint.paths(regions[0], asked);
    }
    List<Path> sum =
        Stream.generate(() -> new Path(new double[days + delay], new double[days + delay]))
            .limit(Math.max(1, count))
            .toList();
    for (int region : regions) {
      List<Path> part = joint.paths(region, asked);
      for (int k = 0; k < sum.size(); k++) {
        sum.get(k).add(scale, part.get(k));
      }
    }
    return sum;
  }

  /** The expected admissions of the same draws, without the engine: {@code [draw][day]}. */
  public double[][] admissions(int count, int days, long seed) {
    return paths(count, days, seed).stream()
        .map(path -> Arrays.copyOf(path.admissions(), days))
        .toArray(double[][]::new);
  }

  @Override
  public List<Draw> draws(int count, int days, long seed, boolean reweighted) {
    List<Path> paths = paths(count, days, seed);
    var flow = new PatientFlow(progression, start, days, PatientFlow.FULL);
    // What the model itself does to Rt is in the counts so far; only its later changes are new.
    double[] ownRt = new Renewal(unfitted, days).run(0, Vectors.each(days, t -> 1)).rt();
    double[] local = localShare(days);
    return Work.map(
        "Drawing Rt",
        paths.size(),
        k -> {
          double[] infections = Arrays.copyOfRange(paths.get(k).trend(), delay, delay + days);

          double[] beta = Vectors.each(days, t -> rt(infections, t) / ownRt[Math.min(t, today)]);

          double[] modelled = flow.admissions(new double[][] {infections}, 0)[icu() ? 1 : 0];
          double[] admissions = paths.get(k).admissions();
          double[] factor =
              Vectors.each(days, t -> modelled[t] > 0 ? admissions[t] / modelled[t] : 1);
          return new Draw(infections[0], beta, Map.of(observed.target(), factor, Target.RT, local));
        });
  }

  /** Rt = y(t) / Σ g(u) y(t − u), with y constant before the first day, as the engine has it. */
  private double rt(double[] infections, int t) {
    GenerationInterval g = unfitted.generationInterval();
    double infectious = 0;
    for (int u = 1; u <= g.maxDays(); u++) {
      infectious += g.weight(u) * infections[Math.max(0, t - u)];
    }
    return infections[t] / infectious;
  }

  /** The share of local cases among those who infect, by the two weeks of counts before theirs. */
  private double[] localShare(int days) {
    Observations periods = observed.periods();
    double[] counts = periods.counts();
    double[] imported = periods.imported();
    int window = 14 / periods.periodDays();
    return Vectors.each(
        days,
        t -> {
          int end =
              Math.max(
                  1, Math.min(counts.length, periods.period(start.plusDays((long) t + delay))));
          int from = Math.max(0, end - window);
          double local = 0.5 + Arrays.stream(counts, from, end).filter(Double::isFinite).sum();
          return local / (local + Arrays.stream(imported, from, end).sum());
        });
  }

  /** The likeliest admissions over so many days, if the last growth seen goes on unchanged. */
  public double[] continued(int days) {
    Path best = paths(0, days, 0).get(0);
    int last = lastDay();
    double growth = Math.exp(growth());
    double level =
        best.trend()[last]
            * Vectors.sum(7, d -> best.admissions()[last - d])
            / Vectors.sum(7, d -> best.trend()[last - d]);
    return Vectors.each(
        days, t -> t < last ? best.admissions()[t] : level * Math.pow(growth, t - last));
  }

  /** The last growth by the day that the counts clearly show; 0 if they show none. */
  public double growth() {
    return joint.clearGrowth(regions);
  }

  /** What makes the next days higher (1) or lower (−1) than their last growth would, in words. */
  public List<String> reasons(int direction, int days) {
    Wave shared = waves.get(0).wave();
    int last = shared.lastDay();
    double squaredWeeks = days * days / 49.0;
    double turn = waves.stream().mapToDouble(w -> w.wave().lastTurn()).sum() * squaredWeeks / 2;
    double years = Vectors.sum(days, d -> shared.yearly(last + d) * (days - d)) / 49;
    double holidays = Math.log(shared.newYearFactor(last + days) / shared.newYearFactor(last));
    var reasons = new ArrayList<String>();
    if (direction * turn > NOTABLE) {
      reasons.add(
          direction < 0 ? "they are above their usual level" : "they are below their usual level");
    }
    if (direction * years > NOTABLE) {
      reasons.add("earlier years point that way");
    }
    if (direction * holidays > NOTABLE) {
      reasons.add(
          direction * swell() > 0
              ? "the turn of the year is near"
              : "the turn of the year is passing");
    }
    return reasons;
  }

  /** The standard deviations by which a lone series' last count lay above its trend; else 0. */
  public double lastSurprise() {
    return regions.length == 1 && waves.size() == 1 ? waves.get(0).wave().lastSurprise : 0;
  }

  /** The share by which counts are taken to lie above their trend around 28 December. */
  public double swell() {
    return Math.expm1(waves.get(0).wave().habits.newYear());
  }

  /** Whether that matters from the last count to so many days later. */
  public boolean swellsWithin(int days) {
    int last = waves.get(0).wave().lastDay();
    return IntStream.rangeClosed(last, last + days)
        .anyMatch(day -> Math.abs(swell()) * NewYear.bell(day) > NOTABLE);
  }

  /** The middle of the last period, from the model's start. */
  private int lastDay() {
    return waves.get(0).wave().lastDay() - (int) start.toEpochDay();
  }

  @Override
  public TransmissionModel model() {
    Draw best = draws(0, today + 1, 0, false).get(0);
    return unfitted
        .withTransmissibility(new DailySeries("transmissibility", start, best.beta()))
        .withInitialInfections(best.initialInfections());
  }

  @Override
  public List<Observed> series() {
    return List.of(observed);
  }

  @Override
  public DailySeries expected(int series) {
    return new DailySeries(observed.target().key(), start, admissions(0, today + 1, 0)[0]);
  }

  @Override
  public double size(int series) {
    return joint.size(regions);
  }

  @Override
  public double negativeLogLikelihood() {
    return -waves.get(waves.size() - 1).wave().logLikelihood;
  }

  @Override
  public double parameterCount() {
    return waves.get(waves.size() - 1).count();
  }

  @Override
  public List<String> names() {
    return parameters.stream().map(Parameter::name).toList();
  }

  @Override
  public double[] estimates() {
    return Vectors.each(parameters, Parameter::value);
  }

  /** Each parameter's error is taken with the others held. */
  @Override
  public double[][] covariance() {
    double[][] covariance = new double[parameters.size()][parameters.size()];
    for (int p = 0; p < covariance.length; p++) {
      covariance[p][p] = Math.pow(parameters.get(p).sd(), 2);
    }
    return covariance;
  }

  /** A step in the weekly growth is one in ln Rt, times the weeks that a generation takes. */
  @Override
  public OptionalDouble weeklyStep() {
    double step = waves.stream().mapToDouble(w -> w.wave().habits.step()).reduce(0, Math::hypot);
    return OptionalDouble.of(step * unfitted.generationInterval().mean() / 7);
  }

  @Override
  public boolean undecided() {
    return joint.undecided(regions);
  }

  @Override
  public List<Note> notes() {
    var notes = new ArrayList<Note>();
    if (regions.length == 1) {
      notes.addAll(joint.notes(regions[0]));
    }
    notes.add(
        METHOD.assumption(
            "Contacts, immunity and future measures are not modelled. Growth is taken to fade, and waves to turn, as they have in these counts and in other epidemics."));
    Wave shared = waves.get(0).wave();
    if (shared.periods.size() * shared.periods.days() > 365) {
      notes.add(
          METHOD.assumption(
              "Growth leans towards that of the same weeks in earlier years, as far as that has helped to predict."));
    }
    return notes;
  }
}
