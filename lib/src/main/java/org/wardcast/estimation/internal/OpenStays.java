package org.wardcast.estimation.internal;

import static org.wardcast.core.Disease.Interval.ICU_STAY;
import static org.wardcast.core.Disease.Interval.WARD_STAY;
import static org.wardcast.numerics.Vectors.each;
import static org.wardcast.numerics.Vectors.sum;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.special.Gamma;
import org.wardcast.core.Disease;

/**
 * Holds the open stays against the finished ones. A register of discharges has too few open stays.
 * A file in which discharges were never entered has too many old ones.
 *
 * @param overdue the stays that have been open for so long that they were probably never closed
 * @param wardOdds the odds that the end of a ward stay is never entered
 * @param icuOdds the same for an ICU stay
 */
public record OpenStays(List<Stay> overdue, double wardOdds, double icuOdds) {
  /**
   * Real stays have long tails, but patients in the tail still leave at over a third of the mean
   * rate: for a lognormal stay with a log standard deviation of 1, at 0.37 of it.
   */
  private static final double SLOWEST = 1.0 / 3;

  /**
   * Looks for a plateau in the share of stays that are still open. Beyond the length that 99% of
   * the finished stays keep to, a Poisson test asks whether patients all but cease to leave. If so,
   * the stays that are open beyond that length are overdue; else only those that are stale for the
   * disease. Their share of the stays that began as long ago is the height of the plateau.
   */
  static OpenStays of(List<Stay> stays, int today, Disease disease) {
    var ward = Tail.of(stays.stream().filter(s -> !s.icu()).toList(), today);
    var icu = Tail.of(stays.stream().filter(Stay::icu).toList(), today);
    double due = SLOWEST * (ward.leaversDue() + icu.leaversDue());
    if (Gamma.regularizedGammaQ(ward.leavers() + icu.leavers() + 1, due) > 0.001) {
      ward = new Tail(ward.stays, today, disease.windows().staleDays(WARD_STAY));
      icu = new Tail(icu.stays, today, disease.windows().staleDays(ICU_STAY));
    }
    var overdue = Stream.concat(ward.open().stream(), icu.open().stream());
    return new OpenStays(overdue.toList(), ward.odds(), icu.odds());
  }

  /** The stays of one kind, and what became of them after so many days. */
  private record Tail(List<Stay> stays, int today, int days) {
    static Tail of(List<Stay> stays, int today) {
      int[] lengths = finished(stays, today).sorted().toArray();
      return new Tail(
          stays, today, lengths.length == 0 ? today : lengths[lengths.length * 99 / 100]);
    }

    List<Stay> open() {
      return stays.stream().filter(s -> s.out() > today && s.days(today) > days).toList();
    }

    double leavers() {
      return finished(stays, today).filter(length -> length > days).count();
    }

    /** The leavers in the tail, if patients left it at the rate at which they leave before it. */
    double leaversDue() {
      double daysInTail = sum(each(stays, s -> Math.max(0, s.days(today) - days)));
      double daysBefore = sum(each(stays, s -> Math.min(days, s.days(today)) + 1));
      return daysInTail * finished(stays, today).count() / Math.max(1, daysBefore);
    }

    double odds() {
      long closed = stays.stream().filter(s -> s.out() <= today && s.in() < today - days).count();
      return open().size() / (closed + 1.0);
    }
  }

  private static IntStream finished(List<Stay> stays, int day) {
    return stays.stream().filter(s -> s.out() <= day).mapToInt(s -> s.days(day));
  }

  /**
   * Whether the stays are a register of discharges that lacks patients of the analysis date. The
   * finished stays tell how many should still have been open when the file was made. A register has
   * under a third of those. It does no harm if nearly all patients of the analysis date had left by
   * then.
   */
  static boolean areMissing(List<Stay> all, int today) {
    // The last discharges may come after the last admission; much later ones say nothing of the
    // end.
    int limit = all.stream().mapToInt(Stay::in).max().orElseThrow() + 14;
    int made = all.stream().mapToInt(s -> s.out() <= limit ? s.out() : s.in()).max().orElseThrow();
    int[] lengths = finished(all, made).toArray();
    double[] longer = new double[IntStream.of(lengths).max().orElse(0) + 1];
    for (int length : lengths) {
      IntStream.range(0, length).forEach(d -> longer[d] += 1.0 / lengths.length);
    }
    ToDoubleFunction<Stay> stillOpen = s -> longer[Math.min(longer.length - 1, made - s.in())];
    long open = all.stream().filter(s -> s.out() > made && stillOpen.applyAsDouble(s) > 0).count();
    var begun = all.stream().filter(s -> s.in() <= today).toList();
    return sum(each(all, stillOpen)) > 3 * open + 5
        && sum(each(begun, stillOpen)) > 0.02 * begun.stream().filter(s -> s.out() > today).count();
  }
}
