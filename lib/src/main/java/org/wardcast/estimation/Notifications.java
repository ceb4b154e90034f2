package org.wardcast.estimation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.data.RecordLayouts;
import org.wardcast.data.TableRow;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** Notified cases, as they were known on an analysis date. They give the delays before hospital. */
public final class Notifications implements Result {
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
  private final AgeGroups groups;
  private final LocalDate date;
  private final int today;
  private final int first;

  Notifications(List<Case> all, AgeGroups groups, LocalDate date) {
    this.groups = groups;
    this.date = date;
    today = Maths.day(date);
    cases = all.stream().filter(c -> c.onset != NONE && c.reported <= Maths.day(date)).toList();
    first =
        cases.stream()
            .mapToInt(Case::onset)
            .min()
            .orElseThrow(
                () ->
                    InputException.of(
                        "No case with a date of onset was notified by %s. Choose a later analysis date.",
                        date));
  }

  /** Reads a file of notifications, and ignores whatever was reported after the analysis date. */
  public static Notifications read(String file, AgeGroups groups, String analysisDate) {
    return of(Reading.of(file, RecordLayouts.NOTIFICATIONS), groups, Dates.parse(analysisDate));
  }

  /** From notifications that have been read with {@link RecordLayouts#NOTIFICATIONS}. */
  public static Notifications of(Reading notifications, AgeGroups groups, LocalDate analysisDate) {
    RecordLayouts.require(notifications, RecordLayouts.NOTIFICATIONS);
    var ids = new HashSet<String>();
    var all = new ArrayList<Case>();
    for (TableRow row : notifications.rows()) {
      if (!ids.add(row.text("case_id"))) {
        throw row.fault("case_id", "An earlier row has it too. Give each case one row.");
      }
      int onset = day(row, "onset_date");
      int from = day(row, "exposure_first");
      int to = day(row, "exposure_last");
      if (to != NONE && to < from) {
        throw row.fault(
            "exposure_last", "It lies before exposure_first. Correct one of the two dates.");
      }
      all.add(
          new Case(
              row.text("case_id"),
              Stay.group(row, groups),
              onset,
              Math.max(onset, day(row, "report_date")),
              day(row, "admission_date"),
              row.has("infector_id") ? row.text("infector_id") : "",
              from,
              to));
    }
    return new Notifications(all, groups, analysisDate);
  }

  private static int day(TableRow row, String column) {
    return row.has(column) ? Maths.day(row.date(column)) : NONE;
  }

  /**
   * The days from symptom onset to admission, by age and day of onset, corrected for truncation.
   */
  public DelayFit onsetToAdmission() {
    var admitted = admitted();
    var spells =
        admitted.stream()
            .filter(
                c ->
                    c.group >= 0
                        && c.admitted >= c.onset
                        && c.admitted - c.onset <= Spell.MAX_DELAY)
            .map(
                c ->
                    new Spell(
                        c.group,
                        c.onset - first,
                        c.admitted - c.onset,
                        false,
                        Math.min(
                            Spell.MAX_DELAY,
                            c.admitted - c.onset + today - Math.max(c.admitted, c.reported)),
                        0))
            .toList();
    List<String> notes =
        spells.size() == admitted.size()
            ? List.of()
            : List.of(
                Text.format(
                    "%,d admitted cases were left out: of unknown age, admitted before onset, or over %d days after it.",
                    admitted.size() - spells.size(), Spell.MAX_DELAY));
    return new DelayFit(
        "delay from onset to admission",
        groups,
        LocalDate.ofEpochDay(first),
        date,
        spells,
        true,
        notes);
  }

  /** The days from infection to symptom onset, from the cases whose days of exposure are known. */
  public IncubationFit incubation() {
    return new IncubationFit(exposed(), today);
  }

  /** The days between the onsets of infector and infectee, and the model's stage rate from them. */
  public SerialIntervalFit serialInterval() {
    return new SerialIntervalFit(pairs(), today);
  }

  private List<Case> admitted() {
    return cases.stream().filter(c -> c.admitted != NONE && c.admitted <= today).toList();
  }

  List<Case> exposed() {
    return cases.stream().filter(c -> c.firstExposed != NONE && c.lastExposed != NONE).toList();
  }

  List<SerialIntervalFit.Pair> pairs() {
    var byId = new HashMap<String, Case>();
    cases.forEach(c -> byId.put(c.id, c));
    var pairs = new ArrayList<SerialIntervalFit.Pair>();
    for (Case c : cases) {
      Case source = byId.get(c.infector);
      if (source != null && !source.id.equals(c.id)) {
        pairs.add(
            new SerialIntervalFit.Pair(
                source.id,
                source.onset,
                c.onset - source.onset,
                Math.max(c.reported, source.reported)));
      }
    }
    return pairs;
  }

  AgeGroups groups() {
    return groups;
  }

  LocalDate date() {
    return date;
  }

  private DailySeries onsets() {
    double[] counts = new double[today - first + 1];
    cases.forEach(c -> counts[c.onset - first]++);
    return new DailySeries("symptom_onsets", LocalDate.ofEpochDay(first), counts);
  }

  @Override
  public String summary() {
    return Text.format(
        "By %s, %,d cases with a date of onset were notified. Of these, %,d were admitted, %,d have known days of"
            + " exposure and %,d a notified infector.",
        Text.date(date), cases.size(), admitted().size(), exposed().size(), pairs().size());
  }

  @Override
  public Table table() {
    return Tables.of(onsets());
  }

  @Override
  public Figure chart() {
    return Figure.of(onsets());
  }

  @Override
  public String toString() {
    return summary();
  }
}
