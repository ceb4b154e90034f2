package org.wardcast.nowcast;

import org.wardcast.nowcast.RevisionSteps.Step;
import org.wardcast.numerics.Vectors;

/**
 * One binomial observation of {@link Revisions}: of so many cases, so many moved in these steps.
 */
final class Trial {
  final Change change;
  final Step[] steps;
  final double cases;
  final double moved;
  final double[] p;
  double stay;
  double weight = 1;

  Trial(Change change, Step[] steps, double cases, double moved) {
    this.change = change;
    this.steps = steps;
    this.cases = cases;
    this.moved = moved;
    p = new double[steps.length];
  }

  /** Sets each step's p, and sets and returns the product of their 1 - p. */
  double predict(double[] x) {
    stay = 1 - 1e-12;
    for (int j = 0; j < p.length; j++) {
      double odds = Math.exp(steps[j].offset() + steps[j].terms().value(x));
      p[j] = odds / (1 + odds);
      stay /= 1 + odds;
    }
    return stay;
  }

  /** The binomial log-likelihood, weighted for the noise. */
  double logLikelihood() {
    return weight * ((cases - moved) * Math.log(stay) + moved * Math.log(1 - stay));
  }

  /** Its derivative to ln(stay). */
  double score() {
    return weight * (cases - moved / (1 - stay));
  }

  /** The number that should have moved. */
  double expected() {
    return cases * (1 - stay);
  }

  /** Of the number that moved. */
  double variance() {
    return cases * stay * (1 - stay) / weight;
  }

  /** How long after the start of these steps a case moves, on average. */
  double meanWait() {
    return Vectors.sum(p.length, j -> p[j] * (steps[j].age() - change.fromAge()))
        / (1e-12 + Vectors.sum(p));
  }

  /** Fisher's information on ln(stay). */
  double information() {
    return weight * cases * stay / (1 - stay);
  }
}
