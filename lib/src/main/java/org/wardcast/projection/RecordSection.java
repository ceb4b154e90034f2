package org.wardcast.projection;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.Target;
import org.wardcast.data.RecordLayouts;
import org.wardcast.estimation.Episodes;
import org.wardcast.estimation.Notifications;
import org.wardcast.estimation.ParameterEstimates;
import org.wardcast.estimation.Seroprevalence;
import org.wardcast.transmission.Timeline;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.Table;

/** The part {@code records} of an analysis file: raw records in place of parameter tables. */
final class RecordSection {
  private RecordSection() {}

  /** The last day on which anything came on record. */
  static LocalDate lastDay(Yaml records, InputFiles files) {
    Table stays = files.read(records.get("hospital_stays"), RecordLayouts.HOSPITAL_STAYS).table();
    return Arrays.stream(stays.dateColumns())
        .map(DateColumn::max)
        .filter(Objects::nonNull)
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }

  /** The first two regimes of the timeline count as before and during the first wave's measures. */
  static ParameterEstimates estimate(
      Yaml records, InputFiles files, Timeline timeline, LocalDate asOf) {
    records.only("hospital_stays", "notifications", "serology", "antibody_test");
    ContactMatrix before = timeline.on(timeline.start()).mean();
    ContactMatrix during =
        timeline.on(timeline.transitions().isEmpty() ? asOf : timeline.transitions().get(0)).mean();
    AgeGroups groups = before.population().groups();
    return records.within(
        () -> {
          Seroprevalence serology =
              Seroprevalence.of(files.read(records.get("serology")), groups, asOf);
          return ParameterEstimates.of(
              Episodes.of(
                  files.read(records.get("hospital_stays"), RecordLayouts.HOSPITAL_STAYS),
                  groups,
                  asOf),
              Notifications.of(
                  files.read(records.get("notifications"), RecordLayouts.NOTIFICATIONS),
                  groups,
                  asOf),
              records.find("antibody_test").map(test -> corrected(serology, test)).orElse(serology),
              before,
              during);
        });
  }

  private static Seroprevalence corrected(Seroprevalence serology, Yaml test) {
    double sensitivity =
        test.only("sensitivity", "specificity", "infected", "uninfected")
            .get("sensitivity")
            .number();
    double specificity = test.get("specificity").number();
    return test.within(
        () ->
            test.has("infected") || test.has("uninfected")
                ? serology.withTest(
                    sensitivity,
                    test.get("infected").whole(),
                    specificity,
                    test.get("uninfected").whole())
                : serology.withTest(sensitivity, specificity));
  }

  static Map<Target, Surveillance.Feed> feeds(ParameterEstimates estimates, LocalDate asOf) {
    var feeds = new EnumMap<Target, Surveillance.Feed>(Target.class);
    Surveillance.TARGETS.forEach(
        target ->
            feeds.put(
                target, new Surveillance.Feed(estimates.observed(target), null, asOf, "records")));
    return feeds;
  }
}
