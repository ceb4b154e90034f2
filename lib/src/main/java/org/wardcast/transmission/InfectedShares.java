package org.wardcast.transmission;

import java.util.List;
import java.util.TreeMap;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Rng;
import org.wardcast.data.Reading;
import org.wardcast.data.TableRow;

/** The share of each age group that was in fact infected, as a serological survey found it. */
record InfectedShares(AgeGroups groups, List<Estimate> shares) {
  InfectedShares {
    shares = List.copyOf(shares);
    if (shares.size() != groups.size()) {
      throw InputException.of(
          "The seroprevalence needs one estimate for each of the age groups %s, but has %d.",
          groups, shares.size());
    }
    for (Estimate e : shares) {
      if (!(0 <= e.lower() && e.lower() <= e.value() && e.value() <= e.upper() && e.upper() <= 1)) {
        throw InputException.of(
            "A share infected of %s (limits %s and %s) is impossible. Give a share from 0 to 1, such as 0.05 for 5%%, within its limits.",
            e.value(), e.lower(), e.upper());
      }
    }
  }

  static InfectedShares read(Reading serology) {
    if (!serology.has("share_infected")) {
      throw InputException.of(
          "%s holds no seroprevalence by age: it was read as %s. It needs the columns date, age_group and share_infected.",
          serology.source(), serology.layout());
    }
    var byAge = new TreeMap<AgeBand, Estimate>();
    for (TableRow row : serology.rows()) {
      double share = row.number("share_infected");
      var estimate =
          new Estimate(
              share,
              row.has("lower") ? row.number("lower") : share,
              row.has("upper") ? row.number("upper") : share);
      if (byAge.put(row.ageBand("age_group"), estimate) != null) {
        String column = serology.has("round") ? "round" : "date";
        throw InputException.of(
            "%s holds several rounds. Choose one, as with where(\"%s\", \"%s\").",
            serology.source(), column, row.text(column));
      }
    }
    return new InfectedShares(
        new AgeGroups(List.copyOf(byAge.keySet())), List.copyOf(byAge.values()));
  }

  /**
   * A group's share in a draw; -1 gives the estimate. Each side of it is normal on the arcsine
   * scale, which reproduces both limits and stays within 0 to 1.
   */
  double draw(int group, int draw) {
    Estimate share = shares.get(group);
    if (draw < 0 || share.lower() == share.upper()) {
      return share.value();
    }
    Estimate angle = share.map(p -> Math.asin(Math.sqrt(p)));
    double z = Rng.of(1, draw, group).normal() / Estimate.Z95;
    double drawn =
        angle.value() + z * (z < 0 ? angle.value() - angle.lower() : angle.upper() - angle.value());
    return Math.pow(Math.sin(Math.max(0, Math.min(Math.PI / 2, drawn))), 2);
  }
}
