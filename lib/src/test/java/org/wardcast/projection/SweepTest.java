package org.wardcast.projection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.wardcast.core.Target.ICU_OCCUPANCY;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.wardcast.core.InputException;
import org.wardcast.core.Target;
import org.wardcast.transmission.Epidemic;
import org.wardcast.transmission.TransmissionModel;
import org.wardcast.view.Html;
import org.wardcast.view.Sweep;
import tech.tablesaw.api.Table;

class SweepTest {
  private static Epidemic epidemic(double r0) {
    TransmissionModel model = Samples.analysis().model();
    return model.withR0(r0).simulate(60);
  }

  @Test
  void eachValueHasItsOwnRowsLineAndStepOfTheSlider() {
    var sweep = Sweep.of("R0 <b>", SweepTest::epidemic, 1.5, 2, 3);
    Table table = sweep.table();
    assertThat(table.where(table.doubleColumn(0).isEqualTo(2)).doubleColumn(2).asDoubleArray())
        .containsExactly(epidemic(2).infections().total().values());
    assertThat(sweep.chart().altText()).contains("= 1.5", "= 2", "= 3");
    double highest = Arrays.stream(epidemic(3).infections().total().values()).max().orElseThrow();
    assertThat(sweep.peaks().doubleColumn("peak").get(2)).isEqualTo(highest);
    String html = Html.of(sweep).orElseThrow();
    assertThat(html)
        .contains("type=\"range\"", "max=\"2\"")
        .doesNotContain("<b>", "<script", "http");
    assertThat(html.split("<div hidden>", -1)).hasSize(3);
  }

  @Test
  void datesOfAScenarioCanBeSweptAndWarningsNameTheirValue() {
    Fit fit = Samples.analysis().withDraws(4).fit();
    var sweep =
        Sweep.of(
                "reopening",
                date -> fit.project(Scenario.named("open").from(date, "summer")),
                "2021-01-08",
                "2021-01-26")
            .showing(projection -> projection.chart(ICU_OCCUPANCY));
    assertThat(sweep.chart().altText()).contains("ICU occupancy");
    for (int step = 0; step < 2; step++) {
      Projection one = sweep.results().get(step);
      double[] ahead =
          one.quantiles("open", ICU_OCCUPANCY).between(one.origin(), one.end()).values(0.5);
      assertThat(sweep.peaks().doubleColumn("peak").get(step))
          .isEqualTo(Arrays.stream(ahead).max().orElseThrow());
    }
    assertThat(sweep.warnings()).singleElement().asString().contains("= 2021-01-26", "too late");
  }

  @Test
  void aSettingThatLeavesTheAdmissionsAloneIsShownByTheBeds() {
    var analysis = Analysis.read("../data-samples/admissions.csv").withDraws(10);
    Target beds = analysis.project().targets().get(1);
    var sweep = Sweep.of("stay", days -> analysis.withMeanStay(beds, days).project(), 3, 6);
    assertThat(sweep.chart().altText()).contains("occupancy", "stay = 3", "stay = 6");
  }

  @Test
  void aValueThatIsRefusedIsNamed() {
    assertThatThrownBy(() -> Sweep.of("R0", SweepTest::epidemic, 2, -1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("R0 = -1");
    assertThatThrownBy(() -> Sweep.of("R0", SweepTest::epidemic, 2))
        .hasMessageContaining("2 to 25");
  }
}
