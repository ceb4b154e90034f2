package org.wardcast.estimation;

import static org.wardcast.core.Note.Topic.HOSPITAL;
import static org.wardcast.estimation.internal.Records.FEW;
import static org.wardcast.numerics.Vectors.each;
import static org.wardcast.numerics.Vectors.sum;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease.Interval;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.core.internal.Once;
import org.wardcast.estimation.internal.Linkage;
import org.wardcast.estimation.internal.Patient;
import org.wardcast.estimation.internal.Scope;
import org.wardcast.estimation.internal.Smooth;
import org.wardcast.estimation.internal.Stay.Destination;
import org.wardcast.hospital.VaryingDelay;

/** Turns patients into the records that each estimate needs, and makes each estimate once. */
final class HospitalFits {
  private static final int LONGEST_STAY = 365;

  final Once<DelayFit> toIcu = new Once<>(this::fitToIcu);
  final Once<DelayFit> wardStay = new Once<>(this::fitWardStay);
  final Once<DelayFit> icuStay = new Once<>(this::fitIcuStay);
  final Once<DelayFit> stayAfterIcu = new Once<>(this::fitStayAfterIcu);
  final Once<ProbabilityFit> admission = new Once<>(this::fitAdmission);
  final Once<ProbabilityFit> icu = new Once<>(this::fitIcu);
  final Once<ProbabilityFit> wardAfterIcu = new Once<>(this::fitWardAfterIcu);
  final ReportingFit icuReporting;
  final ReportingFit reporting;

  private final Linkage linked;
  private final List<Patient> patients;
  private final List<Patient> icuPatients;
  private final Scope scope;
  private final int today;
  private final int longestDelay;

  HospitalFits(Linkage linked, Scope scope, boolean dated, List<Note> notes) {
    this.linked = linked;
    List<Patient> everybody = linked.patients;
    this.scope = scope;
    today = scope.today();
    longestDelay = scope.disease().windows().implausibleDelay();
    Set<String> partial = withoutWards(everybody, notes);
    patients = everybody.stream().filter(p -> !partial.contains(p.hospital())).toList();
    icuPatients = patients.stream().filter(Patient::everIcu).toList();
    var reports = new ArrayList<ReportingFit.Report>();
    var icuReports = new ArrayList<ReportingFit.Report>();
    for (Patient p : everybody) {
      reports.add(report(p.admitted(), p.recorded()));
      if (p.everIcu()) {
        icuReports.add(report(p.icuAdmitted(), p.icuRecorded()));
      }
    }
    reporting = new ReportingFit(Target.HOSPITAL_ADMISSIONS, scope.end(), reports, dated);
    icuReporting = new ReportingFit(Target.ICU_ADMISSIONS, scope.end(), icuReports, dated);
  }

  /** The hospitals that seem to record only their ICU. */
  private static Set<String> withoutWards(List<Patient> everybody, List<Note> notes) {
    if (icuShare(everybody) >= 0.5) {
      notes.add(
          HOSPITAL.warning(
              "Most patients reach the ICU. If ward patients are missing from the records, only the ICU figures hold."));
      return Set.of();
    }
    var partial =
        new TreeMap<>(everybody.stream().collect(Collectors.groupingBy(Patient::hospital)));
    partial.values().removeIf(own -> own.size() < FEW || icuShare(own) <= 0.6);
    if (!partial.isEmpty()) {
      notes.add(
          HOSPITAL.cleaning(
              "Over 60%% of the patients of these hospitals reach the ICU, so their ward patients seem to be missing: %s."
                  + " They count in the daily series, but not in stays and probabilities.",
              String.join(", ", partial.keySet())));
    }
    return partial.keySet();
  }

  private static double icuShare(List<Patient> patients) {
    return (double) patients.stream().filter(Patient::everIcu).count() / patients.size();
  }

  private ReportingFit.Report report(int admitted, int recorded) {
    return new ReportingFit.Report(today - admitted, recorded - admitted);
  }

  private DelayFit fitToIcu() {
    var spells = new ArrayList<Spell>();
    for (Patient p : icuPatients) {
      int days = p.icuAdmitted() - p.admitted();
      spells.add(
          Spell.truncated(p.group(), p.admitted(), days, today - p.icuRecorded(), scope.disease()));
    }
    return fit("delay from admission to ICU", spells, Interval.ADMISSION_TO_ICU);
  }

  private DelayFit fitWardStay() {
    double[][] rivals = rivals();
    var spells = new ArrayList<Spell>();
    for (Patient p : patients) {
      if (!p.everIcu() && p.afterIcu() != Destination.ICU) {
        boolean mayMove = p.end() == Destination.NOT_YET && p.group() >= 0;
        double rival = mayMove ? rivals[p.group()][p.admitted()] : 0;
        spells.add(stay(p, p.beds().cardinality() - 1, false, rival));
      }
    }
    return fit("ward stay without ICU", spells, Interval.WARD_STAY);
  }

  /** A patient still on the ward may be bound for the ICU: p P(delay to ICU > days) / (1 - p). */
  private double[][] rivals() {
    double[][] odds = new double[scope.groups().size()][today + 1];
    if (icuPatients.size() >= DelayFit.LEAST) {
      AgeSeries p = icu.get().byAge();
      VaryingDelay move = toIcu.get().delays(null).get(0);
      for (int t = Math.max(0, today - longestDelay); t <= today; t++) {
        double moved = move.on(scope.start().plusDays(t), today - t).cumulative(today - t);
        for (int a = 0; a < odds.length; a++) {
          odds[a][t] = Math.max(0, 1 - moved) * p.get(a).get(t) / (1 - p.get(a).get(t));
        }
      }
    }
    return odds;
  }

  private DelayFit fitIcuStay() {
    var spells = icuPatients.stream().map(p -> stay(p, p.icuBeds().cardinality() - 1, true, 0));
    return fit("ICU stay", spells.toList(), Interval.ICU_STAY);
  }

  /** The probability of dying given admission; null if the records have no deaths. */
  @Nullable AgeSeries death() {
    boolean any = patients.stream().anyMatch(p -> p.end() == Destination.DIED);
    return any ? admission.get().checked("p_death") : null;
  }

  boolean knowsStayAfterIcu() {
    var finished = afterIcu().stream().filter(s -> !s.open() && s.days() <= LONGEST_STAY);
    return finished.count() >= DelayFit.LEAST;
  }

  private DelayFit fitStayAfterIcu() {
    return fit("ward stay after ICU", afterIcu(), Interval.WARD_STAY_AFTER_ICU);
  }

  private List<Spell> afterIcu() {
    var spells = new ArrayList<Spell>();
    for (Patient p : icuPatients) {
      if (p.afterIcu() == Destination.WARD) {
        int sinceIcuAdmission = p.beds().get(p.icuAdmitted(), today + 1).cardinality();
        spells.add(stay(p, sinceIcuAdmission - p.icuBeds().cardinality(), false, 0));
      }
    }
    return spells;
  }

  /**
   * Somebody who has not left by the end of today stays at least a day longer, unless the discharge
   * was never entered. With a chance q of that, an open stay has the likelihood (1 - q) P(D &ge; d)
   * + q of a mixture cure model, so the odds of q are one more rival.
   */
  private Spell stay(Patient p, int days, boolean inIcu, double rival) {
    boolean finished = inIcu ? p.leftIcu() : Patient.closes(p.end());
    boolean present = (inIcu ? p.afterIcu() : p.end()) == Destination.NOT_YET;
    int lastDay = (inIcu ? p.icuBeds() : p.beds()).length() - 1;
    int onRecord = linked.leaversOnly && inIcu ? Math.max(lastDay, p.icuRecorded()) : lastDay;
    int window = finished ? Math.min(LONGEST_STAY, days + today - onRecord) : days;
    double neverClosed = inIcu ? linked.open.icuOdds() : linked.open.wardOdds();
    return present
        ? new Spell(p.group(), p.admitted(), days + 1, true, window, rival + neverClosed)
        : new Spell(p.group(), p.admitted(), days, !finished, window, rival);
  }

  /**
   * In a register of discharges the stays are right-truncated, as the delay to the ICU always is.
   */
  private DelayFit fit(String name, List<Spell> spells, Interval step) {
    boolean isStay = step != Interval.ADMISSION_TO_ICU;
    boolean truncated = !isStay || linked.leaversOnly;
    int longest = isStay ? LONGEST_STAY : longestDelay;
    var usable = spells.stream().filter(s -> !(truncated && s.open())).toList();
    var kept = usable.stream().filter(s -> s.open() || s.days() <= longest).toList();
    var fit = DelayFit.pooled(name, scope, kept, truncated);
    if (isStay) {
      fit.noteUnusual(fit.mean().map(nights -> nights + 1), step, scope.disease());
      fit.notes.add(
          HOSPITAL.assumption(
              "An estimated stay counts nights, and a bed counts on the days of entry and exit. So add one day for withMeanStay or a disease."));
    }
    if (kept.size() < usable.size()) {
      fit.notes.add(
          HOSPITAL.cleaning(
              "%,d records of the %s are longer than %d days and were left out.",
              usable.size() - kept.size(), name, longest));
    }
    return fit;
  }

  private ProbabilityFit fitIcu() {
    VaryingDelay moves = toIcu.get().delays(null).get(0);
    Delay icuReports = icuReporting.onAnalysisDate();
    Delay reports = reporting.onAnalysisDate();
    // P(the ICU stay is on record | ICU patient) / P(the patient is on record)
    double[] seen = each(today + 1, t -> 1);
    for (int t = Math.max(0, today - longestDelay); t <= today; t++) {
      int ago = today - t;
      Delay move = moves.on(scope.start().plusDays(t), longestDelay).truncated(longestDelay);
      double shown = sum(ago + 1, d -> move.probability(d) * icuReports.cumulative(ago - d));
      seen[t] = Math.max(1e-3, shown) / Math.max(1e-3, reports.cumulative(ago));
    }
    Tally tally = Tally.of(patients, Patient::everIcu, scope.groups().size(), seen);
    return smoothed("p_icu", "probability of ICU given admission", "reach the ICU", tally);
  }

  private ProbabilityFit fitWardAfterIcu() {
    return smoothed(
        "p_ward_after_icu",
        "probability of returning to the ward after ICU",
        "return from ICU to the ward",
        settled(Patient::leftIcu, p -> p.afterIcu() == Destination.WARD));
  }

  private ProbabilityFit fitAdmission() {
    String name = "probability of admission given severe disease";
    Tally deaths = settled(p -> Patient.closes(p.end()), p -> p.end() == Destination.DIED);
    var step = new AdmissionStep(deaths);
    var check = new ProbabilityFit.Check("die in hospital", deaths, step.surface(true));
    var fit = new ProbabilityFit("p_admit", name, scope, step.surface(false), check);
    fit.notes.add(0, step.note(scope.start()));
    return fit;
  }

  private Tally settled(Predicate<Patient> known, Predicate<Patient> outcome) {
    List<Patient> counted = patients.stream().filter(known).toList();
    return Tally.of(counted, outcome, scope.groups().size(), each(today + 1, t -> 1));
  }

  private ProbabilityFit smoothed(String key, String name, String outcome, Tally tally) {
    Smooth smooth = tally.smooth(name, scope);
    return new ProbabilityFit(
        key, name, scope, smooth, new ProbabilityFit.Check(outcome, tally, smooth));
  }
}
