package org.wardcast.projection;

import static org.wardcast.core.Target.HOSPITAL_ADMISSIONS;

import java.time.LocalDate;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.wardcast.core.Disease;
import org.wardcast.core.Estimate;
import org.wardcast.core.Rng;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Score;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.Tables;

/** Tables of weekly influenza admissions for tests, and what is projected from them. */
final class Weeks {
  /** The end of week 0, in the northern summer. */
  static final LocalDate FIRST = LocalDate.of(2012, 7, 7);

  private Weeks() {}

  static double[] counts(int weeks, IntToDoubleFunction mean, Rng rng) {
    return Vectors.each(weeks, w -> rng.negativeBinomial(mean.applyAsDouble(w), 200));
  }

  /** The first so many weeks of some regions; an unknown value has no row. */
  static Reading table(
      String heading, int weeks, Map<String, double[]> regions, String... options) {
    var rows = Tables.named("weeks", "week_ending", "region", heading);
    regions.forEach(
        (region, values) -> {
          for (int w = 0; w < weeks; w++) {
            if (!Double.isNaN(values[w])) {
              rows.add(FIRST.plusWeeks(w), region, values[w]);
            }
          }
        });
    return Reading.of(rows.build(), options);
  }

  static Reading table(int weeks, Map<String, double[]> regions, String... options) {
    return table("weekly_admissions", weeks, regions, options);
  }

  static Analysis analysis(Reading table) {
    return Analysis.of(table).withDisease(Disease.INFLUENZA);
  }

  static Analysis analysis(int weeks, double[] counts) {
    return analysis(table(weeks, Map.of("one", counts)));
  }

  static Estimate ahead(Projection p, int weeks) {
    return p.weekly(HOSPITAL_ADMISSIONS).on(p.origin().plusWeeks(weeks));
  }

  /** The summed log-scale score of the next four weeks. */
  static double score(Projection p, double[] counts, int known) {
    return Vectors.sum(
        4,
        w ->
            Score.of(
                    p.weekly(HOSPITAL_ADMISSIONS).at(p.origin().plusWeeks(w + 1L)),
                    counts[known + w])
                .logWis());
  }

  /** A wave of height 1 around a week. */
  static double bell(double week, double peak, double sd) {
    return Math.exp(-Math.pow((week - peak) / sd, 2) / 2);
  }
}
