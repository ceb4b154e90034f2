package org.wardcast.projection.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.contacts.Measures;
import org.wardcast.contacts.Regime;
import org.wardcast.core.Disease;
import org.wardcast.core.Disease.Interval;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.fitting.Observed;
import org.wardcast.hospital.Progression;
import org.wardcast.hospital.VaryingDelay;
import org.wardcast.transmission.TransmissionModel;

/**
 * What was known on an analysis date.
 *
 * @param regimes by name; none for a single series
 * @param notes on the model, and on how the counts were taken
 * @param readings the files
 * @param uncertainty gives these inputs with one draw of the estimated parameters
 */
public record Inputs(
    TransmissionModel model,
    Progression progression,
    Surveillance seen,
    Map<String, Regime> regimes,
    List<Note> notes,
    List<Reading> readings,
    @Nullable Function<Rng, Inputs> uncertainty) {
  /** The admissions that can be fitted. */
  public static final List<Target> ADMISSIONS =
      List.of(Target.ICU_ADMISSIONS, Target.HOSPITAL_ADMISSIONS);

  /** The beds that they fill; the ward is the difference of the two. */
  public static final List<Target> BEDS = ADMISSIONS.stream().map(Target::beds).toList();

  /** Builds the inputs for the analysis date, the vintages and the disease in some settings. */
  @FunctionalInterface
  public interface Source {
    Inputs on(Settings settings);
  }

  public Inputs with(TransmissionModel other) {
    return new Inputs(other, progression, seen, regimes, notes, readings, uncertainty);
  }

  public Inputs with(Progression other) {
    return new Inputs(model, other, seen, regimes, notes, readings, uncertainty);
  }

  public Inputs with(Surveillance other) {
    return new Inputs(model, progression, other, regimes, notes, readings, uncertainty);
  }

  public Inputs withUncertainty(Function<Rng, Inputs> draw) {
    return new Inputs(model, progression, seen, regimes, notes, readings, draw);
  }

  /** With a change to these inputs, and to every draw of them. */
  public Inputs changed(UnaryOperator<Inputs> change) {
    Inputs best = change.apply(this);
    return uncertainty == null ? best : best.withUncertainty(uncertainty.andThen(change));
  }

  /**
   * With the user's model. A single series keeps its own first day, which follows its counts,
   * unless that model has measures.
   */
  public Inputs withGiven(TransmissionModel given, boolean keepsDisease) {
    boolean other = keepsDisease && !model.disease().equals(given.disease());
    TransmissionModel own = other ? given.withDisease(model.disease()) : given;
    boolean undated = alone() && given.timeline().transitions().isEmpty();
    return with(undated ? own.withTimeline(model.timeline()) : own);
  }

  public Observed series(Target target) {
    Observed found = observed().get(target);
    if (found == null) {
      throw InputException.unknown(
          "observed series", target.key(), observed().keySet().stream().map(Target::key).toList());
    }
    return found;
  }

  public LocalDate asOf() {
    return seen.asOf();
  }

  public Map<Target, Observed> observed() {
    return seen.observed();
  }

  /** The regions that the counts of a single series are of; none if their table names none. */
  public List<String> regions() {
    return readings.get(0).has("region") ? readings.get(0).values("region") : List.of();
  }

  /** Whether the model has no contacts or immunity, only one series. */
  public boolean alone() {
    return regimes.isEmpty();
  }

  /** The notes on the files' contents, the counts and the model. */
  public List<Note> remarks() {
    var all = new ArrayList<Note>();
    for (Reading file : readings) {
      file.remarks().stream().filter(Note::isWarning).forEach(n -> all.add(n.at(file.source())));
    }
    all.addAll(seen.notes());
    Interval[] used = Arrays.stream(Interval.values()).filter(this::uses).toArray(Interval[]::new);
    all.add(model.disease().assumption(used));
    Disease disease = model.disease();
    boolean staysOf2020 =
        Stream.of(Interval.WARD_STAY, Interval.ICU_STAY)
            .anyMatch(stay -> uses(stay) && disease.value(stay).equals(Disease.COVID.value(stay)));
    if (staysOf2020 && disease.name().equals(Disease.COVID.name()) && asOf().getYear() > 2022) {
      all.add(
          Note.Topic.DISEASE.warning(
              "The disease covid has the stays of 2020, which give about half again too many beds today. For COVID-19 after 2022 choose omicron: --disease omicron, or Disease.OMICRON in a notebook."));
    }
    all.addAll(notes);
    return all;
  }

  /** Whether a step of the model's disease is in use, and not a value given or estimated apart. */
  private boolean uses(Interval step) {
    Disease disease = model.disease();

    return switch (step) {
      case GENERATION_INTERVAL -> true;
      case INCUBATION -> progression.incubation().equals(disease.incubation());
      default ->
          isOnTheWay(step) && progression.delays(step).contains(VaryingDelay.of(disease, step));
    };
  }

  /** A single series follows its patients only to their own beds. */
  private boolean isOnTheWay(Interval step) {
    boolean icu = beds() == Target.ICU_OCCUPANCY;
    return !alone()
        || switch (step) {
          case ADMISSION_TO_ICU, ICU_STAY -> icu;
          case WARD_STAY -> !icu;
          case WARD_STAY_AFTER_ICU -> false;
          default -> true;
        };
  }

  /** How each file was read, less its choice of a main series, which an analysis makes itself. */
  public List<Note> accounts() {
    return readings.stream().map(Inputs::account).distinct().toList();
  }

  private static Note account(Reading file) {
    var text = new StringBuilder(file.source() + " was read as " + file.layout() + ".");
    file.remarks().stream()
        .filter(note -> !note.isWarning())
        .filter(note -> note.kind() == Note.Kind.CLEANING || note.topic() != Note.Topic.FILE)
        .forEach(note -> text.append(' ').append(note.text()));
    return Note.Topic.FILE.cleaning(text.toString());
  }

  /** Refuses a question about measures, if there are no contacts to change. */
  public void requireContacts() {
    if (alone()) {
      throw new InputException(
          "Counts alone do not tell who meets where. Use withTransmission, or an analysis file with a country or contacts.");
    }
  }

  public Regime regime(String name) {
    requireContacts();
    return Optional.ofNullable(regimes.get(name))
        .orElseThrow(() -> InputException.unknown("regime", name, regimes.keySet()));
  }

  /** The package of measures with a name. */
  public Measures measures(String name) {
    String hint =
        "There is no package of measures \"%s\". Name one from the file of measures, or give a setting and a percentage, as in school: 100.";
    return Optional.ofNullable(regimes.get(name))
        .flatMap(Regime::measures)
        .orElseThrow(() -> InputException.of(hint, name));
  }

  /** The series that is always fitted: ICU admissions if there are any. */
  public Observed main() {
    return seen.main();
  }

  /** The beds that the main series fills. */
  public Target beds() {
    return main().target().beds();
  }

  /** Refuses any but a kind of bed that is projected. */
  public void requireBeds(Target occupancy) {
    List<String> beds = targets().stream().filter(Target::isBeds).map(Target::key).toList();
    if (!beds.contains(occupancy.key())) {
      throw unprojected("projection of beds named", occupancy, beds);
    }
  }

  public void requireCapacity(Target occupancy, double beds) {
    requireBeds(occupancy);
    if (!(beds >= 0)) {
      throw InputException.of("A capacity is 0 or more beds, not %s.", beds);
    }
  }

  /** The refusal of a target that is not among the choices, with the way to get it. */
  public InputException unprojected(String what, Target target, List<String> choices) {
    InputException unknown = InputException.unknown(what, target.key(), choices);
    return !alone() || targets().contains(target)
        ? unknown
        : InputException.of(
            "%s One series gives only its own beds. Choose another series of the file with Analysis.of(reading, target) or --target; an analysis file with age groups gives all.",
            String.valueOf(unknown.getMessage()));
  }

  /** What a projection from these inputs can speak of. */
  public List<Target> targets() {
    if (alone()) {
      return List.of(main().target(), beds(), Target.RT);
    }
    return Stream.of(
            Target.ICU_ADMISSIONS,
            Target.HOSPITAL_ADMISSIONS,
            Target.ICU_OCCUPANCY,
            Target.HOSPITAL_OCCUPANCY,
            Target.INFECTIONS,
            Target.RT,
            Target.WARD_OCCUPANCY,
            Target.DISCHARGES,
            Target.DEATHS)
        .filter(target -> target != Target.DEATHS || progression.death() != null)
        .toList();
  }
}
