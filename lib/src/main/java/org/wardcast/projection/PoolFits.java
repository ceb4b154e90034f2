package org.wardcast.projection;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.fitting.Posterior;
import org.wardcast.numerics.Search;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.transmission.Pool;

/**
 * The age model fitted at each size of the {@link Pool} on a grid, and weighted by prior × marginal
 * likelihood. A normal approximation would not do: before the peak the counts rule out small pools,
 * and say nothing of large ones. An exact pool has one fit.
 */
final class PoolFits {
  /** The grid's spacing and upper end, in standard deviations of the prior. */
  private static final double SPACING = 0.4;

  private static final double TOP = 3.2;

  /** The search for smaller pools ends this far below the best log weight. */
  private static final double NEGLIGIBLE = 6;

  /** The fit with a pool z standard deviations above the prior's median. */
  record Member(double z, Inputs inputs, Posterior posterior) {
    double logWeight() {
      return posterior.logEvidence() - z * z / 2;
    }
  }

  final Pool prior;
  final Member best;
  private final List<Member> members = new ArrayList<>();

  PoolFits(Inputs inputs, Function<Inputs, Posterior> fit) {
    prior = inputs.model().pool();
    double top = prior.isExact() ? 0 : TOP;
    // From the largest pool down, since one that is too small for the counts cannot be fitted.
    for (int k = 0; k <= Math.round(2 * top / SPACING) && !passedThePosterior(); k++) {
      double z = top - k * SPACING;
      Inputs sized = sized(inputs, z);
      try {
        members.add(new Member(z, sized, fit.apply(sized)));
      } catch (InputException e) {
        if (members.isEmpty()) {
          throw e;
        }
      }
    }
    best = Search.best(members, member -> -member.logWeight());
  }

  private boolean passedThePosterior() {
    double[] weights = members.isEmpty() ? new double[] {1} : weights();
    return weights[weights.length - 1] < Math.exp(-NEGLIGIBLE);
  }

  private double[] weights() {
    return Search.weights(Vectors.each(members, Member::logWeight));
  }

  /** Some inputs with the severity and immunity of one point of the grid. */
  Inputs sized(Inputs inputs, double z) {
    return inputs
        .with(prior.sized(inputs.model(), z))
        .with(inputs.progression().withSeverity(prior.median(prior.severity(), z)));
  }

  /** So many members, each as often as its weight asks. */
  List<Member> sample(int count) {
    return IntStream.of(Search.systematic(weights(), count)).mapToObj(members::get).toList();
  }

  /** The posterior of the pool, as a multiple of that of the inputs. */
  Estimate size() {
    return Estimate.ofDraws(Vectors.each(sample(1000), member -> prior.size(member.z)));
  }
}
