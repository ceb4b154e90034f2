package org.wardcast.projection;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Prediction;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** Tables that set the scenarios of a projection side by side. */
final class Comparison {
  private Comparison() {}

  static Table byWeek(Projection projection) {
    String title = "The projection by week";
    var rows =
        Tables.named(title, "scenario", "target", "date", "mean", "median", "lower95", "upper95");
    List<LocalDate> dates =
        Stream.concat(
                Stream.of(0, 7, 14, 21).map(projection.origin()::plusDays),
                Stream.of(projection.end))
            .filter(date -> !date.isAfter(projection.end))
            .distinct()
            .toList();
    for (Prediction p : projection.predictions()) {
      DailySeries mean = projection.mean(p.scenario(), p.target());
      String name = projection.keyShown(p.target());
      for (LocalDate date : dates) {
        LocalDate first = date.minusDays(projection.byWeek(p.target()) ? 6 : 0);
        Estimate counts = projection.countShown(p.scenario(), p.target(), date);
        rows.add(p.scenario(), name, date, mean.between(first, date).total(), counts);
      }
    }
    return rows.build();
  }

  static Table averted(Projection projection) {
    List<String> names = projection.scenarios();
    if (names.size() < 2) {
      throw new InputException(
          "There is only the baseline. Project a scenario to compare it with.");
    }
    var rows =
        Tables.named(
            "Averted by \"" + names.get(0) + "\" (negative: the other scenario has fewer)",
            "against",
            "what",
            "up_to",
            "averted",
            "lower95",
            "upper95",
            "fewer_in");
    for (String other : names.subList(1, names.size())) {
      Function<Estimate, String> fewer =
          more ->
              Math.abs(more.value()) < 0.5 ? "neither" : more.value() > 0 ? names.get(0) : other;
      for (Target target : projection.targets().stream().filter(t -> t != Target.RT).toList()) {
        String what = target.label() + (target.isBeds() ? ", bed-days" : "");
        for (LocalDate until : List.of(projection.origin(), projection.end)) {
          Estimate total = averted(projection, other, target, until, DoubleStream::sum);
          if (until.equals(projection.end) || Math.abs(total.value()) >= 1) {
            rows.add(other, what, until, total, fewer.apply(total));
          }
        }
        if (target.isBeds()) {
          int today = projection.outcome(other).day(projection.origin());
          ToDoubleFunction<DoubleStream> peak = days -> days.skip(today).max().orElseThrow();
          Estimate lower = averted(projection, other, target, projection.end, peak);
          rows.add(
              other,
              target.label() + ", beds at the peak to come",
              projection.end,
              lower,
              fewer.apply(lower));
        }
      }
    }
    return rows.build();
  }

  /** The other scenario minus the baseline, draw by draw, in a measure of the days up to a date. */
  static Estimate averted(
      Projection projection,
      String other,
      Target target,
      LocalDate until,
      ToDoubleFunction<DoubleStream> measure) {
    Outcome baseline = projection.baseline();
    double[][] base = baseline.expected(target);
    double[][] changed = projection.outcome(other).expected(target);
    int days = baseline.day(until) + 1;
    return Estimate.ofDraws(
        IntStream.range(0, base.length)
            .mapToDouble(
                k ->
                    measure.applyAsDouble(Arrays.stream(changed[k], 0, days))
                        - measure.applyAsDouble(Arrays.stream(base[k], 0, days)))
            .toArray());
  }

  static Table peak(Projection projection, Target target) {
    LocalDate origin = projection.origin();
    List<Peak> peaks =
        projection.scenarios().stream().map(name -> peak(projection, name, target)).toList();
    return Tables.over(
            Text.format(
                "The peak in %s%s from %s on, without the chance in single counts",
                target.label(), projection.byWeek(target) ? " per week" : "", Text.date(origin)),
            peaks)
        .column("scenario", Peak::scenario)
        .estimate("peak", "", Peak::height)
        .column("date", peak -> origin.plusDays(Math.round(peak.days.value())))
        .column("earliest95", peak -> origin.plusDays(Math.round(peak.days.lower())))
        .column("latest95", peak -> origin.plusDays(Math.round(peak.days.upper())))
        .column("chance_still_rising_at_end", Peak::stillRising)
        .table();
  }

  /** The highest expected value, so many days after the analysis date. */
  private record Peak(String scenario, Estimate height, Estimate days, double stillRising) {}

  private static Peak peak(Projection projection, String scenario, Target target) {
    Outcome outcome = projection.outcome(scenario);
    int today = outcome.day(projection.origin());
    int last = outcome.day(projection.end);
    double[][] draws = outcome.expected(target);
    double[] heights = new double[draws.length];
    double[] days = new double[draws.length];
    double rising = 0;
    for (int k = 0; k < draws.length; k++) {
      double[] draw = projection.byWeek(target) ? Vectors.trailingSums(draws[k], 7) : draws[k];
      int top = today;
      for (int t = today; t <= last; t++) {
        top = draw[t] > draw[top] ? t : top;
      }
      heights[k] = draw[top];
      days[k] = top - today;
      rising += top > today && top > last - 7 && draw[last] > draw[last - 7] ? 1 : 0;
    }
    return new Peak(
        scenario, Estimate.ofDraws(heights), Estimate.ofDraws(days), rising / draws.length);
  }

  static Table chanceAbove(Projection projection, Target occupancy, double beds) {
    projection.fit.inputs.requireCapacity(occupancy, beds);
    return Tables.over(passing(projection, occupancy, beds), projection.scenarios())
        .column("scenario", name -> name)
        .column("chance", name -> chance(projection, name, occupancy, beds))
        .table();
  }

  static String passing(Projection projection, Target occupancy, double beds) {
    return Text.format(
        "The chance that %s passes %s beds by %s",
        occupancy.label(), Text.number(beds), Text.date(projection.end));
  }

  static double chance(Projection projection, String scenario, Target occupancy, double beds) {
    return Arrays.stream(projection.outcome(scenario).highest(occupancy))
        .map(highest -> highest > beds ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
