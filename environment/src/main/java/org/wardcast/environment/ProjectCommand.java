package org.wardcast.environment;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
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

  @Option(
      names = "--capacity",
      paramLabel = "BEDS",
      description = "Give the chance that those admissions need more than so many beds.")
  @Nullable Double capacity;

  @Option(names = "--complete", description = "The last days are final: no reports are to come.")
  boolean complete;

  @Option(names = "--total", description = "Project the sum of the regions, not each region.")
  boolean total;

  @Override
  public void run() {
    output.deliver(spec, this::report);
  }

  private Report report() {
    try {
      return report(options.counts());
    } catch (InputException e) {
      if (asOf == null || Analysis.isAnalysisFile(options.file)) {
        throw e;
      }
      // Later days are only drawn in the charts, so their faults need not stop the work.
      options.read.add("as_of=" + asOf);
      return report(options.counts());
    }
  }

  private Report report(@Nullable Reading counts) {
    return counts != null && !total && counts.has("region") && counts.values("region").size() > 1
        ? ProjectionReport.of(Regions.project(counts, this::analysis))
        : ProjectionReport.of(analysis(counts).project());
  }

  private Analysis analysis(@Nullable Reading counts) {
    Analysis analysis = options.analysis(counts);
    analysis = asOf == null ? analysis : analysis.asOf(asOf);
    analysis = days == null ? analysis : analysis.withHorizon(days);
    analysis = complete ? analysis.withCompleteCounts() : analysis;
    Target beds =
        analysis.target() == Target.ICU_ADMISSIONS
            ? Target.ICU_OCCUPANCY
            : Target.HOSPITAL_OCCUPANCY;
    analysis = capacity == null ? analysis : analysis.withCapacity(beds, capacity);
    return stay == null ? analysis : analysis.withMeanStay(beds, stay);
  }
}
