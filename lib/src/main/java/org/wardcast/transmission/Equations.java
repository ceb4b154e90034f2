package org.wardcast.transmission;

import static org.wardcast.transmission.Compartment.COUNT;
import static org.wardcast.transmission.Compartment.H;
import static org.wardcast.transmission.Compartment.I;
import static org.wardcast.transmission.Compartment.R;
import static org.wardcast.transmission.Compartment.S;
import static org.wardcast.transmission.Compartment.V;

import java.util.Arrays;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.wardcast.core.Work;

/**
 * The differential equations of RIVM's description of December 2021. A case is infectious for 2 / γ
 * days, so the rate of transmission is β γ / 2, and β means the same in both engines.
 */
final class Equations implements OrdinaryDifferentialEquation {
  // Each group's state: the compartments, then for infections from S and from R_H a chain of
  // E1, E2, I1, I2 and a running count.
  private static final int FROM_S = COUNT;
  private static final int FROM_H = FROM_S + 5;
  private static final int WIDTH = FROM_H + 5;

  private final TransmissionModel model;
  private final Renewal inputs;
  private final double[] beta;
  private final int groups;
  private int day;

  Equations(TransmissionModel model, int days) {
    this.model = model;
    inputs = new Renewal(model, days);
    beta = model.beta(days);
    groups = model.population().groups().size();
  }

  @Override
  public int getDimension() {
    return groups * WIDTH;
  }

  @Override
  public double[] computeDerivatives(double time, double[] x) {
    double gamma = model.stageRate;
    double[] dx = new double[x.length];
    for (int i = 0; i < groups; i++) {
      double lambda = 0;
      for (int j = 0; j < groups; j++) {
        int s = j * WIDTH + FROM_S;
        int h = j * WIDTH + FROM_H;
        lambda +=
            inputs.mixing[day][i][j] * (x[s + 2] + x[s + 3] + model.eta * (x[h + 2] + x[h + 3]));
      }
      lambda *= beta[day] * inputs.multiplier[day] * gamma / 2;
      int o = i * WIDTH;
      for (int source = S; source <= H; source++) {
        int chain = o + (source == S ? FROM_S : FROM_H);
        flow(x, dx, o + source, chain, lambda);
        flow(x, dx, chain, chain + 1, gamma);
        flow(x, dx, chain + 1, chain + 2, gamma);
        flow(x, dx, chain + 2, chain + 3, gamma);
        flow(x, dx, chain + 3, o + R, gamma);
        dx[chain + 4] = lambda * x[o + source];
      }
      Protection protection = inputs.protection;
      for (int k = 0; protection != null && k < Protection.FROM.length; k++) {
        flow(x, dx, o + Protection.FROM[k], o + Protection.TO[k], protection.rate(day, i, k));
      }
    }
    return dx;
  }

  /** What leaves one compartment enters another, so that people are conserved. */
  private static void flow(double[] x, double[] dx, int from, int to, double rate) {
    dx[from] -= rate * x[from];
    dx[to] += rate * x[from];
  }

  Epidemic solve() {
    int days = inputs.days;
    double[] x = new double[getDimension()];
    for (int i = 0; i < groups; i++) {
      double n = model.population().get(i);
      int o = i * WIDTH;
      x[o + R] = n * model.immune.get(i);
      // Steady infections before the start leave y0 / γ persons in each stage.
      double stage = Math.min(model.initialInfections / model.stageRate, (n - x[o + R]) / 4);
      Arrays.fill(x, o + FROM_S, o + FROM_S + 4, stage);
      x[o + S] = n - x[o + R] - 4 * stage;
    }
    double[][] all = new double[groups][days];
    double[][] fromSusceptible = new double[groups][days];
    double[][][] census = new double[COUNT][groups][days];
    double[] susceptible = new double[days * groups];
    double[] partly = new double[days * groups];
    var integrator = new DormandPrince54Integrator(1e-9, 1, 1e-8, 1e-8);
    integrator.setInitialStepSize(0.34);
    for (day = 0; day < days; day++) { // day by day, since the rates jump at midnight
      Work.checkStop();
      double[] before = x;
      x = integrator.integrate(this, new ODEState(0, x), 1).getPrimaryState();
      for (int i = 0; i < groups; i++) {
        int o = i * WIDTH;
        susceptible[day * groups + i] = before[o + S];
        partly[day * groups + i] = before[o + H];
        fromSusceptible[i][day] = Math.max(0, x[o + FROM_S + 4]);
        all[i][day] = fromSusceptible[i][day] + Math.max(0, x[o + FROM_H + 4]);
        x[o + FROM_S + 4] = 0;
        x[o + FROM_H + 4] = 0;
        for (int c : new int[] {S, H, V, R}) {
          census[c][i][day] = Math.max(0, x[o + c]); // the solver may end 1e-8 below zero
        }
        for (int stage = 0; stage < 4; stage++) {
          census[I][i][day] += Math.max(0, x[o + FROM_S + stage] + x[o + FROM_H + stage]);
        }
      }
    }
    return new Epidemic(model, all, fromSusceptible, census, inputs.rt(beta, susceptible, partly));
  }
}
