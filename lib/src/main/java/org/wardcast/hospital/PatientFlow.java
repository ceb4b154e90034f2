package org.wardcast.hospital;

import static org.wardcast.core.Disease.Interval.ADMISSION_TO_ICU;
import static org.wardcast.core.Disease.Interval.ICU_STAY;
import static org.wardcast.core.Disease.Interval.WARD_STAY;
import static org.wardcast.core.Disease.Interval.WARD_STAY_AFTER_ICU;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease.Interval;
import org.wardcast.core.Target;

/**
 * A {@link Progression} as tables over fixed days, built once and applied to many epidemics. All
 * arrays of infections are {@code [group][day]}.
 *
 * @hidden
 */
public final class PatientFlow {
  /** The longest delay in simulations, in days, as in RIVM's; only long ones are cut later. */
  public static final int FULL = 100;

  /**
   * Where some of the patients go, and when.
   *
   * @param shares of the delayed infections that go there, by group and day of hospital admission
   * @param delays from hospital admission, by group; groups with equal delays share one
   */
  private record Route(double[][] shares, Convolution[] delays) {
    /** Σ_i (share_i V_i) # delay_i, with V_i the infections of group i by day of admission. */
    double[] arrivals(double[][] delayed, int from) {
      var patients = new LinkedHashMap<Convolution, double[]>();
      for (int i = 0; i < delayed.length; i++) {
        double[] sum = patients.computeIfAbsent(delays[i], d -> new double[shares[0].length]);
        double[] share = shares[i];
        double[] infections = delayed[i];
        for (int t = from; t < infections.length; t++) {
          sum[t] += share[t] * infections[t];
        }
      }
      patients.replaceAll((delay, sum) -> delay.apply(sum, from));
      return sum(patients.values().toArray(double[][]::new));
    }

    /** The same route for a share of its patients. */
    Route times(double[][] share) {
      return new Route(product(shares, share), delays);
    }
  }

  /**
   * The ways out: from the ward, from the ICU home or to the ward, and from the ward after that.
   */
  private record Exits(Route ward, Route icuToHome, Route icuToWard, Route wardAfterIcu) {}

  private final Progression progression;
  private final LocalDate start;
  private final int days;
  private final int maxDelay;
  private final Convolution[] toHospital;
  private final Route admitted;
  private final Route toIcu;
  private final @Nullable Exits exits;

  /** The ways out of hospital of those who die. */
  private final List<Route> deaths;

  /**
   * Tables for delays of up to {@code maxDelay} days. Unless that is {@link #FULL} they serve a
   * likelihood: every delay is rescaled to what is left, and there are no beds.
   */
  public PatientFlow(Progression p, LocalDate start, int days, int maxDelay) {
    progression = p;
    this.start = start;
    this.days = days;
    this.maxDelay = maxDelay;
    toHospital = p.onsetToAdmission().stream().map(this::fromInfection).toArray(Convolution[]::new);
    double[][] hospital = product(byDay(AgeSeries.constant(p.severe())), byDay(p.admitted()));
    double[][] icu = product(hospital, byDay(p.icu()));
    var sameDay = new Convolution[hospital.length];
    Arrays.fill(sameDay, new Convolution(new double[] {1}));
    admitted = new Route(hospital, sameDay);
    toIcu = new Route(icu, inTurn(ADMISSION_TO_ICU));
    if (maxDelay != FULL) {
      exits = null;
      deaths = List.of();
      return;
    }
    double[][] returns = byDay(p.wardAfterIcu());
    var icuExit = new Route(icu, inTurn(ADMISSION_TO_ICU, ICU_STAY));
    exits =
        new Exits(
            new Route(hospital, inTurn(WARD_STAY)).times(rest(byDay(p.icu()))),
            icuExit.times(rest(returns)),
            icuExit.times(returns),
            new Route(icu, inTurn(ADMISSION_TO_ICU, ICU_STAY, WARD_STAY_AFTER_ICU)).times(returns));
    AgeSeries death = p.death();
    Stream<Route> last = Stream.of(exits.ward, exits.icuToHome, exits.wardAfterIcu);
    deaths = death == null ? List.of() : last.map(route -> route.times(byDay(death))).toList();
  }

  /** The same days and delays' limit, with other parameters. */
  public PatientFlow with(Progression other) {
    return new PatientFlow(other, start, days, maxDelay);
  }

  private double[][] byDay(AgeSeries probability) {
    double[][] values = new double[probability.groups().size()][days];
    for (int i = 0; i < values.length; i++) {
      DailySeries own = probability.get(i);
      Arrays.setAll(values[i], t -> own.nearest(start.plusDays(t)));
    }
    return values;
  }

  private static double[][] product(double[][] a, double[][] b) {
    double[][] product = new double[a.length][];
    Arrays.setAll(product, i -> MathArrays.ebeMultiply(a[i], b[i]));
    return product;
  }

  /** 1 - p. */
  private static double[][] rest(double[][] p) {
    return Arrays.stream(p)
        .map(row -> Arrays.stream(row).map(x -> 1 - x).toArray())
        .toArray(double[][]::new);
  }

  /** a(d | s) = Σ_k f(k) h(d - k | s + k): the second delay goes by the day of onset. */
  private Convolution fromInfection(VaryingDelay onsetToAdmission) {
    int cut = cut(progression.incubation().mean() + onsetToAdmission.lastMean());
    int settled = settledFrom(List.of(onsetToAdmission));
    double[][] h = new double[settled + cut + 1][];
    Arrays.setAll(h, s -> onsetToAdmission.on(start.plusDays(s), cut).probabilities());
    return new Convolution(
        settled,
        s -> {
          double[] a = new double[cut + 1];
          for (int k = 0; k <= cut; k++) {
            double f = progression.incubation().probability(k);
            double[] next = h[s + k];
            for (int d = 0; f > 1e-16 && d <= cut - k; d++) {
              a[k + d] += f * next[d];
            }
          }
          return maxDelay == FULL ? a : new Delay(a).truncated(cut).probabilities();
        });
  }

  private int cut(double meanDays) {
    return maxDelay == FULL ? (int) Math.max(FULL, 6 * meanDays) : maxDelay;
  }

  /** Steps that follow each other, for each age group. */
  private Convolution[] inTurn(Interval... steps) {
    var made = new HashMap<List<VaryingDelay>, Convolution>();
    var byGroup = new Convolution[toHospital.length];
    for (int i = 0; i < byGroup.length; i++) {
      int group = i;
      var parts = Arrays.stream(steps).map(step -> progression.delays(step).get(group)).toList();
      byGroup[i] = made.computeIfAbsent(parts, this::inTurn);
    }
    return byGroup;
  }

  /** All delays go by the day of admission. They are convolved first, then cut. */
  private Convolution inTurn(List<VaryingDelay> parts) {
    double longest = parts.stream().mapToDouble(VaryingDelay::lastMean).max().orElseThrow();
    int cut = cut(longest);
    return new Convolution(
        settledFrom(parts),
        s ->
            parts.stream()
                .map(part -> part.on(start.plusDays(s), cut))
                .reduce((a, b) -> a.plus(b, cut))
                .orElseThrow()
                .truncated(cut)
                .probabilities());
  }

  /** The day from which none of these delays changes any more. */
  private int settledFrom(List<VaryingDelay> parts) {
    int settled = 0;
    for (DailySeries series : parts.stream().flatMap(p -> Stream.of(p.mean(), p.size())).toList()) {
      int last = series.days() - 1;
      while (last > 0 && series.get(last - 1) == series.get(last)) {
        last--;
      }
      settled = Math.max(settled, last == 0 ? 0 : Dates.between(start, series.start()) + last);
    }
    return Math.min(days - 1, settled);
  }

  /** y_i # (incubation, then onset to admission); a group with an empty array is left out. */
  private double[][] delayed(double[][] infections, int from) {
    double[][] delayed = new double[infections.length][];
    Arrays.setAll(delayed, i -> toHospital[i].apply(infections[i], from));
    return delayed;
  }

  /** Daily hospital admissions, then ICU admissions, for infections that start on a day. */
  public double[][] admissions(double[][] infections, int from) {
    double[][] delayed = delayed(infections, from);
    return new double[][] {admitted.arrivals(delayed, from), toIcu.arrivals(delayed, from)};
  }

  /** Admissions, beds, discharges and (if their probability is known) deaths by day. */
  public Map<Target, double[]> load(double[][] infections) {
    Exits exit = Objects.requireNonNull(exits);
    double[][] delayed = delayed(infections, 0);
    double[] hospital = admitted.arrivals(delayed, 0);
    double[] icu = toIcu.arrivals(delayed, 0);
    double[] wardExit = exit.ward.arrivals(delayed, 0);
    double[] icuToHome = exit.icuToHome.arrivals(delayed, 0);
    double[] icuToWard = exit.icuToWard.arrivals(delayed, 0);
    double[] lateExit = exit.wardAfterIcu.arrivals(delayed, 0);
    double[] leaving = sum(wardExit, icuToHome, lateExit);
    var load = new EnumMap<Target, double[]>(Target.class);
    load.put(Target.HOSPITAL_ADMISSIONS, hospital);
    load.put(Target.ICU_ADMISSIONS, icu);
    load.put(Target.ICU_OCCUPANCY, beds(icu, sum(icuToHome, icuToWard)));
    load.put(Target.HOSPITAL_OCCUPANCY, beds(hospital, leaving));
    load.put(Target.WARD_OCCUPANCY, beds(sum(hospital, icuToWard), sum(wardExit, icu, lateExit)));
    load.put(Target.DISCHARGES, leaving);
    if (!deaths.isEmpty()) {
      double[] died =
          sum(deaths.stream().map(r -> r.arrivals(delayed, 0)).toArray(double[][]::new));
      Arrays.setAll(leaving, t -> Math.max(0, leaving[t] - died[t]));
      load.put(Target.DEATHS, died);
    }
    return load;
  }

  private static double[] sum(double[]... flows) {
    double[] sum = new double[flows[0].length];
    for (double[] flow : flows) {
      for (int t = 0; t < sum.length; t++) {
        sum[t] += flow[t];
      }
    }
    return sum;
  }

  /** beds(t) = beds(t - 1) + entries(t) - exits(t - 1): a bed counts on both end days. */
  private double[] beds(double[] entries, double[] exits) {
    double[] beds = entries.clone();
    for (int t = 1; t < days; t++) {
      beds[t] = Math.max(0, beds[t - 1] + entries[t] - exits[t - 1]); // rounding may leave -1e-13
    }
    return beds;
  }
}
