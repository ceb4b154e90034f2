package org.wardcast.projection.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.Delay;
import org.wardcast.core.Disease;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.data.RecordLayouts;
import org.wardcast.estimation.Episodes;
import org.wardcast.estimation.Notifications;
import org.wardcast.estimation.ParameterEstimates;
import org.wardcast.estimation.Seroprevalence;
import org.wardcast.transmission.Timeline;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.Table;

/**
 * The part {@code records} of an analysis file: raw records in place of parameter tables.
 *
 * @param estimates null if there are only hospital stays, which then give just the counts
 */
record RecordSection(LocalDate asOf, Episodes episodes, @Nullable ParameterEstimates estimates) {

  /** The last day on which anything came on record. */
  private static LocalDate lastDay(Yaml records, InputFiles files) {
    Table stays = files.read(records.get("hospital_stays"), RecordLayouts.HOSPITAL_STAYS).table();
    return Arrays.stream(stays.dateColumns())
        .map(DateColumn::max)
        .filter(Objects::nonNull)
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }

  /** The first two regimes of the timeline count as before and during the first wave's measures. */
  static RecordSection read(
      Yaml records,
      InputFiles files,
      Timeline timeline,
      @Nullable LocalDate wanted,
      Disease disease) {
    records.only("hospital_stays", "notifications", "serology", "antibody_test");
    LocalDate asOf = wanted != null ? wanted : lastDay(records, files);
    ContactMatrix before = timeline.on(timeline.start()).mean();
    ContactMatrix during =
        timeline.on(timeline.transitions().isEmpty() ? asOf : timeline.transitions().get(0)).mean();
    AgeGroups groups = before.population().groups();
    Reading stays = files.read(records.get("hospital_stays"), RecordLayouts.HOSPITAL_STAYS);
    Episodes episodes = Episodes.of(stays, groups, asOf).withDisease(disease);
    if (records.entries().size() == 1) {
      return new RecordSection(asOf, episodes, null);
    }
    Seroprevalence found = Seroprevalence.of(files.read(records.get("serology")), groups, asOf);
    Reading notified = files.read(records.get("notifications"), RecordLayouts.NOTIFICATIONS);
    Notifications cases = Notifications.of(notified, groups, asOf);
    var serology = records.read("antibody_test", test -> corrected(found, test)).orElse(found);
    return new RecordSection(
        asOf, episodes, ParameterEstimates.of(episodes, cases, serology, before, during));
  }

  /** The notes, less those on a stand-in for a figure that the file states itself. */
  List<Note> remarks(Yaml root) {
    var notes = new ArrayList<>(estimates == null ? episodes.remarks() : estimates.remarks());
    if (estimates == null) {
      notes.add(
          Note.Topic.HOSPITAL.assumption(
              episodes.countsBeds()
                  ? "Hospital stays alone give the admissions and the beds, to which the stays are scaled. Delays and chances are not estimated from them."
                  : "These hospital stays give only the admissions. The beds follow from the stays of the disease, or those that you give."));
      return notes;
    }
    if (root.section("transmission").has("generation_interval")) {
      notes.remove(estimates.standIns().get(Disease.Interval.GENERATION_INTERVAL));
    }
    if (root.section("hospital").has("incubation")) {
      notes.remove(estimates.standIns().get(Disease.Interval.INCUBATION));
    }
    return notes;
  }

  Map<Target, Delay> reporting() {
    return Inputs.ADMISSIONS.stream()
        .collect(Collectors.toMap(t -> t, t -> episodes.reporting(t).onAnalysisDate()));
  }

  private static Seroprevalence corrected(Seroprevalence serology, Yaml test) {
    test.only("sensitivity", "specificity", "infected", "uninfected");
    double sensitivity = test.get("sensitivity").number();
    double specificity = test.get("specificity").number();
    if (!test.has("infected") && !test.has("uninfected")) {
      return serology.withTest(sensitivity, specificity);
    }
    return serology.withTest(
        sensitivity, test.get("infected").whole(), specificity, test.get("uninfected").whole());
  }

  Map<Target, Feed> feeds() {
    var feeds = new EnumMap<Target, Feed>(Target.class);
    for (Target target : episodes.countsBeds() ? Surveillance.TARGETS : Inputs.ADMISSIONS) {
      feeds.put(target, new Feed(Observations.of(episodes.series(target)), null, asOf, "records"));
    }
    return feeds;
  }
}
