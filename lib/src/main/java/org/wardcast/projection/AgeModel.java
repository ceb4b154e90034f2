package org.wardcast.projection;

import static org.wardcast.core.Note.Topic.CONTACTS;
import static org.wardcast.core.Note.Topic.COUNTS;
import static org.wardcast.core.Note.Topic.DISEASE;
import static org.wardcast.core.Note.Topic.HOSPITAL;
import static org.wardcast.core.Note.Topic.METHOD;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.fitting.Drift;
import org.wardcast.fitting.Observed;
import org.wardcast.fitting.Posterior;
import org.wardcast.fitting.Problem;
import org.wardcast.hospital.Progression;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;
import org.wardcast.transmission.Compartment;
import org.wardcast.transmission.Epidemic;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;

/** The age-structured transmission model, fitted to the admissions, as a source of paths. */
final class AgeModel implements PathSource {
  private final Settings settings;
  private final Inputs inputs;
  private final boolean drifts;
  private final PoolFits pools;
  private final Posterior posterior;
  private final TransmissionModel model;

  AgeModel(Settings settings, Inputs inputs) {
    this.settings = settings;
    this.inputs = inputs;
    drifts = settings.method == Method.DRIFT;
    pools = new PoolFits(inputs, this::fit);
    posterior = pools.best.posterior();
    model = posterior.model();
  }

  private Posterior fit(Inputs sized) {
    var problem =
        new Problem(
            sized.model(),
            sized.progression(),
            fittedSeries(settings, inputs),
            inputs.asOf(),
            inputs.model().disease().windows().maxDelay(drifts),
            inputs.seen().completeness());
    boolean overdispersed = settings.orDefault(settings.overdispersed);
    return drifts
        ? Drift.fit(problem, overdispersed)
        : settings.changePoints.fit(problem, overdispersed);
  }

  static List<Observed> fittedSeries(Settings settings, Inputs from) {
    Observed main = from.main();
    if (main.counts().total() == 0) {
      throw InputException.of(
          "There are no %s up to %s, so there is nothing to fit. Check the data and the analysis date.",
          main.target().label(), from.asOf());
    }
    Observed hospital = from.observed().get(Target.HOSPITAL_ADMISSIONS);
    return hospital != null
            && main.target() == Target.ICU_ADMISSIONS
            && settings.orDefault(settings.fitsHospital)
        ? List.of(main, hospital)
        : List.of(main);
  }

  @Override
  public List<Paths> paths(Fit fit, List<Scenario> scenarios, int days) {
    var runs = new Simulator(fit, scenarios, days).run(pools);
    return IntStream.range(0, scenarios.size())
        .<Paths>mapToObj(
            s ->
                target -> runs.stream().map(run -> run.get(s).get(target)).toArray(double[][]::new))
        .toList();
  }

  @Override
  public Posterior fitted() {
    return posterior;
  }

  @Override
  public TransmissionModel transmission() {
    return model;
  }

  @Override
  public LocalDate firstDay() {
    return model.timeline().start();
  }

  @Override
  public String direction(Projection projection) {
    Outcome baseline = projection.baseline();
    int today = baseline.day(inputs.asOf());
    double[] rt =
        Arrays.stream(baseline.expected(Target.RT)).mapToDouble(draw -> draw[today]).toArray();
    String words = "Rt on the analysis date is " + Estimate.ofDraws(rt) + ".";
    return Conclusion.direction(projection, Conclusion.above1(rt), words);
  }

  @Override
  public List<String> sentences(Projection projection) {
    if (pools.prior.isExact()) {
      return List.of();
    }
    double[] weeks = Vectors.trailingSums(posterior.expected(0).values(), 7);
    boolean turned = Vectors.highest(weeks.length, t -> weeks[t]) < weeks.length - 7;
    Estimate size = pools.size();
    return List.of(
        Text.format(
            "%s The pool is the number of admissions if every susceptible person were infected. The counts put it at %s to %s times its assumed size; without them the range was %s to %s.",
            turned
                ? "The wave has passed a peak, which tells something of how many can still be infected."
                : "Before the peak, admissions tell little of how many can still be infected, so it is uncertain when the wave will turn.",
            Text.number(size.lower(), 2),
            Text.number(size.upper(), 2),
            Text.number(pools.prior.size(-Estimate.Z95), 2),
            Text.number(pools.prior.size(Estimate.Z95), 2)));
  }

  /** The chances that go with the fitted model. */
  Progression progression() {
    return pools.best.inputs().progression();
  }

  @Override
  public String measures(Projection projection) {
    Timeline timeline =
        projection.scenarios.get(0).apply(model, inputs).timeline().until(projection.end);
    var text = new StringBuilder("the measures \"" + timeline.on(inputs.asOf()).name() + "\"");
    var later = timeline.periods().tailMap(inputs.asOf(), false);
    later.forEach(
        (day, regime) -> text.append(", then \"" + regime.name() + "\" from " + Text.date(day)));
    return text + (later.isEmpty() ? " stay in force." : ".");
  }

  @Override
  public boolean showsCounts() {
    return false;
  }

  @Override
  public Optional<Double> r0() {
    return Optional.of(model.r0());
  }

  @Override
  public List<Note> remarks() {
    var notes = new ArrayList<>(posterior.notes());
    if (Vectors.sum(inputs.main().periods().imported()) > 0) {
      notes.add(
          COUNTS.warning(
              "The imported cases are not projected, and the infections that they cause count as local transmission, so Rt here is too high. The command nowcast gives Rt with imports."));
    }
    int maxDelay = model.disease().windows().maxDelay(drifts);
    double longest =
        inputs.progression().incubation().mean()
            + inputs.progression().onsetToAdmission().stream()
                .mapToDouble(d -> d.mean().nearest(inputs.asOf()))
                .max()
                .orElseThrow();
    if (longest > maxDelay / 2.0) {
      notes.add(
          DISEASE.warning(
              "Infection to admission takes up to %s days on average, but the fit looks back only %d days, so it runs ahead of the projection.",
              Text.number(longest, 2), maxDelay));
    }
    return notes;
  }

  @Override
  public List<Note> remarks(Projection projection) {
    var notes = new ArrayList<Note>();
    int unsettled = model.disease().windows().unsettledDays();
    notes.add(
        drifts
            ? METHOD.assumption(
                "Transmissibility follows a random walk, which goes on into the future with steps of the size seen so far.")
            : METHOD.assumption(
                "Transmissibility changes only on the change points. From %d days before the analysis date each draw varies it by up to 2%%. As it is otherwise frozen, the intervals tend to be too narrow; the method drift allows for further change.",
                unsettled));
    notes.add(noise(projection.periodDays()));
    int unseen = Dates.between(firstDay(), inputs.main().counts().start());
    if (unseen > 90) {
      notes.add(
          COUNTS.warning(
              "The timeline starts %d days before the first count, and the fit has to invent that part of the epidemic. Check the year, or start it four weeks before the data.",
              unseen));
    }
    notes.add(
        CONTACTS.assumption(
            "%s the analysis date each draw takes its own sample of the contact matrices, where there are samples.",
            drifts ? "After" : "From " + unsettled + " days before"));
    notes.addAll(immunity(projection.fit.epidemic()));
    notes.add(
        HOSPITAL.assumption(
            settings.parameterUncertainty
                ? "The uncertainty of the parameters estimated from records is carried through."
                : pools.prior.severity().sd() > 0
                    ? "Delays, stays and the differences in severity between ages are taken as exact."
                    : "Delays, stays and probabilities are taken as exact."));
    return notes;
  }

  private Note noise(int periodDays) {
    double size = posterior.size(0) * periodDays;
    String period = periodDays == 1 ? "Daily" : "Weekly";
    return Double.isInfinite(size)
        ? METHOD.assumption("%s admissions vary by chance as Poisson counts.", period)
        : METHOD.assumption(
            "%s admissions vary by chance as negative binomial counts of size %s: by about %s%% on top of Poisson noise.",
            period, Text.number(size, 2), Text.number(100 / Math.sqrt(size), 2));
  }

  private List<Note> immunity(Epidemic epidemic) {
    double susceptible = epidemic.people(Compartment.SUSCEPTIBLE).total().get(0);
    double immune = 1 - susceptible / model.population().total();
    boolean alike = Arrays.stream(model.susceptibility().values()).distinct().count() == 1;
    double infected = Math.min(1, epidemic.infections().total().total() / susceptible);
    String implied =
        Text.format(
            "The fit implies that %s of those susceptible at the start have been infected by the analysis date.",
            Text.percent(infected));
    return List.of(
        METHOD.assumption(
            "At the start %s immune%s, and susceptibility %s.",
            immune < 0.005 ? "next to nobody is" : Text.percent(immune) + " of the people are",
            pools.prior.susceptible().sd() > 0
                ? " in the best fit (the draws vary that share, and R0 depends on it)"
                : "",
            alike ? "is the same at all ages" : "differs by age"),
        infected > 0.35 && pools.prior.isExact()
            ? METHOD.warning(
                "%s That immunity pushes the projection down. If it is too much, the population or the probability of severe disease is too low.",
                implied)
            : METHOD.assumption(implied));
  }
}
