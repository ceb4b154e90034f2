package org.wardcast.fitting;

import org.wardcast.projection.Rivm;

/** Lets the benchmarks reach one evaluation of the likelihood. */
public final class Workloads {
  private Workloads() {}

  /** The likelihood of the fit "final" of 6 January 2021, at its estimates. */
  public static java.util.function.DoubleSupplier likelihood() {
    Posterior.Component fit = Rivm.posterior().best;
    return () -> fit.likelihood().value(fit.likelihood().predictor.at(fit.mode().x()));
  }
}
