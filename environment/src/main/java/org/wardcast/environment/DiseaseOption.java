package org.wardcast.environment;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Disease;
import org.wardcast.projection.DiseaseFile;
import picocli.CommandLine.Option;

/** The choice of the disease, which all commands that estimate share. */
final class DiseaseOption {
  @Option(
      names = "--disease",
      paramLabel = "covid|influenza|rsv|omicron|FILE",
      description =
          "The disease whose intervals, delays and stays are used: covid is COVID-19 in 2020, and omicron is COVID-19 today.")
  @Nullable String name;

  Optional<Disease> chosen() {
    return Optional.ofNullable(name).map(DiseaseFile::read);
  }
}
