package org.wardcast.estimation.internal;

import static org.wardcast.core.Note.Topic.HOSPITAL;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import org.wardcast.core.Disease;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;

/** Links stays into episodes, and episodes into patients, as far as they were known on a day. */
public final class Linkage {
  /** A stay that starts so many days after all earlier ones have ended opens a new episode. */
  private static final int NEW_EPISODE = 3;

  public final List<Patient> patients = new ArrayList<>();
  public final List<Note> notes = new ArrayList<>();
  public final int origin;
  public int stays;
  public int episodes;
  private int duplicates;
  private int unclosed;
  private int unconfirmed;

  public Linkage(List<Stay> all, int today, Disease disease) {
    var byPatient = new LinkedHashMap<String, List<Stay>>();
    for (Stay stay : all) {
      if (stay.recorded() <= today) {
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
    note(duplicates, "stays were listed twice and count once");
    note(unclosed, "stays without a discharge date end where the patient's next stay starts");
    note(unconfirmed, "episodes without a confirmed stay were left out");
    note(
        patients.stream().filter(p -> p.group() < 0).count(),
        "patients of unknown age count in the totals, but in no age group");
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
