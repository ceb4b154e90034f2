package org.wardcast.transmission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.contacts.ContactsBySetting;
import org.wardcast.contacts.Measures;
import org.wardcast.core.ByAge;
import org.wardcast.core.Estimate;
import org.wardcast.numerics.Perron;
import org.wardcast.samples.SampleContacts;
import org.wardcast.samples.SampleEpidemic;

class NextGenerationTest {
  private static final ContactsBySetting BASE = SampleContacts.bySetting();
  private static final NextGeneration MIXING =
      NextGeneration.of(BASE.baseline()).withSusceptibility(SampleEpidemic.susceptibility());

  @Test
  void cuttingEveryContactByAThirdCutsTheReproductionNumberByAThird() {
    Estimate relative =
        MIXING.compare(BASE.under(Measures.named("cut").reduce("all", 33))).relative("cut");
    assertThat(relative.value()).isCloseTo(0.67, within(1e-10));
    assertThat(relative.lower()).isCloseTo(0.67 - 0.95 * 0.05, within(0.003));
    assertThat(relative.upper()).isCloseTo(0.67 + 0.95 * 0.05, within(0.003));
  }

  @Test
  void whatTwoPackagesShareCancelsInTheirComparison() {
    Measures plain = Measures.named("plain").reduce("work", "all", 50, 30);
    RegimeComparison both =
        MIXING.compare(
            BASE.under(plain), BASE.under(plain.withName("more").reduce("transport", 20)));
    assertThat(both.relative("more").covers(both.relative("plain").value())).isTrue();
    assertThat(both.relative("more", "plain").upper()).isLessThan(1);
    assertThatThrownBy(() -> both.relative("mroe")).hasMessageContaining("plain, more");
    assertThatThrownBy(() -> MIXING.compare(BASE.under(plain), BASE.under(plain.reduce("home", 5))))
        .hasMessageContaining("Rename");
  }

  @Test
  void aGroupsShareIsTheResponseOfTheEigenvalueToItsInfectivity() {
    ContactMatrix contacts = BASE.baseline().mean();
    ByAge flat = ByAge.constant("infectivity", contacts.population().groups(), 1);
    ByAge nudged = ByAge.of("infectivity", flat.groups(), 1, 1, 1 + 1e-6, 1, 1, 1, 1, 1, 1);
    double ratio =
        nudged.total()
            * Perron.value(NextGeneration.matrix(contacts, SampleEpidemic.susceptibility(), nudged))
            / (flat.total()
                * Perron.value(
                    NextGeneration.matrix(contacts, SampleEpidemic.susceptibility(), flat)));
    assertThat(MIXING.withInfectivity(flat).share("20-29").value())
        .isCloseTo((ratio - 1) / 1e-6, within(1e-5));
  }

  @Test
  void halvingAGroupsContactsAgreesWithThePackageThatDoesSo() {
    double byPackage =
        MIXING
            .compare(BASE.under(Measures.named("half").reduce("all", "20-29", 50)))
            .relative("half")
            .value();
    assertThat(MIXING.table().doubleColumn("relative_r_if_halved").get(2))
        .isCloseTo(byPackage, within(1e-10));
    assertThat(MIXING.summary()).contains("aged 20-29");
  }
}
