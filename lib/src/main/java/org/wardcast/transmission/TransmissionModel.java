package org.wardcast.transmission;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Disease;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Windows;
import org.wardcast.numerics.Perron;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import tech.tablesaw.api.Table;

/**
 * The age-structured SEEIIR model: a timeline of contacts, susceptibility and infectivity by age,
 * and transmissibility over time. Vaccination, waning, variants and season are optional parts.
 */
public final class TransmissionModel extends AbstractResult implements Cloneable {
  // Set only on a fresh copy, by the with... methods.
  Timeline timeline;
  ByAge susceptibility;
  @Nullable ByAge infectivity;
  ByAge immune;
  private Pool pool = new Pool(Pool.Factor.ONE, Pool.Factor.ONE);
  Disease disease = Disease.COVID;
  double stageRate = disease.windows().stageRate();
  double initialInfections = 1;
  @Nullable DailySeries transmissibility;
  double r0 = 2;
  Map<String, Multiplier> multipliers = Map.of();
  @Nullable Vaccination vaccination;
  NavigableMap<LocalDate, Waning> waning = new TreeMap<>(Map.of(LocalDate.MIN, Waning.NONE));
  double eta = 1;
  double background;

  private TransmissionModel(Timeline timeline) {
    this.timeline = timeline;
    AgeGroups groups = timeline.population().groups();
    susceptibility = ByAge.constant("susceptibility", groups, 1);
    immune = ByAge.constant("immune", groups, 0);
  }

  /**
   * A model with R0 = 2, COVID-19's generation interval, and no differences by age but contacts.
   */
  public static TransmissionModel of(Timeline timeline) {
    return new TransmissionModel(timeline);
  }

  /**
   * A model of so many people who mix at random, from 1 January 2026 on. The initial infections are
   * one a day, or fewer in a population of under 10,000.
   */
  public static TransmissionModel of(double population, double r0, Disease disease) {
    if (!(population >= 10 && population <= 1e11)) {
      throw InputException.of(
          "A population has from 10 to 100 billion people, not %s.", population);
    }
    return of(Timeline.starting("2026-01-01", FinalSize.randomMixing(population)))
        .withDisease(disease)
        .withR0(r0)
        .withInitialInfections(Math.min(1, population / 10_000));
  }

  private TransmissionModel with(Consumer<TransmissionModel> change) {
    try {
      var copy = (TransmissionModel) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  private TransmissionModel with(Disease other, double gamma) {
    TransmissionModel copy = with(m -> m.disease = other);
    copy.stageRate = gamma;
    return copy;
  }

  /** With another timeline. */
  public TransmissionModel withTimeline(Timeline other) {
    population().groups().requireSame(other.population().groups(), "the timeline");
    return with(m -> m.timeline = other);
  }

  /** With a relative susceptibility by age; unless that is set, it is the infectivity too. */
  public TransmissionModel withSusceptibility(ByAge relative) {
    return with(m -> m.susceptibility = checked(relative, Double.MAX_VALUE, true));
  }

  /** With a relative infectivity by age. */
  public TransmissionModel withInfectivity(ByAge relative) {
    return with(m -> m.infectivity = checked(relative, Double.MAX_VALUE, true));
  }

  /** With a share (0 to 1) of everybody immune at the start. */
  public TransmissionModel withImmune(double share) {
    return withImmune(ByAge.constant("The share immune", population().groups(), share));
  }

  /** With a share (0 to 1) of each age group immune at the start. A fit takes it as exact. */
  public TransmissionModel withImmune(ByAge shares) {
    return with(m -> m.immune = checked(shares, 1, false))
        .withPool(new Pool(pool.severity(), Pool.Factor.ONE));
  }

  /**
   * With the uncertainty that a fit is to allow in severity and immunity.
   *
   * @hidden
   */
  public TransmissionModel withPool(Pool prior) {
    return with(m -> m.pool = prior);
  }

  /**
   * With a share of everybody infected each day beside the epidemic, as in an off-season. These
   * infections lead to admissions, but neither spread nor leave immunity.
   *
   * @hidden
   */
  public TransmissionModel withBackground(double dailyRisk) {
    return with(m -> m.background = dailyRisk);
  }

  /**
   * The uncertainty that a fit is to allow in severity and immunity.
   *
   * @hidden
   */
  public Pool pool() {
    return pool;
  }

  /** With the generation interval of a disease; a fit takes its windows from the disease too. */
  public TransmissionModel withDisease(Disease other) {
    return with(other, other.windows().stageRate());
  }

  /** With each of the four stages left at a rate γ per day: the mean generation is 3.5 / γ days. */
  public TransmissionModel withStageRate(double gamma) {
    return with(disease.withGenerationInterval(GenerationInterval.ofStages(gamma)), gamma);
  }

  /** With any generation interval; the differential equations take stages with the same mean. */
  public TransmissionModel withGenerationInterval(GenerationInterval interval) {
    return with(disease.withGenerationInterval(interval), Windows.stageRate(interval.mean()));
  }

  /** With so many infections a day in every age group on the days before the start. */
  public TransmissionModel withInitialInfections(double perDay) {
    double smallest = Arrays.stream(population().values()).min().orElseThrow();
    double most = smallest * stageRate / 4; // the four stages then hold the whole group
    return with(m -> m.initialInfections = within("The initial infections", perDay, most));
  }

  /** With the one transmissibility that gives this basic reproduction number on the first day. */
  public TransmissionModel withR0(double basic) {
    return with(
        m -> {
          m.r0 = within("R0", basic, 100);
          m.transmissibility = null;
        });
  }

  /** With transmissibility β by day; outside the series its nearest value holds. */
  public TransmissionModel withTransmissibility(DailySeries beta) {
    within("Transmissibility", Arrays.stream(beta.values()).min().orElseThrow(), Double.MAX_VALUE);
    return with(m -> m.transmissibility = beta);
  }

  /** With a factor on transmission, in place of any with this name ("season", "variants"). */
  public TransmissionModel withMultiplier(String name, Multiplier multiplier) {
    var all = new TreeMap<>(multipliers);
    all.put(name, multiplier);
    return with(m -> m.multipliers = Collections.unmodifiableMap(all));
  }

  /** With a vaccination programme. */
  public TransmissionModel withVaccination(Vaccination programme) {
    population().groups().requireSame(programme.population().groups(), "the vaccinations");
    return with(m -> m.vaccination = programme);
  }

  /** Without any vaccination. */
  public TransmissionModel withoutVaccination() {
    return with(m -> m.vaccination = null);
  }

  /** With waning throughout. */
  public TransmissionModel withWaning(Waning rates) {
    return withWaning(LocalDate.MIN, rates);
  }

  /** With other waning from a date on. */
  public TransmissionModel withWaning(LocalDate from, Waning rates) {
    var changed = new TreeMap<>(waning.headMap(from, false));
    changed.put(from, rates);
    return with(m -> m.waning = changed);
  }

  /** With infections from R_H passing on η times as much as those from S. */
  public TransmissionModel withRelativeInfectiousness(double relative) {
    return with(m -> m.eta = within("The relative infectiousness", relative, 10));
  }

  private ByAge checked(ByAge values, double most, boolean somePositive) {
    population().groups().requireSame(values.groups(), values.name());
    Arrays.stream(values.values()).forEach(v -> within(values.name(), v, most));
    if (somePositive && values.total() == 0) {
      throw InputException.of(
          "%s is 0 in every age group, so nobody can be infected.", values.name());
    }
    return values;
  }

  private static double within(String what, double value, double most) {
    if (!(value >= 0 && value <= most)) {
      throw InputException.of(
          "%s must be 0 or more%s, not %s.",
          what, most == Double.MAX_VALUE ? "" : " and at most " + Text.number(most), value);
    }
    return value;
  }

  /** The persons in each age group. */
  public ByAge population() {
    return timeline.population();
  }

  /** The regimes over time. */
  public Timeline timeline() {
    return timeline;
  }

  /** The relative susceptibility by age. */
  public ByAge susceptibility() {
    return susceptibility;
  }

  /** The relative infectivity by age. */
  public ByAge infectivity() {
    return infectivity == null ? susceptibility : infectivity;
  }

  /** The disease, with the generation interval in use. */
  public Disease disease() {
    return disease;
  }

  /** The generation interval of the daily equation. */
  public GenerationInterval generationInterval() {
    return disease.generationInterval();
  }

  /** The daily infections in every age group on the days before the start. */
  public double initialInfections() {
    return initialInfections;
  }

  /** The factors on transmission, by name. */
  public Map<String, Multiplier> multipliers() {
    return multipliers;
  }

  /** The vaccination programme, if there is one. */
  public Optional<Vaccination> vaccination() {
    return Optional.ofNullable(vaccination);
  }

  /** The waning on a date. */
  public Waning waning(LocalDate date) {
    return waning.floorEntry(date).getValue();
  }

  /** Transmissibility β on a date, without the multipliers. */
  public double transmissibility(LocalDate date) {
    return transmissibility != null
        ? transmissibility.nearest(date)
        : r0 / (leadingEigenvalue(timeline.start()) * multiplier(timeline.start(), 1)[0]);
  }

  /** The leading eigenvalue of the next-generation matrix on a date, for β = 1 and no immunity. */
  public double leadingEigenvalue(LocalDate date) {
    return Perron.value(nextGeneration(timeline.on(date).mean()));
  }

  /** The next-generation matrix under some contacts, for β = 1 and no immunity. */
  double[][] nextGeneration(ContactMatrix contacts) {
    return NextGeneration.matrix(contacts, susceptibility, infectivity());
  }

  /** The reproduction number on a date if nobody were immune. */
  public double reproductionNumber(LocalDate date) {
    return transmissibility(date) * multiplier(date, 1)[0] * leadingEigenvalue(date);
  }

  /** The basic reproduction number: that of the first day, without immunity. */
  public double r0() {
    return reproductionNumber(timeline.start());
  }

  /** The infections in each age group (rows) caused by one case in each (columns) at the start. */
  public Table nextGenerationMatrix() {
    return new ModelViews(this).nextGenerationMatrix();
  }

  /**
   * The generation interval of the differential equations, beside the weights of the daily
   * equation, as in Figure 1b of Klinkenberg et al.
   */
  public Figure generationIntervalChart() {
    return new ModelViews(this).generationInterval();
  }

  /** The product of the multipliers on each of so many days. */
  double[] multiplier(LocalDate first, int days) {
    double[] product = Vectors.each(days, t -> 1);
    for (Multiplier multiplier : multipliers.values()) {
      DailySeries factor = multiplier.between(first, first.plusDays(days - 1L));
      Arrays.setAll(product, t -> product[t] * factor.get(t));
    }
    return product;
  }

  /** Transmissibility on each of so many days from the start. */
  double[] beta(int days) {
    DailySeries beta = transmissibility;
    LocalDate start = timeline.start();
    double constant = transmissibility(start);
    return Vectors.each(days, t -> beta == null ? constant : beta.nearest(start.plusDays(t)));
  }

  /** Runs the daily renewal equation for so many days. */
  public Epidemic simulate(int days) {
    return new Renewal(this, days).run(initialInfections, beta(days)).epidemic();
  }

  /** Runs the daily renewal equation until the epidemic is over, or for ten years. */
  public Epidemic simulate() {
    Epidemic whole = simulate(3653);
    double[] daily = whole.infections().total().values();
    double negligible = 1e-3 * Arrays.stream(daily).max().orElseThrow();
    int days = daily.length;
    while (days > 28 && daily[days - 1] <= negligible) {
      days--;
    }
    Epidemic epidemic = simulate(days);
    epidemic.over = days < daily.length;
    return epidemic;
  }

  /** Solves the differential equations for so many days. */
  public Epidemic solve(int days) {
    return new Equations(this, days).solve();
  }

  @Override
  public String summary() {
    return Text.format(
        "A model of %s people in %d age groups from %s, with R0 = %s and a mean generation interval of %s days.",
        Text.number(population().total()),
        population().groups().size(),
        Text.date(timeline.start()),
        Text.number(r0(), 3),
        Text.number(generationInterval().mean(), 2));
  }

  /**
   * Each period's transmission against the first: from contacts alone, and with β and multipliers.
   */
  @Override
  public Table table() {
    return new ModelViews(this).periods();
  }

  /** Transmission against the first day, as expected from contacts and as it is in the model. */
  @Override
  public Figure chart() {
    return new ModelViews(this).chart();
  }
}
