package org.wardcast.samples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.wardcast.samples.SamplePatients.LAST_DAY;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.wardcast.core.Rng;

/** The files under data-samples/records, as a registry would hand them over on the last day. */
class SampleRecordsTest {
  @Test
  void theCommittedStaysAreThoseOfTheSamplePatients() throws IOException {
    Rng rng = Rng.of(2020, 2);
    var text =
        new StringBuilder(
            "patient_id,hospital,age,icu,admission_date,discharge_date,destination,record_date,confirmed\n");
    int id = 0;
    for (SamplePatients.Admitted patient : SamplePatients.ALL) {
      id++;
      for (SamplePatients.WardStay stay : patient.stays()) {
        text.append(row(id, patient.age(), stay, "yes").repeat(rng.uniform() < 0.002 ? 2 : 1));
      }
      if (rng.uniform() < 0.004) {
        int day = patient.first().in();
        text.append(
            row(
                ++id,
                40 + rng.integer(50),
                new SamplePatients.WardStay(0, false, day, day + 1, "home", day),
                "no"));
      }
    }
    checkZipped("records/hospital-stays.csv.gz", text.toString());
  }

  private static String row(int id, int age, SamplePatients.WardStay s, String confirmed) {
    return s.recorded() > LAST_DAY
        ? ""
        : String.join(
                ",",
                "" + id,
                "ABCD".substring(s.hospital(), s.hospital() + 1),
                "" + age,
                s.icu() ? "yes" : "no",
                date(s.in()),
                date(s.out()),
                s.out() > LAST_DAY ? "" : s.destination(),
                date(s.recorded()),
                confirmed)
            + "\n";
  }

  @Test
  void theCommittedNotificationsAreWhatTheSeededGeneratorMakes() throws IOException {
    var cases = SamplePatients.notifications(SamplePatients.ALL, 0.25, 600, Rng.of(2020, 3));
    var text =
        new StringBuilder(
            "case_id,age,onset_date,report_date,admission_date,infector_id,exposure_first,exposure_last\n");
    for (int i = 0; i < cases.size(); i++) {
      SamplePatients.Notified c = cases.get(i);
      if (c.reported() <= LAST_DAY) {
        text.append(
                String.join(
                    ",",
                    "" + (i + 1),
                    "" + c.age(),
                    date(c.onset()),
                    date(c.reported()),
                    date(c.admitted()),
                    c.infector() < 0 ? "" : "" + (c.infector() + 1),
                    date(c.firstExposed()),
                    date(c.lastExposed())))
            .append('\n');
      }
    }
    checkZipped("records/notifications.csv.gz", text.toString());
  }

  @Test
  void theCommittedSurveyIsWhatTheSeededGeneratorMakes() throws IOException {
    var text = new StringBuilder("age,sample_date,weight,positive\n");
    for (SamplePatients.Participant p : SamplePatients.survey(9000, Rng.of(2020, 4))) {
      text.append(
              String.join(
                  ",", "" + p.age(), date(p.day()), "" + p.weight(), p.positive() ? "yes" : "no"))
          .append('\n');
    }
    SampleFiles.check("records/serology.csv", text.toString());
  }

  private static String date(int day) {
    return day < 0 || day > LAST_DAY ? "" : SamplePatients.date(day).toString();
  }

  private static void checkZipped(String relative, String generated) throws IOException {
    Path file = SampleFiles.path(relative);
    if (System.getenv("WARDCAST_WRITE_SAMPLES") != null) {
      Files.createDirectories(file.getParent());
      try (var out = new GZIPOutputStream(Files.newOutputStream(file))) {
        out.write(generated.getBytes(UTF_8));
      }
    }
    try (var in = new GZIPInputStream(Files.newInputStream(file))) {
      assertThat(new String(in.readAllBytes(), UTF_8).equals(generated))
          .as("%s is what its generator makes", relative)
          .isTrue();
    }
  }
}
