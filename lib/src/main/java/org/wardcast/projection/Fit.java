package org.wardcast.projection;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Once;
import org.wardcast.fitting.Fitted;
import org.wardcast.fitting.Observed;
import org.wardcast.hospital.HospitalLoad;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;
import org.wardcast.transmission.Epidemic;
import org.wardcast.transmission.TransmissionModel;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The model fitted to the admissions. There is no such object unless the fit converged. */
public final class Fit extends AbstractResult {
  final Settings settings;
  final Inputs inputs;

  /** Null for a region that was fitted together with others. */
  @Nullable Analysis analysis;

  final PathSource source;
  final Fitted posterior;
  private final Once<TransmissionModel> model;
  private final Once<Beds> beds = new Once<>(() -> new Beds(this));

  Fit(Analysis analysis) {
    this(analysis.settings, analysis.inputs(), source(analysis.settings, analysis.inputs()));
    this.analysis = analysis;
  }

  Fit(Settings settings, Inputs inputs, PathSource source) {
    if (Boolean.TRUE.equals(settings.fitsHospital)
        && !inputs.observed().containsKey(Target.HOSPITAL_ADMISSIONS)
        && settings.vintages == null) {
      throw new InputException(
          "Hospital admissions are to be fitted, but no observed file has them. Add such a file, or leave them out.");
    }
    this.settings = settings;
    this.inputs = inputs;
    this.source = source;
    posterior = source.fitted();
    model = new Once<>(posterior::model);
  }

  private static PathSource source(Settings settings, Inputs inputs) {
    if (settings.signal != null && !inputs.alone()) {
      throw new InputException(
          "A second signal is for a projection from counts alone, and this analysis has contacts. Leave the signal out, or project the file of admissions itself.");
    }
    return inputs.alone()
        ? new CountsModel(
            settings,
            inputs,
            Forecasts.fit(List.of(inputs), settings).region(0),
            new RecentDraws<>())
        : new AgeModel(settings, inputs);
  }

  Beds beds() {
    return beds.get();
  }

  /** The day from which the paths count their days. */
  LocalDate start() {
    return inputs.model().timeline().start();
  }

  /** Projects the analysis's own scenarios; or its first, the baseline, beside those given. */
  public Projection project(Scenario... scenarios) {
    return new Projection(
        this,
        scenarios.length == 0
            ? settings.scenarios
            : Stream.concat(Stream.of(settings.scenarios.get(0)), Arrays.stream(scenarios))
                .toList());
  }

  /** The fitted model; its chart shows relative transmission before and after fitting. */
  public TransmissionModel model() {
    return model.get();
  }

  /** The fitted epidemic up to the analysis date. */
  public Epidemic epidemic() {
    return model().simulate(Dates.between(start(), inputs.asOf()) + 1);
  }

  /** The fitted admissions and beds by age, up to the analysis date. */
  public HospitalLoad load() {
    return HospitalLoad.of(
        epidemic(), source instanceof AgeModel ages ? ages.progression() : inputs.progression());
  }

  /** The basic reproduction number; for a single series, Rt on the model's first day. */
  public double r0() {
    return model().r0();
  }

  /** Minus the log-likelihood at the estimates: lower is a closer fit. */
  public double negativeLogLikelihood() {
    return posterior.negativeLogLikelihood();
  }

  /** Akaike's criterion; with drift, a step counts as a parameter as far as the data decide it. */
  public double aic() {
    return 2 * negativeLogLikelihood() + 2 * posterior.parameterCount();
  }

  /** The dates on which transmissibility changes; none with drift. */
  public List<LocalDate> changePoints() {
    return posterior.changePoints();
  }

  /** The sets of change points that were fitted, best first. */
  public Table candidates() {
    return posterior.candidates();
  }

  /** The covariance of the parameters. */
  public Table covariance() {
    Table table = Table.create("Covariance", StringColumn.create("parameter", posterior.names()));
    double[][] covariance = posterior.covariance();
    for (int p = 0; p < covariance.length; p++) {
      table.addColumns(DoubleColumn.create(posterior.names().get(p), covariance[p]));
    }
    return table;
  }

  @Override
  public String summary() {
    String how =
        posterior.weeklyStep().isPresent()
            ? "Transmissibility drifts by about "
                + Text.percent(posterior.weeklyStep().getAsDouble())
                + " a week"
            : "Transmissibility changes on "
                + (changePoints().isEmpty()
                    ? "no date"
                    : changePoints().stream().map(Text::date).collect(Collectors.joining(", ")));
    return Text.format(
        "The fit to %s converged. %s%s. The AIC is %.1f (lower is better); it compares only with fits to the same series and days.",
        posterior.series().stream()
            .map(s -> s.target().label())
            .collect(Collectors.joining(" and ")),
        how,
        source.r0().map(r0 -> ", and R0 is " + Text.number(r0, 3)).orElse(""),
        aic());
  }

  /** The parameters, on the logarithmic scale. */
  @Override
  public Table table() {
    var rows =
        Tables.named("Parameters", "parameter", "estimate", "lower95", "upper95", "standard_error");
    double[] estimates = posterior.estimates();
    double[][] covariance = posterior.covariance();
    for (int p = 0; p < estimates.length; p++) {
      double se = Math.sqrt(covariance[p][p]);
      rows.add(posterior.names().get(p), Estimate.normal(estimates[p], se), se);
    }
    for (var derived : posterior.derived().entrySet()) {
      double[] weights = Arrays.copyOf(derived.getValue(), estimates.length);
      double se =
          Math.sqrt(
              Vectors.sum(weights.length, p -> weights[p] * Vectors.dot(covariance[p], weights)));
      rows.add(derived.getKey(), Estimate.normal(Vectors.dot(weights, estimates), se), se);
    }
    return rows.build();
  }

  @Override
  public Figure chart() {
    Observed main = posterior.series().get(0);
    DailySeries fitted = posterior.expected(0).between(main.counts().start(), inputs.asOf());
    int days = main.periods().periodDays();
    DailySeries sums = ProjectionChart.sums(fitted, days);
    return Figure.overTime("The fit to " + main.target().label(), main.target().unit(days))
        .points("reported", main.periods().between(sums.start(), sums.end()))
        .line("fitted, if fully reported", sums);
  }

  @Override
  public List<Note> remarks() {
    return Caveats.of(this);
  }
}
