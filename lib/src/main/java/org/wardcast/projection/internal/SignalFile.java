package org.wardcast.projection.internal;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.wardcast.core.Observations;
import org.wardcast.data.Reading;

/** A second series, or vintages of one, for the regions of an analysis. */
public final class SignalFile {
  public final Reading reading;
  private final Map<String, Optional<Feed>> byRegion = new ConcurrentHashMap<>();

  public SignalFile(Reading reading) {
    this.reading = reading;
  }

  /**
   * Its values as known on a date, for counts of these regions; empty if it has none. Counts of
   * several regions or of none get the whole file, and so do all if the file has no regions.
   */
  public Optional<Observations> knownOn(LocalDate date, List<String> regions) {
    String region = regions.size() == 1 && reading.has("region") ? regions.get(0) : "";
    return byRegion
        .computeIfAbsent(region, this::feed)
        .filter(
            feed ->
                !date.isBefore(
                    feed.triangle() == null
                        ? feed.counts().date(0)
                        : feed.triangle().reportDates().get(0)))
        .map(feed -> feed.knownOn(date, null));
  }

  private Optional<Feed> feed(String region) {
    boolean present =
        region.isEmpty()
            || region.equals(reading.totalRegion().orElse(""))
            || reading.values("region").stream().anyMatch(region::equalsIgnoreCase);
    return present
        ? Optional.of(
            Feed.of(
                region.isEmpty() ? reading : reading.where("region", region), reading.mainColumn()))
        : Optional.empty();
  }
}
