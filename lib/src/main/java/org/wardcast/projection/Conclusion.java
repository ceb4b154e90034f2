package org.wardcast.projection;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Treatment;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.transmission.Growth;
import tech.tablesaw.api.Table;

/** A projection in words and in single figures. */
final class Conclusion {
  private Conclusion() {}

  static String words(Projection projection) {
    List<String> names = projection.scenarios();
    var text = new StringJoiner("\n");
    text.add(outlook(projection) + atTheEnd(projection));
    projection.fit.source.sentences(projection).forEach(text::add);
    text.add(projection.fit.source.direction(projection));
    for (String other : names.subList(1, names.size())) {
      Scenario scenario = projection.scenarios.get(names.indexOf(other));
      String changes = scenario.words();
      String replaced = new Replacements(projection, scenario).words();
      boolean told = scenario.changesOnlyMeasures() && !replaced.isEmpty();
      text.add(
          Text.format(
              "The scenario \"%s\"%s has %s.%s",
              other,
              told || changes.equals(other) ? "" : " (" + changes + ")",
              effect(projection, scenario),
              replaced));
    }
    projection.fit.settings.capacity.forEach(
        (target, beds) -> text.add(capacity(projection, target, beds)));
    return text.toString();
  }

  /** Whoever asks for a longer horizon is told of its last day too. */
  private static String atTheEnd(Projection projection) {
    if (projection.end.equals(ahead(projection))) {
      return "";
    }
    Estimate beds = projection.quantiles(projection.fit.inputs.beds()).on(projection.end);
    return Text.format(
        " At the end, on %s, it is %s.", Text.date(projection.end), whole(beds, " beds"));
  }

  /** The verdict for a probability that Rt exceeds 1, followed by a sentence on that Rt. */
  static String direction(Projection projection, double growing, String rt) {
    boolean few = Caveats.tooFewForATrend(projection.fit.inputs.main().counts());
    return Text.format(
        "%s %s%s",
        projection.fit.posterior.undecided() ? Treatment.NO_VERDICT : Growth.verdict(growing),
        rt,
        few ? " With so few admissions, that rests more on the model than on the counts." : "");
  }

  /** The share of some draws of Rt that exceed 1. */
  static double above1(double[] rt) {
    return Vectors.sum(rt.length, k -> rt[k] > 1 ? 1 : 0) / rt.length;
  }

  /** In admissions; in beds if the stays change, or if only beds are counted. */
  private static String effect(Projection projection, Scenario scenario) {
    LocalDate end = projection.end;
    Target admissions = projection.targets().get(0);
    var parts = new StringJoiner(", and ");
    for (Target beds : Inputs.BEDS) {
      boolean changed =
          scenario.stayFactor(beds, end) != projection.scenarios.get(0).stayFactor(beds, end);
      if (projection.targets().contains(beds) && (changed || projection.fit.settings.bedsAlone)) {
        Estimate more =
            Comparison.averted(
                projection,
                scenario.name(),
                beds,
                end,
                days -> days.reduce(0, (before, last) -> last));
        parts.add(
            difference(
                    more, beds == Target.ICU_OCCUPANCY ? "ICU beds in use" : "hospital beds in use")
                + " on "
                + Text.date(end));
      }
    }
    Estimate sofar =
        Comparison.averted(
            projection, scenario.name(), admissions, projection.origin(), DoubleStream::sum);
    Estimate more =
        Comparison.averted(projection, scenario.name(), admissions, end, DoubleStream::sum);
    if (parts.length() > 0 && (projection.fit.settings.bedsAlone || Math.abs(more.value()) < 0.5)) {
      return parts.toString();
    } else if (Math.abs(sofar.value()) >= 10) {
      parts.add(difference(sofar, admissions.label()) + " by " + Text.date(projection.origin()));
    }
    return parts.add(difference(more, admissions.label()) + " by " + Text.date(end)).toString();
  }

  private static String capacity(Projection projection, Target target, double beds) {
    List<String> names = projection.scenarios();
    var text = new StringJoiner(", ", Comparison.passing(projection, target, beds) + " is ", ".");
    for (String name : names) {
      String chance = Text.chance(Comparison.chance(projection, name, target, beds));
      text.add(names.size() > 1 ? chance + " in \"" + name + "\"" : chance);
    }
    if (names.size() > 1) {
      return text.toString();
    }
    double[] highest = projection.baseline().highest(target);
    return text + " The busiest day needs " + whole(Estimate.ofDraws(highest), " beds") + ".";
  }

  /** The last day that the words speak of. */
  static LocalDate ahead(Projection projection) {
    return Dates.min(
        projection.end, projection.origin().plusWeeks(projection.periodDays() == 7 ? 4 : 3));
  }

  /** Admissions are those of whole weeks, since one day may be a quiet Sunday. */
  static String outlook(Projection projection) {
    Scenario first = projection.scenarios.get(0);
    Outcome baseline = projection.baseline();
    LocalDate ahead = ahead(projection);
    Target admissions = projection.targets().get(0);
    Target beds = projection.fit.inputs.beds();
    String opening =
        projection.scenarios.size() > 1 || !first.changesNothing()
            ? "In the scenario \"" + first.name() + "\", "
            : "The projected ";
    if (projection.fit.settings.bedsAlone) {
      return Text.format(
          "%s%s goes from %s beds on %s to %s on %s.",
          opening,
          beds.label(),
          Text.number(projection.quantiles(beds).on(projection.origin()).value()),
          Text.date(projection.origin()),
          whole(projection.quantiles(beds).on(ahead), " beds"),
          Text.date(ahead));
    }
    Estimate now = baseline.weekTo(admissions, projection.origin());
    Estimate later = baseline.weekTo(admissions, ahead);
    Double stay = projection.fit.beds().assumedStay(beds);
    return Text.format(
        "%s%s go from about %s%s in the week up to %s to %s (95%% interval %s to %s) in the week up to %s. On that day %s is %s%s.",
        opening,
        admissions.label(),
        perPeriod(projection, now.value()),
        projection.periodDays() == 1 ? " a day" : "",
        Text.date(projection.origin()),
        perPeriod(projection, later.value()),
        perPeriod(projection, later.lower()),
        perPeriod(projection, later.upper()),
        Text.date(ahead),
        beds.label(),
        whole(projection.quantiles(beds).on(ahead), " beds"),
        stay == null
            ? ""
            : ", if a stay lasts "
                + Text.number(stay, 2)
                + (stay == 1 ? " day" : " days")
                + " on average");
  }

  /** A week's admissions as they were counted: by the day or by the week. */
  static String perPeriod(Projection projection, double total) {
    return Text.number(
        projection.periodDays() == 1 ? Math.rint(10 * total / 7) / 10 : Math.rint(total), 2);
  }

  private static String difference(Estimate more, String unit) {
    boolean fewer = more.value() < 0;
    Estimate size = fewer ? more.map(x -> -x) : more;
    String what = (fewer ? " fewer " : " more ") + unit;
    return Math.round(size.lower()) >= 0
        ? whole(size, what)
        : Text.format(
            "%,d%s (95%% interval %,d fewer to %,d more)",
            Math.round(size.value()), what, Math.round(-more.lower()), Math.round(more.upper()));
  }

  static String whole(Estimate e, String unit) {
    return Text.format(
        "%,d%s (95%% interval %,d to %,d)",
        Math.round(e.value()),
        Math.round(e.value()) == 1 ? unit.replace("beds", "bed") : unit,
        Math.round(e.lower()),
        Math.round(e.upper()));
  }

  static Map<String, Object> figures(Projection projection) {
    Fit fit = projection.fit;
    var figures = new LinkedHashMap<String, Object>();
    figures.put("negative_log_likelihood", fit.negativeLogLikelihood());
    figures.put("aic", fit.aic());
    fit.source.r0().ifPresent(r0 -> figures.put("r0", r0));
    figures.put("method", fit.settings.method.key());
    figures.put("converged", true);
    figures.put("analysis_date", projection.origin());
    Table parameters = fit.table();
    for (int p = 0; p < parameters.rowCount(); p++) {
      String name = parameters.getString(p, "parameter");
      figures.put(name, parameters.doubleColumn("estimate").getDouble(p));
      figures.put("se_" + name, parameters.doubleColumn("standard_error").getDouble(p));
    }
    if (fit.posterior.weeklyStep().isPresent()) {
      figures.put("weekly_step", fit.posterior.weeklyStep().getAsDouble());
    } else {
      figures.put(
          "change_points",
          String.join(" ", fit.changePoints().stream().map(LocalDate::toString).toList()));
    }
    figures.put("draws", fit.settings.draws);
    figures.put("seed", fit.settings.seed);
    Stream.concat(
            fit.inputs.readings().stream(),
            Stream.ofNullable(fit.settings.signal).map(signal -> signal.reading))
        .sorted(Comparator.comparing(Reading::source))
        .forEach(file -> figures.put("sha256_" + file.source(), file.checksum()));
    return figures;
  }
}
