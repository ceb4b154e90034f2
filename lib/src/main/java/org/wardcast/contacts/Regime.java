package org.wardcast.contacts;

import java.util.List;

/**
 * The contacts under one set of measures.
 *
 * @param mean the matrix that a fit uses
 * @param samples its uncertainty, for projections; may be empty
 */
public record Regime(String name, ContactMatrix mean, List<ContactMatrix> samples) {
  /** Copies the samples. */
  public Regime {
    samples = List.copyOf(samples);
  }

  /** The matrix of a draw, counted from 0; the mean if there are no samples. */
  public ContactMatrix sample(int draw) {
    return samples.isEmpty() ? mean : samples.get(draw % samples.size());
  }
}
