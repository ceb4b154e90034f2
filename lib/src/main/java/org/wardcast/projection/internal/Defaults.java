package org.wardcast.projection.internal;

import static org.wardcast.core.Note.Topic.HOSPITAL;
import static org.wardcast.core.Note.Topic.METHOD;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.stream.Stream;
import org.wardcast.contacts.Regime;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Disease;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Risks;
import org.wardcast.fitting.Observed;
import org.wardcast.hospital.Progression;
import org.wardcast.numerics.Vectors;
import org.wardcast.transmission.Pool;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;

/**
 * What stands in for the timeline and the chances of admission that an analysis file leaves out.
 */
final class Defaults {
  /** Immunity does not wane here, so earlier seasons would use up the susceptibles. */
  private static final int DAYS_FITTED = 182;

  /** The 95% interval of the factor on a chance of admission that was only assumed. */
  private static final Pool.Factor SEVERITY = Pool.Factor.between(0.25, 4);

  /** From nobody to half of the people may be immune, if the file does not say. */
  private static final Pool.Factor SUSCEPTIBLE = Pool.Factor.between(0.5, 1);

  /** Fewer quiet weeks than this are just the start of the wave. */
  private static final int OFF_SEASON_WEEKS = 6;

  private Defaults() {}

  /**
   * What a file leaves open. With its own severity and its own timeline, a file describes an
   * epidemic from its start, when nobody is immune.
   */
  static Pool pool(Yaml root, boolean severityEstimated) {
    if (Stream.of("immune", "immune_between", "serology")
            .filter(root.section("transmission")::has)
            .count()
        > 1) {
      throw root.get("transmission").fault("give only one of immune, immune_between and serology.");
    }
    boolean known = severityEstimated || root.section("hospital").has("severe");
    Pool.Factor severity =
        root.section("hospital")
            .read(
                "severity_between",
                node ->
                    node.range(
                        "two factors from 0.01 to 100, such as [0.5, 2]",
                        x -> x >= 0.01 && x <= 100))
            .map(range -> Pool.Factor.between(range[0], range[1]))
            .orElse(known ? Pool.Factor.ONE : SEVERITY);
    return new Pool(severity, known && root.has("timeline") ? Pool.Factor.ONE : SUSCEPTIBLE);
  }

  /**
   * The inputs of a file without a timeline. If the counts begin with an off-season, the fit starts
   * in its last week, and its level goes on as a background. Otherwise the model would need R = 1
   * in those weeks, and would expect R to return there.
   */
  static Inputs oneWave(Yaml root, Inputs all) {
    DailySeries counts = all.main().counts();
    double[] quiet = quietWeeks(counts.values());
    TransmissionModel model = all.model();
    Surveillance seen = all.seen();
    if (quiet.length >= OFF_SEASON_WEEKS) {
      double level = quiet[quiet.length / 2];
      seen = since(counts.start().plusWeeks(quiet.length - 1L), seen);
      model = model.withBackground(level / 7 / ifAllInfected(all, all.beds()));
      all.notes()
          .add(
              METHOD.assumption(
                  "The first %d weeks are an off-season. Its %s admissions a week go on as a background beside the wave, and scenarios do not change them.",
                  quiet.length, Text.number(level)));
    }
    Regime regime = model.timeline().on(seen.asOf());
    all.notes()
        .add(
            METHOD.assumption(
                "Without a timeline, contacts are those of %s throughout, and the counts are fitted from %s. "
                    + " Holidays and measures since then count as changes in transmissibility.",
                regime.name(), Text.date(firstCount(seen))));
    return all.with(seen).with(model.withTimeline(timeline(root, seen, regime, model.disease())));
  }

  private static LocalDate firstCount(Surveillance seen) {
    return seen.observed().values().stream()
        .map(o -> o.counts().start())
        .reduce(seen.asOf(), Dates::min);
  }

  /**
   * The sorted totals of the first weeks, up to the last that is at most 1.5 times their median, if
   * the counts later rose to over twice the highest of them.
   */
  private static double[] quietWeeks(double[] daily) {
    double[] weeks = Vectors.each(daily.length / 7, w -> Vectors.sum(7, d -> daily[7 * w + d]));
    double peak = Arrays.stream(weeks).max().orElse(0);
    for (int count = weeks.length; count > 0; count--) {
      double[] sorted = Arrays.stream(weeks, 0, count).sorted().toArray();
      if (weeks[count - 1] <= 1.5 * sorted[count / 2] && 2 * sorted[count - 1] < peak) {
        return sorted;
      }
    }
    return new double[0];
  }

  /** The admissions to a kind of bed if everybody were infected. */
  private static double ifAllInfected(Inputs inputs, Target beds) {
    Progression chances = inputs.progression();
    ByAge people = inputs.model().population();
    return beds == Target.ICU_OCCUPANCY
        ? Vectors.dot(people.values(), chances.icuPerInfection(inputs.asOf().toString()).values())
        : Vectors.sum(
            people.groups().size(),
            i ->
                people.get(i)
                    * chances.severe().get(i)
                    * chances.admitted().get(i).nearest(inputs.asOf()));
  }

  /** The counts of the last half year. */
  static Surveillance recent(Surveillance seen) {
    return since(seen.asOf().minusDays(DAYS_FITTED - 1), seen);
  }

  private static Surveillance since(LocalDate from, Surveillance seen) {
    var observed = new EnumMap<>(seen.observed());
    observed.values().removeIf(o -> o.periods().end().isBefore(from));
    observed.replaceAll(
        (t, o) -> new Observed(t, o.periods().between(from, o.periods().end()), o.reporting()));
    return new Surveillance(seen.asOf(), observed, seen.later(), seen.completeness(), seen.notes());
  }

  /** No measures, from early enough to fill the delays and to hold this season's campaigns. */
  static Timeline timeline(Yaml root, Surveillance seen, Regime regime, Disease disease) {
    LocalDate first = firstCount(seen);
    LocalDate start =
        root.section("vaccination").find("campaign").map(Yaml::items).orElse(List.of()).stream()
            .map(campaign -> campaign.get("from").date().minusDays(1))
            .filter(eve -> eve.isAfter(first.minusDays(DAYS_FITTED)))
            .reduce(first.minusDays(disease.windows().runInDays()), Dates::min);
    return Timeline.starting(start.toString(), regime);
  }

  /** The disease's usual chances and delays. */
  static Progression progression(Disease disease, AgeGroups groups) {
    Risks risks = disease.risks();
    return Progression.of(disease, risks.admitted(groups), risks.icu(groups), Risks.WARD_AFTER_ICU);
  }

  /** Says which chances were assumed, and warns if the admissions are too many for them. */
  static List<Note> remarks(Yaml hospital, Inputs inputs) {
    var notes = new ArrayList<Note>();
    ByAge people = inputs.model().population();
    String source = inputs.model().disease().risks().source();
    double admitted = ifAllInfected(inputs, Target.HOSPITAL_OCCUPANCY);
    double toIcu = ifAllInfected(inputs, Target.ICU_OCCUPANCY);
    if (!HospitalSection.states(hospital, "p_ward_after_icu")) {
      notes.add(
          HOSPITAL.assumption(
              "Of the ICU's patients, %s are taken to return to the ward.",
              Text.percent(Risks.WARD_AFTER_ICU)));
    }
    if (!HospitalSection.states(hospital, "p_icu")) {
      notes.add(
          HOSPITAL.assumption(
              "The chances of the ICU are %s: about %s of admissions. Give hospital.probabilities if you know better.",
              source, Text.percent(toIcu / admitted)));
    }
    if (!hospital.has("severe")) {
      double infected = inputs.main().counts().total() / ifAllInfected(inputs, inputs.beds());
      notes.add(
          HOSPITAL.assumption(
              "The chances of admission are %s: about %s%% of infections, in counts that cover the whole population."
                  + " The fit allows for error in this, as when the wave turns depends on it. Give hospital.severe or hospital.severity_between if you know better.",
              source, Text.number(100 * admitted / people.total(), 2)));
      if (infected > 0.5) {
        notes.add(
            HOSPITAL.warning(
                "At the assumed chances of admission, these counts would need %s of the population to have been infected. Check that the population is that of the counts, or give hospital.severe.",
                Text.percent(infected)));
      }
    }
    Disease disease = inputs.model().disease();
    boolean borrowed = !disease.name().equals(disease.risks().disease());
    if (borrowed && !(hospital.has("severe") && HospitalSection.states(hospital, "p_icu"))) {
      notes.add(
          HOSPITAL.warning(
              "The chances of admission or of the ICU are those of %s, as none are given for %s. ICU beds and the end of the wave may be far off: give hospital.severe and hospital.probabilities.",
              disease.risks().disease(), disease.name()));
    }
    return notes;
  }
}
