package org.wardcast.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;

/** Age bands from young to old, without gap or overlap. */
public record AgeGroups(List<AgeBand> bands) {
  /** One group that holds everybody. */
  public static final AgeGroups ALL = new AgeGroups(List.of(AgeBand.ALL));

  /** Sorts the bands, and checks that each starts where the one before it ends. */
  public AgeGroups {
    bands = List.copyOf(new TreeSet<>(bands));
    if (bands.isEmpty()) {
      throw new InputException("There are no age bands. Give at least one.");
    }
    for (int i = 1; i < bands.size(); i++) {
      if (bands.get(i).from() != bands.get(i - 1).toExclusive()) {
        throw InputException.of(
            "Age bands %s and %s overlap or leave a gap. Every age must lie in exactly one band.",
            bands.get(i - 1), bands.get(i));
      }
    }
  }

  /** Groups from labels such as "0-19", "20-59", "60+". */
  public static AgeGroups of(String... labels) {
    return new AgeGroups(Arrays.stream(labels).map(AgeBand::parse).toList());
  }

  /** Ten-year bands up to an open one: {@code decades(80)} gives 0-9, ..., 70-79, 80+. */
  public static AgeGroups decades(int openFrom) {
    var bands = new ArrayList<>(List.of(new AgeBand(openFrom, AgeBand.OPEN)));
    for (int age = 0; age < openFrom; age += 10) {
      bands.add(new AgeBand(age, Math.min(age + 10, openFrom)));
    }
    return new AgeGroups(bands);
  }

  /** The number of groups. */
  public int size() {
    return bands.size();
  }

  /** The labels, from young to old. */
  public List<String> labels() {
    return bands.stream().map(AgeBand::toString).toList();
  }

  /**
   * The position of exactly this band.
   *
   * @hidden
   */
  public int indexOf(AgeBand band) {
    int index = bands.indexOf(band);
    if (index < 0) {
      throw InputException.unknown("age group", band.toString(), labels());
    }
    return index;
  }

  /**
   * The position of the group that holds the whole of a band; a band is never split.
   *
   * @hidden
   */
  public int indexHolding(AgeBand band) {
    for (int i = 0; i < size(); i++) {
      if (bands.get(i).contains(band)) {
        return i;
      }
    }
    throw InputException.of(
        "Age band %s does not lie within one of the groups %s. Choose groups with limits that the"
            + " data have too.",
        band, this);
  }

  /**
   * Refuses other groups than these, showing both sets; {@code what} names their owner.
   *
   * @hidden
   */
  public void requireSame(AgeGroups other, String what) {
    if (!equals(other)) {
      throw InputException.of(
          "The age bands of %s (%s) do not line up with those in use (%s). Regroup one of them.",
          what, other, this);
    }
  }

  @Override
  public String toString() {
    return String.join(", ", labels());
  }
}
