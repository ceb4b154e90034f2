package org.wardcast.transmission;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * How fast an epidemic grows: as a rate per day, as a reproduction number (Wallinga and Lipsitch,
 * 2007) and as a doubling or halving time.
 */
public final class Growth extends AbstractResult {
  /** What to say of an epidemic, given the probability that Rt exceeds 1. */
  public enum Verdict {
    /** A probability above 97.5%: the 95% interval lies above 1. */
    GROWING("is growing"),
    /** Above 70%, up to 97.5%. */
    PROBABLY_GROWING("is probably growing"),
    /** From 30% to 70%. This does not say that the epidemic is stable. */
    UNCERTAIN("may be growing or shrinking"),
    /** From 2.5%, below 30%. */
    PROBABLY_SHRINKING("is probably shrinking"),
    /** Below 2.5%. */
    SHRINKING("is shrinking");

    private final String words;

    Verdict(String words) {
      this.words = words;
    }

    /** The verdict for a probability (0 to 1) that Rt exceeds 1. */
    public static Verdict of(double probability) {
      if (!(probability >= 0 && probability <= 1)) {
        throw InputException.of("A probability lies between 0 and 1, not at %s.", probability);
      }
      if (probability > 0.7) {
        return probability > 0.975 ? GROWING : PROBABLY_GROWING;
      } else if (probability < 0.3) {
        return probability < 0.025 ? SHRINKING : PROBABLY_SHRINKING;
      }
      return UNCERTAIN;
    }
  }

  private final Estimate rate;
  private final GenerationInterval interval;

  private Growth(Estimate rate, GenerationInterval interval) {
    this.rate = ordered(rate);
    this.interval = interval;
  }

  /** From a growth rate r per day: counts go as exp(r t), so 0.1 is about 10% a day. */
  public static Growth ofRate(double perDay, GenerationInterval interval) {
    return ofRate(new Estimate(perDay, perDay, perDay), interval);
  }

  /** From a growth rate per day with its interval. */
  public static Growth ofRate(Estimate perDay, GenerationInterval interval) {
    if (!(Math.abs(perDay.value()) <= 2)) {
      throw InputException.of(
          "A growth rate of %s a day is not plausible. Give it as a fraction: 0.1 for about 10%% a day.",
          perDay.value());
    }
    return new Growth(perDay, interval);
  }

  /** From the days in which counts double. */
  public static Growth ofDoublingTime(double days, GenerationInterval interval) {
    return ofRate(Math.log(2) / positiveDays(days), interval);
  }

  /** From the days in which counts halve. */
  public static Growth ofHalvingTime(double days, GenerationInterval interval) {
    return ofRate(-Math.log(2) / positiveDays(days), interval);
  }

  /** From a reproduction number. */
  public static Growth ofReproductionNumber(double r, GenerationInterval interval) {
    return ofReproductionNumber(new Estimate(r, r, r), interval);
  }

  /** From a reproduction number with its interval. */
  public static Growth ofReproductionNumber(Estimate r, GenerationInterval interval) {
    return new Growth(ordered(r).map(x -> x == 1 ? 0 : interval.growthRate(x)), interval);
  }

  /** One sentence on the direction of the epidemic, from the probability that Rt exceeds 1. */
  public static String verdict(double probability) {
    return Text.format(
        "The epidemic %s: the probability that Rt exceeds 1 is %s.",
        Verdict.of(probability).words, Text.chance(probability));
  }

  /** The growth rate per day; negative if the epidemic shrinks. */
  public Estimate rate() {
    return rate;
  }

  /** The reproduction number: 1 / sum g(u) exp(-r u). */
  public Estimate reproductionNumber() {
    return rate.map(interval::reproductionNumber);
  }

  /**
   * The doubling or halving time in words. If the rate may be 0 the time has no interval, since it
   * passes through infinity: the fastest plausible doubling and halving are then given apart.
   */
  public String doublingOrHalving() {
    if (rate.lower() == 0 && rate.upper() == 0) {
      return "Infections neither grow nor shrink.";
    }
    if (rate.covers(0)) {
      return "The direction is uncertain: at " + fastest();
    }
    Estimate speed = rate.map(Math::abs);
    return Text.format(
        "Infections %s every %s days%s.",
        rate.value() > 0 ? "double" : "halve",
        days(speed.value()),
        exact()
            ? ""
            : Text.format(" (95%% interval %s to %s)", days(speed.upper()), days(speed.lower())));
  }

  /**
   * The end of a sentence with the fastest plausible doubling and halving.
   *
   * @hidden
   */
  public String fastest() {
    var fastest = new ArrayList<String>();
    if (rate.upper() > 0) {
      fastest.add("double every " + days(rate.upper()) + " days");
    }
    if (rate.lower() < 0) {
      fastest.add("halve every " + days(rate.lower()) + " days");
    }
    return "the fastest, infections " + String.join(" or ", fastest) + ".";
  }

  @Override
  public String summary() {
    return Text.format(
        "%s The growth rate per day is %s. With a mean generation interval of %s days, the reproduction number is %s.",
        doublingOrHalving(),
        shown(rate),
        Text.number(interval.mean(), 2),
        shown(reproductionNumber()));
  }

  @Override
  public Table table() {
    return Tables.named("Growth", "quantity", "value", "lower95", "upper95")
        .add("growth rate per day", rate)
        .add("reproduction number", reproductionNumber())
        .build();
  }

  /** The reproduction number that goes with each growth rate, and this epidemic on that curve. */
  @Override
  public Figure chart() {
    double from = Math.min(-0.5 / interval.mean(), 1.2 * rate.lower());
    double to = Math.max(1 / interval.mean(), 1.2 * rate.upper());
    double[] r =
        IntStream.rangeClosed(0, 100).mapToDouble(k -> from + (to - from) * k / 100).toArray();
    double[] curve = Arrays.stream(r).map(interval::reproductionNumber).toArray();
    double[] own = {reproductionNumber().value()};
    return Figure.xy(
            "Growth rate and reproduction number", "growth rate per day", "reproduction number")
        .line("this generation interval", r, curve)
        .points("this epidemic", new double[] {rate.value()}, own)
        .level("R = 1", 1);
  }

  private boolean exact() {
    return rate.lower() == rate.upper();
  }

  private String shown(Estimate estimate) {
    return exact() ? Text.number(estimate.value(), 3) : estimate.toString();
  }

  private static String days(double perDay) {
    return Text.number(Math.log(2) / Math.abs(perDay), 2);
  }

  private static double positiveDays(double days) {
    if (!(days >= 0.5)) {
      throw InputException.of(
          "A doubling or halving time must be at least half a day, not %s.", days);
    }
    return days;
  }

  private static Estimate ordered(Estimate e) {
    if (!(e.lower() <= e.value()
        && e.value() <= e.upper()
        && Double.isFinite(e.upper() - e.lower()))) {
      throw InputException.of(
          "%s does not lie in its interval, %s to %s. Give the value, then the lower and the upper limit.",
          e.value(), e.lower(), e.upper());
    }
    return e;
  }
}
