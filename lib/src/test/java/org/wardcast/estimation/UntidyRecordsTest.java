package org.wardcast.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.LocalDate;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.Disease;
import org.wardcast.core.Rng;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.data.RecordLayouts;
import org.wardcast.view.Tables;

/** Records as hospitals and laboratories keep them, with people missing and dates filled in. */
class UntidyRecordsTest {
  private static final LocalDate TODAY = LocalDate.parse("2020-11-15");
  private static final String MIDWAY = TODAY.minusDays(25).toString();
  private static final ToDoubleFunction<Rng> TEN_NIGHTS = rng -> rng.negativeBinomial(10, 2);

  /** What the file says of a patient who has not left yet. */
  enum Present {
    OPEN,
    MISSING,
    FOLLOWED_UP,
    FAR_DATE
  }

  /** Sixty days of admissions that grow by 3% a day, to 60 on the last. */
  private static Reading stays(ToDoubleFunction<Rng> nights, Present present, double neverClosed) {
    Rng rng = Rng.of(1);
    var rows =
        Tables.named("stays", "patient_id", "age", "icu", "admission_date", "discharge_date");
    for (int ago = 59, id = 0; ago >= 0; ago--) {
      for (int i = 0; i < 60 * Math.exp(-0.03 * ago); i++) {
        LocalDate in = TODAY.minusDays(ago);
        LocalDate out = in.plusDays((long) nights.applyAsDouble(rng));
        boolean known = !out.isAfter(TODAY) || present == Present.FOLLOWED_UP;
        String end = known ? out.toString() : present == Present.FAR_DATE ? "2099-12-31" : "";
        if (known || present != Present.MISSING) {
          rows.add("p" + id++, "70", "no", in.toString(), rng.uniform() < neverClosed ? "" : end);
        }
      }
    }
    return Reading.of(rows.build(), RecordLayouts.HOSPITAL_STAYS);
  }

  private static Episodes episodes(Reading stays) {
    return Episodes.of(stays, AgeGroups.ALL, TODAY);
  }

  @Test
  void aRegisterOfDischargesGivesTheStayAndTheAdmissionsOfAllPatients() {
    Episodes register = episodes(stays(TEN_NIGHTS, Present.MISSING, 0));
    assertThat(register.warnings()).singleElement().asString().contains("patients who have left");
    assertThat(register.countsBeds()).isFalse();
    assertThat(register.wardStay().mean().covers(10)).isTrue();
    assertThat(register.wardStay().mean(MIDWAY).value()).isCloseTo(10, withinPercentage(15));
    double weekAgo = register.series(Target.HOSPITAL_ADMISSIONS).on(TODAY.minusDays(7));
    double share = register.reporting(Target.HOSPITAL_ADMISSIONS).share(7).value();
    assertThat(weekAgo / share).isCloseTo(60 * Math.exp(-0.21), withinPercentage(35));
  }

  @Test
  void aRegisterIsCompleteForAnAnalysisDateLongBeforeItWasMade() {
    Reading register = stays(rng -> rng.negativeBinomial(4, 4), Present.MISSING, 0);
    Episodes earlier = Episodes.of(register, AgeGroups.ALL, TODAY.minusDays(25));
    assertThat(earlier.warnings()).isEmpty();
    assertThat(earlier.countsBeds()).isTrue();
  }

  @Test
  void dischargesThatWereNeverEnteredAreNamedAndDoNotLengthenTheStay() {
    Episodes episodes = episodes(stays(TEN_NIGHTS, Present.OPEN, 0.15));
    assertThat(episodes.warnings())
        .singleElement()
        .asString()
        .contains("never entered", "patient_id p");
    assertThat(episodes.countsBeds()).isFalse();
    assertThat(episodes.wardStay().mean().covers(10)).isTrue();
    assertThat(episodes.wardStay().mean(MIDWAY).value()).isCloseTo(10, withinPercentage(15));
  }

  @Test
  void completeRecordsGetNoWarningEvenWithALongTail() {
    ToDoubleFunction<Rng> lognormal = rng -> Math.rint(6 * Math.exp(rng.normal()));
    for (Present present : new Present[] {Present.OPEN, Present.FOLLOWED_UP, Present.FAR_DATE}) {
      assertThat(episodes(stays(TEN_NIGHTS, present, 0)).warnings()).isEmpty();
      assertThat(episodes(stays(lognormal, present, 0)).warnings()).isEmpty();
    }
    assertThat(episodes(stays(TEN_NIGHTS, Present.OPEN, 0)).wardStay().warnings()).isEmpty();
  }

  @Test
  void aStayFarFromThatOfTheDiseaseGetsAWarning() {
    Episodes brief = episodes(stays(rng -> rng.poisson(1.5), Present.OPEN, 0));
    assertThat(brief.wardStay().warnings())
        .singleElement()
        .asString()
        .contains("far from the 8.9 days");
    assertThat(brief.withDisease(Disease.RSV).wardStay().warnings()).isEmpty();
  }

  @Test
  void recordsThatCoverLittleOfThePopulationGetAWarning() {
    var rows = Tables.named("survey", "age", "sample_date", "positive");
    for (int i = 0; i < 500; i++) {
      rows.add("50", TODAY.toString(), i % 10 == 0 ? "yes" : "no");
    }
    var survey = Seroprevalence.of(Reading.of(rows.build()), AgeGroups.ALL, TODAY);
    Episodes episodes = episodes(stays(TEN_NIGHTS, Present.OPEN, 0));
    assertThat(
            SeverityFit.of(episodes, survey, ByAge.of("population", AgeGroups.ALL, 1e6)).warnings())
        .isEmpty();
    assertThat(
            SeverityFit.of(episodes, survey, ByAge.of("population", AgeGroups.ALL, 3e7)).warnings())
        .singleElement()
        .asString()
        .contains("all admissions of this population");
  }

  /** Onsets grow by 5% a day; a share of them is unknown, and is filled in or left empty. */
  private static DelayFit toAdmission(double mean, double size, double unknown, boolean filled) {
    Rng rng = Rng.of(2);
    var rows =
        Tables.named("cases", "case_id", "age", "onset_date", "report_date", "admission_date");
    for (int ago = 59, id = 0; ago >= 0; ago--) {
      for (int i = 0; i < 100 * Math.exp(-0.05 * ago); i++) {
        LocalDate onset = TODAY.minusDays(ago);
        String admitted = onset.plusDays((long) rng.negativeBinomial(mean, size)).toString();
        String noted = rng.uniform() >= unknown ? onset.toString() : filled ? admitted : "";
        rows.add("c" + id++, "70", noted, admitted, admitted);
      }
    }
    Reading cases = Reading.of(rows.build(), RecordLayouts.NOTIFICATIONS);
    return Notifications.of(cases, AgeGroups.ALL, TODAY).onsetToAdmission();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3})
  void onsetsThatCopyTheAdmissionAreNamedAndLeftOut(double unknown) {
    DelayFit filled = toAdmission(8, 3, unknown, true);
    assertThat(filled.warnings()).singleElement().asString().contains("on the day of admission");
    DelayFit empty = toAdmission(8, 3, unknown, false);
    assertThat(empty.warnings()).isEmpty();
    for (DelayFit fit : new DelayFit[] {filled, empty}) {
      assertThat(fit.mean().covers(8)).isTrue();
      assertThat(fit.mean(MIDWAY).value()).isCloseTo(8, withinPercentage(15));
    }
  }

  @Test
  void aShortDelayWhoseCommonestLengthIsZeroIsNoHeap() {
    assertThat(toAdmission(2.5, 0.7, 0, false).warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Unassigned", "unknown", "Not typed", "A (unsubtyped)", "pending"})
  void samplesWithoutAVariantAreNoVariant(String label) {
    var rows = Tables.named("variants", "week_start", "variant", "cases");
    for (int week = 0; week < 9; week++) {
      int typed = week < 7 ? 990 : 500;
      long fresh = Math.round(typed / (1 + Math.exp(4 - 0.06 * 7 * week)));
      LocalDate start = TODAY.plusWeeks(week - 9L);
      rows.add(start, "Old", typed - fresh)
          .add(start, "New", fresh)
          .add(start, label, 1000 - typed);
    }
    var fit = VariantFit.of(Reading.of(rows.build()), TODAY, Disease.COVID.generationInterval());
    assertThat(fit.variants()).containsExactly("Old", "New");
    assertThat(fit.growthAdvantage("New", "Old").value()).isCloseTo(0.06, within(0.003));
    assertThat(fit.notes()).anyMatch(note -> note.contains("left out: " + label));
  }
}
