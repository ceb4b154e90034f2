package org.wardcast.projection;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.wardcast.core.internal.Once;

/**
 * Keeps the draws that were used last. Those of hundreds of regions would not fit in memory, and
 * the seed gives the same ones again whenever they are needed.
 */
final class RecentDraws<T> {
  private static final int KEPT = Runtime.getRuntime().availableProcessors() + 1;

  private final Map<Supplier<T>, Once<T>> kept = new LinkedHashMap<>(KEPT, 1, true);

  T get(Supplier<T> draws) {
    return entry(draws).get();
  }

  private synchronized Once<T> entry(Supplier<T> draws) {
    Once<T> entry = kept.computeIfAbsent(draws, Once::new);
    if (kept.size() > KEPT) {
      kept.remove(kept.keySet().iterator().next());
    }
    return entry;
  }
}
