package org.wardcast.transmission;

/** Where a person is in the transmission model. */
public enum Compartment {
  /** S: open to infection and to severe disease. */
  SUSCEPTIBLE("susceptible"),
  /** R_H: open to infection, but protected against admission. */
  PARTLY_PROTECTED("protected against admission only"),
  /** V: protected against infection by a vaccine. */
  VACCINATED("protected by vaccine"),
  /** The two latent and the two infectious stages together. */
  INFECTED("infected now"),
  /** R: protected by an earlier infection, or dead. */
  RECOVERED("immune");

  // Positions in the engines' arrays.
  static final int S = 0;
  static final int H = 1;
  static final int V = 2;
  static final int I = 3;
  static final int R = 4;
  static final int COUNT = 5;

  final String label;

  Compartment(String label) {
    this.label = label;
  }
}
