package org.wardcast.core;

import static org.hipparchus.special.Gamma.regularizedGammaP;
import static org.wardcast.core.Disease.Interval.ADMISSION_TO_ICU;
import static org.wardcast.core.Disease.Interval.GENERATION_INTERVAL;
import static org.wardcast.core.Disease.Interval.ICU_STAY;
import static org.wardcast.core.Disease.Interval.INCUBATION;
import static org.wardcast.core.Disease.Interval.ONSET_TO_ADMISSION;
import static org.wardcast.core.Disease.Interval.WARD_STAY;
import static org.wardcast.core.Disease.Interval.WARD_STAY_AFTER_ICU;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.internal.Risks;
import org.wardcast.core.internal.Windows;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * How long each step of a disease takes, from infection to leaving hospital, and the windows and
 * lags that follow. Start from a preset and change what you know better: {@code
 * Disease.INFLUENZA.with(WARD_STAY, 4.5)}.
 */
public final class Disease implements Tabular {
  /** A step of the disease. A stay is what hospitals mean: beds = admissions a day × stay. */
  public enum Interval {
    GENERATION_INTERVAL("generation interval"),
    INCUBATION("incubation period"),
    ONSET_TO_ADMISSION("delay from onset to admission"),
    ADMISSION_TO_ICU("delay from admission to the ICU"),
    WARD_STAY("ward stay"),
    ICU_STAY("ICU stay"),
    WARD_STAY_AFTER_ICU("ward stay after the ICU");

    private final String label;

    Interval(String label) {
      this.label = label;
    }

    /**
     * The name within a sentence.
     *
     * @hidden
     */
    public String label() {
      return label;
    }

    /**
     * The name in files, such as {@code ward_stay}.
     *
     * @hidden
     */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** The engine counts a stay from day 0, and a patient fills a bed on that day too. */
    private int firstDay() {
      return compareTo(WARD_STAY) >= 0 ? 1 : 0;
    }
  }

  /**
   * One step as the engine takes it.
   *
   * @param mean in days; for a stay, the days after the first
   * @param size of the negative binomial, whose variance is mean + mean² / size
   * @param own the distribution of the generation interval or incubation, which have other shapes
   * @hidden
   */
  public record Value(double mean, double size, @Nullable Delay own, String source) {}

  private static final int LONGEST = 100;
  private static final double INCUBATION_SHAPE = 2.1;
  private static final double SHORT_GENERATION = 3;

  /** The standard deviation of the four stages' generation interval, over its mean. */
  private static final double STAGES_SPREAD = 0.55;

  /** Of the ward stay today, in days; chosen so that US beds lag behind admissions as they did. */
  private static final double STAY_SD = 7;

  private static final String RIVM = "RIVM, the Netherlands in 2020";
  private static final String LESSLER = "from the median in Lessler et al. 2009";
  private static final String NHSN = "beds over admissions in US hospitals, 2024-26";
  private static final String ICU_DAYS = "from ICU beds in US hospitals, 2024-26";
  private static final String ASSUMED = "assumed";
  private static final String GIVEN = "as given";

  /** COVID-19 as RIVM found it in the Netherlands in 2020. This is the default. */
  public static final Disease COVID =
      new Disease(
          "COVID-19",
          Risks.COVID,
          Map.of(
              GENERATION_INTERVAL,
                  new Value(4, 0, GenerationInterval.ofStages(0.875).delay(), RIVM),
              INCUBATION, new Value(5, 0, Delay.weibull(INCUBATION_SHAPE, 5.65, LONGEST), RIVM),
              ONSET_TO_ADMISSION, new Value(5.7, 1.77, null, RIVM),
              ADMISSION_TO_ICU, new Value(2.27, 0.41, null, RIVM),
              WARD_STAY, new Value(7.89, 1.71, null, RIVM),
              ICU_STAY, new Value(15.45, 1.15, null, RIVM),
              WARD_STAY_AFTER_ICU, new Value(9.88, 2.8, null, RIVM)));

  /** Seasonal influenza. */
  public static final Disease INFLUENZA =
      COVID
          .as("influenza", Risks.INFLUENZA)
          .with(GENERATION_INTERVAL, 3.2, "Chan et al., US households in 2021-23")
          .with(INCUBATION, 1.5, LESSLER)
          .with(ONSET_TO_ADMISSION, 3.5, ASSUMED)
          .with(ADMISSION_TO_ICU, 1, ASSUMED)
          .with(WARD_STAY, 4.7, STAY_SD, NHSN)
          .with(ICU_STAY, 4.3, ICU_DAYS)
          .with(WARD_STAY_AFTER_ICU, 3, ASSUMED);

  /** Respiratory syncytial virus. */
  public static final Disease RSV =
      INFLUENZA
          .as("RSV", Risks.RSV)
          .with(GENERATION_INTERVAL, 7.5, "the serial interval in Vink et al. 2014")
          .with(INCUBATION, 4.6, LESSLER)
          .with(ONSET_TO_ADMISSION, 4, ASSUMED)
          .with(WARD_STAY, 4.6, STAY_SD, NHSN)
          .with(ICU_STAY, 6.1, ICU_DAYS);

  /** COVID-19 since 2022: the Omicron variants, in people who mostly have some immunity. */
  public static final Disease OMICRON =
      INFLUENZA
          .as(COVID.name(), Risks.OMICRON)
          .with(GENERATION_INTERVAL, 2.99, "Xu et al. 2023, for Omicron")
          .with(INCUBATION, 3.49, "Xu et al. 2023, for Omicron")
          .with(WARD_STAY, 5.8, STAY_SD, NHSN)
          .with(ICU_STAY, 8.75, "Germany's ICU register, 2022-26");

  private final String name;
  private final Map<Interval, Value> values;
  private final Risks risks;

  private Disease(String name, Risks risks, Map<Interval, Value> values) {
    this.name = name;
    this.risks = risks;
    this.values = values;
  }

  /** The preset "covid" (as in 2020), "omicron" (COVID-19 today), "influenza" or "rsv". */
  public static Disease named(String preset) {
    return switch (preset.strip().toLowerCase(Locale.ROOT)) {
      case "covid", "covid-19", "covid19" -> COVID;
      case "omicron" -> OMICRON;
      case "influenza", "flu" -> INFLUENZA;
      case "rsv" -> RSV;
      default ->
          throw InputException.unknown(
              "disease", preset, List.of("covid", "influenza", "rsv", "omicron"));
    };
  }

  /** The same under another name. Values that it keeps still name their source. */
  public Disease withName(String other) {
    return as(other, risks);
  }

  private Disease as(String other, Risks chances) {
    return new Disease(other, chances, values);
  }

  /**
   * The usual chances of admission and the ICU.
   *
   * @hidden
   */
  public Risks risks() {
    return risks;
  }

  /**
   * The windows and lags that follow from the means.
   *
   * @hidden
   */
  public Windows windows() {
    return new Windows(this);
  }

  /** With another mean in days for one step, and the usual shape of its distribution. */
  public Disease with(Interval interval, double meanDays) {
    return with(interval, meanDays, GIVEN);
  }

  /** With another mean in days for one step, and the source that results name for it. */
  public Disease with(Interval interval, double meanDays, String source) {
    double mean = checked(interval, meanDays);
    double scale = mean / Gamma.gamma(1 + 1 / INCUBATION_SHAPE);
    Delay own =
        switch (interval) {
          case GENERATION_INTERVAL -> usualInterval(mean).delay();
          case INCUBATION -> Delay.weibull(INCUBATION_SHAPE, scale, LONGEST);
          default -> null;
        };
    return with(interval, new Value(mean, value(interval).size(), own, source));
  }

  /**
   * With another mean and standard deviation in days for one step: gamma for the generation
   * interval and the incubation period, else negative binomial.
   */
  public Disease with(Interval interval, double meanDays, double sdDays, String source) {
    double mean = checked(interval, meanDays);
    boolean gamma = interval == GENERATION_INTERVAL || interval == INCUBATION;
    double least = gamma ? 0 : Math.sqrt(mean);
    if (!(sdDays > least && sdDays <= LONGEST)) {
      throw InputException.of(
          "With a mean of %s days, the %s needs a standard deviation above %s and up to %d days, not %s.",
          Text.number(meanDays), interval.label, Text.number(least, 3), LONGEST, sdDays);
    }
    double variance = sdDays * sdDays;
    double rate = mean / variance;
    Delay own =
        switch (interval) {
          case GENERATION_INTERVAL -> GenerationInterval.gamma(mean, sdDays).delay();
          case INCUBATION -> Delay.rounded(d -> regularizedGammaP(mean * rate, rate * d), LONGEST);
          default -> null;
        };
    double size = gamma || mean == 0 ? 1 : mean * mean / (variance - mean);
    return with(interval, new Value(mean, size, own, source));
  }

  /** Short stages put weight on day 0, whose loss would lengthen the mean; a gamma keeps it. */
  private static GenerationInterval usualInterval(double mean) {
    return mean < SHORT_GENERATION
        ? GenerationInterval.gamma(mean, STAGES_SPREAD * mean)
        : GenerationInterval.ofStages(Windows.stageRate(mean));
  }

  private Disease with(Interval interval, Value value) {
    var all = new EnumMap<>(values);
    all.put(interval, value);
    return new Disease(name, risks, all);
  }

  /** With any generation interval. */
  public Disease withGenerationInterval(GenerationInterval interval) {
    var given = new Value(interval.mean(), 0, interval.delay(), GIVEN);
    return interval.equals(generationInterval()) ? this : with(GENERATION_INTERVAL, given);
  }

  /**
   * With another source for a step.
   *
   * @hidden
   */
  public Disease withSource(Interval interval, String source) {
    Value old = value(interval);
    return with(interval, new Value(old.mean(), old.size(), old.own(), source));
  }

  /** The mean as the engine takes it. */
  private static double checked(Interval interval, double days) {
    double least =
        interval == GENERATION_INTERVAL ? 1 : interval == INCUBATION ? 0.5 : interval.firstDay();
    if (!(days >= least && days <= 50)) {
      throw InputException.of(
          "The mean %s must lie between %s and 50 days, not %s.",
          interval.label, Text.number(least), days);
    }
    return days - interval.firstDay();
  }

  /** The name that results use. */
  public String name() {
    return name;
  }

  /** The days from one infection to those that it causes. */
  public GenerationInterval generationInterval() {
    return new GenerationInterval(Objects.requireNonNull(value(GENERATION_INTERVAL).own()));
  }

  /** The days from infection to symptom onset. */
  public Delay incubation() {
    return Objects.requireNonNull(value(INCUBATION).own());
  }

  /** The mean of a step in days. */
  public double mean(Interval interval) {
    return value(interval).mean() + interval.firstDay();
  }

  /**
   * A step as the engine takes it.
   *
   * @hidden
   */
  public Value value(Interval interval) {
    return Objects.requireNonNull(values.get(interval));
  }

  /**
   * The values of the steps that a result uses (all, if none is named), with their sources.
   *
   * @hidden
   */
  public Note assumption(Interval... used) {
    return Note.Topic.DISEASE.assumption(
        "The disease is taken to be %s. Mean %s.",
        name,
        Arrays.stream(used.length == 0 ? Interval.values() : used)
            .map(this::inWords)
            .collect(Collectors.joining("; ")));
  }

  private String inWords(Interval interval) {
    String days = Text.number(mean(interval), 3);
    return Text.format(
        "%s %s day%s (%s)",
        interval.label, days, days.equals("1") ? "" : "s", value(interval).source());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Disease that
        && name.equals(that.name)
        && risks.equals(that.risks)
        && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, values);
  }

  /** A row for each step, with its mean in days and its source. */
  @Override
  public Table table() {
    var steps = StringColumn.create("step");
    var means = DoubleColumn.create("mean_days");
    var sources = StringColumn.create("source");
    for (Interval interval : Interval.values()) {
      steps.append(interval.key());
      means.append(mean(interval));
      sources.append(value(interval).source());
    }
    return Table.create(name, steps, means, sources);
  }

  /** The name, then each mean with its source on a line of its own. */
  @Override
  public String toString() {
    return Arrays.stream(Interval.values())
        .map(this::inWords)
        .collect(Collectors.joining("\n  ", name + ", on average:\n  ", ""));
  }
}
