package org.wardcast.projection;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.wardcast.contacts.Regime;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Disease;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.data.TextFiles;
import org.wardcast.fitting.ChangePoints;
import org.wardcast.hospital.Progression;
import org.wardcast.projection.internal.AnalysisFile;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;
import org.wardcast.projection.internal.SignalFile;
import org.wardcast.transmission.TransmissionModel;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import tech.tablesaw.api.Table;

/**
 * Data, model and choices: everything that a fit and a projection need. Each {@code with} method
 * returns a changed copy.
 */
public final class Analysis extends AbstractResult {
  private final Inputs.Source source;
  final Settings settings;
  private @Nullable Inputs inputs;

  /**
   * For the readers of files.
   *
   * @hidden
   */
  public Analysis(Inputs.Source source, Settings settings) {
    this.source = source;
    this.settings = settings;
  }

  /** Reads an analysis file (YAML), or a file of dates and admissions. */
  public static Analysis read(String file) {
    return read(TextFiles.path(file));
  }

  /** Reads an analysis file whose tables lie beside it, or a file of dates and admissions. */
  public static Analysis read(Path file) {
    return isAnalysisFile(file) ? read(file, file.resolveSibling("")) : of(Reading.of(file));
  }

  /**
   * Whether a file is taken for an analysis file: its name ends in .yaml or .yml.
   *
   * @hidden
   */
  public static boolean isAnalysisFile(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).matches(".*\\.ya?ml");
  }

  /** Reads an analysis file whose tables lie in a folder. */
  public static Analysis read(Path file, Path data) {
    Analysis analysis = AnalysisFile.read(file, data);
    analysis.inputs(); // so that a fault shows in the cell that reads
    return analysis;
  }

  /** An analysis of a table of dates and admissions, with beds if it has them; or of beds alone. */
  public static Analysis of(Reading counts) {
    return SingleSeries.analysis(counts, null);
  }

  /**
   * An analysis of a table whose counts are {@code ICU_ADMISSIONS} or {@code HOSPITAL_ADMISSIONS};
   * or, with a target such as {@code ICU_OCCUPANCY}, of those beds alone.
   */
  public static Analysis of(Reading counts, Target target) {
    return SingleSeries.analysis(counts, target);
  }

  /** An analysis of daily admissions: to the ICU if the series is named icu_admissions. */
  public static Analysis of(DailySeries admissions) {
    return of(Reading.of(admissions));
  }

  synchronized Inputs inputs() {
    if (inputs == null) {
      inputs = source.on(settings).changed(settings::appliedTo);
    }
    return inputs;
  }

  /**
   * With a change to a copy of the settings.
   *
   * @hidden
   */
  public Analysis with(Consumer<Settings> change) {
    var changed = new Analysis(source, settings.copy());
    change.accept(changed.settings);
    if (changed.settings.sharesInputs(settings)) {
      changed.inputs = inputs;
    }
    return changed;
  }

  /** As on an earlier date such as "2020-11-01": the data of later days are left out. */
  public Analysis asOf(String date) {
    return asOf(Dates.parse(date));
  }

  /** As on an earlier date: the data of later days are left out. */
  public Analysis asOf(LocalDate date) {
    return with(s -> s.asOf = date);
  }

  /** With the fitted admissions taken from vintages, as they were known on the analysis date. */
  public Analysis withVintages(ReportingTriangle vintages) {
    return with(s -> s.vintages = vintages);
  }

  /**
   * For another disease, or with one value changed: {@code disease().with(WARD_STAY, 5)}. Where it
   * differs from an analysis file's disease, it also replaces what that file states or estimates.
   */
  public Analysis withDisease(Disease disease) {
    return with(s -> s.disease = disease);
  }

  /**
   * With a second series in any unit, such as emergency visits or wastewater, for the same regions.
   * How far it helps is learnt from the past of both. It is for projections from counts alone.
   */
  public Analysis withSignal(Reading values) {
    var signal = new SignalFile(values);
    return with(s -> s.signal = signal);
  }

  /** With the changes in the timeline known only so many days ahead; by default all are known. */
  public Analysis withForesight(int days) {
    return with(s -> s.foresight = Settings.within("The days of foresight", days, 0, 3650));
  }

  /** With another way for transmissibility to change. */
  public Analysis withMethod(Method method) {
    return with(s -> s.method = method);
  }

  /**
   * With RIVM's method and these change points: transition dates such as "2020-03-19" (no dates for
   * none), or one of "auto" (lowest AIC), "simplest" (the simpler model unless it loses by more
   * than 2) and "exhaustive" (fit every set).
   */
  public Analysis withChangePoints(String... datesOrRule) {
    ChangePoints chosen = ChangePoints.of(List.of(datesOrRule), settings.changePoints.movesDates());
    return withMethod(Method.CHANGEPOINTS).with(s -> s.changePoints = chosen);
  }

  /** With RIVM's method, and the first two transition dates fitted as well. */
  public Analysis withFittedTransitionDates() {
    ChangePoints now = settings.changePoints;
    return withMethod(Method.CHANGEPOINTS)
        .with(s -> s.changePoints = new ChangePoints(now.rule(), now.groups(), true));
  }

  /** With negative binomial counts, or with Poisson counts. */
  public Analysis withNegativeBinomial(boolean on) {
    return with(s -> s.overdispersed = on);
  }

  /** With or without hospital admissions as a second fitted series. */
  public Analysis withHospitalAdmissions(boolean on) {
    return with(s -> s.fitsHospital = on);
  }

  /** With or without occupancy that starts from the beds observed. */
  public Analysis withObservedBeds(boolean on) {
    return with(s -> s.startsFromBeds = on);
  }

  /** With the counts of the last days taken as final: no reports are still to come. */
  public Analysis withCompleteCounts() {
    return changed(in -> in.with(in.seen().complete()));
  }

  /** With a projection of so many days. */
  public Analysis withHorizon(int days) {
    int horizon = Settings.within("The days to project", days, 1, 7300);
    return with(s -> s.horizon = horizon).with(s -> s.until = null);
  }

  /** With so many draws. */
  public Analysis withDraws(int count) {
    return with(s -> s.draws = Settings.within("The number of draws", count, 2, 10_000));
  }

  /** With another seed for the random numbers. */
  public Analysis withSeed(long seed) {
    return with(s -> s.seed = seed);
  }

  /** With or without the draws of a change-point fit reweighted by the likelihood. */
  public Analysis withReweighting(boolean on) {
    return with(s -> s.reweighted = on);
  }

  /** With or without the uncertainty of the parameters that were estimated from records. */
  public Analysis withParameterUncertainty(boolean on) {
    return with(s -> s.parameterUncertainty = on);
  }

  /** With a number of beds whose chance of being passed the projection reports. */
  public Analysis withCapacity(Target occupancy, double beds) {
    inputs().requireCapacity(occupancy, beds);
    var all = new TreeMap<>(settings.capacity);
    all.put(occupancy, beds);
    return with(s -> s.capacity = all);
  }

  /**
   * With a mean stay as hospitals count it: steady beds = admissions a day × stay. It is the stay
   * in the ICU ({@code ICU_OCCUPANCY}), in hospital with the ICU included ({@code
   * HOSPITAL_OCCUPANCY}), or of those who never reach the ICU ({@code WARD_OCCUPANCY}). Observed
   * beds still give the starting point, but no longer scale the stay.
   */
  public Analysis withMeanStay(Target occupancy, double days) {
    if (!(days > 0 && days <= 50)) {
      throw InputException.of("A mean stay is above 0 and at most 50 days, not %s.", days);
    }
    // A single series of hospital admissions knows no ICU, so its ward is the whole hospital.
    boolean whole = occupancy == Target.WARD_OCCUPANCY && !inputs().targets().contains(occupancy);
    Target beds = whole ? Target.HOSPITAL_OCCUPANCY : occupancy;
    inputs().requireBeds(beds);
    var all = new TreeMap<>(settings.stays);
    // The stay in hospital and that on the ward would contradict each other.
    all.keySet().removeIf(other -> other.admissions() == beds.admissions());
    all.put(beds, days);
    return with(s -> s.stays = all);
  }

  /**
   * With another transmission model to fit, such as {@code model().withVaccination(...)}. Its
   * disease, if unchanged, still follows the analysis; so does what a single series works out from
   * the counts of its date, such as the first day.
   */
  public Analysis withModel(TransmissionModel model) {
    boolean sameDisease = model.disease().equals(disease());
    return changed(in -> in.withGiven(model, sameDisease));
  }

  /** With a change to the inputs of every date. */
  private Analysis changed(UnaryOperator<Inputs> change) {
    return new Analysis(asked -> source.on(asked).changed(change), settings);
  }

  /** The analysis date. */
  public LocalDate date() {
    return inputs().asOf();
  }

  /** The admissions that are always fitted: to the ICU if there are any, else to hospital. */
  public Target target() {
    return inputs().main().target();
  }

  /** The disease, with the generation interval in use. */
  public Disease disease() {
    return model().disease();
  }

  /** The transmission model, before fitting. */
  public TransmissionModel model() {
    return inputs().model();
  }

  /** How infections become admissions and beds. */
  public Progression progression() {
    return inputs().progression();
  }

  /** The regime with a name. */
  public Regime regime(String name) {
    return inputs().regime(name);
  }

  /** A series as known on the analysis date; weekly totals are spread evenly over their days. */
  public DailySeries observed(Target target) {
    return inputs().series(target).counts();
  }

  /** The fitted admissions, or else the beds alone, as counted: by the day or by the week. */
  public Observations observations() {
    return views().counted().periods();
  }

  /**
   * Whether this is the region that a file gives as the total of the others.
   *
   * @hidden
   */
  public boolean isTotal() {
    return settings.total;
  }

  /** Fits transmissibility to the admissions. */
  public Fit fit() {
    return new Fit(this);
  }

  /** Fits, and projects the analysis's own scenarios. */
  public Projection project() {
    return fit().project();
  }

  private AnalysisViews views() {
    return new AnalysisViews(settings, inputs());
  }

  @Override
  public String summary() {
    return views().summary();
  }

  /** The observed series, a row for each day, or for the last day of each week. */
  @Override
  public Table table() {
    return views().table();
  }

  @Override
  public Figure chart() {
    return views().chart();
  }

  /** The account of how each file was read. */
  public List<String> readings() {
    return inputs().accounts().stream().map(Note::text).toList();
  }

  @Override
  public List<Note> remarks() {
    return inputs().remarks().stream().distinct().toList();
  }
}
