package org.wardcast.transmission;

import static org.wardcast.transmission.Compartment.COUNT;
import static org.wardcast.transmission.Compartment.H;
import static org.wardcast.transmission.Compartment.I;
import static org.wardcast.transmission.Compartment.R;
import static org.wardcast.transmission.Compartment.S;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.contacts.Regime;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Rng;
import org.wardcast.numerics.Perron;
import org.wardcast.numerics.Vectors;

/**
 * The daily engine, laid out for fitting and projecting. With day 0 the first simulated day:
 *
 * <pre>
 * λ_i(t) = β(t) m(t) Σ_j M_ij(t) Σ_u g(u) x_j(t - u)      M_ij = σ_i c_ij ρ_j / N
 * y_i(t) = S_i (1 - exp(-λ_i))      z_i(t) = R_H,i (1 - exp(-λ_i))      x = y + η z
 * </pre>
 *
 * @hidden
 */
public final class Renewal {
  private final TransmissionModel model;
  final int days;
  private final int groups;

  /** The generation interval from the longest lag down to lag 1, as the days lie in memory. */
  private final double[] reversed;

  /** M by day. */
  final double[][][] mixing;

  /** m by day. */
  final double[] multiplier;

  /** Vaccination and waning; null without them. */
  final Protection @Nullable [] protection;

  /** Prepares so many days with the mean matrices. */
  public Renewal(TransmissionModel model, int days) {
    if (days < 1 || days > 40_000) {
      throw InputException.of("A simulation lasts from 1 to 40,000 days, not %d.", days);
    }
    this.model = model;
    this.days = days;
    groups = model.population().groups().size();
    GenerationInterval g = model.generationInterval();
    reversed = Vectors.each(g.maxDays(), k -> g.weight(g.maxDays() - k));
    mixing = new double[days][][];
    fillMixing(0, Regime::mean);
    multiplier = model.multiplier(model.timeline.start(), days);
    protection = Protection.of(model, days);
  }

  private Renewal(Renewal mean) {
    model = mean.model;
    days = mean.days;
    groups = mean.groups;
    reversed = mean.reversed;
    mixing = mean.mixing.clone();
    multiplier = mean.multiplier.clone();
    protection = mean.protection;
  }

  /**
   * The engine of one draw, with sampled changes in the multipliers from a day on. Before that day
   * the fit has already settled their effect.
   */
  public Renewal sampled(int draw, int multipliersFrom, long seed) {
    var copy = new Renewal(this);
    LocalDate first = model.timeline.start().plusDays(multipliersFrom);
    LocalDate last = model.timeline.start().plusDays(days - 1L);
    model.multipliers.forEach(
        (name, factor) -> {
          DailySeries best = factor.between(first, last);
          DailySeries drawn = factor.draw(first, last, Rng.of(seed, draw, name.hashCode()));
          for (int t = 1; t < best.days(); t++) {
            double expected = best.get(t) * drawn.get(0);
            copy.multiplier[multipliersFrom + t] *=
                expected > 0 ? drawn.get(t) * best.get(0) / expected : 1;
          }
        });
    return copy;
  }

  /** From a day on, puts a chosen matrix of each regime into this engine. */
  public void fillMixing(int from, Function<Regime, ContactMatrix> choice) {
    LocalDate start = model.timeline.start();
    for (int t = from; t < days; ) {
      LocalDate next = model.timeline.periods().higherKey(start.plusDays(t));
      int until = next == null ? days : Math.min(days, Dates.between(start, next));
      ContactMatrix contacts = choice.apply(model.timeline.on(start.plusDays(t)));
      double[][] m = model.nextGeneration(contacts);
      for (int i = 0; i < groups; i++) {
        for (int j = 0; j < groups; j++) {
          m[i][j] /= contacts.population().get(i);
        }
      }
      Arrays.fill(mixing, t, until, m);
      t = until;
    }
  }

  /** Simulates from so many daily infections in every group before day 0, with β by day. */
  public Run run(double initialInfections, double[] beta) {
    return new Run(initialInfections, beta);
  }

  /**
   * λ_i = β m Σ_j M_ij Σ_u g(u) x_j(t - u), from x as {@code sources[group][lags + day]}. It is
   * written into {@code lambda}, as is the inner sum into {@code infectious}: this is the hot loop.
   */
  private void forceOfInfection(
      double beta, double[][] sources, int t, double[] infectious, double[] lambda) {
    for (int j = 0; j < groups; j++) {
      infectious[j] = Vectors.dot(reversed, sources[j], 0, t);
    }
    for (int i = 0; i < groups; i++) {
      lambda[i] = beta * multiplier[t] * Vectors.dot(mixing[t][i], infectious, 0, 0);
    }
  }

  /** The risk of infection on a day: 1 - exp(-λ). */
  private static double risk(double lambda) {
    return lambda < 0.01 ? smallRisk(lambda) : 1 - Math.exp(-lambda);
  }

  /** The Taylor series: exact to rounding where it is used, and several times as fast. */
  private static double smallRisk(double x) {
    double tail = 1.0 / 24 - x * (1.0 / 120 - x * (1.0 / 720));
    return x * (1 - x * (1.0 / 2 - x * (1.0 / 6 - x * tail)));
  }

  /** One simulated epidemic. */
  public final class Run {
    private final double seeds;
    private final double[] beta;
    private final double[][] sources = new double[groups][reversed.length + days];
    private final double[][] fromSusceptible = new double[groups][days];
    // By day and group: λ, and S and R_H as the day's infections find them.
    private final double[] force = new double[days * groups];
    private final double[] susceptible = new double[days * groups];
    private final double[] partly = new double[protection == null ? 0 : days * groups];

    private Run(double seeds, double[] beta) {
      this.seeds = seeds;
      this.beta = beta;
      simulate(null);
    }

    private void simulate(double @Nullable [][][] census) {
      double[][] people = new double[groups][COUNT];
      for (int i = 0; i < groups; i++) {
        people[i][R] = model.population().get(i) * model.immune.get(i);
        people[i][I] = Math.min(seeds, model.population().get(i) - people[i][R]);
        people[i][S] = model.population().get(i) - people[i][R] - people[i][I];
        Arrays.fill(sources[i], 0, reversed.length, seeds);
      }
      double[] background = Vectors.each(groups, i -> model.background * model.population().get(i));
      double[] infectious = new double[groups];
      double[] lambda = new double[groups];
      for (int t = 0; t < days; t++) {
        forceOfInfection(beta[t], sources, t, infectious, lambda);
        for (int i = 0; i < groups; i++) {
          double[] p = people[i];
          advance(p, t, i);
          if (protection != null) {
            partly[t * groups + i] = p[H];
          }
          susceptible[t * groups + i] = p[S];
          force[t * groups + i] = lambda[i];
          double risk = risk(lambda[i]);
          double y = p[S] * risk;
          double z = p[H] * risk;
          fromSusceptible[i][t] = y + background[i];
          sources[i][reversed.length + t] = infect(p, y, z);
          for (int c = 0; census != null && c < COUNT; c++) {
            census[c][i][t] = p[c];
          }
        }
      }
    }

    /** A day's recovery, vaccination and waning: linear, so it moves derivatives as well. */
    private void advance(double[] p, int t, int group) {
      double recovered = p[I] * model.stageRate * 0.25; // four stages last 4 / γ days
      p[I] -= recovered;
      p[R] += recovered;
      if (protection != null) {
        protection[group].apply(p, t);
      }
    }

    /** Books the infections y from S and z from R_H, and returns x. */
    private double infect(double[] p, double y, double z) {
      p[S] -= y;
      p[H] -= z;
      p[I] += y + z;
      return y + model.eta * z;
    }

    /** The infections that can lead to hospital, {@code [group][day]}. Not a copy. */
    public double[][] fromSusceptible() {
      return fromSusceptible;
    }

    /**
     * The exact derivative of {@link #fromSusceptible} when ln β(t) moves by {@code shape[t]} and
     * the log initial infections by {@code seedShare}. Nothing moves before day {@code from}.
     */
    public double[][] derivative(double seedShare, double[] shape, int from) {
      double[][] dy = new double[groups][days];
      double[][] dx = new double[groups][reversed.length + days];
      double[][] people = new double[groups][COUNT];
      for (int i = 0; i < groups; i++) {
        people[i][S] = -seedShare * seeds;
        people[i][I] = seedShare * seeds;
        Arrays.fill(dx[i], 0, reversed.length, seedShare * seeds);
      }
      double[] infectious = new double[groups];
      double[] dLambda = new double[groups];
      for (int t = from; t < days; t++) {
        forceOfInfection(beta[t], dx, t, infectious, dLambda);
        for (int i = 0; i < groups; i++) {
          double[] p = people[i];
          advance(p, t, i);
          int at = t * groups + i;
          double risk = risk(force[at]);
          double dRisk = (1 - risk) * (dLambda[i] + force[at] * shape[t]);
          double y = p[S] * risk + susceptible[at] * dRisk;
          double z = protection == null ? 0 : p[H] * risk + partly[at] * dRisk;
          dy[i][t] = y;
          dx[i][reversed.length + t] = infect(p, y, z);
        }
      }
      return dy;
    }

    private double infections(int group, int t) {
      int at = t * groups + group;
      return fromSusceptible[group][t] + (protection == null ? 0 : partly[at] * risk(force[at]));
    }

    /** All infections by day. */
    public double[] infections() {
      return Vectors.each(days, t -> Vectors.sum(groups, i -> infections(i, t)));
    }

    /** The effective reproduction number by day. */
    public double[] rt() {
      return Renewal.this.rt(beta, susceptible, partly);
    }

    Epidemic epidemic() {
      double[][][] census = new double[COUNT][groups][days];
      simulate(census);
      double[][] all = new double[groups][];
      Arrays.setAll(all, i -> Vectors.each(days, t -> infections(i, t)));
      return new Epidemic(model, all, fromSusceptible, census, rt());
    }
  }

  /** β m times the leading eigenvalue of (S_i + η R_H,i) M_ij, from S and R_H by day and group. */
  double[] rt(double[] beta, double[] susceptible, double[] partly) {
    double[] rt = new double[days];
    double[][] k = new double[groups][groups];
    double[] vector = new double[groups];
    for (int t = 0; t < days; t++) {
      if (t == 0 || mixing[t] != mixing[t - 1]) {
        Arrays.fill(vector, 1.0 / groups);
      }
      for (int i = 0; i < groups; i++) {
        int at = t * groups + i;
        double open = susceptible[at] + (partly.length == 0 ? 0 : model.eta * partly[at]);
        double[] m = mixing[t][i];
        for (int j = 0; j < m.length; j++) {
          k[i][j] = open * m[j];
        }
      }
      rt[t] = beta[t] * multiplier[t] * Perron.value(k, vector, 1e-4);
    }
    return rt;
  }
}
