package org.wardcast.projection.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.wardcast.core.Target;
import org.wardcast.data.TextFiles;
import org.wardcast.fitting.ChangePoints;
import org.wardcast.projection.Analysis;
import org.wardcast.projection.Method;
import org.wardcast.projection.Scenario;
import org.wardcast.transmission.Vaccination;

/** Reads an analysis file's choices; {@link InputSections} reads its data and model. */
public final class AnalysisFile {
  private static final int VERSION = 1;

  /** A file with no other keys than these is an analysis of counts alone. */
  private static final Set<String> OF_COUNTS_ALONE =
      Set.of(
          "version", "title", "as_of", "disease", "observed", "signal", "projection", "scenarios");

  private AnalysisFile() {}

  public static Analysis read(Path file, Path data) {
    Yaml root = Yaml.parse(String.valueOf(file.getFileName()), TextFiles.read(file));
    if (!root.has("version")) {
      throw root.fault(
          "an analysis file starts with \"version: 1\". See data-samples/analysis.yaml.");
    } else if (root.get("version").whole() != VERSION) {
      throw root.get("version")
          .fault("this Wardcast reads version 1. Use a newer Wardcast for this file.");
    }
    root.only(
        "version",
        "title",
        "as_of",
        "disease",
        "country",
        "population",
        "age_groups",
        "observed",
        "reporting",
        "signal",
        "records",
        "contacts",
        "timeline",
        "transmission",
        "hospital",
        "vaccination",
        "waning",
        "variants",
        "season",
        "fit",
        "projection",
        "scenarios");
    var files = new InputFiles(file.resolveSibling(""), data);
    var sections = new InputSections(root, files);
    boolean alone = root.has("observed") && OF_COUNTS_ALONE.containsAll(root.entries().keySet());
    Analysis analysis =
        alone ? countsAlone(root, files) : new Analysis(sections::on, new Settings());
    analysis =
        analysis.with(
            settings -> {
              settings.title = root.find("title").map(Yaml::text).orElse(settings.title);
              root.find("scenarios").ifPresent(node -> settings.scenarios = scenarios(node));
              root.find("signal")
                  .ifPresent(node -> settings.signal = new SignalFile(files.read(node)));
            });
    analysis = fit(analysis, root.section("fit"), sections);
    return root.section("projection")
        .changing(analysis)
        .on("days", (a, days) -> a.withHorizon(days.whole()))
        .on("until", (a, date) -> a.with(s -> s.until = date.date()))
        .on("draws", (a, draws) -> a.withDraws(draws.whole()))
        .on("seed", (a, seed) -> a.withSeed(seed.whole()))
        .on("reweight", (a, on) -> a.withReweighting(on.yes()))
        .on("observed_beds", (a, on) -> a.withObservedBeds(on.yes()))
        .on("parameter_uncertainty", (a, on) -> a.withParameterUncertainty(on.yes()))
        .on("foresight", (a, days) -> a.withForesight(days.whole()))
        .on("capacity", AnalysisFile::capacity)
        .done();
  }

  private static Analysis countsAlone(Yaml root, InputFiles files) {
    Yaml observed = root.get("observed");
    Target named =
        observed.isMap()
            ? observed.find("series").map(InputSections::admissions).orElse(null)
            : null;
    Analysis analysis =
        named == null
            ? Analysis.of(files.read(observed))
            : Analysis.of(files.read(observed), named);
    return root.find("as_of")
        .map(date -> analysis.asOf(date.date()))
        .orElse(analysis)
        .withDisease(files.disease(root.section("disease")));
  }

  /** The method comes last, as change points imply theirs. */
  private static Analysis fit(Analysis analysis, Yaml fit, InputSections sections) {
    return fit.changing(analysis)
        .on("change_points", (a, points) -> changePoints(a, points, sections))
        .on(
            "transition_dates",
            (a, how) ->
                how.oneOf("fixed", "fitted").equals("fixed") ? a : a.withFittedTransitionDates())
        .on(
            "noise",
            (a, noise) ->
                a.withNegativeBinomial(
                    !noise.oneOf("poisson", "negative_binomial").equals("poisson")))
        .on("series", AnalysisFile::series)
        .on(
            "method",
            (a, how) -> a.withMethod(how.among("method", List.of(Method.values()), Method::key)))
        .done();
  }

  private static Analysis changePoints(Analysis analysis, Yaml points, InputSections sections) {
    if (points.isList() || !points.text().startsWith("beta_group")) {
      return analysis.withChangePoints(points.texts());
    }
    var chosen = new ChangePoints(ChangePoints.Rule.FIXED, sections.groups(points.text()), false);
    return analysis.withMethod(Method.CHANGEPOINTS).with(s -> s.changePoints = chosen);
  }

  private static Analysis series(Analysis analysis, Yaml list) {
    List<Target> series = list.items().stream().map(InputSections::admissions).toList();
    if (!series.contains(Target.ICU_ADMISSIONS) && analysis.target() == Target.ICU_ADMISSIONS) {
      throw list.fault(
          "ICU admissions are fitted whenever they are observed. To fit hospital admissions alone, observe only those.");
    }
    return analysis.withHospitalAdmissions(series.contains(Target.HOSPITAL_ADMISSIONS));
  }

  private static Analysis capacity(Analysis analysis, Yaml capacities) {
    Yaml.Changes<Analysis> changes = capacities.changing(analysis);
    for (Target beds : Target.values()) {
      if (beds.isBeds()) {
        changes.on(beds.key(), (a, number) -> a.withCapacity(beds, number.number()));
      }
    }
    return changes.done();
  }

  private static List<Scenario> scenarios(Yaml node) {
    if (node.entries().isEmpty()) {
      throw node.fault("name at least one scenario, or leave this out.");
    }
    return node.entries().values().stream().map(named -> named.as(AnalysisFile::scenario)).toList();
  }

  private static Scenario scenario(Yaml named) {
    return named
        .changing(Scenario.named(named.key()))
        .on("unchanged_from", (s, date) -> s.unchangedFrom(date.text()))
        .onDates("moved", (s, to) -> s.moved(to.key(), to.text()))
        .onDates("from", (s, regime) -> s.from(regime.key(), regime.text()))
        .onDates("minus", AnalysisFile::minus)
        .onDates("plus", AnalysisFile::plus)
        .onDates("stays", AnalysisFile::stays)
        .onDates("transmission", (s, factor) -> s.withTransmission(factor.key(), factor.number()))
        .on("vaccination", AnalysisFile::vaccination)
        .on(
            "campaign",
            (s, list) -> s.withCampaigns(own -> ProtectionSections.campaigns(list, own)))
        .onDates(
            "waning", (s, rates) -> s.withWaning(rates.key(), ProtectionSections.waning(rates)))
        .onDates("new_variant", (s, factor) -> s.withNewVariant(factor.key(), factor.number()))
        .onDates("constant", (s, it) -> s.withConstant(it.oneOf("season", "variants"), it.key()))
        .done();
  }

  /** Packages by name, or percentages by setting. */
  private static Scenario plus(Scenario scenario, Yaml dated) {
    String date = dated.key();
    return dated.isMap()
        ? dated.forEach(scenario, (s, percent) -> s.plus(date, percent.key(), percent.number()))
        : dated.forEach(scenario, (s, name) -> s.plus(date, name.text()));
  }

  private static Scenario minus(Scenario scenario, Yaml dated) {
    if (dated.isMap()) {
      throw dated.fault("name a setting or a package to lift, or a list of them.");
    }
    return dated.forEach(scenario, (s, name) -> s.minus(dated.key(), name.text()));
  }

  private static Scenario stays(Scenario scenario, Yaml dated) {
    String date = dated.key();
    return dated.isMap()
        ? dated.forEach(scenario, (s, by) -> s.withStays(date, Target.named(by.key()), by.number()))
        : scenario.withStays(date, dated.number());
  }

  private static Scenario vaccination(Scenario scenario, Yaml choice) {
    return switch (choice.oneOf("none", "oldest_first", "youngest_first")) {
      case "none" -> scenario.withoutVaccination();
      case "oldest_first" ->
          scenario.withProgramme("vaccination of the oldest first", Vaccination::oldestFirst);
      default ->
          scenario.withProgramme("vaccination of the youngest first", Vaccination::youngestFirst);
    };
  }
}
