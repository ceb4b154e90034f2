package org.wardcast.projection.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.wardcast.contacts.ContactsBySetting;
import org.wardcast.contacts.Regime;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.core.internal.Windows;
import org.wardcast.data.CountryFolder;
import org.wardcast.data.Layouts;
import org.wardcast.data.Reading;
import org.wardcast.data.TableRow;
import org.wardcast.estimation.ParameterEstimates;
import org.wardcast.estimation.ParameterSet;
import org.wardcast.fitting.Observed;
import org.wardcast.hospital.Progression;
import org.wardcast.nowcast.Nowcast;
import org.wardcast.transmission.Pool;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;

/** Builds the data and the model that an analysis file describes, for any analysis date. */
record InputSections(Yaml root, InputFiles files) {
  Inputs on(Settings asked) {
    LocalDate stated = root.find("as_of").map(Yaml::date).orElse(null);
    LocalDate wanted = asked.asOf != null ? asked.asOf : stated;
    Disease inFile = files.once("disease", () -> files.disease(root.section("disease")));
    var diseases = new Diseases(inFile, Objects.requireNonNullElse(asked.disease, inFile));
    ByAge population = files.once("population", this::population);
    Map<String, Regime> regimes = files.once("regimes", () -> regimes(population));
    var notes = new ArrayList<Note>();
    boolean timed =
        root.has("timeline")
            || root.has("records")
            || !regimes.containsKey(ContactsBySetting.BASELINE);
    Surveillance recent =
        timed ? null : Defaults.recent(surveillance(Optional.empty(), asked, stated));
    Timeline timeline =
        recent == null
            ? files.once("timeline", () -> timeline(root.get("timeline"), regimes))
            : Defaults.timeline(
                root,
                recent,
                Objects.requireNonNull(regimes.get(ContactsBySetting.BASELINE)),
                diseases.asked());
    timeline.periods().values().forEach(regime -> notes.addAll(regime.remarks()));
    Optional<RecordSection> records =
        root.find("records")
            .map(
                node ->
                    node.as(n -> RecordSection.read(n, files, timeline, wanted, diseases.asked())));
    records.ifPresent(r -> notes.addAll(r.remarks(root)));
    Optional<ParameterEstimates> estimates = records.map(RecordSection::estimates);
    Optional<ParameterSet> best = estimates.map(ParameterEstimates::best);
    Surveillance seen = recent != null ? recent : surveillance(records, asked, stated);
    TransmissionModel model =
        new ProtectionSections(root, files, seen.asOf(), notes)
            .addTo(transmission(TransmissionModel.of(timeline), diseases, best), population);
    Progression progression = progression(model, diseases, best);
    var all = new Inputs(model, progression, seen, regimes, notes, files.all(), null);
    Inputs inputs = timed ? all : Defaults.oneWave(root, all);
    root.section("transmission").find("serology").ifPresent(node -> requireEarly(node, inputs));
    if (best.isEmpty()) {
      inputs.notes().addAll(Defaults.remarks(root.section("hospital"), inputs));
    }
    return estimates
        .map(e -> inputs.withUncertainty(rng -> drawn(inputs, diseases, e.draw(rng))))
        .orElse(inputs);
  }

  /** The inputs with one draw of the parameters that were estimated from records. */
  private Inputs drawn(Inputs best, Diseases diseases, ParameterSet drawn) {
    var reporting = new EnumMap<Target, Delay>(Target.class);
    if (!root.has("observed") && !root.has("reporting")) {
      reporting.put(Target.ICU_ADMISSIONS, drawn.icuReporting());
      reporting.put(Target.HOSPITAL_ADMISSIONS, drawn.hospitalReporting());
    }
    return best.with(transmission(best.model(), diseases, Optional.of(drawn)))
        .with(progression(best.model(), diseases, Optional.of(drawn)))
        .with(best.seen().with(reporting, best.seen().completeness()));
  }

  private Map<String, Regime> regimes(ByAge population) {
    Yaml contacts = root.has("country") ? root.section("contacts") : root.get("contacts");
    return contacts.as(new ContactSection(root, files, population, ageGroups())::read);
  }

  /** Here and below, what the file states goes before what is estimated from records. */
  private Progression progression(
      TransmissionModel model, Diseases diseases, Optional<ParameterSet> estimated) {
    AgeGroups groups = model.population().groups();
    Progression usual =
        estimated
            .map(ParameterSet::progression)
            .orElseGet(() -> Defaults.progression(diseases.asked(), groups));
    Function<Yaml, Progression> read =
        node -> new HospitalSection(node, files, groups, diseases, usual).read();
    return estimated.isEmpty()
        ? files.once(diseases, () -> root.section("hospital").as(read))
        : root.section("hospital").as(read);
  }

  private Surveillance surveillance(
      Optional<RecordSection> records, Settings asked, @Nullable LocalDate stated) {
    Optional<Map<Target, Delay>> given =
        root.read("reporting", node -> reporting(node, asked.asOf != null ? asked.asOf : stated));
    if (records.isPresent() && !root.has("observed")) {
      RecordSection own = records.get();
      return Surveillance.on(
          own.feeds(), own.asOf(), null, given.orElseGet(own::reporting), asked.vintages);
    }
    Map<Target, Feed> feeds = files.once("observed", () -> feeds(root.get("observed")));
    return root.get("observed")
        .within(
            () ->
                Surveillance.on(feeds, asked.asOf, stated, given.orElse(Map.of()), asked.vintages));
  }

  private Optional<AgeGroups> ageGroups() {
    return root.read("age_groups", list -> AgeGroups.of(list.texts()));
  }

  /** In the file's own bands, which may be finer than the model's. */
  private ByAge population() {
    if (root.has("country") && !root.has("population")) {
      return root.get("country")
          .within(files.readIn(root.get("country"), CountryFolder::population)::population);
    }
    Yaml node = root.get("population");
    return node.isFile()
        ? node.within(files.read(node)::population)
        : node.byAge(
            "population",
            ageGroups().orElseThrow(() -> node.fault("numbers need age_groups to go with them.")));
  }

  private Timeline timeline(Yaml node, Map<String, Regime> regimes) {
    var periods = new TreeMap<LocalDate, Regime>();
    if (!node.isFile()) {
      node.byDate()
          .forEach(
              (date, name) ->
                  periods.put(date, name.among("regime", regimes.values(), Regime::name)));
      return new Timeline(periods);
    }
    TableRow previous = null;
    for (TableRow row : files.read(node, Layouts.TIMELINE).rows()) {
      Regime regime = regimes.get(row.text("regime"));
      if (regime == null) {
        throw InputException.unknown("regime", row.text("regime"), regimes.keySet())
            .at(row.place());
      } else if (periods.put(row.date("start_date"), regime) != null) {
        throw row.fault(
            "start_date",
            "Two periods start on this date. Keep one timeline in this file, and put scenarios in the analysis file.");
      } else if (previous != null
          && previous.has("end_date")
          && !previous.date("end_date").plusDays(1).equals(row.date("start_date"))) {
        throw previous.fault(
            "end_date", "A period must end on the day before the next one starts.");
      }
      previous = row;
    }
    return new Timeline(periods);
  }

  /** The labels in a column of the timeline's table, by the first day of each period. */
  NavigableMap<LocalDate, String> groups(String column) {
    Yaml node = root.get("timeline");
    if (!node.isFile()) {
      throw InputException.of(
          "%s would be a column of a timeline table, but the timeline is written out. List the dates instead.",
          column);
    }
    Reading table = files.read(node, Layouts.TIMELINE);
    if (!table.has(column)) {
      throw InputException.unknown("column", column, table.columns());
    }
    var groups = new TreeMap<LocalDate, String>();
    table.rows().forEach(row -> groups.put(row.date("start_date"), row.text(column)));
    return groups;
  }

  private TransmissionModel transmission(
      TransmissionModel plain, Diseases diseases, Optional<ParameterSet> estimated) {
    AgeGroups groups = plain.population().groups();
    TransmissionModel usual = plain.withDisease(diseases.asked());
    if (estimated.isPresent()) {
      ParameterSet set = estimated.get();
      usual = usual.withSusceptibility(set.susceptibility()).withStageRate(set.stageRate());
    }
    TransmissionModel own =
        root.section("transmission")
            .changing(usual.withPool(Defaults.pool(root, estimated.isPresent())))
            .on("susceptibility", this::susceptibility)
            .on("infectivity", (m, node) -> m.withInfectivity(node.byAge(node.key(), groups)))
            .on("generation_interval", this::generationInterval)
            .on("immune", (m, node) -> m.withImmune(node.byAge(node.key(), groups)))
            .on("immune_between", InputSections::immuneBetween)
            .on("serology", (m, node) -> Pool.surveyed(m, files.read(node)))
            .on("relative_infectiousness", (m, eta) -> m.withRelativeInfectiousness(eta.number()))
            .done();
    return diseases.replaces(Disease.Interval.GENERATION_INTERVAL)
        ? own.withDisease(diseases.asked())
        : own;
  }

  private void requireEarly(Yaml survey, Inputs inputs) {
    LocalDate first = inputs.main().counts().start();
    if (files.read(survey).rows().stream().anyMatch(row -> row.date("date").isAfter(first))) {
      throw survey.fault(
          "this survey gives the immunity at the start, so it must not be later than the first fitted count. Take an earlier round, or use immune_between.");
    }
  }

  private static TransmissionModel immuneBetween(TransmissionModel model, Yaml node) {
    double[] range =
        node.range("two shares from 0 to below 1, such as [0.1, 0.4]", x -> x >= 0 && x < 1);
    return model.withPool(
        new Pool(model.pool().severity(), Pool.Factor.between(1 - range[1], 1 - range[0])));
  }

  private TransmissionModel susceptibility(TransmissionModel model, Yaml node) {
    if (!node.isFile()) {
      return model.withSusceptibility(node.byAge(node.key(), model.population().groups()));
    }
    Reading table = files.read(node, Layouts.SUSCEPTIBILITY);
    TransmissionModel changed = model.withSusceptibility(table.byAge("relative_susceptibility"));
    return table.has("relative_infectivity")
        ? changed.withInfectivity(table.byAge("relative_infectivity"))
        : changed;
  }

  private TransmissionModel generationInterval(TransmissionModel model, Yaml node) {
    if (node.isNumber()) {
      if (!(node.number() >= 1 && node.number() <= 100)) {
        throw node.fault("the mean generation interval must lie between 1 and 100 days.");
      }
      return model.withStageRate(Windows.stageRate(node.number()));
    }
    double[] weights =
        HospitalSection.byDays(files.read(node, Layouts.GENERATION_INTERVAL), "lag", "weight");
    return model.withGenerationInterval(
        weights[0] > 0
            ? new GenerationInterval(new Delay(new double[] {1})) // refuses, with the remedy
            : GenerationInterval.fromDayOne(Arrays.copyOfRange(weights, 1, weights.length)));
  }

  /** Of several files with the same series, the first counts. */
  private Map<Target, Feed> feeds(Yaml observed) {
    var feeds = new EnumMap<Target, Feed>(Target.class);
    for (Yaml node : observed.items()) {
      Reading reading = files.read(node);
      if (node.has("series")) {
        for (Yaml name : node.get("series").items()) {
          Target target = name.among("series", Surveillance.TARGETS, Target::key);
          feeds.putIfAbsent(target, name.within(() -> Feed.of(reading, target)));
        }
      } else if (Surveillance.TARGETS.stream().map(Target::key).noneMatch(reading::has)) {
        throw node.fault(
            "it is not clear what %1$s counts. Say so: {file: %1$s, series: hospital_admissions}, or icu_admissions."
                .formatted(reading.source()));
      } else {
        node.within(() -> Surveillance.feeds(reading)).forEach(feeds::putIfAbsent);
      }
    }

    return feeds;
  }

  private Map<Target, Delay> reporting(Yaml node, @Nullable LocalDate asOf) {
    if (!node.isMap() && node.text().equals("complete")) {
      return Map.of(
          Target.ICU_ADMISSIONS, Observed.COMPLETE, Target.HOSPITAL_ADMISSIONS, Observed.COMPLETE);
    }
    Reading table = files.read(node);
    if (table.has("days_before_analysis")) {
      return Surveillance.reporting(table);
    }
    ReportingTriangle reports = table.triangle();
    boolean hospital = table.has("hospital_admissions") && !table.has("icu_admissions");
    Target guess = hospital ? Target.HOSPITAL_ADMISSIONS : Target.ICU_ADMISSIONS;
    ReportingTriangle known = asOf == null ? reports : reports.asOf(asOf);
    return Map.of(
        node.has("series") ? admissions(node.get("series")) : guess,
        Nowcast.reportingProbabilities(known));
  }

  static Target admissions(Yaml name) {
    return name.among("series", Inputs.ADMISSIONS, Target::key);
  }
}
