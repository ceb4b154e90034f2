package org.wardcast.data;

import static org.wardcast.data.Field.ageBand;
import static org.wardcast.data.Field.count;
import static org.wardcast.data.Field.date;
import static org.wardcast.data.Field.number;
import static org.wardcast.data.Field.probability;
import static org.wardcast.data.Field.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The layouts of the model's own tables, and the list of all that are recognised. */
public final class Layouts {
  static final Field AGE =
      ageBand("age_group")
          .or(
              "age_band",
              "age",
              "ages",
              "part_age",
              "leeftijdsgroep",
              "leeftijdsklasse",
              "leeftijd");
  static final Field DATE = date("date").or("datum");
  static final Field REGION =
      text("region")
          .or("regio", "province", "provincie", "municipality", "gemeente", "veiligheidsregio")
          .or(
              "region_name",
              "location",
              "location_name",
              "area",
              "area_name",
              "county",
              "district",
              "state",
              "country",
              "land")
          .optional();
  static final Field SEX = text("sex").or("gender", "geslacht").optional();
  private static final Field CONTACT_AGE =
      ageBand("contact_age_group").or("cont_age", "contact_age", "cnt_age");
  private static final Field RATE = number("rate").atLeast(0);

  /** Persons by age_group, under population; optionally by year, sex and region. */
  public static final Layout POPULATION =
      Layout.of(
              "population",
              count("year").or("jaar", "perioden").optional(),
              REGION,
              SEX,
              AGE,
              Field.amount("population")
                  .or("persons", "inhabitants", "bevolking", "inwoners")
                  .atLeast(0))
          .withKey("year", "region", "sex", "age_group");

  /** By age_group: relative_susceptibility and, optionally, relative_infectivity. */
  public static final Layout SUSCEPTIBILITY =
      Layout.of(
              "susceptibility",
              AGE,
              number("relative_susceptibility").or("susceptibility").atLeast(0),
              number("relative_infectivity").or("infectivity").atLeast(0).optional())
          .withKey("age_group");

  /** The weight of each lag in days. */
  public static final Layout GENERATION_INTERVAL =
      Layout.of(
              "generation interval",
              count("lag").between(0, 1000),
              number("weight").or("probability").atLeast(0))
          .withKey("lag");

  /** The probability of each delay_days. */
  public static final Layout INCUBATION =
      Layout.of(
              "incubation period", count("delay_days").between(0, 1000), probability("probability"))
          .withKey("delay_days");

  /** The symmetric contact rate by regime, age_group and contact_age_group. */
  public static final Layout CONTACT_MEAN =
      Layout.of("contact rates", text("regime"), AGE, CONTACT_AGE, RATE)
          .withKey("regime", "age_group", "contact_age_group");

  /** As {@link #CONTACT_MEAN}, for each sample. */
  public static final Layout CONTACT_SAMPLES =
      Layout.of("samples of contact rates", text("regime"), count("sample"), AGE, CONTACT_AGE, RATE)
          .withKey("regime", "sample", "age_group", "contact_age_group");

  /** Daily contacts of a person in age_group with contact_age_group; regime, setting optional. */
  public static final Layout CONTACT_MATRIX =
      Layout.of(
              "contact matrix",
              text("regime").or("survey").optional(),
              text("setting").or("contact_type", "location").optional(),
              AGE,
              CONTACT_AGE,
              // Beside a mean, a column "contacts" is the number seen in all diaries together.
              number("contacts")
                  .only("contacts_per_person", "mean_contacts", "m_est", "contacts")
                  .atLeast(0))
          .withKey("regime", "setting", "age_group", "contact_age_group");

  /** A regime from each start_date; optional scenario, period, end_date, matrix, beta_group*. */
  public static final Layout TIMELINE =
      Layout.of(
              "timeline",
              text("scenario").optional(),
              count("period").optional(),
              date("start_date").or("start", "from"),
              date("end_date").or("end").optional().orEmpty(),
              text("regime"),
              text("matrix").optional())
          .withColumnsLike("beta_group.*", count("beta_group").optional())
          .withKey("scenario", "start_date");

  /** The share reported by days_before_analysis, for icu and, optionally, hospital. */
  public static final Layout REPORTING_PROBABILITY =
      Layout.of(
              "reporting probabilities",
              count("days_before_analysis").between(0, 1000),
              probability("icu").optional(),
              probability("hospital").optional())
          .withKey("days_before_analysis");

  /** By age_group, p_severe: the probability that an infection needs hospital care. */
  public static final Layout SEVERE_PROBABILITY =
      Layout.of("probabilities of severe disease", AGE, probability("p_severe"))
          .withKey("age_group");

  /** By age_group and (optional) date: p_admit, p_icu, p_ward_after_icu, optionally p_death. */
  public static final Layout PROBABILITIES =
      Layout.of(
              "hospital probabilities",
              DATE.optional(),
              AGE,
              probability("p_admit"),
              probability("p_icu"),
              probability("p_ward_after_icu"),
              probability("p_death").optional())
          .withKey("date", "age_group");

  /** Negative binomial mean (days) and size by delay, age_group and (optional) date. */
  public static final Layout DELAYS =
      Layout.of(
              "delays",
              text("delay"),
              AGE,
              DATE.optional(),
              number("mean").atLeast(0),
              number("size").atLeast(0))
          .withKey("delay", "age_group", "date");

  /** The forecast hubs' (hubverse) model output. */
  public static final Layout HUB_FORECASTS =
      Layout.of(
          "hub forecasts",
          text("model_id").or("model").optional(),
          date("reference_date").or("origin_date", "forecast_date"),
          text("target").optional(),
          number("horizon").between(-1000, 1000).optional().orEmpty(),
          date("target_end_date").or("target_date").optional().orEmpty(),
          text("location").optional().orEmpty(),
          text("output_type").or("type"),
          text("output_type_id").or("quantile").orEmpty(),
          number("value"));

  private Layouts() {}

  /** Every layout that is recognised by its columns. */
  static List<Layout> all() {
    var all = new ArrayList<Layout>();
    all.addAll(Publishers.ALL);

    all.addAll(List.of(POPULATION, SUSCEPTIBILITY, GENERATION_INTERVAL, INCUBATION, TIMELINE));
    all.addAll(List.of(CONTACT_MEAN, CONTACT_SAMPLES, CONTACT_MATRIX, REPORTING_PROBABILITY));
    all.addAll(List.of(SEVERE_PROBABILITY, PROBABILITIES, DELAYS, HUB_FORECASTS));

    all.addAll(Research.ALL);
    all.addAll(RecordLayouts.ALL);
    all.add(MeasureLayouts.MEASURES);
    return all;
  }

  /** The layout that shares most columns with a header. */
  static Optional<Layout> recognise(Header header, ReadingOptions options) {
    return all().stream()
        .filter(layout -> layout.fit(header, options) > 1)
        .max(Comparator.comparingInt(layout -> layout.fit(header, options)))
        .or(() -> Research.square(header));
  }
}
