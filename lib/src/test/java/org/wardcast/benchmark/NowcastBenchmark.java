package org.wardcast.benchmark;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.wardcast.core.Delay;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.ReportingTriangle;
import org.wardcast.core.Rng;
import org.wardcast.core.Work;
import org.wardcast.nowcast.Nowcast;
import org.wardcast.nowcast.Rt;
import org.wardcast.nowcast.RtStudy;
import org.wardcast.nowcast.RtStudyScores;
import org.wardcast.nowcast.SplineNowcast;
import org.wardcast.nowcast.Triangles;

@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 4, time = 1)
public class NowcastBenchmark {
  @State(Scope.Benchmark)
  public static class Belgian {
    final ReportingTriangle cases = Triangles.belgian("be-cases-2022");
    final GenerationInterval interval = Triangles.serialInterval("be-cases-2022");
  }

  /** A triangle of the usual length, and one ten times as long. */
  @State(Scope.Benchmark)
  public static class Simulated {
    @Param({"90", "900"})
    public int days;

    final GenerationInterval interval = GenerationInterval.gamma(4, 2);
    ReportingTriangle cases;

    @Setup
    public void simulate() {
      cases =
          Triangles.simulate(
              days,
              t -> 200 * Math.exp(Math.sin(t / 20.0)),
              20,
              Delay.negativeBinomial(2, 3, 7),
              (day, due, rng) -> due,
              Rng.of(1));
      cases = cases.asOf(cases.start().plusDays(days - 1L));
    }
  }

  @Benchmark
  public Rt m3WithWeekdays(Belgian data) {
    return SplineNowcast.of(data.cases).m3(data.interval);
  }

  @Benchmark
  public Rt defaultNowcastAndRt(Belgian data) {
    return Nowcast.of(data.cases).rt(data.interval);
  }

  @Benchmark
  public Rt m3ByLength(Simulated data) {
    return SplineNowcast.of(data.cases).m3(data.interval);
  }

  @Benchmark
  public Rt defaultByLength(Simulated data) {
    return Nowcast.of(data.cases).rt(data.interval);
  }

  @Benchmark
  @BenchmarkMode(Mode.SingleShotTime)
  @Warmup(iterations = 0)
  @Measurement(iterations = 1)
  public RtStudyScores studyOfM3OnTwoThreads() {
    Work.useThreads(2);
    return RtStudy.paper().withMethods("M3").run();
  }
}
