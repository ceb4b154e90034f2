package org.wardcast.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wardcast.Shared;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.Quantiles;
import org.wardcast.data.Reading;
import org.wardcast.nowcast.Rt;
import org.wardcast.samples.SampleEpidemic;
import org.wardcast.transmission.TransmissionModel;
import tech.tablesaw.api.Table;

/** Runs R's EpiEstim and deSolve beside ours on the same inputs: do they agree, and how fast? */
@Tag("slow")
class BesideR {
  @TempDir Path folder;

  private void write(String name, double[] values) throws IOException {
    Files.write(folder.resolve(name), Arrays.stream(values).mapToObj(Double::toString).toList());
  }

  private double[] read(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name)).stream()
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static double milliseconds(Runnable work) {
    double[] times = new double[200]; // the median leaves out the slow first runs
    Arrays.setAll(
        times,
        k -> {
          long start = System.nanoTime();
          work.run();
          return (System.nanoTime() - start) / 1e6;
        });
    return Quantiles.of(times, 0.5)[0];
  }

  @Test
  void epiEstimAndDeSolveGiveOurNumbers() throws IOException, InterruptedException {
    DailySeries counts =
        Reading.of(Shared.path("reference/reproductive-power/nl-first-wave.csv")).series("cases");
    TransmissionModel model =
        TransmissionModel.of(SampleEpidemic.timeline().until(SampleEpidemic.START))
            .withSusceptibility(SampleEpidemic.susceptibility());
    GenerationInterval interval = model.generationInterval();
    Table k = model.nextGenerationMatrix();
    write("counts", counts.values());
    write(
        "interval",
        IntStream.rangeClosed(1, interval.maxDays()).mapToDouble(interval::weight).toArray());
    write("population", model.population().values());
    write(
        "rates",
        IntStream.range(0, 81)
            .mapToDouble(
                c ->
                    k.doubleColumn(1 + c % 9).getDouble(c / 9)
                        / model.population().get(c / 9)
                        * 0.875
                        / 2)
            .toArray());
    Path script = Path.of("src/test/resources/beside.R").toAbsolutePath();
    Process r =
        new ProcessBuilder("Rscript", script.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String said = new String(r.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(r.waitFor()).as(said).isZero();

    double[] theirs = read("rt");
    int windows = theirs.length / 3;
    Rt ours = Rt.cori(counts, interval);
    double rtGap =
        IntStream.range(0, windows)
            .mapToDouble(
                w -> {
                  Estimate e = ours.on(counts.start().plusDays(w + 7L)).orElseThrow();
                  return DoubleStream.of(
                          e.value() - theirs[w],
                          e.lower() - theirs[windows + w],
                          e.upper() - theirs[2 * windows + w])
                      .map(Math::abs)
                      .max()
                      .orElseThrow();
                })
            .max()
            .orElseThrow();
    double[] infections = read("infections");
    DailySeries solved = model.solve(365).infections().total();
    double odeGap =
        IntStream.range(0, 365)
            .mapToDouble(
                t -> Math.abs(solved.get(t) - infections[t]) / Math.max(1000, infections[t]))
            .max()
            .orElseThrow();
    double[] times = read("milliseconds");
    System.out.printf(
        Locale.ROOT,
        "Cori: EpiEstim %.1f ms, ours %.2f ms, largest gap %.1e%n",
        times[0],
        milliseconds(() -> Rt.cori(counts, interval).table()),
        rtGap);
    System.out.printf(
        Locale.ROOT,
        "SEEIIR: deSolve %.1f ms, ours %.2f ms, largest relative gap %.1e%n",
        times[1],
        milliseconds(() -> model.solve(365)),
        odeGap);
    assertThat(rtGap).isLessThan(1e-6);
    assertThat(odeGap).isLessThan(1e-4);
  }
}
