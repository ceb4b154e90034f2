package org.wardcast.forecast;

import static org.wardcast.forecast.ForecastPriors.INDEPENDENT_REGION;

import java.util.ArrayList;
import java.util.List;
import org.wardcast.forecast.EarlierYears.Usual;

/**
 * The state equation of a region's share in the sum of all regions. With ℓ its logarithm, in a week
 *
 * <pre>
 * g → exp(−δ) g + (the region's drift − the sum's drift) + θ (ℓ̄ − ℓ) + process noise
 * </pre>
 *
 * where the drifts are those of a {@link Wave}, and ℓ̄ is the usual ℓ at this time of year. So a
 * region that has used up more than the others falls sooner. Its growth mostly fades fast, and a
 * small region then follows the rest; but the counts may show that it lasts as a wave's does.
 *
 * @param size the region's share of all counts
 */
record Share(Wave region, Wave sum, double size, ForecastPriors priors) implements Component {

  @Override
  public List<Hyperparameters> grid() {
    double room = Math.sqrt(1 - size); // a region that is nearly the whole cannot stray from it
    double processSd = room * priors.shareProcessSd();
    double observationSd = room * priors.shareObservationSd();
    var grid =
        new ArrayList<>(Component.noises(processSd, observationSd, priors.shareDamping(), 0));
    grid.addAll(
        Component.noises(processSd, observationSd, priors.damping(), Math.log(INDEPENDENT_REGION)));
    return grid;
  }

  @Override
  public double persistence(Hyperparameters h, double share) {
    return Math.exp(-h.restraint() * sum.counts().weeks());
  }

  @Override
  public double drift(Hyperparameters h, int t, double share, double whole) {
    double k = priors.depletion();
    double apart = region.depletion(k, t, share * whole) - sum.depletion(k, t, whole);
    return apart + region.seasonal(t) - sum.seasonal(t) + reversion(t, share);
  }

  /** θ (ℓ̄ − ℓ) by the period, as far as earlier years are known. */
  private double reversion(int t, double share) {
    int week = sum.counts().week(t);
    if (!EarlierYears.covers(week)) {
      return 0;
    }
    Usual own = region.earlier().on(week);
    Usual all = sum.earlier().on(week);
    double pull = priors.shareReversion() * Math.min(own.weight(), all.weight());
    double weeks = sum.counts().weeks();
    return pull * (own.logRate() - all.logRate() - Math.log(share)) * weeks * weeks;
  }

  /** An outlying count of one region is seldom a change. */
  @Override
  public double changeShare() {
    return 0;
  }

  /** One part in ten million. */
  @Override
  public double lowestLevel() {
    return -16;
  }
}
