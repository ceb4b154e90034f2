package org.wardcast.environment;

import java.time.LocalDate;
import java.util.Collections;
import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.evaluation.Hub;
import org.wardcast.projection.Analysis;
import org.wardcast.projection.Projection;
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
  @Mixin HubOptions hubOptions = new HubOptions();
  @Mixin Output output = new Output();

  @Option(
      names = "--as-of",
      paramLabel = "DATE",
      description = "The analysis date; later data are left out.")
  @Nullable LocalDate asOf;

  @Option(
      names = "--days",
      paramLabel = "N",
      description = "The days to project (default: 21, or 28 after weekly counts).")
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

  @Option(names = "--by-age", description = "Project each age group, not their sum.")
  boolean byAge;

  @Option(
      names = "--hub-round",
      paramLabel = "DATE",
      description = "The hub's round (default: the first after the data).")
  @Nullable LocalDate round;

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
    if (byAge && (counts == null || !counts.has("age_group") || Regions.areIn(counts))) {
      throw new InputException(
          "--by-age needs a table of counts with age groups, of one region: --read region=NAME chooses it.");
    } else if (byAge && counts != null && counts.values("age_group").size() < 2) {
      throw new InputException(
          "--by-age needs two age groups or more. Rates by age need --population with a file of age_group and population.");
    }
    Hub hub = hub(counts);
    if (counts == null || !(byAge || options.byRegion(counts))) {
      Analysis analysis = analysis(counts);
      Projection projection =
          (hub == null ? analysis : analysis.withHorizon(daysAhead(hub, analysis))).project();
      Report report = ProjectionReport.of(projection);
      return hub == null
          ? report
          : report.with(hub.submission(projection, hubOptions.location(counts)));
    }
    var analyses = Regions.analyses(counts, this::analysis);
    if (hub != null) {
      int ahead = daysAhead(hub, analysis(counts));
      analyses.replaceAll((region, analysis) -> analysis.withHorizon(ahead));
    }
    Regions regions = Regions.project(analyses);
    Report report = ProjectionReport.of(regions);
    if (hub == null) {
      return report;
    }
    var byLocation = new LinkedHashMap<String, Projection>();
    regions.names().forEach(name -> byLocation.put(name, regions.get(name)));
    if (hubOptions.location != null) {
      byLocation.put(hubOptions.location, regions.total());
    }
    return report.with(hub.submission(byLocation));
  }

  /** The round follows the day on which the counts were known, if that is later than they run. */
  private @Nullable Hub hub(@Nullable Reading counts) {
    Hub hub =
        hubOptions.hub(round != null || hubOptions.target != null || hubOptions.location != null);
    if (hub == null || round != null) {
      return hub == null ? null : hub.withRound(String.valueOf(round));
    }
    LocalDate known =
        asOf != null || counts == null || !counts.hasTriangle()
            ? asOf
            : Collections.max(counts.reportDates());
    return known == null ? hub : hub.notBefore(known);
  }

  private int daysAhead(Hub hub, Analysis analysis) {
    int period = analysis.observations().periodDays();
    int needed = hub.daysAhead(analysis.date(), period, analysis.target());
    return days != null ? days : Math.max(period == 7 ? 28 : 21, needed);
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
