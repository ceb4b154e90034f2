package org.wardcast.estimation;

import static org.wardcast.core.Note.Topic.COUNTS;
import static org.wardcast.estimation.internal.Records.day;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Disease;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.data.ReadingOptions;
import org.wardcast.data.RecordLayouts;
import org.wardcast.data.TextFiles;
import org.wardcast.estimation.internal.Linkage;
import org.wardcast.estimation.internal.Patient;
import org.wardcast.estimation.internal.Records;
import org.wardcast.estimation.internal.Scope;
import org.wardcast.estimation.internal.Stay;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * Hospital records, linked into one course for each patient, as they were known on an analysis
 * date. They give the daily admissions and occupancy, and the estimates of what happens in
 * hospital.
 */
public final class Episodes extends Noted {
  final Scope scope;
  final HospitalFits fits;
  private final Origin origin;
  private final Linkage linked;

  /** The stays, their file, and whether that says when each came on record. */
  record Origin(List<Stay> stays, String file, boolean dated, List<Note> warnings) {}

  Episodes(Origin origin, AgeGroups groups, LocalDate date, Disease disease) {
    this.origin = origin;
    linked = new Linkage(origin.stays, day(date), disease);
    scope = new Scope(groups, LocalDate.ofEpochDay(linked.origin), date, disease);
    notes.addAll(origin.warnings);
    notes.addAll(linked.notes);
    ToIntFunction<Stay> lastSeen =
        s -> Math.max(s.recorded(), s.out() == Stay.OPEN ? s.in() : s.out());
    int newest = origin.stays.stream().mapToInt(lastSeen).max().orElseThrow();
    if (newest < day(date) - 1) {
      notes.add(
          COUNTS.warning(
              "The last date in %s is %s. The days after it count as days without admissions or"
                  + " discharges; if the file was made then, use that as the analysis date.",
              origin.file, LocalDate.ofEpochDay(newest)));
    }
    fits = new HospitalFits(linked, scope, origin.dated || linked.leaversOnly, notes);
  }

  /**
   * Reads a file of hospital stays, and ignores whatever came on record after the analysis date.
   */
  public static Episodes read(String file, AgeGroups groups, String analysisDate) {
    return read(file, groups, analysisDate, new String[0]);
  }

  /** The same with {@link ReadingOptions}, such as "bad_rows=skip" for rows that cannot be true. */
  public static Episodes read(
      String file, AgeGroups groups, String analysisDate, String... options) {
    Reading stays =
        Reading.of(TextFiles.path(file), RecordLayouts.HOSPITAL_STAYS, ReadingOptions.of(options));
    return of(stays, groups, Dates.parse(analysisDate));
  }

  /** From hospital stays that have been read with {@link RecordLayouts#HOSPITAL_STAYS}. */
  public static Episodes of(Reading stays, AgeGroups groups, LocalDate analysisDate) {
    RecordLayouts.require(stays, RecordLayouts.HOSPITAL_STAYS);
    var all = new ArrayList<Stay>();
    Reading usable = stays.passing(row -> all.add(Stay.of(row, groups)));
    var origin =
        new Origin(all, stays.source(), stays.has("record_date"), Records.warnings(usable));
    return new Episodes(origin, groups, analysisDate, Disease.COVID);
  }

  /** For another disease than COVID-19, which sets how long delays and stays can be. */
  public Episodes withDisease(Disease other) {
    return other.equals(scope.disease())
        ? this
        : new Episodes(origin, scope.groups(), scope.end(), other);
  }

  /** The daily admissions or occupancy of all ages. The last days are incomplete. */
  public DailySeries series(Target target) {
    return count(target, AgeGroups.ALL, p -> 0).get(0);
  }

  /**
   * Whether the occupancy can be trusted: not if many open stays are missing, or were never closed.
   *
   * @hidden
   */
  public boolean countsBeds() {
    return linked.countsBeds();
  }

  /** The same by age. A patient is admitted once; a bed counts on the days of entry and exit. */
  public AgeSeries byAge(Target target) {
    return count(target, scope.groups(), Patient::group);
  }

  private AgeSeries count(Target target, AgeGroups by, ToIntFunction<Patient> group) {
    double[][] counts = new double[by.size()][scope.days()];
    for (Patient p : linked.patients) {
      if (group.applyAsInt(p) < 0) {
        continue;
      }
      double[] row = counts[group.applyAsInt(p)];
      switch (target) {
        case HOSPITAL_ADMISSIONS -> row[p.admitted()]++;
        case ICU_ADMISSIONS -> row[Math.max(0, p.icuAdmitted())] += p.everIcu() ? 1 : 0;
        case HOSPITAL_OCCUPANCY -> occupy(row, p.beds(), 1);
        case ICU_OCCUPANCY -> occupy(row, p.icuBeds(), 1);
        case WARD_OCCUPANCY -> {
          occupy(row, p.beds(), 1);
          occupy(row, p.icuBeds(), -1);
          // As in the model, a patient who moves takes up both beds that day.
          if (p.everIcu() && p.icuAdmitted() > p.admitted()) {
            row[p.icuAdmitted()]++;
          }
          if (p.afterIcu() == Stay.Destination.WARD) {
            row[p.icuBeds().length() - 1]++;
          }
        }
        default ->
            throw InputException.of(
                "Hospital records give admissions and occupancy, not %s.", target.label());
      }
    }
    return AgeSeries.of(target.key(), by, scope.start(), counts);
  }

  private static void occupy(double[] row, BitSet days, int beds) {
    for (int t = days.nextSetBit(0); t >= 0; t = days.nextSetBit(t + 1)) {
      row[t] += beds;
    }
  }

  /** The days from hospital admission to the ICU, allowing for moves that are still to come. */
  public DelayFit admissionToIcu() {
    return fits.toIcu.get();
  }

  /** The stay of patients who never reach the ICU. */
  public DelayFit wardStay() {
    return fits.wardStay.get();
  }

  /** The stay in the ICU. */
  public DelayFit icuStay() {
    return fits.icuStay.get();
  }

  /** The stay on the ward after the ICU. */
  public DelayFit wardStayAfterIcu() {
    return fits.stayAfterIcu.get();
  }

  /** The probability of admission given severe disease, read from a fall in deaths in hospital. */
  public ProbabilityFit admissionProbability() {
    return fits.admission.get();
  }

  /** The probability of ICU given admission, allowing for patients who may yet be moved. */
  public ProbabilityFit icuProbability() {
    return fits.icu.get();
  }

  /** The probability of returning to the ward, given ICU. */
  public ProbabilityFit wardAfterIcuProbability() {
    return fits.wardAfterIcu.get();
  }

  /** How soon ICU admissions or hospital admissions come on record. */
  public ReportingFit reporting(Target admissions) {
    if (admissions != Target.ICU_ADMISSIONS && admissions != Target.HOSPITAL_ADMISSIONS) {
      throw InputException.of(
          "Reporting is estimated for ICU admissions and hospital admissions, not for %s.",
          admissions.label());
    }
    return admissions == Target.ICU_ADMISSIONS ? fits.icuReporting : fits.reporting;
  }

  @Override
  public String summary() {
    return Text.format(
        "By %s, %,d stays were on record. They form %,d episodes of %,d patients, of whom %,d reached the ICU and %,d are still in hospital.",
        Text.date(scope.end()),
        linked.stays,
        linked.episodes,
        linked.patients.size(),
        linked.patients.stream().filter(Patient::everIcu).count(),
        linked.patients.stream().filter(p -> p.end() == Stay.Destination.NOT_YET).count());
  }

  /** The daily admissions and occupancy, as an analysis file's table of observations. */
  @Override
  public Table table() {
    Table table =
        Tables.of(series(Target.ICU_ADMISSIONS)).setName("Daily admissions and occupancy");
    for (Target target :
        List.of(Target.HOSPITAL_ADMISSIONS, Target.ICU_OCCUPANCY, Target.HOSPITAL_OCCUPANCY)) {
      table.addColumns(DoubleColumn.create(target.key(), series(target).values()));
    }
    return table;
  }

  @Override
  public Figure chart() {
    return Figure.overTime("Admissions on record", "admissions per day")
        .line("hospital", series(Target.HOSPITAL_ADMISSIONS))
        .line("ICU", series(Target.ICU_ADMISSIONS));
  }
}
