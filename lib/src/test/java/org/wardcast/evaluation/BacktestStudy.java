package org.wardcast.evaluation;

import java.util.function.UnaryOperator;
import org.wardcast.Shared;
import org.wardcast.projection.Analysis;
import org.wardcast.samples.SampleFiles;

/** The figures of docs/backtest.md. */
public final class BacktestStudy {
  private BacktestStudy() {}

  public static Backtest replay2020(UnaryOperator<Analysis> change) {
    Analysis analysis =
        Analysis.read(
            SampleFiles.path("replications/rivm-2020-replay.yaml"),
            Shared.path("reference/rivm-2021-01-06/inputs"));
    return Backtest.of(
        change.apply(analysis),
        Shared.path("reference/rivm-projections-2020/replay_vintages.csv").toString(),
        Shared.path("reference/rivm-projections-2020/observations_final.csv").toString());
  }
}
