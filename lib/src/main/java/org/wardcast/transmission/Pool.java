package org.wardcast.transmission;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.wardcast.core.AgeBand;
import org.wardcast.core.ByAge;
import org.wardcast.core.Estimate;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Vectors;

/**
 * The prior of the pool that a wave can use up: the admissions that would follow if every
 * susceptible person were infected. It is the model's own pool times two independent log-normal
 * factors. Admissions tell only their product, since β and the initial infections are free.
 *
 * @param severity on the chance of admission at every age
 * @param susceptible on the share of every age group that is not immune at the start
 * @hidden
 */
public record Pool(Factor severity, Factor susceptible) {
  /** A log-normal factor, by the mean and standard deviation of its logarithm. */
  public record Factor(double mean, double sd) {
    /** No uncertainty. */
    public static final Factor ONE = new Factor(0, 0);

    /** With this 95% interval. */
    public static Factor between(double lower, double upper) {
      return new Factor(Math.log(lower * upper) / 2, Math.log(upper / lower) / (2 * Estimate.Z95));
    }
  }

  /** Whether there is nothing to estimate. */
  public boolean isExact() {
    return sd() == 0;
  }

  private double sd() {
    return Math.hypot(severity.sd, susceptible.sd);
  }

  /** The product of the factors, z standard deviations above its median. */
  public double size(double z) {
    return median(severity, z) * median(susceptible, z);
  }

  /** The median of one factor, given that the product is {@code size(z)}. */
  public double median(Factor factor, double z) {
    return Math.exp(factor.mean + (isExact() ? 0 : z * factor.sd * factor.sd / sd()));
  }

  /**
   * A model with the median immunity for {@code size(z)}, and the same background admissions. Its
   * own prior of immunity is centred on that median.
   */
  public TransmissionModel sized(TransmissionModel model, double z) {
    ByAge given = model.immune;
    double factor = median(susceptible, z);
    double[] shares =
        Vectors.each(given.groups().size(), i -> Math.max(0, 1 - factor * (1 - given.get(i))));
    return model
        .withImmune(factor == 1 ? given : new ByAge("immune", given.groups(), shares))
        .withPool(new Pool(severity, new Factor(0, susceptible.sd)))
        .withBackground(model.background / median(severity, z));
  }

  /**
   * What the infections of a fitted model are multiplied by, for a standard normal deviate. More
   * susceptibles with a milder disease give the same admissions, up to nobody being immune.
   */
  public double infections(TransmissionModel fitted, double deviate) {
    double sd = isExact() ? 0 : severity.sd * susceptible.sd / sd();
    return Math.min(Math.exp(deviate * sd), 1 / susceptibleShare(fitted, fitted.immune));
  }

  private static double susceptibleShare(TransmissionModel model, ByAge immune) {
    ByAge people = model.population();
    List<AgeBand> bands = people.groups().bands();
    return 1
        - Vectors.sum(bands.size(), i -> people.get(i) * of(bands.get(i), immune)) / people.total();
  }

  private static double of(AgeBand band, ByAge wider) {
    return wider.get(wider.groups().indexHolding(band));
  }

  /** A model in which the seropositive of a survey are immune, with the survey's uncertainty. */
  public static TransmissionModel surveyed(TransmissionModel model, Reading serology) {
    InfectedShares survey = InfectedShares.read(serology);
    ByAge people = model.population();
    double[] immune = Vectors.each(people.groups().bands(), band -> of(band, survey.best()));
    ToDoubleFunction<ByAge> factor =
        draw -> susceptibleShare(model, draw) / susceptibleShare(model, survey.best());
    Estimate range = Estimate.ofDraws(Vectors.each(survey.draws(), factor));
    return model
        .withImmune(new ByAge("immune", people.groups(), immune))
        .withPool(new Pool(model.pool().severity, Factor.between(range.lower(), range.upper())));
  }
}
