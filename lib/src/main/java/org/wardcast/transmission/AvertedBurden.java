package org.wardcast.transmission;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.ByAge;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * The infections and ICU admissions of an epidemic left alone, less those that took place. The
 * intervals carry the uncertainty of the contacts and of the serology.
 */
public final class AvertedBurden implements Result {
  private static final int DRAWS = InfectedShares.DRAWS;

  private final FinalSize finalSize;
  private final InfectedShares serology;
  private final @Nullable ByAge icuProbability;
  private final ByAge population;

  /** The share in fact infected by age: the estimate, and then each draw. */
  private final List<double[]> infected;

  AvertedBurden(FinalSize finalSize, InfectedShares serology, @Nullable ByAge icuProbability) {
    this.finalSize = finalSize;
    this.serology = serology;
    this.icuProbability = icuProbability;
    population = finalSize.population();
    if (finalSize.share().value() == 0) {
      throw new InputException(
          finalSize.summary() + " Nothing can have been averted: check R0 and the immunity.");
    }
    int[] band;
    try {
      band =
          population.groups().bands().stream().mapToInt(serology.groups()::indexHolding).toArray();
    } catch (InputException e) {
      throw InputException.of(
          "The age bands of the serology (%s) do not line up with those of the final size (%s): each of the latter must lie within one of the former. Regroup one of them.",
          serology.groups(), population.groups());
    }
    infected =
        Stream.concat(Stream.of(serology.best()), serology.draws().stream())
            .map(shares -> Arrays.stream(band).mapToDouble(shares::get).toArray())
            .toList();
    if (sum(population::get, infected.get(0)) > sum(population::get, finalSize.solution(-1))) {
      throw new InputException(
          finalSize.summary()
              + " More than that were in fact infected, so R0 is too low, or the share infected too high.");
    }
  }

  /** With the probability (0 to 1) that an infection leads to ICU admission, by age. */
  public AvertedBurden withIcuProbability(ByAge perInfection) {
    population.groups().requireSame(perInfection.groups(), "the ICU probabilities");
    if (perInfection.total() == 0
        || Arrays.stream(perInfection.values()).anyMatch(p -> p < 0 || p > 1)) {
      throw InputException.of(
          "The ICU probabilities are %s. Give probabilities per infection from 0 to 1, not all 0.",
          Arrays.toString(perInfection.values()));
    }
    return new AvertedBurden(finalSize, serology, perInfection);
  }

  /** The share (0 to 1) of the possible infections that was averted. */
  public Estimate shareOfInfections() {
    return share(population::get);
  }

  /** The share (0 to 1) of the possible ICU admissions that was averted. */
  public Estimate shareOfIcuAdmissions() {
    return share(icu());
  }

  /** The number of infections averted. */
  public Estimate infections() {
    return number(population::get);
  }

  /** The number of ICU admissions averted. */
  public Estimate icuAdmissions() {
    return number(icu());
  }

  /** The admissions if all of an age group were infected. */
  private java.util.function.IntToDoubleFunction icu() {
    ByAge probability = icuProbability;
    if (probability == null) {
      throw new InputException(
          "ICU admissions need their probability per infection. Give it with withIcuProbability.");
    }
    return i -> population.get(i) * probability.get(i);
  }

  private Estimate number(IntToDoubleFunction weight) {
    if (!finalSize.countsPeople()) {
      throw new InputException(
          "A final size without contacts has no population, so it gives shares only. Use FinalSize.of(r0, regime) for numbers.");
    }
    return NextGeneration.estimate(
        DRAWS, draw -> sum(weight, finalSize.solution(draw)) - sum(weight, infected.get(draw + 1)));
  }

  /** In a draw without an epidemic there is nothing to avert. */
  private Estimate share(IntToDoubleFunction weight) {
    return NextGeneration.estimate(
        DRAWS,
        draw -> {
          double possible = sum(weight, finalSize.solution(draw));
          return possible == 0 ? 0 : 1 - sum(weight, infected.get(draw + 1)) / possible;
        });
  }

  private static double sum(IntToDoubleFunction weight, double[] shares) {
    double sum = 0;
    for (int i = 0; i < shares.length; i++) {
      sum += weight.applyAsDouble(i) * shares[i];
    }
    return sum;
  }

  private static IntToDoubleFunction only(int group, IntToDoubleFunction weight) {
    return i -> i == group ? weight.applyAsDouble(i) : 0;
  }

  @Override
  public String summary() {
    String words =
        Text.format(
            "Left alone the epidemic would have infected %s of the population; in fact %s were infected. So %s of the infections were averted.",
            Text.percent(finalSize.share().value()),
            Text.number(100 * sum(population::get, infected.get(0)) / population.total(), 2) + "%",
            NextGeneration.percent(shareOfInfections()));
    return icuProbability == null
        ? words
        : words
            + Text.format(
                " So were %s of the ICU admissions%s.",
                NextGeneration.percent(shareOfIcuAdmissions()),
                finalSize.countsPeople()
                    ? ", which is " + icuAdmissions().map(AvertedBurden::rounded) + " admissions"
                    : "");
  }

  private static double rounded(double count) {
    return new java.math.BigDecimal(count).round(new java.math.MathContext(3)).doubleValue();
  }

  @Override
  public Table table() {
    var headings =
        new ArrayList<>(
            List.of("age_group", "left_alone", "infected", "share_averted", "lower95", "upper95"));
    var counts = new LinkedHashMap<String, IntToDoubleFunction>();
    if (finalSize.countsPeople()) {
      counts.put("infections", population::get);
      if (icuProbability != null) {
        counts.put("icu", icu());
      }
    }
    counts
        .keySet()
        .forEach(
            name ->
                headings.addAll(List.of(name + "_averted", name + "_lower95", name + "_upper95")));
    var rows = Tables.named("Averted", headings.toArray(String[]::new));
    for (int i = 0; i < population.groups().size(); i++) {
      var cells =
          new ArrayList<Object>(
              List.of(
                  population.groups().labels().get(i),
                  finalSize.solution(-1)[i],
                  infected.get(0)[i],
                  share(only(i, population::get))));
      for (IntToDoubleFunction weight : counts.values()) {
        cells.add(number(only(i, weight)));
      }
      rows.add(cells.toArray());
    }
    return rows.build();
  }

  @Override
  public Figure chart() {
    return Figure.byCategory(
            "Infected, had the epidemic been left alone and in fact",
            "age in years",
            "infected (%)",
            population.groups().labels())
        .bars("left alone", Arrays.stream(finalSize.solution(-1)).map(z -> 100 * z).toArray())
        .bars("in fact", Arrays.stream(infected.get(0)).map(z -> 100 * z).toArray());
  }

  @Override
  public List<String> notes() {
    var notes =
        new ArrayList<>(
            List.of(
                "R0 is taken as known. Left alone means that nobody changes their behaviour, so not all that was averted is due to the measures."));
    if (!serology.groups().equals(population.groups())) {
      notes.add(
          "The share infected is known for wider age groups ("
              + serology.groups()
              + "), and is taken to be even within each.");
    }
    List<String> certain = serology.certain();
    if (!certain.isEmpty() && serology.groups().size() > 1) {
      notes.add(
          "The share infected has no interval, and is taken as known, at ages "
              + String.join(", ", certain)
              + ".");
    }
    if (IntStream.range(0, population.groups().size())
        .anyMatch(i -> infected.get(0)[i] > finalSize.solution(-1)[i])) {
      notes.add(
          "Warning: in some age group more were infected than an epidemic left alone would reach. R0 or that group's susceptibility is too low.");
    }
    return List.copyOf(notes);
  }

  @Override
  public String toString() {
    return summary();
  }
}
