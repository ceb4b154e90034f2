package org.wardcast.environment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.wardcast.core.Text;

/** Each artefact of reporting, in growing, flat and falling epidemics, through the commands. */
class ArtefactStudyTest {
  private static final long SEED = 2026;
  private static final int REPLICATES = Integer.getInteger("replicates", 36);

  @TempDir Path folder;

  interface Kind {
    Case make(long seed, int replicate);
  }

  /**
   * A file, and the truth behind it.
   *
   * @param week the final total of a triangle's last week, or of the week after a series
   */
  record Case(String csv, LocalDate end, double rt, double week) {}

  /**
   * What a command made of one epidemic.
   *
   * @param holds whether its 95% interval holds the truth: Rt for a nowcast, else the coming week
   * @param total whether that of a triangle's last week does
   * @param wrong whether it is confident, in words or in Rt's interval, of the wrong direction
   * @param right whether it says that the epidemic at least probably grows, or shrinks, as it does
   * @param alarm whether it warns of odd counts or reports
   */
  private record Outcome(
      boolean holds, boolean total, boolean wrong, boolean right, boolean alarm) {}

  private Outcome run(String command, Kind kind, int replicate) throws IOException {
    Case truth = kind.make(SEED, replicate);
    boolean nowcast = command.equals("nowcast");
    boolean triangle = kind instanceof ReportArtefact;
    Path file = Files.writeString(folder.resolve("counts.csv"), truth.csv);
    var line =
        new ArrayList<>(
            List.of(command, file.toString(), "--out", folder.resolve("out").toString()));
    line.addAll(triangle ? List.of("--counts", "new") : List.of("--read", "gaps=unknown"));
    line.addAll(
        nowcast
            ? List.of("--serial-interval", "0.1,0.2,0.3,0.2,0.1,0.1")
            : List.of("--disease", "influenza"));
    var output = new StringWriter();
    int status =
        Main.run(new PrintWriter(output), new PrintWriter(output), line.toArray(String[]::new));
    String words = output.toString();
    assertThat(status).as(words).isZero();

    double[] rt = limits("quantiles.csv", "rt", truth.end);
    boolean grows = words.contains("epidemic is growing") || rt[0] > 1;
    boolean shrinks = words.contains("epidemic is shrinking") || rt[1] < 1;
    String course = truth.rt > 1 ? "growing" : "shrinking";
    return new Outcome(
        nowcast
            ? holds(rt, truth.rt)
            : holds(limits("weekly.csv", "hospital_admissions", truth.end.plusDays(7)), truth.week),
        triangle && holds(limits("weekly.csv", "count", truth.end), truth.week),
        (grows && truth.rt <= 1) || (shrinks && truth.rt >= 1),
        words.contains("epidemic is " + course) || words.contains("epidemic is probably " + course),
        Stream.of("option real=", "than usual", "batch", "sped up").anyMatch(words::contains));
  }

  /** The 95% interval; NaN if there is none. */
  private double[] limits(String file, String target, LocalDate date) throws IOException {
    double[] limits =
        Files.readAllLines(folder.resolve("out").resolve(file)).stream()
            .map(line -> line.split(","))
            .filter(row -> row[2].equals(target) && row[3].equals(date.toString()))
            .filter(row -> row[4].equals("0.025") || row[4].equals("0.975"))
            .mapToDouble(row -> Double.parseDouble(row[5]))
            .toArray();
    // With regions, the total comes last.
    int n = limits.length;
    return n < 2 ? new double[] {Double.NaN, Double.NaN} : Arrays.copyOfRange(limits, n - 2, n);
  }

  private static boolean holds(double[] limits, double truth) {
    return limits[0] <= truth && truth <= limits[1];
  }

  private static double share(List<Outcome> outcomes, Predicate<Outcome> test) {
    return (double) outcomes.stream().filter(test).count() / outcomes.size();
  }

  private void study(String command, Kind kind) throws IOException {
    var outcomes = new ArrayList<Outcome>();
    for (int replicate = 0; replicate < REPLICATES; replicate++) {
      outcomes.add(run(command, kind, replicate));
    }
    System.out.println(
        Text.format(
            "%s, %s: holds %s%s, wrong %s, right %s, alarm %s",
            command,
            kind,
            Text.percent(share(outcomes, Outcome::holds)),
            kind instanceof ReportArtefact
                ? ", total " + Text.percent(share(outcomes, Outcome::total))
                : "",
            Text.percent(share(outcomes, Outcome::wrong)),
            Text.percent(share(outcomes, Outcome::right)),
            Text.percent(share(outcomes, Outcome::alarm))));
    judge(outcomes);
    if (kind.toString().startsWith("NONE") || kind == Artefact.REAL_STEP) {
      assertThat(share(outcomes, Outcome::alarm)).as("false alarms").isLessThan(0.05);
    }
    if (kind == Artefact.REAL_STEP) {
      assertThat(share(outcomes, Outcome::right)).as("found").isGreaterThan(0.8);
    }
  }

  private static void judge(List<Outcome> outcomes) {
    assertThat(share(outcomes, Outcome::holds)).as("holds").isGreaterThanOrEqualTo(0.88);
    assertThat(share(outcomes, Outcome::wrong)).as("wrong").isLessThan(0.03);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void rtOfASeries(Artefact kind) throws IOException {
    study("nowcast", kind);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void projectionOfASeries(Artefact kind) throws IOException {
    study("project", kind);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void nowcastOfATriangle(ReportArtefact kind) throws IOException {
    study("nowcast", kind);
  }

  @Test
  void oneEpidemicOfEachKindTogetherMeetsTheSameBounds() throws IOException {
    var ofSeries = new ArrayList<Outcome>();
    for (Artefact kind : Artefact.values()) {
      ofSeries.add(run("nowcast", kind, kind.ordinal()));
      ofSeries.add(run("project", kind, kind.ordinal()));
    }
    judge(ofSeries);
    var ofTriangles = new ArrayList<Outcome>();
    for (ReportArtefact kind : ReportArtefact.values()) {
      ofTriangles.add(run("nowcast", kind, kind.ordinal()));
    }
    judge(ofTriangles);
    assertThat(share(ofTriangles, Outcome::total)).isGreaterThan(0.8);
  }
}
