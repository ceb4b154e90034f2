package org.wardcast.nowcast;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.wardcast.core.Delay;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.nowcast.internal.SplineFits;
import org.wardcast.nowcast.internal.StudyDesign;

/**
 * The simulation study of Sumalinab et al. (2024): how well do the methods tell today's Rt, in
 * epidemics where it is known? Set it up with the {@code with} methods, then {@link #run} it.
 */
public final class RtStudy {
  private static final List<String> METHODS = List.of("M1", "M2", "M3", "Cori", "default");

  /** What each method said on one day of one epidemic; a method that failed is absent. */
  record Trial(int day, boolean enoughCases, Map<String, Estimate> estimates) {}

  private final StudyDesign design;
  private final List<String> methods;
  private final int replicates;
  private final long seed;

  private RtStudy(StudyDesign design, List<String> methods, int replicates, long seed) {
    this.design = design;
    this.methods = methods;
    this.replicates = replicates;
    this.seed = seed;
  }

  /** The study of Table 1: 500 epidemics, six days, M1 to M3 and the default. It takes minutes. */
  public static RtStudy paper() {
    return new RtStudy(StudyDesign.PAPER, List.of("M1", "M2", "M3", "default"), 500, 1);
  }

  /** With so many epidemics. */
  public RtStudy withReplicates(int count) {
    if (count < 1 || count > 100_000) {
      throw InputException.of("A study needs from 1 to 100,000 replicates, not %d.", count);
    }
    return new RtStudy(design, methods, count, seed);
  }

  /** With some of "M1", "M2", "M3", "Cori" and "default". */
  public RtStudy withMethods(String... names) {
    for (String name : names.length == 0 ? new String[] {""} : names) {
      if (!METHODS.contains(name)) {
        throw InputException.unknown("method", name, METHODS);
      }
    }
    return new RtStudy(design, Arrays.stream(names).distinct().toList(), replicates, seed);
  }

  /** With the paper's delay scenario 1, 2 or 3: 0%, 25% or 50% is reported on the day itself. */
  public RtStudy withDelayScenario(int number) {
    if (number < 1 || number > 3) {
      throw InputException.of("The delay scenarios are 1, 2 and 3, not %d.", number);
    }
    return withDelay(StudyDesign.DELAYS.get(number - 1));
  }

  /** With any reporting delay that can last a day or more. */
  public RtStudy withDelay(Delay delay) {
    if (delay.maxDays() < 1) {
      throw new InputException(
          "The reporting delay of a study must be able to last a day or more.");
    }
    return with(
        new StudyDesign(
            design.curve(), design.days(), design.firstCases(), delay.truncated(delay.maxDays())));
  }

  /** With another course of Rt and six days on it: "paper", "steps", "waves" or "flat". */
  public RtStudy withCurve(String name) {
    return with(design.withCurve(name));
  }

  /** With any Rt by day, the cases on day 1, and the days (21 to 2,000) on which to estimate it. */
  public RtStudy withCurve(DoubleUnaryOperator rt, int firstCases, int... days) {
    if (firstCases < 1
        || days.length == 0
        || Arrays.stream(days).anyMatch(day -> day < 21 || day > 2000)) {
      throw new InputException(
          "A study needs at least one first case, and one or more days from 21 to 2,000.");
    }
    List<Integer> sorted = Arrays.stream(days).distinct().sorted().boxed().toList();
    return with(new StudyDesign(rt, sorted, firstCases, design.delay()));
  }

  /** With other epidemics than those of seed 1. */
  public RtStudy withSeed(long other) {
    return new RtStudy(design, methods, replicates, other);
  }

  private RtStudy with(StudyDesign other) {
    return new RtStudy(other, methods, replicates, seed);
  }

  /** Simulates the epidemics, and estimates Rt from what was reported on each of the days. */
  public RtStudyScores run() {
    List<List<Trial>> trials = Work.map("Simulation study", replicates, this::trials);
    return new RtStudyScores(design, methods, trials.stream().flatMap(List::stream).toList());
  }

  private List<Trial> trials(int replicate) {
    ReportingTriangle epidemic = design.simulate(Rng.of(seed, replicate));
    return design.days().stream()
        .map(day -> trial(epidemic.asOf(StudyDesign.START.plusDays(day - 1L)), replicate))
        .toList();
  }

  private Trial trial(ReportingTriangle triangle, int replicate) {
    GenerationInterval interval = StudyDesign.INTERVAL;
    double[] reported = triangle.latest().values();
    int last = reported.length - 1;
    boolean enough = !new Infectors(triangle.latest(), interval).tooFew(last);
    SplineNowcast spline = SplineNowcast.of(triangle, design.delay().maxDays()).withoutWeekdays();
    var estimates = new HashMap<String, Estimate>();
    for (String method : methods) {
      try {
        RtDay day =
            switch (method) {
              case "M1" -> smoothed(reported);
              case "M2" -> smoothed(spline.rounded().values());
              case "M3" -> Published.joint(spline.fit(), interval, last)[last];
              case "Cori" -> Published.cori(reported, interval, 7, last)[last];
              default -> enough ? byDefault(triangle, last, replicate) : RtDay.NONE;
            };
        if (!Double.isNaN(day.growing())) {
          estimates.put(method, day.estimate());
        }
      } catch (InputException failed) {
        estimates.remove(method); // dropped, as in the paper; the scores count what is left
      }
    }
    return new Trial(last + 1, enough, estimates);
  }

  private static RtDay smoothed(double[] counts) {
    int last = counts.length - 1;
    return Published.smoothed(SplineFits.series(counts, null), StudyDesign.INTERVAL, last)[last];
  }

  private RtDay byDefault(ReportingTriangle triangle, int last, int replicate) {
    Rng rng = Rng.of(seed, replicate, last);
    Completion counts = Completion.of(new Reporting(triangle, -1), rng);
    return new RenewalFit(counts, StudyDesign.INTERVAL, last, rng.integer(1 << 30), null).on(last);
  }

  @Override
  public String toString() {
    return Text.format(
        "A study of %s on %d epidemics and days %s; call run()",
        String.join(", ", methods), replicates, design.days());
  }
}
