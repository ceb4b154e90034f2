package org.wardcast.samples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.wardcast.contacts.ContactDiaries;
import org.wardcast.contacts.ContactsBySetting;
import org.wardcast.contacts.Measures;
import org.wardcast.core.Rng;
import org.wardcast.data.Reading;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * An invented contact survey. People differ widely in how many contacts they have, weekends are
 * quiet at work and school and seldom surveyed, and three in ten contacts have only a range of
 * ages.
 */
public record SampleDiaries(Table participants, Table contacts) {
  private static final List<String> SETTINGS =
      List.of("home", "work", "school", "transport", "leisure", "other");

  /** The diaries of so many people, drawn from the population, while a package is in force. */
  public static SampleDiaries of(ContactsBySetting truth, Measures measures, int people, Rng rng) {
    var participants = Tables.named("participants", "part_id", "part_age", "dayofweek");
    var contacts =
        Tables.named(
            "contacts",
            "part_id",
            "cnt_age_exact",
            "cnt_age_est_min",
            "cnt_age_est_max",
            "cnt_home",
            "cnt_work",
            "cnt_school",
            "cnt_transport",
            "cnt_leisure",
            "cnt_otherplace");
    for (int id = 1; id <= people; id++) {
      int i = rng.choose(SampleContacts.population().values());
      int day = rng.choose(0.6, 1, 1, 1, 1, 1, 0.6);
      participants.add(id, 10 * i + rng.integer(10), day);
      double sociable = rng.gamma(5, 0.2);
      for (String setting : SETTINGS) {
        double week =
            !setting.equals("work") && !setting.equals("school") ? 1 : day % 6 == 0 ? 0.25 : 1.3;
        double activity = sociable * week * rng.gamma(2, 0.5);
        for (int j = 0; j < 9; j++) {
          double kept =
              1
                  - Math.max(
                          measures.reduction(setting, 10 * i), measures.reduction(setting, 10 * j))
                      / 100;
          for (int n =
                  (int)
                      rng.poisson(activity * kept * truth.setting(setting).mean().perPerson(i, j));
              n > 0;
              n--) {
            boolean exact = rng.uniform() < 0.7;
            var cells =
                new ArrayList<Object>(
                    Arrays.asList(
                        id,
                        exact ? 10 * j + rng.integer(10) : null,
                        exact ? null : 10 * j,
                        exact ? null : 10 * j + 9));
            SETTINGS.forEach(s -> cells.add(s.equals(setting) ? 1 : 0));
            contacts.add(cells.toArray());
          }
        }
      }
    }
    return new SampleDiaries(participants.build(), contacts.build());
  }

  /** The survey as the library reads it. */
  public ContactDiaries read() {
    return ContactDiaries.read(Reading.of(participants), Reading.of(contacts));
  }
}
