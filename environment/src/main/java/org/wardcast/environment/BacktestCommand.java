package org.wardcast.environment;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.data.Reading;
import org.wardcast.evaluation.Backtest;
import org.wardcast.evaluation.Scores;
import org.wardcast.projection.Analysis;
import org.wardcast.report.BacktestReport;
import org.wardcast.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "backtest", description = "Replay an analysis on past dates and score it.")
final class BacktestCommand implements Runnable {
  @Spec CommandSpec spec = CommandSpec.create();
  @Mixin AnalysisOptions options = new AnalysisOptions();
  @Mixin Output output = new Output();

  @Option(
      names = "--vintages",
      paramLabel = "FILE",
      description =
          "The counts as known on each report date. Without them, the final counts are cut off every seventh day.")
  @Nullable Path vintages;

  @Option(
      names = "--truth",
      paramLabel = "FILE",
      description = "The final counts, to go with --vintages.")
  @Nullable Path truth;

  @Option(
      names = "--forecasts",
      paramLabel = "FILE",
      description = "Other forecasts to score, in the hubs' quantile format.")
  List<Path> forecasts = new ArrayList<>();

  @Option(
      names = "--location",
      paramLabel = "CODE",
      description = "The location in hub.csv (default: all).")
  String location = "all";

  @Override
  public void run() {
    output.deliver(spec, this::report);
  }

  private Report report() {
    List<Reading> others = forecasts.stream().map(file -> Reading.of(file)).toList();
    if ((vintages == null) != (truth == null)) {
      throw new InputException("Give both --vintages and --truth, or neither.");
    }
    Analysis analysis = options.analysis(options.counts());
    Backtest backtest =
        vintages == null || truth == null
            ? Backtest.of(analysis)
            : Backtest.of(analysis, Reading.of(vintages).triangle(), Reading.of(truth));
    Scores scores =
        others.stream()
            .map(other -> Scores.of(other, backtest.truth()))
            .reduce(backtest.scores(), Scores::and);
    return BacktestReport.of(backtest, scores, location);
  }
}
