package org.wardcast.contacts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wardcast.core.AgeBand;
import org.wardcast.data.Reading;
import org.wardcast.samples.SampleContacts;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

class MeasuresTest {
  private static final ContactsBySetting BASE = SampleContacts.bySetting();
  private static final Measures NONE = Measures.named("plan");

  @TempDir Path folder;

  private Reading file(String text) throws IOException {
    return Reading.of(Files.writeString(folder.resolve("plan.csv"), text));
  }

  @Test
  void aReductionWrittenWithItsPerCentSignIsTheSameReduction() {
    Table typed =
        Tables.named("measures", "package", "setting", "reduction_percent")
            .add("a", "work", "65%")
            .build();
    assertThat(Measures.read(Reading.of(typed)).get("a").reduction("work", 30)).isEqualTo(65);
  }

  @Test
  void aPackageGivesTwoHundredMatricesWithinFivePointsOfItsReduction() {
    Regime regime = BASE.under(NONE.reduce("all", 40));
    var contacts =
        regime.samples().stream().mapToDouble(ContactMatrix::meanContacts).summaryStatistics();
    assertThat(regime.mean().meanContacts()).isCloseTo(15 * 0.6, within(1e-12));
    assertThat(contacts.getCount()).isEqualTo(200);
    assertThat(contacts.getMin()).isBetween(15 * 0.55, 15 * 0.555);
    assertThat(contacts.getMax()).isBetween(15 * 0.645, 15 * 0.65);
    assertThat(BASE.under(NONE.reduce("all", 40))).isEqualTo(regime);
    assertThat(BASE.withSeed(2).under(NONE.reduce("all", 40))).isNotEqualTo(regime);
  }

  @Test
  void aGroupThatHalvesItsContactsIsMetHalfAsOftenToo() {
    ContactMatrix before = BASE.baseline().mean();
    ContactMatrix after = BASE.under(NONE.reduce("all", "70+", 50)).mean();
    assertThat(after.contactsByAge().get("80+"))
        .isCloseTo(before.contactsByAge().get("80+") / 2, within(1e-12));
    assertThat(after.perPerson("20-29", "70-79"))
        .isCloseTo(before.perPerson("20-29", "70-79") / 2, within(1e-12));
    assertThat(after.perPerson("20-29", "60-69")).isEqualTo(before.perPerson("20-29", "60-69"));
  }

  @Test
  void aFullClosureLeavesNoContactsInAnyDraw() {
    assertThat(BASE.under(NONE.reduce("all", 100)).samples()).allMatch(m -> m.meanContacts() == 0);
  }

  @Test
  void twoAssessorsAreAveragedWithARangeThatHoldsBoth() throws IOException {
    Measures both =
        Measures.read(
                file(
                    """
        Package;Assessor;Setting;Age group;Reduction;Range
        plan;A;Work;;40;
        plan;A;school;all;80;10
        plan;B;work;;60;
        plan;B;school;0-19;90;
        """))
            .get("plan");
    assertThat(both.lines())
        .containsExactly(
            new Measures.Line("work", AgeBand.ALL, 50, 15),
            new Measures.Line("school", AgeBand.parse("0-19"), 85, 15),
            new Measures.Line("school", AgeBand.parse("20+"), 40, 50));
    assertThat(both.notes()).anyMatch(note -> note.contains("school (ages: 20+)"));
    Measures general = NONE.reduce("all", 50).reduce("home", "all", 0, 0);
    assertThat(general.combine(NONE.reduce("all", 30).reduce("home", 0)).reduction("home", 5))
        .isZero();
    assertThat(general.combine(NONE.reduce("work", 30)).reduction("leisure", 5)).isEqualTo(25);
  }

  @Test
  void mistakesInAPackageAreNamed() throws IOException {
    String header = "package,setting,age_group,reduction_percent\n";
    assertThatThrownBy(() -> BASE.regimes(file(header + "a,wrok,all,50\n")))
        .hasMessageContainingAll("plan.csv", "wrok", "work");
    assertThatThrownBy(() -> BASE.regimes(file(header + "a,work,all,0.5\n")))
        .hasMessageContainingAll("line 2", "in per cent: 50");
    assertThatThrownBy(() -> BASE.regimes(file(header + "a,work,all,150\n")))
        .hasMessageContainingAll("line 2", "150");
    assertThatThrownBy(() -> BASE.regimes(file(header + "a,school,4-12,50\n")))
        .hasMessageContainingAll("4-12", "0-9, 10-19");
    assertThatThrownBy(() -> BASE.regimes(file(header + "pre_control,work,all,50\n")))
        .hasMessageContaining("Rename");
    assertThat(Measures.read(file(header + "a,school,0-9,20\na,school,all,50\n")).get("a").notes())
        .singleElement()
        .asString()
        .contains("line 3");
  }

  @Test
  void recalibrationFindsTheFactorByWhichAnAssessorErred() {
    Regime survey =
        Regime.of(
            "survey", BASE.under(NONE.reduce("work", 40).reduce("leisure", "20+", 60)).mean());
    Recalibration check =
        BASE.recalibrate(NONE.reduce("work", 50).reduce("leisure", "20+", 75), survey);
    assertThat(check.factor("work").value()).isCloseTo(0.8, within(1e-8));
    assertThat(check.measures().reduction("leisure", 30)).isCloseTo(60, within(1e-6));
    assertThat(check.applyTo(NONE.reduce("school", 100)).reduction("school", 5))
        .isCloseTo(80, within(1e-6));
    assertThat(BASE.recalibrate(NONE.reduce("school", 50).reduce("work", 50), survey).notes())
        .anyMatch(note -> note.contains("still misses"));
    assertThatThrownBy(() -> BASE.recalibrate(NONE.reduce("transport", 50), survey))
        .hasMessageContaining("No multiple");
  }

  @Test
  void moreContactsCanBeAddedWhereNoneAreReduced() {
    Measures feast = NONE.reduce("all", -20);
    assertThat(BASE.baseline().plus(feast).mean().meanContacts())
        .isCloseTo(15 * 1.2, within(1e-12));
    Regime lockdown = BASE.under(NONE.reduce("all", 40));
    assertThat(lockdown.plus(feast)).isEqualTo(lockdown);
  }
}
