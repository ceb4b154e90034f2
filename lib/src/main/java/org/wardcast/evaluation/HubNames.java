package org.wardcast.evaluation;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.wardcast.core.InputException;
import org.wardcast.core.Target;

/** Matches a hub's names of targets and locations with ours. */
final class HubNames {
  private HubNames() {}

  /** The one of a hub's targets that stands for a series, such as {@code icu_admissions}. */
  static String target(List<String> names, String series, String source) {
    if (names.contains(series)) {
      return series;
    }
    boolean icu = series.startsWith("icu");
    List<String> fitting =
        names.stream()
            .filter(name -> names.size() == 1 || isAdmissions(name.toLowerCase(Locale.ROOT), icu))
            .filter(name -> !isOurs(name) || !isOurs(series))
            .toList();
    if (fitting.size() != 1) {
      throw InputException.of(
          "%s has the targets %s, and the counts are %s. Give both of one kind, or name the target that is meant: --hub-target NAME on the command line.",
          source, names, series);
    }
    return fitting.get(0);
  }

  private static boolean isAdmissions(String name, boolean icu) {
    return name.matches(".*(hosp|admi|icu|intensive).*")
        && name.matches(".*(icu|intensive).*") == icu
        && !name.matches(".*(peak|rate|prop|cum|occup|bed).*");
  }

  private static boolean isOurs(String name) {
    return Arrays.stream(Target.values()).anyMatch(t -> t != Target.COUNT && t.key().equals(name));
  }

  /** The same location among others, whatever its case or the zeros that a spreadsheet dropped. */
  static Optional<String> location(String name, Collection<String> among) {
    return among.contains(name)
        ? Optional.of(name)
        : among.stream().filter(other -> bare(other).equalsIgnoreCase(bare(name))).findFirst();
  }

  private static String bare(String code) {
    return code.replaceFirst("^0+", "");
  }
}
