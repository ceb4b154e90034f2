package org.wardcast.environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.Work;
import org.wardcast.data.Reading;

/** The real files give the totals that plain splitting of their lines gives. */
class OpenDataTest {
  private static final Path ROOT = Path.of("..", "..", "shared", "open-data");
  private static WardcastKernel kernel;

  @BeforeAll
  static void start() throws Exception {
    Installed.need(Files.isDirectory(ROOT), "../shared/open-data");
    kernel = WardcastKernel.create();
  }

  @AfterAll
  static void stop() {
    if (kernel != null) {
      kernel.onShutdown(false);
    }
    Work.onProgress((task, done, total) -> {});
  }

  /** The sum under the headings that match, over the lines that pass. */
  private static double sum(Path file, String headings, Predicate<String> keep) throws IOException {
    if (Files.isDirectory(file)) {
      double sum = 0;
      try (Stream<Path> files = Files.list(file)) {
        for (Path each : files.toList()) {
          sum += sum(each, headings, keep);
        }
      }
      return sum;
    }
    String text = Files.readString(file).replace("\"", "");
    if (text.startsWith("[")) {
      return Pattern.compile(headings + ": ?([\\d.]+)")
          .matcher(text)
          .results()
          .mapToDouble(m -> Double.parseDouble(m.group(1)))
          .sum();
    }
    List<String> lines =
        text.substring(Math.max(0, text.indexOf("# STN")))
            .lines()
            .filter(l -> !l.isBlank())
            .toList();
    String separator =
        Stream.of("\t", ";", ",").filter(lines.get(0)::contains).findFirst().orElseThrow();
    String[] names = lines.get(0).split(separator);
    int[] columns =
        IntStream.range(0, names.length).filter(c -> names[c].strip().matches(headings)).toArray();
    return lines.stream()
        .skip(1)
        .filter(keep)
        .map(line -> line.split(separator, -1))
        .flatMap(cells -> IntStream.of(columns).mapToObj(c -> cells[c].strip()))
        .filter(cell -> !cell.isEmpty() && !cell.equals("NA"))
        .mapToDouble(Double::parseDouble)
        .sum();
  }

  private static String inspect(int status, String... arguments) {
    var text = new StringWriter();
    var all = new ArrayList<>(List.of("inspect"));
    all.addAll(List.of(arguments));
    assertThat(Main.run(new PrintWriter(text), new PrintWriter(text), all.toArray(String[]::new)))
        .as("%s", text)
        .isEqualTo(status);
    return text.toString();
  }

  // File; tidy column; headings in the file; which of its lines count; factor. Every sample of a
  // week is in the variants' cases once, so they add up to the sample sizes of one variant's rows.
  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      textBlock =
          """
      rivm/COVID-19_ic_opnames.csv icu_admissions IC_admission . 1
      rivm/COVID-19_ic_opnames.json icu_admissions IC_admission . 1
      rivm/COVID-19_ziekenhuis_ic_opnames_per_leeftijdsgroep.csv hospital_admissions Hospital_admission . 1
      rivm/COVID-19_reproductiegetal.json rt Rt_avg . 1
      rivm/COVID-19_reproductiegetal_from_2021-10-04_resaved.json rt Rt_avg . 1
      rivm/COVID-19_varianten_v1.csv cases Sample_size ;Alpha; 1
      rivm/COVID-19_varianten_v3.csv cases Sample_size ;Alpha; 1
      rivm/COVID-19_varianten.csv cases Sample_size ;Alpha; 1
      rivm/COVID-19_uitgevoerde_testen.csv positive_tests Tested_positive . 1
      vintages/icu_admissions_rivm.csv count count . 1
      vintages/icu_admissions_nice.csv count count . 1
      vintages/snapshots icu_admissions IC_admission . 1
      occupancy/lcps_covid-19.csv hospital_occupancy IC_Bedden_COVID|Kliniek_Bedden . 1
      occupancy/nice_as_of_2021-01-06.csv icu_occupancy icu_occupancy . 1
      weather/etmgeg_260.txt temperature TG . 0.1
      population/cbs_population_by_sex_age_2000-2025.csv population 20.. . 1
      contacts/backer2021_S2_contact_matrices.tsv contacts m_est . 1
      contacts/pico_contact_matrices_10y.tsv contacts m_est . 1
      contacts/polymod_nl_matrices_by_setting.csv contacts mean_contacts . 1
      contacts/polymod_nl_participants.csv part_age part_age_exact . 1
      contacts/polymod_nl_contacts.csv cnt_age_exact cnt_age_exact . 1
      vaccination/uptake_by_vaccine_dose_age.csv cumulative_share .._d._.+ . 1
      vaccination/coverage_completed_by_age.csv cumulative_share coverage . 0.01
      vaccination/vaccine_effectiveness.csv ve_admission ve_admission . 1
      vaccination/vaccine_effectiveness_delta_by_age.csv ve_infection ve ,infection, 1
      serology/pico_cumulative_infected.csv share_infected cuminf_mean . 1
      """)
  void theLibraryInspectAndTheKernelGiveTheTotalOfTheFile(
      String name, String column, String headings, String lines, double factor) throws Exception {
    Path file = ROOT.resolve(name);
    double expected = factor * sum(file, headings, Pattern.compile(lines).asPredicate());
    assertThat(expected).isPositive();
    assertThat(Reading.of(file).total(column)).isCloseTo(expected, within(1e-9 * expected));
    assertThat(inspect(0, file.toString()))
        .containsPattern(
            "(?m)^  " + column + " .* " + Pattern.quote(Text.number(expected, 6)) + "$")
        .doesNotContain("transposed");
    String cell =
        "Reading.of(\"" + file.toString().replace('\\', '/') + "\").total(\"" + column + "\")";
    assertThat((double) kernel.evalRaw(cell)).isCloseTo(expected, within(1e-9 * expected));
  }

  @Test
  void theViewsKeepTheTotals() throws IOException {
    Path tests = ROOT.resolve("rivm/COVID-19_uitgevoerde_testen.csv");
    assertThat(Reading.of(tests).series().total())
        .isEqualTo(sum(tests, "Tested_positive", line -> true));
    Path cbs = ROOT.resolve("population/cbs_population_by_sex_age_2000-2025.csv");
    assertThat(Reading.of(cbs).population(2020, AgeGroups.decades(80)).total())
        .isEqualTo(sum(cbs, "2020", line -> true));
    Path ages = ROOT.resolve("rivm/COVID-19_ziekenhuis_ic_opnames_per_leeftijdsgroep.csv");
    assertThat(Reading.of(ages).byAge("icu_admissions", AgeGroups.of("0-19", "20+")).total())
        .isEqualTo(sum(ages, "IC_admission", line -> !line.contains("Unknown")));
    Path variants = ROOT.resolve("rivm/COVID-19_varianten.csv");
    assertThat(Reading.of(variants).where("variant", "Omicron").total("cases"))
        .isEqualTo(sum(variants, "Variant_cases", line -> line.contains(";B.1.1.529;Omicron;")));
    Path vintages = ROOT.resolve("vintages/icu_admissions_rivm.csv");
    double known = sum(vintages, "count", line -> line.contains(",2021-04-02,"));
    assertThat(
            Reading.of(ROOT.resolve("vintages/snapshots"))
                .triangle()
                .asOf("2021-04-02")
                .latest()
                .total())
        .isEqualTo(known);
    Path belgian = ROOT.resolve("../reference/nowcast-epilps/data/be-deaths-2021.csv");
    assertThat(Reading.of(belgian).series(Target.COUNT).total())
        .isEqualTo(sum(belgian, "count", line -> line.endsWith(",1")));
  }

  @Test
  void inspectGoesOnAfterABadFileAndNeverOverwritesItsInput(@TempDir Path folder)
      throws IOException {
    String good =
        Files.writeString(folder.resolve("good.csv"), "Datum;Opnames\n01-02-2021;3\n").toString();
    assertThat(inspect(2, "absent.csv", good, "--read", "date_order=day-first"))
        .contains("no file absent.csv", "2021-02-01");
    assertThat(inspect(2, good, "--out", good)).contains("would overwrite");
    inspect(
        0,
        good,
        "--read",
        "date_order=month-first",
        "--out",
        folder.resolve("tidy.csv").toString());
    assertThat(folder.resolve("tidy.csv")).hasContent("date,count\n2021-01-02,3");
  }
}
