package org.wardcast.estimation;

import static org.wardcast.core.Note.Topic.HOSPITAL;
import static org.wardcast.estimation.internal.Records.day;
import static org.wardcast.numerics.Vectors.highest;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Disease;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.data.ReadingOptions;
import org.wardcast.data.RecordLayouts;
import org.wardcast.data.TableRow;
import org.wardcast.data.TextFiles;
import org.wardcast.estimation.internal.Records;
import org.wardcast.estimation.internal.Scope;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** Notified cases, as they were known on an analysis date. They give the delays before hospital. */
public final class Notifications extends Noted {
  /** A case with its onset. Dates are days since 1970, or {@link #NONE}. */
  record Case(
      String id,
      int group,
      int onset,
      int reported,
      int admitted,
      String infector,
      int firstExposed,
      int lastExposed) {}

  static final int NONE = Integer.MIN_VALUE;
  private final List<Case> cases;
  private final int today;
  final Scope scope;

  /** Whether unknown onsets seem to have been filled in with the date of admission. */
  private final boolean filledIn;

  Notifications(List<Case> all, AgeGroups groups, LocalDate date, Disease disease) {
    today = day(date);
    cases = all.stream().filter(c -> c.onset != NONE && c.reported <= day(date)).toList();
    if (cases.isEmpty()) {
      throw InputException.of(
          "No case with a date of onset was notified by %s. Choose a later analysis date.", date);
    }
    int first = cases.stream().mapToInt(Case::onset).min().orElseThrow();
    scope = new Scope(groups, LocalDate.ofEpochDay(first), date, disease);
    filledIn = Spell.heapAtZero(toAdmission());
  }

  /** Reads a file of notifications, and ignores whatever was reported after the analysis date. */
  public static Notifications read(String file, AgeGroups groups, String analysisDate) {
    return read(file, groups, analysisDate, new String[0]);
  }

  /** The same with {@link ReadingOptions}, such as "bad_rows=skip" for rows that cannot be true. */
  public static Notifications read(
      String file, AgeGroups groups, String analysisDate, String... options) {
    Reading cases =
        Reading.of(TextFiles.path(file), RecordLayouts.NOTIFICATIONS, ReadingOptions.of(options));
    return of(cases, groups, Dates.parse(analysisDate));
  }

  /** From notifications that have been read with {@link RecordLayouts#NOTIFICATIONS}. */
  public static Notifications of(Reading notifications, AgeGroups groups, LocalDate analysisDate) {
    RecordLayouts.require(notifications, RecordLayouts.NOTIFICATIONS);
    var ids = new HashSet<String>();
    var all = new ArrayList<Case>();
    Reading usable = notifications.passing(row -> all.add(caseIn(row, groups, ids)));
    var result = new Notifications(all, groups, analysisDate, Disease.COVID);
    result.notes.addAll(Records.warnings(usable));
    long undated = all.stream().filter(c -> c.onset == NONE).count();
    if (undated > 0) {
      result.notes.add(
          Note.Topic.FILE.cleaning(
              "%,d notified cases have no date of onset, and were left out.", undated));
    }
    return result;
  }

  private static Case caseIn(TableRow row, AgeGroups groups, Set<String> earlier) {
    int onset = day(row, "onset_date", NONE);
    int from = day(row, "exposure_first", NONE);
    int to = day(row, "exposure_last", NONE);
    if (!earlier.add(row.text("case_id"))) {
      throw row.fault("case_id", "An earlier row has it too. Give each case one row.");
    } else if (to != NONE && to < from) {
      throw row.fault(
          "exposure_last", "It lies before exposure_first. Correct one of the two dates.");
    }
    return new Case(
        row.text("case_id"),
        Records.group(row, groups),
        onset,
        Math.max(onset, day(row, "report_date", NONE)), // a contact may be found before onset
        day(row, "admission_date", NONE),
        row.text("infector_id"),
        from,
        to);
  }

  /** For another disease than COVID-19, which sets how long delays can be. */
  public Notifications withDisease(Disease other) {
    var result = new Notifications(cases, scope.groups(), scope.end(), other);
    result.notes.addAll(notes);
    return result;
  }

  /**
   * The days from symptom onset to admission, by age and day of onset, corrected for truncation.
   */
  public DelayFit onsetToAdmission() {
    List<Spell> spells = toAdmission();
    var used = filledIn ? Spell.withoutZeros(spells) : spells;
    var fit = new DelayFit("delay from onset to admission", scope, used, true);
    if (filledIn) {
      fit.notes.add(
          HOSPITAL.warning(
              "%,d of %,d admitted cases fell ill on the day of admission, far more than the other delays suggest. Unknown onsets were probably filled in with that date, so the delays are estimated without these cases. Leave onset_date empty where it is unknown.",
              spells.size() - used.size(), spells.size()));
    }
    int commonest =
        highest(scope.groups().size(), a -> used.stream().filter(s -> s.group() == a).count());
    Estimate mean = fit.mean(scope.groups().labels().get(commonest), scope.end().toString());
    fit.noteUnusual(mean, Disease.Interval.ONSET_TO_ADMISSION, scope.disease());
    if (spells.size() < admitted().size()) {
      fit.notes.add(
          HOSPITAL.cleaning(
              "%,d admitted cases were left out: of unknown age, admitted before onset, or over %d days after it.",
              admitted().size() - spells.size(), scope.disease().windows().implausibleDelay()));
    }
    return fit;
  }

  private List<Spell> toAdmission() {
    int longest = scope.disease().windows().implausibleDelay();
    var spells = new ArrayList<Spell>();
    for (Case c : admitted()) {
      int days = c.admitted - c.onset;
      if (c.group >= 0 && days >= 0 && days <= longest) {
        int onRecord = today - Math.max(c.admitted, c.reported);
        spells.add(
            Spell.truncated(
                c.group, c.onset - day(scope.start()), days, onRecord, scope.disease()));
      }
    }
    return spells;
  }

  /** The days from infection to symptom onset, from the cases whose days of exposure are known. */
  public IncubationFit incubation() {
    return new IncubationFit(exposed(), today, scope.disease());
  }

  /** The days between the onsets of infector and infectee, and the model's stage rate from them. */
  public SerialIntervalFit serialInterval() {
    return new SerialIntervalFit(pairs(), today, scope.disease());
  }

  private List<Case> admitted() {
    return cases.stream().filter(c -> c.admitted != NONE && c.admitted <= today).toList();
  }

  /** The cases whose onset can be trusted. */
  private Stream<Case> withOnset() {
    return cases.stream().filter(c -> !(filledIn && c.onset == c.admitted));
  }

  List<Case> exposed() {
    return withOnset().filter(c -> c.firstExposed != NONE && c.lastExposed != NONE).toList();
  }

  List<SerialIntervalFit.Pair> pairs() {
    var byId = new HashMap<String, Case>();
    withOnset().forEach(c -> byId.put(c.id, c));
    var pairs = new ArrayList<SerialIntervalFit.Pair>();
    for (Case c : withOnset().toList()) {
      Case source = byId.get(c.infector);
      if (source != null && !source.id.equals(c.id)) {
        int known = Math.max(c.reported, source.reported);
        pairs.add(
            new SerialIntervalFit.Pair(source.id, source.onset, c.onset - source.onset, known));
      }
    }
    return pairs;
  }

  private DailySeries onsets() {
    double[] counts = new double[scope.days()];
    cases.forEach(c -> counts[c.onset - day(scope.start())]++);
    return new DailySeries("symptom_onsets", scope.start(), counts);
  }

  @Override
  public String summary() {
    return Text.format(
        "By %s, %,d cases with a date of onset were notified. Of these, %,d were admitted, %,d have known days of"
            + " exposure and %,d a notified infector.",
        Text.date(scope.end()), cases.size(), admitted().size(), exposed().size(), pairs().size());
  }

  @Override
  public Table table() {
    return Tables.of(onsets());
  }

  @Override
  public Figure chart() {
    return Figure.of(onsets());
  }
}
