package org.wardcast.projection;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.contacts.Measures;
import org.wardcast.contacts.Regime;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.transmission.Compartment;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;
import org.wardcast.transmission.Vaccination;
import org.wardcast.transmission.Waning;

/**
 * A named set of changes to the fitted model. Changes that start in the past make a counterfactual.
 * Each method returns a copy with one more change.
 */
public final class Scenario {
  /** A change with its first day, which is {@code LocalDate.MAX} if it has none. */
  private record Change(String words, LocalDate from, Step step) {}

  /** What a change does. It waits for the analysis, from which regimes get their matrices. */
  private interface Step {
    TransmissionModel apply(TransmissionModel model, LocalDate day, Inputs inputs);
  }

  /** A change of nothing but the timeline. */
  private interface OfMeasures extends Step {
    Timeline change(Timeline timeline, LocalDate day, Inputs inputs);

    @Override
    default TransmissionModel apply(TransmissionModel model, LocalDate day, Inputs inputs) {

      return model.withTimeline(change(model.timeline(), day, inputs));
    }
  }

  /** The one change that also holds the β of change points. */
  private static final OfMeasures UNCHANGED =
      (timeline, day, in) -> timeline.until(day.minusDays(1));

  /** A factor on the stays behind one kind of bed, or behind all if none is named. */
  private record Stays(@Nullable Target named, double factor) implements Step {
    /** The hospital's beds include the ward's. */
    boolean reaches(Target beds) {
      return named == null
          || named == beds
          || (named == Target.WARD_OCCUPANCY && beds == Target.HOSPITAL_OCCUPANCY);
    }

    @Override
    public TransmissionModel apply(TransmissionModel model, LocalDate day, Inputs inputs) {
      if (named != null) {
        inputs.requireBeds(named);
      }
      return model;
    }
  }

  private final String name;

  /** By date, whatever the order in which they were given. */
  private final List<Change> changes;

  private Scenario(String name, List<Change> changes) {
    this.name = name;
    this.changes = changes;
  }

  /** A scenario that follows the timeline as it is. */
  public static Scenario named(String name) {
    if (name.isBlank()) {
      throw new InputException("A scenario needs a name.");
    }
    return new Scenario(name, List.of());
  }

  private Scenario with(String words, LocalDate from, Step step) {
    var more = Stream.concat(changes.stream(), Stream.of(new Change(words, from, step)));
    return new Scenario(name, more.sorted(Comparator.comparing(Change::from)).toList());
  }

  private Scenario from(String date, String words, Step step) {
    LocalDate day = Dates.parse(date);
    return with(words + " from " + Text.date(day), day, step);
  }

  private Scenario measures(String date, String words, OfMeasures change) {
    return from(date, words, change);
  }

  /**
   * One of the analysis's regimes from a date on, in place of the rest of the timeline. To add to
   * the measures in force, use {@code plus}; to shift one change, {@link #moved}.
   */
  public Scenario from(String date, String regime) {
    return measures(date, regime, (timeline, day, in) -> timeline.from(day, in.regime(regime)));
  }

  /** A regime, as from a package of measures, in place of the rest of the timeline. */
  public Scenario from(String date, Regime regime) {
    return measures(date, regime.name(), (timeline, day, in) -> timeline.from(day, regime));
  }

  /**
   * The change of measures on a date of the timeline comes on another date, earlier or later. The
   * rest of the timeline stays, but for any changes between the two dates.
   */
  public Scenario moved(String date, String to) {
    LocalDate old = Dates.parse(date);
    LocalDate moved = Dates.parse(to);
    OfMeasures move =
        (timeline, first, in) -> {
          if (timeline.transitions().isEmpty()) {
            in.requireContacts();
          }
          return timeline.moved(old, moved);
        };
    String words = "the change of " + Text.date(old) + " on " + Text.date(moved);
    return with(words, Dates.min(old, moved), move);
  }

  /**
   * The measures in force, plus so many per cent fewer contacts in a setting than without any
   * measures: {@code plus("2021-01-10", "school", 100)} closes the schools.
   */
  public Scenario plus(String date, String setting, double percent) {
    String words = Text.format("%s%% fewer contacts in %s", Text.number(percent), setting);
    return plus(date, Measures.named(words).reduce(setting, percent));
  }

  /** The measures in force plus a package; for each setting and age the stricter one holds. */
  public Scenario plus(String date, Measures extra) {
    return inForce(date, "plus " + extra.name(), (regime, in) -> regime.plus(extra));
  }

  /** The measures in force plus one of the analysis's packages. */
  public Scenario plus(String date, String name) {
    return inForce(date, "plus " + name, (regime, in) -> regime.plus(in.measures(name)));
  }

  /** The measures in force, lifted in the settings and at the ages that a package names. */
  public Scenario minus(String date, Measures lifted) {
    return inForce(date, "minus " + lifted.name(), (regime, in) -> regime.minus(lifted));
  }

  /**
   * The measures in force, less those on a setting or those that one of the analysis's packages
   * names: {@code minus("2021-01-10", "school")} reopens the schools.
   */
  public Scenario minus(String date, String settingOrPackage) {
    String name = settingOrPackage;
    Measures setting = Measures.named("the measures on " + name).reduce(name, 0);
    return inForce(
        date,
        "minus " + name,
        (regime, in) -> regime.minus(in.regimes().containsKey(name) ? in.measures(name) : setting));
  }

  /** Changes every regime of the timeline from a date on. */
  private Scenario inForce(String date, String words, BiFunction<Regime, Inputs, Regime> change) {
    return measures(
        date,
        "the measures in force " + words,
        (timeline, day, in) -> {
          in.requireContacts();
          return timeline.changedFrom(day, regime -> change.apply(regime, in));
        });
  }

  /**
   * No change in measures from a date on: the regime of the day before goes on, and so do season,
   * variants, vaccination and the drift. With change points, transmissibility stays as it was too.
   */
  public Scenario unchangedFrom(String date) {
    return from(date, "no change in measures", UNCHANGED);
  }

  /** Every stay in hospital so many times as long from a date on: 0.8 is a fifth shorter. */
  public Scenario withStays(String from, double factor) {
    return stays(from, "stays", null, factor);
  }

  /** The same for one kind of bed alone, such as {@code ICU_OCCUPANCY}. */
  public Scenario withStays(String from, Target occupancy, double factor) {
    return stays(from, "the stays behind " + occupancy.label(), occupancy, factor);
  }

  private Scenario stays(String from, String words, @Nullable Target beds, double factor) {
    if (!(factor >= 0.1 && factor <= 10)) {
      throw InputException.of(
          "A factor on stays lies between 0.1 and 10 (0.8 for a fifth shorter), not %s.", factor);
    }
    return from(from, words + " times " + Text.number(factor), new Stays(beds, factor));
  }

  /**
   * Transmission multiplied by a factor from a date on: 0.8 is 20% less. A later factor takes its
   * place, so 1 ends the change.
   */
  public Scenario withTransmission(String from, double factor) {
    requireFactor(factor);
    return from(
        from,
        "transmission times " + Text.number(factor),
        (m, day, in) -> ScenarioFactors.times(m, day, factor));
  }

  /** A variant that is so many times as transmissible, and causes 1% of infections on a date. */
  public Scenario withNewVariant(String date, double relativeTransmissibility) {
    LocalDate day = Dates.parse(date);
    requireFactor(relativeTransmissibility);
    if (relativeTransmissibility < 1) {
      throw InputException.of(
          "A variant that is %s times as transmissible does not take over. Give a factor of 1 or more.",
          relativeTransmissibility);
    }

    return with(
        Text.format(
            "a variant %s times as transmissible, at 1%% on %s",
            Text.number(relativeTransmissibility), Text.date(day)),
        day,
        (m, first, in) -> ScenarioFactors.newVariant(m, day, relativeTransmissibility));
  }

  /** One of the model's multipliers ("season", "variants") stays as it was on a date. */
  public Scenario withConstant(String multiplier, String from) {
    return from(
        from,
        multiplier + " constant",
        (m, day, in) -> ScenarioFactors.constant(m, day, multiplier));
  }

  private static void requireFactor(double factor) {
    if (!(factor >= 0 && factor <= 10)) {
      throw InputException.of(
          "A factor on transmission lies between 0 and 10 (0.8 for 20%% less), not %s.", factor);
    }
  }

  /** Nobody is vaccinated, in the past either. */
  public Scenario withoutVaccination() {
    return withProgramme("no vaccination", v -> Vaccination.none(v.population()));
  }

  /** Another vaccination programme in place of the whole of the analysis's own. */
  public Scenario withVaccination(Vaccination programme) {
    return with(
        "another vaccination programme",
        LocalDate.MAX,
        (m, day, in) -> m.withVaccination(programme));
  }

  /**
   * A change to the analysis's own programme, which must exist.
   *
   * @hidden
   */
  public Scenario withProgramme(String words, UnaryOperator<Vaccination> change) {
    String none = "The analysis has no vaccination to change. Add it to the analysis file.";
    return with(
        words,
        LocalDate.MAX,
        (m, day, in) ->
            m.withVaccination(
                m.vaccination().map(change).orElseThrow(() -> new InputException(none))));
  }

  /**
   * Further campaigns, on top of the analysis's own programme if it has one.
   *
   * @hidden
   */
  public Scenario withCampaigns(UnaryOperator<Vaccination> add) {
    return with(
        "a further vaccination campaign",
        LocalDate.MAX,
        (m, day, in) ->
            m.withVaccination(add.apply(m.vaccination().orElse(Vaccination.none(m.population())))));
  }

  /** Other waning from a date on. */
  public Scenario withWaning(String from, Waning waning) {
    return from(from, "other waning", (m, day, in) -> m.withWaning(day, waning));
  }

  /** The name in tables and charts. */
  public String name() {
    return name;
  }

  /** The first date of any change that has one. */
  LocalDate firstChange() {
    return changes.isEmpty() ? LocalDate.MAX : changes.get(0).from;
  }

  /** The first day of {@link #unchangedFrom}; {@code LocalDate.MAX} if there is none. */
  LocalDate frozenFrom() {
    return changes.stream()
        .filter(change -> change.step.equals(UNCHANGED))
        .map(Change::from)
        .findFirst()
        .orElse(LocalDate.MAX);
  }

  boolean changesStays() {
    return changes.stream().anyMatch(change -> change.step instanceof Stays);
  }

  /** What the stays in some beds are multiplied by on a date. */
  double stayFactor(Target beds, LocalDate date) {
    double factor = 1;
    for (Change change : changes) {
      if (change.step instanceof Stays stays && stays.reaches(beds) && !change.from.isAfter(date)) {
        factor = stays.factor;
      }
    }
    return factor;
  }

  boolean changesOnlyStays() {
    return changes.stream().allMatch(change -> change.step instanceof Stays);
  }

  /** Whether the admissions up to a date are as they were; a change without a date may be past. */
  boolean leavesAlone(LocalDate date) {
    return changes.stream()
        .allMatch(
            c ->
                c.step instanceof Stays || (c.from.isAfter(date) && !c.from.equals(LocalDate.MAX)));
  }

  boolean changesOnlyMeasures() {
    return changes.stream().allMatch(change -> change.step instanceof OfMeasures);
  }

  boolean changesNothing() {
    return changes.isEmpty();
  }

  TransmissionModel apply(TransmissionModel fitted, Inputs inputs) {
    TransmissionModel model = fitted;
    try {
      for (Change change : changes) {
        TransmissionModel changed = change.step.apply(model, change.from, inputs);
        requireSimulated(change, model, changed);
        model = changed;
      }
    } catch (InputException e) {
      throw e.at("Scenario \"" + name + "\"");
    }
    return model;
  }

  /**
   * Every scenario starts from the same infections, so what a change did before the first simulated
   * day would be lost. Changes of the timeline check their own dates.
   */
  private static void requireSimulated(
      Change change, TransmissionModel before, TransmissionModel after) {
    LocalDate start = before.timeline().start();
    boolean early =
        change.from.equals(LocalDate.MAX)
            ? !Arrays.equals(unprotected(before), unprotected(after))
            : change.from.isBefore(start)
                && !(change.step instanceof Stays || change.step instanceof OfMeasures);
    if (early) {
      throw InputException.of(
          "It acts before the first simulated day, %s, so part of its effect would be missed. Give earlier counts, or an analysis file whose timeline starts before the change or the first dose, as in \"timeline: {DATE: pre_control}\".",
          Text.date(start));
    }
  }

  /** Those of each age whom no vaccine protects on the first day. */
  private static double[] unprotected(TransmissionModel model) {
    return model.simulate(1).people(Compartment.SUSCEPTIBLE).on(model.timeline().start()).values();
  }

  String words() {
    return changes.isEmpty()
        ? "no changes to the timeline"
        : changes.stream().map(Change::words).collect(Collectors.joining("; "));
  }

  @Override
  public String toString() {
    return name + ": " + words();
  }
}
