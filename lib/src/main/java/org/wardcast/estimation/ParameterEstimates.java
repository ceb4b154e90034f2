package org.wardcast.estimation;

import static org.wardcast.core.Note.Topic.DISEASE;
import static org.wardcast.core.Note.Topic.HOSPITAL;
import static org.wardcast.estimation.internal.Records.FEW;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Disease;
import org.wardcast.core.Disease.Interval;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.data.Csv;
import org.wardcast.data.TextFiles;
import org.wardcast.hospital.Progression;
import org.wardcast.hospital.VaryingDelay;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** All the estimates from hospital records, notifications and serology, ready for a model. */
public final class ParameterEstimates extends Noted {
  private final Episodes episodes;
  private final Seroprevalence serology;
  private final DelayFit onsetToAdmission;
  private final @Nullable IncubationFit incubation;
  private final @Nullable SerialIntervalFit serialInterval;
  private final DelayFit afterIcu;
  private final SeverityFit severity;
  private final SusceptibilityFit susceptibility;
  private final Map<Interval, Note> standIns = new EnumMap<>(Interval.class);

  private ParameterEstimates(
      Episodes episodes,
      Notifications notifications,
      Seroprevalence serology,
      ContactMatrix before,
      ContactMatrix during) {
    this.episodes = episodes;
    this.serology = serology;
    episodes.scope.groups().requireSame(notifications.scope.groups(), "the notifications");
    if (!episodes.scope.end().equals(notifications.scope.end())) {
      throw InputException.of(
          "The hospital records were read as of %s and the notifications as of %s. Use one analysis date.",
          episodes.scope.end(), notifications.scope.end());
    }
    Notifications cases = notifications.withDisease(episodes.scope.disease());
    List<Supplier<Result>> independent =
        List.of(
            episodes::wardStay,
            cases::onsetToAdmission,
            () -> SusceptibilityFit.of(serology, before, during));
    List<Result> fits =
        Work.map("Estimating from records", independent.size(), i -> independent.get(i).get());
    onsetToAdmission = (DelayFit) fits.get(1);
    susceptibility = (SusceptibilityFit) fits.get(2);
    severity = SeverityFit.of(episodes, serology, before.population());
    afterIcu =
        episodes.fits.knowsStayAfterIcu() ? episodes.wardStayAfterIcu() : episodes.wardStay();
    if (!episodes.fits.knowsStayAfterIcu()) {
      notes.add(
          HOSPITAL.assumption(
              "Too few patients have left the ward after the ICU; they are taken to stay as long as other ward patients."));
    }
    incubation = orUsual(cases::incubation, cases.exposed().size(), Interval.INCUBATION);
    serialInterval =
        orUsual(cases::serialInterval, cases.pairs().size(), Interval.GENERATION_INTERVAL);
    Stream.<@Nullable Result>of(
            episodes,
            episodes.admissionProbability(),
            episodes.icuProbability(),
            episodes.wardAfterIcuProbability(),
            episodes.admissionToIcu(),
            episodes.wardStay(),
            episodes.icuStay(),
            afterIcu,
            episodes.reporting(Target.ICU_ADMISSIONS),
            episodes.reporting(Target.HOSPITAL_ADMISSIONS),
            cases,
            onsetToAdmission,
            incubation,
            serialInterval,
            serology,
            severity,
            susceptibility)
        .forEach(part -> notes.addAll(part == null ? List.of() : part.remarks()));
  }

  /** Too few records give way to the disease's figure, with a note; any other fault is an error. */
  private <T> @Nullable T orUsual(Supplier<T> fit, int records, Interval step) {
    try {
      return fit.get();
    } catch (InputException e) {
      if (records >= FEW) {
        throw e;
      }
      Disease disease = episodes.scope.disease();
      Note note =
          DISEASE.warning(
              "%s The figure for %s is used instead: %s of %s days.",
              String.valueOf(e.getMessage()),
              disease.name(),
              step == Interval.INCUBATION ? "an incubation period" : "a generation interval",
              Text.number(disease.mean(step)));
      standIns.put(step, note);
      notes.add(note);
      return null;
    }
  }

  /**
   * The notes on the figures that come from the disease, for want of records.
   *
   * @hidden
   */
  public Map<Interval, Note> standIns() {
    return Map.copyOf(standIns);
  }

  /**
   * From the three kinds of records, and the contacts before and during the first wave's measures.
   * The disease is that of the episodes.
   */
  public static ParameterEstimates of(
      Episodes episodes,
      Notifications notifications,
      Seroprevalence serology,
      ContactMatrix before,
      ContactMatrix during) {
    return new ParameterEstimates(episodes, notifications, serology, before, during);
  }

  /** The daily admissions or occupancy, as known on the analysis date. */
  public DailySeries observed(Target target) {
    return episodes.series(target);
  }

  /** The best estimates. */
  public ParameterSet best() {
    return parameters(null);
  }

  /**
   * One draw from their uncertainty. Severity and susceptibility share their draw of the survey,
   * and severity that of the probability of admission; the other estimates are drawn independently.
   */
  public ParameterSet draw(Rng rng) {
    return parameters(rng);
  }

  private ParameterSet parameters(@Nullable Rng rng) {
    Disease disease = episodes.scope.disease();
    ByAge infected = serology.infected(rng);
    AgeSeries admitted = episodes.admissionProbability().series(rng);
    var byAge = new EnumMap<Interval, List<VaryingDelay>>(Interval.class);
    differing().forEach((step, fit) -> byAge.put(step, fit.delays(rng)));
    var progression =
        new Progression(
            severity.severe(infected, admitted, rng),
            admitted,
            episodes.icuProbability().series(rng),
            episodes.wardAfterIcuProbability().series(rng),
            incubation == null ? disease.incubation() : incubation.draw(rng),
            onsetToAdmission.delays(rng),
            episodes.admissionToIcu().delays(rng).get(0),
            episodes.wardStay().delays(rng).get(0),
            episodes.icuStay().delays(rng).get(0),
            afterIcu.delays(rng).get(0),
            byAge,
            episodes.fits.death());
    return new ParameterSet(
        progression,
        episodes.reporting(Target.ICU_ADMISSIONS).delay(rng),
        episodes.reporting(Target.HOSPITAL_ADMISSIONS).delay(rng),
        serialInterval == null ? disease.windows().stageRate() : serialInterval.drawStageRate(rng),
        susceptibility.solve(infected));
  }

  /** The fits by age of the steps in hospital that differ by age. */
  private Map<Interval, DelayFit> differing() {
    var fits = new EnumMap<Interval, DelayFit>(Interval.class);
    fits.put(Interval.ADMISSION_TO_ICU, episodes.admissionToIcu());
    fits.put(Interval.WARD_STAY, episodes.wardStay());
    fits.put(Interval.ICU_STAY, episodes.icuStay());
    fits.put(Interval.WARD_STAY_AFTER_ICU, afterIcu);
    fits.values().removeIf(fit -> !fit.differsByAge());
    fits.replaceAll((step, fit) -> fit.byAge());
    return fits;
  }

  /** Writes the observations and the best estimates into a folder, and gives the files. */
  public List<Path> write(String folder) {
    return write(TextFiles.path(folder));
  }

  /** Writes the observations and the best estimates into a folder, and gives the files. */
  public List<Path> write(Path folder) {
    Map<String, Table> tables = best().tables();
    tables.put("observed.csv", episodes.table());
    return tables.entrySet().stream()
        .map(file -> Csv.write(file.getValue(), folder.resolve(file.getKey())))
        .toList();
  }

  private Map<String, Estimate> means() {
    var means = new LinkedHashMap<String, Estimate>();
    if (serialInterval != null) {
      means.put("serial interval", serialInterval.mean());
    }
    if (incubation != null) {
      means.put("incubation", incubation.mean());
    }
    means.put("to ICU", episodes.admissionToIcu().mean());
    means.put("ward stay", episodes.wardStay().mean());
    means.put("ICU stay", episodes.icuStay().mean());
    means.put("ward after ICU", afterIcu.mean());
    return means;
  }

  @Override
  public String summary() {
    return Text.format(
        "The parameters as of %s, from %,.0f patients. %s",
        Text.date(episodes.scope.end()),
        observed(Target.HOSPITAL_ADMISSIONS).total(),
        severity.summary());
  }

  /** Every estimate on the analysis date, with its interval. */
  @Override
  public Table table() {
    String title = "Parameters on the analysis date";
    var rows = Tables.named(title, "parameter", "age_group", "value", "lower95", "upper95");
    means().forEach((name, mean) -> rows.add(name + ", mean in days", "all", mean));
    var byAge = new LinkedHashMap<String, Function<String, Estimate>>();
    String today = episodes.scope.end().toString();
    byAge.put("onset to admission, mean in days", ages -> onsetToAdmission.mean(ages, today));
    differing()
        .forEach(
            (step, fit) ->
                byAge.put(step.label() + ", mean in days", ages -> fit.mean(ages, today)));
    byAge.put("p_severe", severity::severe);
    byAge.put("p_admit", episodes.admissionProbability()::of);
    byAge.put("p_icu", episodes.icuProbability()::of);
    byAge.put("p_ward_after_icu", episodes.wardAfterIcuProbability()::of);
    byAge.put("relative_susceptibility", susceptibility::of);
    byAge.forEach(
        (name, of) ->
            episodes.scope.groups().labels().forEach(ages -> rows.add(name, ages, of.apply(ages))));
    return rows.build();
  }

  @Override
  public Figure chart() {
    Map<String, Estimate> means = means();
    String title = "Mean delays and stays on the analysis date";
    return Figure.byCategory(title, "delay or stay", "days", List.copyOf(means.keySet()))
        .intervals("mean", List.copyOf(means.values()));
  }
}
