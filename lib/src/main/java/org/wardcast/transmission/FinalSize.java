package org.wardcast.transmission;

import static org.hipparchus.linear.MatrixUtils.createRealIdentityMatrix;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DiagonalMatrix;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.wardcast.contacts.ContactMatrix;
import org.wardcast.contacts.Regime;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.numerics.Perron;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * The share of people infected by an epidemic that is left alone: z = (1 - immune)(1 - exp(-M z)).
 * Row i of M belongs to the person at risk, and M is scaled to have R0 as its leading eigenvalue.
 */
public final class FinalSize extends AbstractResult {
  /** Without ages there is no population either; this one only gives the engines people. */
  private static final Regime RANDOM_MIXING = randomMixing(1e6);

  private final double r0;
  private final NextGeneration baseline;
  private final NextGeneration current;
  private final ByAge immune;

  /** Draws of the factor on a fitted model's infections; none if its immunity is known. */
  private final double[] factors;

  /** The solution for the mean contacts, and then for each draw. */
  private final List<double[]> solutions;

  private FinalSize(
      double r0, NextGeneration baseline, NextGeneration current, ByAge immune, double... factors) {
    this.factors = factors;
    this.r0 = r0;
    this.baseline = baseline;
    this.current = current;
    this.immune = immune;
    baseline.model.withR0(r0).withImmune(immune); // refuses what the engines would refuse
    int draws = Math.max(baseline.regime.samples().size(), current.regime.samples().size());
    solutions = IntStream.range(-1, draws).mapToObj(this::solve).toList();
  }

  static Regime randomMixing(double people) {
    ByAge all = ByAge.of("population", AgeGroups.ALL, people);
    return Regime.of("random mixing", ContactMatrix.ofIntensity(all, new double[][] {{1}}));
  }

  /** For a population that mixes at random. */
  public static FinalSize of(double r0) {
    return of(r0, RANDOM_MIXING);
  }

  /** By age, with no differences but contacts. */
  public static FinalSize of(double r0, Regime contacts) {
    return of(r0, NextGeneration.of(contacts));
  }

  /** By age, with susceptibility and infectivity. */
  public static FinalSize of(double r0, NextGeneration mixing) {
    return new FinalSize(
        r0, mixing, mixing, ByAge.constant("immune", mixing.population().groups(), 0));
  }

  /**
   * For a model as it stands on its first day: later measures, vaccination and waning are left out.
   * If a fit could not tell how many were immune, the intervals carry that uncertainty.
   */
  public static FinalSize of(TransmissionModel model) {
    NextGeneration mixing =
        NextGeneration.of(model.timeline().on(model.timeline().start()))
            .withSusceptibility(model.susceptibility())
            .withInfectivity(model.infectivity());
    int draws = model.pool().susceptible().sd() > 0 ? InfectedShares.DRAWS : 0;
    double[] factors =
        Vectors.each(draws, k -> model.pool().infections(model, Rng.of(2, k).normal()));
    return new FinalSize(model.r0(), mixing, mixing, model.immune, factors);
  }

  /** With a share (0 to 1) of everybody immune beforehand. */
  public FinalSize withImmune(double share) {
    return withImmune(ByAge.constant("The share immune", immune.groups(), share));
  }

  /** With a share (0 to 1) of each age group immune beforehand. */
  public FinalSize withImmune(ByAge shares) {
    return new FinalSize(r0, baseline, current, shares);
  }

  /** With the same transmissibility, under a regime that is kept up from start to end. */
  public FinalSize under(Regime regime) {
    return new FinalSize(r0, baseline, baseline.under(regime), immune, factors);
  }

  /** The share (0 to 1) of the whole population infected, with the uncertainty of the contacts. */
  public Estimate share() {
    ByAge people = population();
    return NextGeneration.estimate(
        draws(), draw -> Vectors.dot(solution(draw), people.values()) / people.total());
  }

  /** The share (0 to 1) of each age group infected. */
  public ByAge byAge() {
    return new ByAge("share infected", immune.groups(), solution(-1));
  }

  /** What was averted, if this share (0 to 1) of every age group was in fact infected. */
  public AvertedBurden averted(double shareInfected) {
    return averted(
        AgeGroups.ALL, List.of(new Estimate(shareInfected, shareInfected, shareInfected)));
  }

  /** What was averted, given the share (0 to 1) in fact infected in each of these age groups. */
  public AvertedBurden averted(AgeGroups groups, List<Estimate> seroprevalence) {
    return new AvertedBurden(this, InfectedShares.of(groups, seroprevalence), null);
  }

  /** The same from an estimate and a way to draw from its uncertainty, if groups share errors. */
  public AvertedBurden averted(ByAge seroprevalence, Function<Rng, ByAge> draw) {
    return new AvertedBurden(this, InfectedShares.of(seroprevalence, draw), null);
  }

  /** What was averted, given one round of a table of seroprevalence by age, such as PiCo's. */
  public AvertedBurden averted(Reading serology) {
    return new AvertedBurden(this, InfectedShares.read(serology), null);
  }

  /** Runs this epidemic to its end in both engines, and compares them with the equation. */
  public FinalSizeCheck check() {
    return new FinalSizeCheck(
        byAge(), current.model.withR0(Perron.value(matrix(-1))).withImmune(immune));
  }

  int draws() {
    return Math.max(solutions.size() - 1, factors.length);
  }

  /** The shares infected in a draw; -1 gives those for the mean contacts. */
  double[] solution(int draw) {
    int samples = solutions.size() - 1;
    double[] shares = solutions.get(draw < 0 || samples == 0 ? 0 : 1 + draw % samples);
    double factor = draw < 0 || factors.length == 0 ? 1 : factors[draw % factors.length];
    return Vectors.each(shares.length, i -> Math.min(1, factor * shares[i]));
  }

  ByAge population() {
    return current.population();
  }

  boolean countsPeople() {
    return !current.regime.equals(RANDOM_MIXING);
  }

  /**
   * M_ij = K_ij n_j / n_i: the force of infection on one person in i, if all of j were infected.
   */
  private double[][] matrix(int draw) {
    double[][] m = current.matrix(draw);
    double scale = r0 / baseline.positiveEigenvalue(draw);
    for (int i = 0; i < m.length; i++) {
      for (int j = 0; j < m.length; j++) {
        m[i][j] *= scale * population().get(j) / population().get(i);
      }
    }
    return m;
  }

  private double initialR(int draw) {
    double[][] m = matrix(draw);
    Arrays.setAll(m, i -> Arrays.stream(m[i]).map(x -> x * (1 - immune.get(i))).toArray());
    return Perron.value(m);
  }

  /** The right side is concave, so Newton's method falls from z = 1 to the largest solution. */
  private double[] solve(int draw) {
    double[][] m = matrix(draw);
    int n = m.length;
    if (initialR(draw) <= 1 + 1e-9) {
      return new double[n];
    }
    RealMatrix contacts = new Array2DRowRealMatrix(m, false);
    RealVector open = new ArrayRealVector(immune.values()).map(share -> 1 - share);
    RealVector z = new ArrayRealVector(n, 1.0);
    for (int step = 0; step < 200; step++) {
      RealVector force = contacts.operate(z);
      RealVector infected = open.ebeMultiply(force.map(f -> -Math.expm1(-f)));
      RealMatrix spared = new DiagonalMatrix(open.subtract(infected).toArray());
      RealMatrix slope = createRealIdentityMatrix(n).subtract(spared.multiply(contacts));
      RealVector move = new LUDecomposition(slope, 0).getSolver().solve(z.subtract(infected));
      z = z.subtract(move);
      if (move.getLInfNorm() < 1e-12) {
        return z.map(x -> x < 1e-11 ? 0 : Math.min(1, x)).toArray();
      }
    }
    throw InputException.of(
        "The final-size equation did not converge for R0 = %s. Try a value further from the threshold.",
        r0);
  }

  private Estimate share(int group) {
    return NextGeneration.estimate(draws(), draw -> solution(draw)[group]);
  }

  /**
   * Below the threshold each generation is K times the last, so infections x lead to (1 - K)^-1 x
   * in all. The first ones are spread evenly over those who are not immune.
   */
  private String afterInitialInfections() {
    if (initialR(-1) > 1 - 1e-6) {
      return "At this threshold the chains of infection do die out, but some only after very many cases.";
    }
    RealVector open = new ArrayRealVector(immune.values()).map(share -> 1 - share);
    RealVector people = new ArrayRealVector(population().values());
    if (open.dotProduct(people) == 0) {
      return "Nobody can be infected.";
    }
    RealMatrix k =
        new DiagonalMatrix(open.toArray()).multiply(new Array2DRowRealMatrix(matrix(-1)));
    RealVector all =
        new LUDecomposition(createRealIdentityMatrix(open.getDimension()).subtract(k), 0)
            .getSolver()
            .solve(open);
    double further = all.dotProduct(people) / open.dotProduct(people) - 1;
    return Text.format(
        "Every 100 initial infections lead to about %s more before the chains die out: next to nothing of a large population.",
        Text.number(100 * further, 3));
  }

  @Override
  public String summary() {
    String start =
        Text.format(
            "With R0 = %s%s%s",
            Text.number(r0, 3),
            current.regime.equals(baseline.regime) ? "" : ", under " + current.regime.name(),
            immune.total() > 0 ? " and some people immune beforehand" : "");
    if (share().upper() == 0) {
      return Text.format(
          "%s, a case infects %s others, so there is no epidemic. %s",
          start, Text.number(initialR(-1), 3), afterInitialInfections());
    }
    return Text.format(
        "%s, an epidemic that is left alone infects %s of the population.",
        start, NextGeneration.percent(share()));
  }

  @Override
  public Table table() {
    List<String> labels = immune.groups().labels();
    return Tables.over("Final size", labels)
        .column("age_group", age -> age)
        .column("immune_before", immune::get)
        .estimate("share_infected", "", age -> share(labels.indexOf(age)))
        .table();
  }

  /** The shares by age; without ages, the final size against R0. */
  @Override
  public Figure chart() {
    if (immune.groups().size() > 1) {
      var shares = IntStream.range(0, immune.groups().size()).mapToObj(this::share);
      return NextGeneration.byAge("Final size by age", "infected (%)", immune)
          .intervals("left alone", shares.map(e -> e.map(x -> 100 * x)).toList());
    }
    double highest = Math.min(100, Math.max(4, 1.25 * r0));
    double[] r = Vectors.each(101, k -> k * highest / 100);
    DoubleUnaryOperator size =
        x -> 100 * new FinalSize(x, baseline, current, immune).share().value();
    return Figure.xy("Final size", "basic reproduction number R0", "infected (%)")
        .line("final size", r, Arrays.stream(r).map(size).toArray())
        .points("this epidemic", new double[] {r0}, new double[] {100 * share().value()});
  }
}
