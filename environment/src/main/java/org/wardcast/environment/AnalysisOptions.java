package org.wardcast.environment;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.core.Target;
import org.wardcast.data.Reading;
import org.wardcast.data.ReadingOptions;
import org.wardcast.projection.Analysis;
import org.wardcast.projection.Method;
import org.wardcast.projection.Regions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code project} and {@code backtest} share: the analysis, and changes to its choices. */
final class AnalysisOptions {
  @Parameters(
      paramLabel = "ANALYSIS.yaml|COUNTS-FILE",
      description = "An analysis file, or a table of dates and admissions.")
  Path file = Path.of("");

  @Mixin DiseaseOption disease = new DiseaseOption();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where an analysis file's tables lie (default: beside it).")
  @Nullable Path data;

  @Option(
      names = "--method",
      paramLabel = "changepoints|drift",
      description = "How transmissibility changes (default: as the file says, else drift).")
  @Nullable Method method;

  @Option(names = "--seed", paramLabel = "N", description = "The seed of the random numbers.")
  @Nullable Long seed;

  @Option(names = "--draws", paramLabel = "N", description = "The number of draws (default: 200).")
  @Nullable Integer draws;

  @Option(
      names = "--foresight",
      paramLabel = "DAYS",
      description =
          "Leave out changes in the timeline more than so many days after the analysis date.")
  @Nullable Integer foresight;

  @Option(
      names = "--target",
      paramLabel = "TARGET",
      description =
          "What a table of counts holds, if its headings do not say: icu_admissions or hospital_admissions; or icu_occupancy or hospital_occupancy, to use those beds alone.")
  @Nullable String target;

  @Option(
      names = "--read",
      paramLabel = "KEY=VALUE",
      description = "Settles how a table of counts is read, as in gaps=zero.")
  List<String> read = new ArrayList<>();

  @Option(
      names = "--population",
      paramLabel = "FILE|NUMBER",
      description =
          "The population, with a row for each region. It turns rates into counts, and tells how large a wave usually gets.")
  @Nullable String population;

  @Option(
      names = "--signal",
      paramLabel = "FILE",
      description = "A second series in any unit, such as emergency visits, for the same regions.")
  @Nullable Path signal;

  private @Nullable Reading signalValues;

  @Option(names = "--total", description = "Take the sum of the regions, not each region.")
  boolean total;

  /** Whether there is to be an analysis for each region of these counts. */
  boolean byRegion(Reading counts) {
    return !total && Regions.areIn(counts);
  }

  static Optional<String> onlyRegion(@Nullable Reading counts) {
    List<String> regions =
        counts == null || !counts.has("region") ? List.of() : counts.values("region");
    return regions.size() == 1 ? Optional.of(regions.get(0)) : Optional.empty();
  }

  /** Reads a table with some of the options of --read, and with the population. */
  Reading read(Path table, List<String> chosen) {
    var options = ReadingOptions.of(chosen.toArray(String[]::new));
    return Reading.of(table, population == null ? options : options.with("population", population));
  }

  /** The table of counts; null if the file is an analysis file. */
  @Nullable Reading counts() {
    if (!Analysis.isAnalysisFile(file)) {
      return read(data == null ? file : data.resolve(file), read);
    } else if (target != null || population != null || total || !read.isEmpty()) {
      throw new InputException(
          "--target, --population, --total and --read are for a table of counts. In an analysis file, name the population there, and write {file: NAME, series: ..., read: {...}}.");
    }
    return null;
  }

  /** The analysis of these counts, or else of the analysis file. */
  Analysis analysis(@Nullable Reading counts) {
    Analysis analysis;
    if (counts != null) {
      analysis = target == null ? Analysis.of(counts) : Analysis.of(counts, Target.named(target));
    } else {
      analysis = data == null ? Analysis.read(file) : Analysis.read(file, data);
    }
    analysis = disease.chosen().map(analysis::withDisease).orElse(analysis);
    analysis = method == null ? analysis : analysis.withMethod(method);
    analysis = seed == null ? analysis : analysis.withSeed(seed);
    analysis = draws == null ? analysis : analysis.withDraws(draws);
    if (signal != null) {
      signalValues = signalValues != null ? signalValues : Reading.of(signal, "gaps=unknown");
      analysis = analysis.withSignal(signalValues);
    }
    return foresight == null ? analysis : analysis.withForesight(foresight);
  }
}
