package org.wardcast.estimation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;

/**
 * One round of a serological survey, before any correction for the test.
 *
 * @param results one for each band
 */
record Survey(AgeGroups bands, List<Group> results, List<String> notes) {
  /** The weighted share that tests positive, the sample size it is worth, and the mean day. */
  record Group(double share, double worth, LocalDate date) {}

  /** A participant; the day counts from 1970. */
  record Sample(int group, int day, double weight, boolean positive) {}

  /** Participants by age; a group with few of them is joined to its neighbour. */
  static Survey ofSamples(List<Sample> samples, AgeGroups groups) {
    var bands = new ArrayList<AgeBand>();
    var results = new ArrayList<Group>();
    var notes = new ArrayList<String>();
    var known = samples.stream().filter(s -> s.group >= 0 && s.weight > 0).toList();
    if (known.size() < samples.size()) {
      notes.add(
          Text.format(
              "%,d participants of unknown age or without weight were left out.",
              samples.size() - known.size()));
    }
    if (known.size() < Maths.FEW) {
      throw InputException.of(
          "Seroprevalence needs at least %d participants, and there are %d.",
          Maths.FEW, known.size());
    }
    int[] below = new int[groups.size() + 1];
    known.forEach(s -> below[s.group + 1]++);
    Arrays.parallelPrefix(below, Integer::sum);
    for (int from = 0, to = 1; to <= groups.size(); to++) {
      if (to < groups.size()
          && Math.min(below[to] - below[from], known.size() - below[to]) < Maths.FEW) {
        continue;
      }
      var band =
          new AgeBand(groups.bands().get(from).from(), groups.bands().get(to - 1).toExclusive());
      var own = known.stream().filter(s -> band.contains(groups.bands().get(s.group))).toList();
      double weight = own.stream().mapToDouble(Sample::weight).sum();
      bands.add(band);
      results.add(
          new Group(
              Math.min(
                  1,
                  own.stream().filter(Sample::positive).mapToDouble(Sample::weight).sum() / weight),
              weight * weight / own.stream().mapToDouble(s -> s.weight * s.weight).sum(), // Kish
              LocalDate.ofEpochDay(
                  Math.round(own.stream().mapToDouble(s -> s.weight * s.day).sum() / weight))));
      if (to - from > 1) {
        notes.add(
            Text.format(
                "Ages %s share one seroprevalence, because a group among them has fewer than %d participants.",
                band, Maths.FEW));
      }
      from = to;
    }
    return new Survey(new AgeGroups(bands), results, notes);
  }

  /** Published shares; the width of each interval tells what sample size it is worth. */
  static Survey ofPublished(List<TableRow> rows) {
    var sorted =
        rows.stream().sorted(Comparator.comparing(row -> row.ageBand("age_group"))).toList();
    var bands = new AgeGroups(sorted.stream().map(row -> row.ageBand("age_group")).toList());
    double[] worth = sorted.stream().mapToDouble(Survey::worth).toArray();
    double[] given = Arrays.stream(worth).filter(Double::isFinite).toArray();
    if (given.length == 0) {
      throw rows.get(0)
          .fault("lower", "Give the 95% interval of each share in the columns lower and upper.");
    } else if (bands.size() < rows.size()) {
      throw rows.get(0)
          .fault(
              "age_group", "An age group has several rows. Number the surveys in a column round.");
    }
    var results = new ArrayList<Group>();
    var notes = new ArrayList<String>();
    for (int b = 0; b < worth.length; b++) {
      TableRow row = sorted.get(b);
      if (!Double.isFinite(worth[b])) {
        worth[b] = Arrays.stream(given).min().orElseThrow();
        notes.add(
            Text.format(
                "Ages %s have no interval; their sample is taken to be as small as the smallest other one.",
                bands.labels().get(b)));
      }
      results.add(new Group(row.number("share_infected"), worth[b], row.date("date")));
    }
    return new Survey(bands, results, notes);
  }

  /** The arcsine of the root of a share has standard error 1 / (2 sqrt n). */
  private static double worth(TableRow row) {
    return !row.has("lower") || !row.has("upper")
        ? Double.NaN
        : Math.pow(
            Estimate.Z95
                / (Math.asin(Math.sqrt(row.number("upper")))
                    - Math.asin(Math.sqrt(row.number("lower")))),
            2);
  }
}
