package org.wardcast.environment;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.projection.Analysis;
import org.wardcast.projection.Regions;
import org.wardcast.report.ProjectionReport;
import org.wardcast.report.Report;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "project", description = "Fit the model and project admissions and beds.")
final class ProjectCommand implements Runnable {
  @Spec CommandSpec spec = CommandSpec.create();
  @Mixin AnalysisOptions options = new AnalysisOptions();
  @Mixin Output output = new Output();

  @Option(
      names = "--as-of",
      paramLabel = "DATE",
      description = "The analysis date; later data are left out.")
  @Nullable LocalDate asOf;

  @Option(names = "--days", paramLabel = "N", description = "The days to project (default: 21).")
  @Nullable Integer days;

  @Option(
      names = "--stay",
      paramLabel = "DAYS",
      description = "The mean stay of the admissions that are fitted.")
  @Nullable Double stay;

  @Override
  public void run() {
    output.deliver(spec, this::report);
  }

  private Report report() {
    Reading counts = options.counts();
    return counts != null && counts.has("region") && counts.values("region").size() > 1
        ? ProjectionReport.of(Regions.project(counts, this::analysis))
        : ProjectionReport.of(analysis(counts).project());
  }

  private Analysis analysis(@Nullable Reading counts) {
    Analysis analysis = options.analysis(counts);
    analysis = asOf == null ? analysis : analysis.asOf(asOf);
    analysis = days == null ? analysis : analysis.withHorizon(days);
    if (stay != null) {
      boolean icu = analysis.target() == Target.ICU_ADMISSIONS;
      return analysis.withMeanStay(icu ? Target.ICU_OCCUPANCY : Target.HOSPITAL_OCCUPANCY, stay);
    }
    return analysis;
  }
}
