package org.wardcast.projection.internal;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Disease;
import org.wardcast.core.Note;
import org.wardcast.data.Reading;
import org.wardcast.estimation.Season;
import org.wardcast.estimation.SeasonRegression;
import org.wardcast.estimation.VariantFit;
import org.wardcast.transmission.Effectiveness;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;
import org.wardcast.transmission.Vaccination;
import org.wardcast.transmission.VaccinationTables;
import org.wardcast.transmission.Waning;
import org.wardcast.view.Result;

/** The optional parts of the model: variants, season, vaccination and waning. */
record ProtectionSections(Yaml root, InputFiles files, LocalDate asOf, List<Note> notes) {
  TransmissionModel addTo(TransmissionModel plain, ByAge finePopulation) {
    Disease disease = plain.disease();
    Optional<VariantFit> variants =
        part(
            "variants",
            node ->
                VariantFit.of(files.read(node), asOf, disease.generationInterval())
                    .withDisease(disease));
    Optional<Season> season = part("season", node -> season(node, plain.timeline(), variants));
    Optional<Vaccination> vaccination =
        part("vaccination", node -> vaccination(node, plain, finePopulation, variants));
    TransmissionModel model = variants.map(v -> plain.withMultiplier("variants", v)).orElse(plain);
    model = season.isPresent() ? model.withMultiplier("season", season.get()) : model;
    model = vaccination.map(model::withVaccination).orElse(model);
    return root.read("waning", ProtectionSections::waning).map(model::withWaning).orElse(model);
  }

  /** Reads a part if the file has it, and passes on its notes. */
  private <T extends Result> Optional<T> part(String key, Function<Yaml, T> read) {
    Optional<T> part = root.read(key, read);
    part.ifPresent(result -> notes.add(Note.Topic.METHOD.assumption(result.summary())));
    part.ifPresent(result -> notes.addAll(result.remarks()));
    return part;
  }

  private Season season(Yaml node, Timeline timeline, Optional<VariantFit> variants) {
    node.only("amplitude", "peak", "rt", "weather", "immunity");
    if (node.has("amplitude") || node.has("peak")) {
      return Season.cosine(
          node.only("amplitude", "peak").get("amplitude").number(), node.get("peak").text());
    }
    SeasonRegression regression =
        SeasonRegression.of(files.read(node.get("rt")), files.read(node.get("weather")), asOf)
            .withMeasures(timeline);
    regression = variants.map(regression::withVariants).orElse(regression);
    return (node.has("immunity")
            ? regression.withImmunity(immunity(node.get("immunity")))
            : regression)
        .season();
  }

  private DailySeries immunity(Yaml node) {
    return (node.isFile()
            ? files.read(node).series()
            : HospitalSection.written(node, "immunity", AgeGroups.ALL).get(0))
        .until(asOf);
  }

  private Vaccination vaccination(
      Yaml node, TransmissionModel model, ByAge finePopulation, Optional<VariantFit> variants) {
    node.only("uptake", "effectiveness", "variant", "campaign", "straight_to_immune");
    Vaccination programme = Vaccination.none(model.population());
    if (!node.has("campaign") || node.has("uptake")) {
      AgeGroups groups = model.population().groups();
      Map<String, DailySeries> shares =
          variants
              .filter(v -> !node.has("variant"))
              .map(v -> v.shares(model.timeline().start(), asOf.plusYears(1)))
              .orElse(Map.of());
      programme =
          files.once("vaccination", () -> tables(node, finePopulation, groups)).programme(shares);
      notes.add(
          Note.Topic.VACCINATION.assumption("Doses after the analysis date count as planned."));
    }
    programme = node.has("campaign") ? campaigns(node.get("campaign"), programme) : programme;
    return node.find("straight_to_immune").map(Yaml::yes).orElse(false)
        ? programme.straightToImmune()
        : programme;
  }

  private VaccinationTables tables(Yaml node, ByAge finePopulation, AgeGroups groups) {
    Reading all = files.read(node.get("effectiveness"));
    Reading chosen =
        node.find("variant").map(name -> all.where("variant", name.text())).orElse(all);
    return new VaccinationTables(files.read(node.get("uptake")), chosen, finePopulation, groups);
  }

  static Vaccination campaigns(Yaml node, Vaccination before) {
    return node.isList()
        ? node.forEach(before, (sofar, item) -> campaign(item, sofar))
        : node.as(one -> campaign(one, before));
  }

  private static Vaccination campaign(Yaml c, Vaccination before) {
    c.only(
        "vaccine",
        "dose",
        "from",
        "doses_per_day",
        "uptake",
        "from_age",
        "against_infection",
        "against_admission",
        "delay_days");
    return before.withCampaign(
        c.get("vaccine").text(),
        c.get("dose").whole(),
        new Effectiveness(
            c.get("against_infection").number(),
            c.get("against_admission").number(),
            c.get("delay_days").whole()),
        c.get("from").text(),
        c.get("doses_per_day").number(),
        c.get("uptake").number(),
        c.get("from_age").whole());
  }

  static Waning waning(Yaml node) {
    node.only("after_vaccination", "after_infection", "against_admission");
    ToDoubleFunction<String> rate = key -> node.find(key).map(Yaml::number).orElse(0.0);
    return new Waning(
        rate.applyAsDouble("after_vaccination"),
        rate.applyAsDouble("after_infection"),
        rate.applyAsDouble("against_admission"));
  }
}
