package org.wardcast.projection;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.contacts.Regime;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.InputException;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.fitting.Observed;
import org.wardcast.fitting.Problem;
import org.wardcast.hospital.Progression;
import org.wardcast.hospital.VaryingDelay;
import org.wardcast.transmission.Timeline;
import org.wardcast.transmission.TransmissionModel;

/**
 * The analysis of admissions alone: the same model with one age group and no immunity, so that
 * transmissibility is Rt itself. Delays and stays are those RIVM found for COVID-19 in 2020.
 */
final class SingleSeries {
  /** Older days say nothing more about the coming weeks. */
  private static final int DAYS_FITTED = 182;

  private static final int MIN_DAYS = 21;

  private SingleSeries() {}

  static Analysis analysis(Reading reading, @Nullable Target chosen) {
    if (chosen != null && !Beds.FILLED_BY.containsValue(chosen)) {
      throw InputException.unknown(
          "kind of admission",
          chosen.key(),
          Beds.FILLED_BY.values().stream().map(Target::key).toList());
    }
    var feeds = Surveillance.feeds(reading, chosen == null ? Target.HOSPITAL_ADMISSIONS : chosen);
    if (chosen != null && !feeds.containsKey(chosen)) {
      feeds.put(chosen, Surveillance.Feed.of(reading, chosen));
    }
    Target target =
        chosen != null
            ? chosen
            : feeds.containsKey(Target.ICU_ADMISSIONS)
                ? Target.ICU_ADMISSIONS
                : Target.HOSPITAL_ADMISSIONS;
    feeds.keySet().removeIf(other -> Beds.FILLED_BY.getOrDefault(other, other) != target);
    var settings = new Settings();
    settings.title = "Projection from " + reading.source();
    return new Analysis(
        (asOf, vintages) -> {
          try {
            return inputs(
                reading,
                target,
                chosen != null || reading.has(target.key()),
                Surveillance.on(feeds, asOf, null, Map.of(), vintages));
          } catch (InputException e) {
            throw e.at(reading.source());
          }
        },
        settings);
  }

  private static Inputs inputs(Reading reading, Target target, boolean named, Surveillance seen) {
    Observed all = Objects.requireNonNull(seen.observed().get(target));
    DailySeries counts =
        all.counts().between(all.counts().end().minusDays(DAYS_FITTED - 1), seen.asOf());
    if (counts.days() < MIN_DAYS) {
      throw InputException.of(
          "There are only %d days of counts up to %s. A projection needs at least %d.",
          counts.days(), seen.asOf(), MIN_DAYS);
    }
    var observed = new EnumMap<>(seen.observed());
    observed.put(target, new Observed(target, counts, all.reporting()));
    var everybody =
        ContactMatrix.ofIntensity(
            ByAge.of("population", AgeGroups.ALL, 1e15), new double[][] {{1}});
    var timeline =
        Timeline.starting(
            counts.start().minusDays(Problem.RUN_IN).toString(), Regime.of("unchanged", everybody));
    boolean icu = target == Target.ICU_ADMISSIONS;
    var notes = new ArrayList<>(seen.notes());
    if (!named) {
      notes.add(
          "The counts are taken to be hospital admissions. For ICU admissions, name the column icu_admissions.");
    }
    if (counts.days() < all.counts().days()) {
      notes.add("Only the last " + DAYS_FITTED / 7 + " weeks are fitted.");
    }
    notes.add(
        Text.format(
            "As for COVID-19 in the Netherlands in 2020, a generation takes 4 days, and infection to admission %d days on average. Rt"
                + " depends on these.",
            icu ? 13 : 11));
    notes.add(
        "A stay is taken to last "
            + (icu ? "15" : "8")
            + " days on average. Beds are in proportion to that: give a column "
            + (icu ? "icu" : "hospital")
            + "_occupancy, or your own mean stay, to have them fit your hospitals.");
    notes.add(
        "Contacts, immunity and future measures are not modelled; Rt wanders, and is drawn slowly towards 1.");
    return new Inputs(
        seen.asOf(),
        TransmissionModel.of(timeline),
        progression(icu),
        Map.of(),
        observed,
        seen.later(),
        seen.completeness(),
        true,
        notes,
        List.of(reading),
        null);
  }

  /** Only the infections that end in the counted admissions are modelled, so every chance is 1. */
  private static Progression progression(boolean icu) {
    ByAge one = ByAge.constant("probability", AgeGroups.ALL, 1);
    AgeSeries never = AgeSeries.constant(ByAge.constant("probability", AgeGroups.ALL, 0));
    return new Progression(
        one,
        AgeSeries.constant(one),
        icu ? AgeSeries.constant(one) : never,
        never,
        HospitalSection.INCUBATION,
        List.of(VaryingDelay.constant(5.7, 1.77)),
        VaryingDelay.constant(2.27, 0.41),
        VaryingDelay.constant(7.89, 1.71),
        VaryingDelay.constant(15.45, 1.15),
        VaryingDelay.constant(9.88, 2.8));
  }
}
