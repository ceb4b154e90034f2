package org.wardcast.forecast;

import static org.wardcast.forecast.ForecastPriors.RECOVERY;

import java.util.ArrayList;
import java.util.List;

/**
 * The state equation of a lone series, or of the sum of regions. In an SIR epidemic the growth is g
 * = γ (R − 1), and R falls in proportion to the incidence (Kermack and McKendrick, 1927). So γ + g
 * shrinks by what a wave uses up, and is restored by what is usually used up at this time of year.
 * In a week,
 *
 * <pre>
 * g → exp(−δ − k x) g + γ (exp(k (x̄ − x)) − 1) + b ḡ + process noise
 * </pre>
 *
 * where x is the rate over the usual peak, and x̄ and ḡ are its value and its growth in {@link
 * EarlierYears}. The pool that a wave can use up is in proportion to 1 / k, which is learnt from
 * the counts: growth that slows shows a small pool, and growth that goes on a large one.
 *
 * @param concentration the sum of the regions' squared shares, which is 1 for a lone series
 */
record Wave(Periods counts, EarlierYears earlier, double concentration, ForecastPriors priors)
    implements Component {

  @Override
  public List<Hyperparameters> grid() {
    double local = priors.localProcessSd() * Math.sqrt(concentration);
    double processSd = Math.hypot(priors.commonProcessSd(), local);
    double sd =
        Math.hypot(priors.depletionSd(), priors.newDepletionSd() * Math.sqrt(earlier.guessed));
    var grid = new ArrayList<Hyperparameters>();
    for (int z = -2; z <= 2; z++) {
      double k = priors.depletion() * Math.exp(z * sd);
      grid.addAll(Component.noises(processSd, priors.observationSd(), k, -z * z / 2.0));
    }
    return grid;
  }

  @Override
  public double persistence(Hyperparameters h, double rate) {
    double usedUp = h.restraint() * rate / earlier.usualPeak;
    return Math.exp(-(priors.damping() + usedUp) * counts.weeks());
  }

  @Override
  public double drift(Hyperparameters h, int t, double rate, double whole) {
    return depletion(h.restraint(), t, rate) + seasonal(t);
  }

  /** γ (exp(k (x̄ − x)) − 1), by the period. */
  double depletion(double k, int t, double rate) {
    int week = counts.week(t);
    if (!EarlierYears.covers(week)) {
      return 0;
    }
    double restored = k * (earlier.on(week).rate() - rate) / earlier.usualPeak;
    // A week restores no more than e times the transmission, however small the pool.
    return RECOVERY * counts.weeks() * (Math.exp(Math.min(1, restored) * counts.weeks()) - 1);
  }

  /** b ḡ, by the period. */
  double seasonal(int t) {
    int week = counts.week(t);
    double growth = EarlierYears.covers(week) ? earlier.on(week).growth() : 0;
    return priors.seasonality() * growth * counts.weeks() * counts.weeks();
  }

  @Override
  public double changeShare() {
    return priors.changeShare();
  }

  @Override
  public double lowestLevel() {
    return ForecastPriors.LOWEST_LEVEL;
  }
}
