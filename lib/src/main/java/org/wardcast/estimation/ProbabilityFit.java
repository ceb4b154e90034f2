package org.wardcast.estimation;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** A probability by age group and day of hospital admission. */
public final class ProbabilityFit implements Result {
  /** What the records show, and what the fit expects of it. */
  record Check(String label, Tally tally, Surface expected) {}

  private static final int PERIOD = 14;
  private final String key;
  private final String name;
  private final AgeGroups groups;
  private final LocalDate start;
  private final Surface surface;
  private final Check check;
  private final List<String> notes;

  ProbabilityFit(
      String key,
      String name,
      AgeGroups groups,
      LocalDate start,
      Surface surface,
      Check check,
      List<String> notes) {
    this.key = key;
    this.name = name;
    this.groups = groups;
    this.start = start;
    this.surface = surface;
    this.check = check;
    this.notes =
        Stream.concat(notes.stream(), thin(name, groups, check.tally.byGroup()).stream()).toList();
  }

  /** The warning for groups with few records, if there are any. */
  static Optional<String> thin(String name, AgeGroups groups, double[] records) {
    var few =
        IntStream.range(0, records.length)
            .filter(a -> records[a] < Maths.FEW)
            .mapToObj(groups.labels()::get)
            .toList();
    if (few.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        few.size() == records.length
            ? Text.format(
                "The %s rests on only %s records, so it is rough.",
                name, Text.number(Maths.sum(records)))
            : Text.format(
                "Ages %s have fewer than %d records for the %s, which there leans on the neighbouring ages.",
                String.join(", ", few), Maths.FEW, name));
  }

  /** The probability for an age group on the analysis date. */
  public Estimate of(String ageGroup) {
    return of(ageGroup, start.plusDays(days() - 1L).toString());
  }

  /** The probability for an age group and date; outside the records, the nearest value holds. */
  public Estimate of(String ageGroup, String date) {
    int day = Math.max(0, Math.min(days() - 1, Dates.between(start, Dates.parse(date))));
    return surface.at(groups.indexHolding(AgeBand.parse(ageGroup)), day);
  }

  /** The best estimate for every age group and day. */
  public AgeSeries byAge() {
    return series(null);
  }

  AgeSeries series(@Nullable Rng rng) {
    return AgeSeries.of(key, groups, start, rng == null ? surface.best() : surface.draw(rng));
  }

  private int days() {
    return check.tally.seen().length;
  }

  @Override
  public String summary() {
    double[][] best = surface.best();
    var order =
        IntStream.range(0, best.length)
            .boxed()
            .sorted(Comparator.comparingDouble(a -> best[a][days() - 1]))
            .toList();
    IntFunction<String> words =
        a -> Maths.percent(surface.at(a, days() - 1)) + " at ages " + groups.labels().get(a);
    int low = order.get(0);
    int high = order.get(best.length - 1);
    return Text.format(
        "On %s the %s %s.",
        Text.date(start.plusDays(days() - 1L)),
        name,
        best[low][days() - 1] == best[high][days() - 1]
            ? "is " + Maths.percent(surface.at(low, days() - 1))
            : "runs from " + words.apply(low) + " to " + words.apply(high));
  }

  /** The probability on the analysis date and on the first day, by age group. */
  @Override
  public Table table() {
    var rows =
        Tables.named("The " + name, "age_group", "patients", key, "lower95", "upper95", "at_start");
    double[] patients = check.tally.byGroup();
    for (int a = 0; a < groups.size(); a++) {
      rows.add(
          groups.labels().get(a),
          (int) patients[a],
          surface.at(a, days() - 1),
          surface.at(a, 0).value());
    }
    return rows.build();
  }

  /** The share observed in each fortnight, beside the fit for the same mix of ages. */
  @Override
  public Figure chart() {
    return chart(IntStream.range(0, groups.size()).toArray(), "all ages");
  }

  /** The same for one age group. */
  public Figure chart(String ageGroup) {
    return chart(new int[] {groups.indexHolding(AgeBand.parse(ageGroup))}, "ages " + ageGroup);
  }

  private Figure chart(int[] ages, String whose) {
    Tally tally = check.tally;
    var periods =
        IntStream.iterate(days(), end -> end > 0, end -> end - PERIOD)
            .sorted()
            .filter(end -> total(ages, end, (a, t) -> tally.patients()[a][t]) > 0)
            .toArray();
    Function<ByCell, double[]> mean =
        value ->
            Arrays.stream(periods)
                .mapToDouble(
                    end ->
                        total(ages, end, (a, t) -> tally.patients()[a][t] * value.at(a, t))
                            / total(ages, end, (a, t) -> tally.patients()[a][t]))
                .toArray();
    Function<double[][], double[]> shown = p -> mean.apply((a, t) -> p[a][t] * tally.seen()[t]);
    double[] x = mean.apply((a, t) -> Maths.day(start) + t);
    double[] fitted = shown.apply(check.expected.best());
    List<double[]> draws = Maths.draws(100, rng -> shown.apply(check.expected.draw(rng)));
    var band =
        IntStream.range(0, x.length)
            .mapToObj(k -> Maths.interval(fitted[k], draws, d -> d[k]))
            .toList();
    String title = "Share of patients who " + check.label + ", " + whose;
    return Maths.band(Figure.overTime(title, "share, by day of admission"), "fitted", x, band)
        .points(
            "observed in a fortnight",
            x,
            mean.apply((a, t) -> tally.hits()[a][t] / Math.max(1, tally.patients()[a][t])));
  }

  private interface ByCell {
    double at(int group, int day);
  }

  private static double total(int[] ages, int end, ByCell value) {
    double sum = 0;
    for (int a : ages) {
      for (int t = Math.max(0, end - PERIOD); t < end; t++) {
        sum += value.at(a, t);
      }
    }
    return sum;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public String toString() {
    return summary();
  }
}
