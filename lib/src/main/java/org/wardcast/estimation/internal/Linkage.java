package org.wardcast.estimation.internal;

import static java.util.stream.Collectors.joining;
import static org.wardcast.core.Note.Topic.HOSPITAL;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import org.wardcast.core.Disease;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Text;
import org.wardcast.estimation.internal.Stay.Destination;

/** Links stays into episodes, and episodes into patients, as far as they were known on a day. */
public final class Linkage {
  /** A stay that starts so many days after all earlier ones have ended opens a new episode. */
  private static final int NEW_EPISODE = 3;

  public final List<Patient> patients = new ArrayList<>();
  public final List<Note> notes = new ArrayList<>();
  public final int origin;

  /** Whether stays come on record only when they have ended, as in a register of discharges. */
  public final boolean leaversOnly;

  public final OpenStays open;

  /** Whether such a register waits until the patient has left hospital, and not just the ward. */
  private final boolean wholeEpisodes;

  public int stays;
  public int episodes;
  private int duplicates;
  private int unclosed;
  private int unconfirmed;

  public Linkage(List<Stay> all, int today, Disease disease) {
    leaversOnly = OpenStays.areMissing(all, today);
    // Patients who were just moved are still in hospital, so a register of episodes lacks them.
    wholeEpisodes = shareMoved(all, today - 2, today) < shareMoved(all, 0, today) / 2;
    var byPatient = new LinkedHashMap<String, List<Stay>>();
    for (Stay stay : all) {
      if (stay.recorded() <= today && !(leaversOnly && stay.out() > today)) {
        byPatient.computeIfAbsent(stay.patient(), id -> new ArrayList<>(2)).add(stay.on(today));
      }
    }
    var courses = new ArrayList<List<List<Stay>>>();
    byPatient
        .values()
        .forEach(own -> link(tidy(own), courses, disease.windows().newInfectionDays()));
    if (courses.isEmpty()) {
      throw InputException.of(
          "No confirmed hospital stay was on record by %s. Choose a later analysis date.",
          LocalDate.ofEpochDay(today));
    }
    origin = courses.stream().mapToInt(course -> course.get(0).get(0).in()).min().orElseThrow();
    courses.forEach(course -> patients.add(Patient.of(course, origin, today)));
    var linked = courses.stream().flatMap(List::stream).flatMap(List::stream).toList();
    open = OpenStays.of(linked, today, disease);
    if (leaversOnly) {
      notes.add(
          HOSPITAL.warning(
              "Hardly any stay is open, so the file seems to list only patients who have left. The stays and the latest admissions are corrected for that, but they are less certain, and the beds cannot be counted. If you can, add the patients who are still in hospital, with an empty discharge_date."));
    } else if (!open.overdue().isEmpty()) {
      String text =
          Text.format(
              "%,d stays have been open for so long that their discharge was probably never entered, such as those of patient_id %s. The estimated stays allow for that, but the counts of beds include these patients. Enter their discharge dates.",
              open.overdue().size(),
              open.overdue().stream().map(Stay::patient).limit(10).collect(joining(", ")));
      notes.add(countsBeds() ? HOSPITAL.cleaning(text) : HOSPITAL.warning(text));
    }
    note(duplicates, "stays were listed twice and count once");
    note(unclosed, "stays without a discharge date end where the patient's next stay starts");
    note(unconfirmed, "episodes without a confirmed stay were left out");
    note(
        patients.stream().filter(p -> p.group() < 0).count(),
        "patients of unknown age count in the totals, but in no age group");
  }

  /** Whether the open stays are, within 5%, the patients who are in hospital. */
  public boolean countsBeds() {
    long present = patients.stream().filter(p -> p.end() == Destination.NOT_YET).count();
    return !leaversOnly && open.overdue().size() <= 0.05 * present;
  }

  /** Of the stays that ended between two days, the share that led to another ward or the ICU. */
  private static double shareMoved(List<Stay> all, int first, int last) {
    return all.stream()
        .filter(s -> s.out() >= first && s.out() <= last)
        .mapToInt(s -> s.to() == Destination.ICU || s.to() == Destination.WARD ? 1 : 0)
        .average()
        .orElse(0);
  }

  private void note(long count, String what) {
    if (count > 0) {
      notes.add(HOSPITAL.cleaning("%,d %s.", count, what));
    }
  }

  /** One patient's stays in order, each once; of two versions, the finished one counts. */
  private List<Stay> tidy(List<Stay> own) {
    own.sort(
        Comparator.comparingInt(Stay::in)
            .thenComparingInt(Stay::out)
            .thenComparing(Stay::to)
            .thenComparingInt(Stay::recorded));
    var kept = new ArrayList<Stay>(own.size());
    for (Stay s : own) {
      if (kept.stream().anyMatch(s::repeats)) {
        duplicates++;
        continue;
      }
      for (int i = 0; i < kept.size(); i++) {
        if (kept.get(i).out() == Stay.OPEN && kept.get(i).in() < s.in()) {
          kept.set(i, kept.get(i).endingAt(s));
          unclosed++;
        }
      }
      kept.add(s);
    }
    return kept;
  }

  private void link(List<Stay> own, List<List<List<Stay>>> courses, int newInfectionDays) {
    List<List<Stay>> course = new ArrayList<>();
    long lastConfirmed = Integer.MIN_VALUE;
    for (int from = 0, to; from < own.size(); from = to) {
      long out = own.get(from).out();
      for (to = from + 1; to < own.size() && own.get(to).in() < out + NEW_EPISODE; to++) {
        out = Math.max(out, own.get(to).out());
      }
      List<Stay> episode = own.subList(from, to);
      if (episode.stream().noneMatch(Stay::confirmed)) {
        unconfirmed++;
        continue;
      }
      if (leaversOnly) {
        int left = (int) out;
        episode.replaceAll(s -> s.recordedFrom(wholeEpisodes ? left : s.out()));
      }
      if (episode.get(0).in() > lastConfirmed + newInfectionDays) {
        course = new ArrayList<>();
        courses.add(course);
      }
      course.add(episode);
      lastConfirmed = out;
      episodes++;
      stays += episode.size();
    }
  }
}
