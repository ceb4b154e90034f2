package org.wardcast.contacts;

import static org.wardcast.core.Note.Topic.CONTACTS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.wardcast.core.AgeBand;
import org.wardcast.core.ByAge;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.data.Reading;
import org.wardcast.data.TableRow;

/**
 * A contact survey in socialmixr's columns: a table of participants, and a table of the contacts
 * that each had on one day.
 */
public final class ContactDiaries {
  /** A contact in several settings counts once, in the first of these. */
  private static final List<String> SETTINGS =
      List.of("home", "work", "school", "transport", "leisure", "other");

  private static final List<String> FLAGS =
      SETTINGS.stream().map(s -> s.equals("other") ? "cnt_otherplace" : "cnt_" + s).toList();
  private static final int MOST_GROUPS = 30;

  /**
   * One participant's day.
   *
   * @param counts contacts by setting and age group; one with a range of ages is shared out
   */
  record Diary(int group, double weight, double[][] counts) {
    /** The contacts with an age group, over all settings. */
    double with(int contactGroup) {
      return Arrays.stream(counts).mapToDouble(setting -> setting[contactGroup]).sum();
    }
  }

  private final Reading participants;
  private final Reading contacts;
  private final long seed;

  private ContactDiaries(Reading participants, Reading contacts, long seed) {
    this.participants = participants;
    this.contacts = contacts;
    this.seed = seed;
  }

  /** From the files of participants and of their contacts. */
  public static ContactDiaries read(String participants, String contacts) {
    return read(Reading.of(participants), Reading.of(contacts));
  }

  /** From the tables of participants and of their contacts. */
  public static ContactDiaries read(Reading participants, Reading contacts) {
    if (!participants.has("part_age") || !contacts.has("cnt_age_exact")) {
      throw InputException.of(
          "%s was read as %s, and %s as %s. Give first the participants (part_id, part_age) and then their contacts (part_id, cnt_age_exact).",
          participants.source(), participants.layout(), contacts.source(), contacts.layout());
    }
    return new ContactDiaries(participants, contacts, 1);
  }

  /** With another seed for the bootstrap, and for the draws from the ranges of measures. */
  public ContactDiaries withSeed(long other) {
    return new ContactDiaries(participants, contacts, other);
  }

  /**
   * Reciprocal matrices by setting in the population's age groups, smoothed where the survey is
   * thin, with 200 samples from resampling the participants.
   */
  public ContactsBySetting bySetting(ByAge population) {
    var notes = new ArrayList<Note>();
    List<Diary> diaries = diaries(population, notes);
    List<ContactSurface> surfaces =
        IntStream.range(0, SETTINGS.size())
            .mapToObj(s -> new ContactSurface(population, diaries, s))
            .toList();
    List<List<ContactMatrix>> samples =
        Work.map(
            "Resampling the diaries",
            ContactsBySetting.MATRICES,
            k -> {
              Rng rng = Rng.of(seed, k);
              List<Diary> again =
                  diaries.stream().map(d -> diaries.get(rng.integer(diaries.size()))).toList();
              return surfaces.stream().map(surface -> surface.sample(again, rng)).toList();
            });
    var parts = new ArrayList<Regime>();
    for (int s = 0; s < SETTINGS.size(); s++) {
      int setting = s;
      List<ContactMatrix> own = samples.stream().map(all -> all.get(setting)).toList();
      parts.add(new Regime(SETTINGS.get(s), surfaces.get(s).estimate(), own));
    }
    return new ContactsBySetting(parts, notes, seed);
  }

  /** The plain means over all settings, made reciprocal but not smoothed. */
  public ContactMatrix unsmoothed(ByAge population) {
    var notes = new ArrayList<Note>();
    List<Diary> diaries = diaries(population, notes);
    int n = population.groups().size();
    double[][] perPerson = new double[n][n];
    for (int i = 0; i < n; i++) {
      int group = i;
      List<Diary> own = diaries.stream().filter(d -> d.group == group).toList();
      if (own.isEmpty()) {
        throw InputException.of(
            "No participant is aged %s, so there is no plain mean. Take wider age groups, or use bySetting, which smooths.",
            population.groups().bands().get(i));
      }
      double weight = own.stream().mapToDouble(Diary::weight).sum();
      Arrays.setAll(
          perPerson[i], j -> own.stream().mapToDouble(d -> d.weight * d.with(j)).sum() / weight);
    }
    ContactMatrix matrix = ContactMatrix.ofPerPerson(population, perPerson);
    // Its only warning is of swapped rows and columns, which cannot happen here.
    matrix.remarks().stream().filter(note -> !note.isWarning()).forEach(notes::add);
    return matrix.withNotes(notes);
  }

  private List<Diary> diaries(ByAge population, List<Note> notes) {
    ContactMatrix.checkPopulation(population);
    List<AgeBand> bands = population.groups().bands();
    if (bands.size() > MOST_GROUPS) {
      throw InputException.of(
          "The population has %d age groups, and diaries can fill at most %d. Regroup it, as with regroup(AgeGroups.decades(80)).",
          bands.size(), MOST_GROUPS);
    }
    var known = new HashSet<>(participants.values("part_id"));
    List<TableRow> usable =
        participants.rows().stream().filter(row -> group(row, bands) >= 0).toList();
    count(
        notes,
        known.size() - usable.size(),
        "Participants left out, with their contacts, for lack of an age within the population's groups");
    ToDoubleFunction<TableRow> weight = weekWeights(usable, notes);
    var diaries = new LinkedHashMap<String, Diary>();
    for (TableRow row : usable) {
      double[][] counts = new double[SETTINGS.size()][bands.size()];
      diaries.put(
          row.text("part_id"), new Diary(group(row, bands), weight.applyAsDouble(row), counts));
    }
    var used = new ArrayList<TableRow>();
    for (TableRow row : ofTheSameWave(notes)) {
      if (!known.contains(row.text("part_id"))) {
        throw row.fault(
            "part_id",
            participants.source()
                + " has no such participant. Add the participant, or remove their contacts.");
      }
      Diary diary = diaries.get(row.text("part_id"));
      if (diary != null) {
        used.add(row);
        double[] counts = diary.counts[flags(row).findFirst().orElse(SETTINGS.size() - 1)];
        double[] shares = shares(row, population);
        Arrays.setAll(counts, j -> counts[j] + shares[j]);
      }
    }
    if (diaries.size() < 10 || used.isEmpty()) {
      throw InputException.of(
          "%s has %d usable participants, with %d contacts. A contact matrix needs at least 10, and should have hundreds.",
          participants.source(), diaries.size(), used.size());
    }
    oddities(population)
        .forEach((what, odd) -> count(notes, used.stream().filter(odd).count(), what));
    List<String> thin =
        IntStream.range(0, bands.size())
            .filter(i -> diaries.values().stream().filter(d -> d.group == i).count() < 10)
            .mapToObj(i -> bands.get(i).toString())
            .toList();
    if (!thin.isEmpty()) {
      notes.add(
          CONTACTS.assumption(
              "Fewer than 10 participants are aged %s. Their contacts rest on what others reported, and on smoothing.",
              String.join(", ", thin)));
    }
    return List.copyOf(diaries.values());
  }

  /** In a panel, the contacts of the wave for which their participant is listed. */
  private List<TableRow> ofTheSameWave(List<Note> notes) {
    boolean matched = participants.has("wave") && contacts.has("wave");
    var waves = new HashMap<String, String>();
    for (TableRow row : (participants.has("wave") ? participants : contacts).rows()) {
      if (!row.text("wave")
          .equals(waves.computeIfAbsent(row.text("part_id"), id -> row.text("wave")))) {
        throw row.fault(
            "wave",
            "This participant is in an earlier wave too, and a matrix is for one wave. Give the participants of one wave, with a column wave in both files.");
      }
    }
    // Somebody who is not listed belongs to another wave, or else is refused as unknown.
    var listed = Set.copyOf(waves.values());
    Predicate<TableRow> same =
        row ->
            waves.containsKey(row.text("part_id"))
                ? row.text("wave").equals(waves.get(row.text("part_id")))
                : listed.contains(row.text("wave"));
    var kept = contacts.rows().stream().filter(row -> !matched || same.test(row)).toList();
    count(
        notes,
        contacts.rows().size() - kept.size(),
        "Contacts left out because they are of another wave than the participants");
    return kept;
  }

  /** What was done with each kind of irregular contact, and how to tell that kind. */
  private static Map<String, Predicate<TableRow>> oddities(ByAge population) {
    var kinds = new LinkedHashMap<String, Predicate<TableRow>>();
    kinds.put(
        "Contacts without an exact age, shared out over the population in their range of ages",
        row -> !row.has("cnt_age_exact"));
    kinds.put(
        "Contacts left out because their age lies outside the population's groups",
        row -> Arrays.stream(shares(row, population)).sum() == 0);
    kinds.put(
        "Contacts in several settings, counted in the first of " + String.join(", ", SETTINGS),
        row -> flags(row).count() > 1);
    kinds.put("Contacts without a setting, counted as other", row -> flags(row).count() == 0);
    kinds.put(
        "Contacts whose range of ages runs from old to young, read the other way round",
        row -> youngest(row) > oldest(row));
    return kinds;
  }

  private static void count(List<Note> notes, long count, String what) {
    if (count > 0) {
      notes.add(CONTACTS.cleaning("%s: %,d.", what, count));
    }
  }

  private static IntStream flags(TableRow contact) {
    return IntStream.range(0, FLAGS.size())
        .filter(s -> contact.has(FLAGS.get(s)) && contact.yes(FLAGS.get(s)));
  }

  /** The participant's age group, or -1. */
  private static int group(TableRow row, List<AgeBand> bands) {
    double age =
        row.has("part_age")
            ? row.number("part_age")
            : row.has("part_age_est_min") && row.has("part_age_est_max")
                ? (row.number("part_age_est_min") + row.number("part_age_est_max")) / 2
                : -1;
    return IntStream.range(0, bands.size())
        .filter(i -> bands.get(i).from() <= age && age < bands.get(i).toExclusive())
        .findFirst()
        .orElse(-1);
  }

  /**
   * The chance that a contact is in each group, in proportion to the people of its possible ages.
   */
  private static double[] shares(TableRow row, ByAge population) {
    double from = Math.min(youngest(row), oldest(row));
    double to = Math.max(youngest(row), oldest(row)) + 1;
    return AgeShares.of(from, to, population);
  }

  private static double youngest(TableRow contact) {
    return age(contact, "cnt_age_est_min", 0);
  }

  private static double oldest(TableRow contact) {
    return age(contact, "cnt_age_est_max", AgeBand.OPEN);
  }

  private static double age(TableRow row, String limit, int otherwise) {
    return Math.floor(
        row.has("cnt_age_exact")
            ? row.number("cnt_age_exact")
            : row.has(limit) ? row.number(limit) : otherwise);
  }

  /** Weekend diaries together weigh 2/7. Saturday is day 6, and Sunday is 0 or 7. */
  private static ToDoubleFunction<TableRow> weekWeights(List<TableRow> rows, List<Note> notes) {
    Predicate<TableRow> weekend = row -> Set.of(0, 6, 7).contains(row.count("dayofweek"));
    List<TableRow> dated = rows.stream().filter(row -> row.has("dayofweek")).toList();
    if (dated.isEmpty()) {
      return row -> 1;
    }
    double share = dated.stream().filter(weekend).count() / (double) dated.size();
    if (share == 0 || share == 1) {
      notes.add(
          CONTACTS.warning(
              "The diaries cover only %s, so the matrices do not describe a whole week.",
              share == 0 ? "weekdays" : "weekends"));
      return row -> 1;
    }
    notes.add(
        CONTACTS.cleaning(
            "Weekend diaries (%s of all) were weighted to two days in seven.",
            Text.percent(share)));
    return row ->
        !row.has("dayofweek") ? 1 : weekend.test(row) ? 2 / (7 * share) : 5 / (7 * (1 - share));
  }

  @Override
  public String toString() {
    return Text.format(
        "Contact diaries of %,d participants, with %,d contacts",
        participants.rows().size(), contacts.rows().size());
  }
}
