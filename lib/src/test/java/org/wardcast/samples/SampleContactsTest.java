package org.wardcast.samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.wardcast.contacts.ContactsBySetting;
import org.wardcast.contacts.Measures;
import org.wardcast.contacts.Regime;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.data.Csv;
import org.wardcast.data.Reading;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

class SampleContactsTest {
  @Test
  void theCommittedContactsAreWhatTheGeneratorsMake() throws IOException {
    ContactsBySetting truth = SampleContacts.bySetting();
    var rows =
        Tables.named(
            "contacts", "setting", "age_group", "contact_age_group", "contacts_per_person");
    for (String setting : truth.settings()) {
      truth
          .setting(setting)
          .mean()
          .table()
          .forEach(
              row ->
                  rows.add(
                      setting,
                      row.getString(0),
                      row.getString(1),
                      Text.format("%.9f", row.getDouble(2))));
    }
    SampleFiles.check("contacts-by-setting.csv", Csv.text(rows.build()));
    SampleFiles.check(
        "measures.csv",
        Csv.text(
            SampleContacts.packages().stream()
                .map(Measures::table)
                .reduce(Table::append)
                .orElseThrow()));
    var before = SampleDiaries.of(truth, Measures.named("none"), 800, Rng.of(1));
    SampleFiles.check("records/contact-participants.csv", Csv.text(before.participants()));
    SampleFiles.check("records/contact-diaries.csv", Csv.text(before.contacts()));
    var during = SampleDiaries.of(truth, SampleContacts.packages().get(0), 800, Rng.of(2));
    SampleFiles.check("records/lockdown-participants.csv", Csv.text(during.participants()));
    SampleFiles.check("records/lockdown-diaries.csv", Csv.text(during.contacts()));
  }

  @Test
  void theFilesGiveTheRegimesOfTheSampleEpidemic() {
    Map<String, Regime> read =
        ContactsBySetting.read(
                SampleFiles.path("contacts-by-setting.csv").toString(), SampleContacts.population())
            .regimes(Reading.of(SampleFiles.path("measures.csv")));
    Map<String, Regime> truth = SampleContacts.regimes();
    assertThat(read.keySet()).containsExactlyElementsOf(truth.keySet());
    truth.forEach(
        (name, regime) -> {
          assertThat(read.get(name).mean().contactsByAge().values())
              .containsExactly(regime.mean().contactsByAge().values(), within(1e-7));
          assertThat(read.get(name).sample(7).meanContacts())
              .isCloseTo(regime.sample(7).meanContacts(), within(1e-7));
          assertThat(read.get(name).notes()).isEmpty();
        });
  }
}
