package org.wardcast.transmission;

import org.wardcast.contacts.ContactMatrix;
import org.wardcast.core.ByAge;

/**
 * The next-generation matrix up to transmissibility: K_ij = (n_i / N) s_i c_ij r_j, the infections
 * in group i caused by one case in group j, with susceptibility s and infectivity r.
 */
public final class NextGeneration {
  private NextGeneration() {}

  /** K for a wholly susceptible population; s and r are each scaled to add up to 1. */
  public static double[][] matrix(ContactMatrix contacts, ByAge susceptibility, ByAge infectivity) {
    ByAge population = contacts.population();
    population.groups().requireSame(susceptibility.groups(), "the susceptibility");
    population.groups().requireSame(infectivity.groups(), "the infectivity");
    int n = population.groups().size();
    double scale = population.total() * susceptibility.total() * infectivity.total();
    double[][] k = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        k[i][j] =
            population.get(i)
                * susceptibility.get(i)
                * contacts.intensity(i, j)
                * infectivity.get(j)
                / scale;
      }
    }
    return k;
  }
}
