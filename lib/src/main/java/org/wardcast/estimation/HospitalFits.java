package org.wardcast.estimation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Delay;
import org.wardcast.core.InputException;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.hospital.VaryingDelay;

/** Turns patients into the records that each estimate needs, and makes each estimate once. */
final class HospitalFits {
  /** A record that is open for longer was probably never closed: it counts as at least so long. */
  private static final int STALE_WARD = 60;

  private static final int STALE_ICU = 120;
  private static final int LONGEST_STAY = 365;

  private final List<Patient> everybody;
  private final List<Patient> patients;
  private final AgeGroups groups;
  private final LocalDate start;
  private final LocalDate date;
  private final int today;
  private final boolean dated;
  private final List<String> notes = new ArrayList<>();
  private final Map<String, Object> made = new HashMap<>();

  HospitalFits(
      List<Patient> everybody, AgeGroups groups, LocalDate start, LocalDate date, boolean dated) {
    this.everybody = everybody;
    this.groups = groups;
    this.start = start;
    this.date = date;
    this.dated = dated;
    today = Dates.between(start, date);
    var partial = new TreeSet<String>();
    if (icuShare(everybody) < 0.5) {
      everybody.stream()
          .collect(Collectors.groupingBy(Patient::hospital))
          .forEach(
              (hospital, own) -> {
                if (own.size() >= Maths.FEW && icuShare(own) > 0.6) {
                  partial.add(hospital);
                }
              });
    } else {
      notes.add(
          "Most patients reach the ICU. If ward patients are missing from the records, only the ICU figures hold.");
    }
    if (!partial.isEmpty()) {
      notes.add(
          "Over 60% of the patients of these hospitals reach the ICU, so their ward patients seem to be missing: "
              + String.join(", ", partial)
              + ". They count in the daily series, but not in stays and probabilities.");
    }
    patients = everybody.stream().filter(p -> !partial.contains(p.hospital())).toList();
  }

  private static double icuShare(List<Patient> patients) {
    return (double) patients.stream().filter(Patient::everIcu).count() / patients.size();
  }

  List<String> notes() {
    return notes;
  }

  private synchronized <T> T once(String name, Class<T> type, Function<String, T> make) {
    Object fit = made.get(name);
    if (fit == null) {
      fit = make.apply(name);
      made.put(name, fit);
    }
    return type.cast(fit);
  }

  ReportingFit reporting(Target target) {
    boolean icu = target == Target.ICU_ADMISSIONS;
    if (!icu && target != Target.HOSPITAL_ADMISSIONS) {
      throw InputException.of(
          "Reporting is estimated for ICU admissions and hospital admissions, not for %s.",
          target.label());
    }
    return once(
        target.key(),
        ReportingFit.class,
        name ->
            new ReportingFit(
                target,
                date,
                everybody.stream()
                    .filter(p -> !icu || p.everIcu())
                    .map(
                        p ->
                            icu
                                ? new ReportingFit.Report(
                                    today - p.icuAdmitted(), p.icuRecorded() - p.icuAdmitted())
                                : new ReportingFit.Report(
                                    today - p.admitted(), p.recorded() - p.admitted()))
                    .toList(),
                dated));
  }

  DelayFit admissionToIcu() {
    return once(
        "delay from admission to ICU",
        DelayFit.class,
        name -> {
          var spells =
              patients.stream()
                  .filter(Patient::everIcu)
                  .map(
                      p -> {
                        int days = p.icuAdmitted() - p.admitted();
                        return new Spell(
                            0,
                            p.admitted(),
                            days,
                            false,
                            Math.min(Spell.MAX_DELAY, days + today - p.icuRecorded()),
                            0);
                      })
                  .toList();
          return fit(name, spells, true, Spell.MAX_DELAY, Spell.MAX_DELAY);
        });
  }

  DelayFit wardStay() {
    return once(
        "ward stay without ICU",
        DelayFit.class,
        name -> {
          double[][] rival = rivals();
          var spells =
              patients.stream()
                  .filter(p -> !p.everIcu() && p.afterIcu() != Stay.Destination.ICU)
                  .map(
                      p ->
                          stay(
                              p,
                              p.beds().cardinality() - 1,
                              p.beds(),
                              Patient.closes(p.end()),
                              p.end(),
                              p.end() == Stay.Destination.NOT_YET && p.group() >= 0
                                  ? rival[p.group()][p.admitted()]
                                  : 0))
                  .toList();
          return fit(name, spells, false, STALE_WARD, LONGEST_STAY);
        });
  }

  /**
   * A patient still on the ward may be an ICU patient to be: p P(delay to ICU > days) / (1 - p).
   */
  private double[][] rivals() {
    double[][] odds = new double[groups.size()][today + 1];
    if (patients.stream().filter(Patient::everIcu).count() >= DelayFit.LEAST) {
      AgeSeries p = icu().byAge();
      VaryingDelay toIcu = admissionToIcu().delays(null).get(0);
      for (int t = Math.max(0, today - Spell.MAX_DELAY); t <= today; t++) {
        double later =
            Math.max(0, 1 - toIcu.on(start.plusDays(t), today - t).cumulative(today - t));
        for (int a = 0; a < odds.length; a++) {
          odds[a][t] = later * p.get(a).get(t) / (1 - p.get(a).get(t));
        }
      }
    }
    return odds;
  }

  DelayFit icuStay() {
    return once(
        "ICU stay",
        DelayFit.class,
        name ->
            fit(
                name,
                patients.stream()
                    .filter(Patient::everIcu)
                    .map(
                        p ->
                            stay(
                                p,
                                p.icuBeds().cardinality() - 1,
                                p.icuBeds(),
                                p.leftIcu(),
                                p.afterIcu(),
                                0))
                    .toList(),
                false,
                STALE_ICU,
                LONGEST_STAY));
  }

  boolean knowsWardStayAfterIcu() {
    return afterIcu().stream().filter(s -> !s.open() && s.days() <= LONGEST_STAY).count()
        >= DelayFit.LEAST;
  }

  DelayFit wardStayAfterIcu() {
    return once(
        "ward stay after ICU",
        DelayFit.class,
        name -> fit(name, afterIcu(), false, STALE_WARD, LONGEST_STAY));
  }

  private List<Spell> afterIcu() {
    return patients.stream()
        .filter(p -> p.afterIcu() == Stay.Destination.WARD)
        .map(
            p ->
                stay(
                    p,
                    p.beds().get(p.icuAdmitted(), today + 1).cardinality()
                        - p.icuBeds().cardinality(),
                    p.beds(),
                    Patient.closes(p.end()),
                    p.end(),
                    0))
        .toList();
  }

  /** Somebody who has not left by the end of today stays at least a day longer. */
  private Spell stay(
      Patient p, int days, BitSet beds, boolean finished, Stay.Destination to, double rival) {
    return new Spell(
        0,
        p.admitted(),
        to == Stay.Destination.NOT_YET ? days + 1 : days,
        !finished,
        finished ? days + today - (beds.length() - 1) : days,
        rival);
  }

  private DelayFit fit(String name, List<Spell> spells, boolean truncated, int stale, int longest) {
    var kept =
        spells.stream()
            .filter(s -> s.open() || s.days() <= longest)
            .map(
                s ->
                    s.open() && s.days() > stale ? new Spell(0, s.day(), stale, true, stale, 0) : s)
            .toList();
    var remarks = new ArrayList<String>();
    long old = spells.stream().filter(s -> s.open() && s.days() > stale).count();
    if (old > 0) {
      remarks.add(
          (old > 0.005 * spells.size() ? Text.ATTENTION : "")
              + Text.format(
                  "%,d records of the %s have been open for over %d days and count as at least that long. If they were"
                      + " never closed, correct them: they raise the mean and the occupancy.",
                  old, name, stale));
    }
    if (kept.size() < spells.size()) {
      remarks.add(
          Text.format(
              "%,d records of the %s are longer than %d days and were left out.",
              spells.size() - kept.size(), name, longest));
    }
    return new DelayFit(name, AgeGroups.ALL, start, date, kept, truncated, remarks);
  }

  ProbabilityFit icu() {
    return once(
        "probability of ICU given admission",
        ProbabilityFit.class,
        name -> {
          VaryingDelay toIcu = admissionToIcu().delays(null).get(0);
          Delay icuReports = reporting(Target.ICU_ADMISSIONS).onAnalysisDate();
          Delay reports = reporting(Target.HOSPITAL_ADMISSIONS).onAnalysisDate();
          // P(the ICU stay is on record | ICU patient) / P(the patient is on record)
          double[] seen =
              Maths.each(
                  today + 1,
                  t -> {
                    int ago = today - t;
                    if (ago > Spell.MAX_DELAY) {
                      return 1;
                    }
                    Delay move =
                        toIcu.on(start.plusDays(t), Spell.MAX_DELAY).truncated(Spell.MAX_DELAY);
                    double shown =
                        Maths.sum(
                            Maths.each(
                                ago + 1,
                                d -> move.probability(d) * icuReports.cumulative(ago - d)));
                    return Math.max(1e-3, shown) / Math.max(1e-3, reports.cumulative(ago));
                  });
          return probability(
              "p_icu",
              name,
              "reach the ICU",
              Tally.of(patients, Patient::everIcu, groups.size(), seen));
        });
  }

  ProbabilityFit wardAfterIcu() {
    return once(
        "probability of returning to the ward after ICU",
        ProbabilityFit.class,
        name ->
            probability(
                "p_ward_after_icu",
                name,
                "return from ICU to the ward",
                settled(Patient::leftIcu, p -> p.afterIcu() == Stay.Destination.WARD)));
  }

  ProbabilityFit admission() {
    return once(
        "probability of admission given severe disease",
        ProbabilityFit.class,
        name -> {
          Tally deaths =
              settled(p -> Patient.closes(p.end()), p -> p.end() == Stay.Destination.DIED);
          var step = new AdmissionStep(deaths);
          return new ProbabilityFit(
              "p_admit",
              name,
              groups,
              start,
              step.surface(false),
              new ProbabilityFit.Check("die in hospital", deaths, step.surface(true)),
              List.of(step.note(start)));
        });
  }

  private Tally settled(Predicate<Patient> known, Predicate<Patient> outcome) {
    return Tally.of(
        patients.stream().filter(known).toList(),
        outcome,
        groups.size(),
        Maths.each(today + 1, t -> 1));
  }

  private ProbabilityFit probability(String key, String name, String outcome, Tally tally) {
    Smooth smooth = tally.smooth(name);
    return new ProbabilityFit(
        key,
        name,
        groups,
        start,
        smooth,
        new ProbabilityFit.Check(outcome, tally, smooth),
        List.of());
  }
}
