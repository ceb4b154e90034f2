package org.wardcast.estimation;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.wardcast.core.Estimate;
import org.wardcast.core.Text;

/** Counts how often intervals hold the truth, and how far the estimates are off on average. */
final class Coverage {
  private final Map<String, double[]> sums = new LinkedHashMap<>();

  void add(String name, Estimate estimate, double truth) {
    double[] sum = sums.computeIfAbsent(name, key -> new double[4]);
    sum[0]++;
    sum[1] += estimate.covers(truth) ? 1 : 0;
    sum[2] += estimate.value();
    sum[3] += truth;
  }

  Set<String> names() {
    return sums.keySet();
  }

  double share(String name) {
    return sums.get(name)[1] / sums.get(name)[0];
  }

  double bias(String name) {
    return sums.get(name)[2] / sums.get(name)[3] - 1;
  }

  @Override
  public String toString() {
    return names().stream()
        .map(
            name ->
                Text.format(
                    "| %s | %.0f%% | %+.1f%% |%n", name, 100 * share(name), 100 * bias(name)))
        .collect(Collectors.joining());
  }
}
