package org.wardcast.transmission;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.ByAge;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** The final-size equation beside the two engines, each run from a tiny seed until it is over. */
public final class FinalSizeCheck implements Result {
  private static final int LONGEST = 3200;

  /** Agreement means a difference below a hundredth of a percentage point in every age group. */
  private static final double TOLERANCE = 1e-4;

  private final ByAge equation;
  private final Epidemic daily;
  private final Epidemic differential;

  FinalSizeCheck(ByAge equation, TransmissionModel model) {
    this.equation = equation;
    TransmissionModel seeded =
        model.withInitialInfections(
            1e-8 * Arrays.stream(model.population().values()).min().orElseThrow());
    int days = 200;
    while (!over(seeded.simulate(days), model)) {
      days *= 2;
      if (days > LONGEST) {
        throw InputException.of(
            "The epidemic is not over after %d days, as its reproduction number is so close to 1. Check with one further from 1.",
            LONGEST);
      }
    }
    daily = seeded.simulate(days);
    differential = seeded.solve(days);
  }

  /** While Rt is below 1, all infections still to come are about 4 a day's / (1 - Rt). */
  private static boolean over(Epidemic epidemic, TransmissionModel model) {
    int last = epidemic.rt().days() - 1;
    return epidemic.infections().total().get(last)
        < 1e-8 * model.population().total() * (1 - epidemic.rt().get(last));
  }

  /** The largest difference between an engine and the equation, as a share of an age group. */
  public double largestDifference() {
    return Stream.of(daily, differential)
        .map(Epidemic::attackRates)
        .flatMapToDouble(
            rates ->
                IntStream.range(0, rates.groups().size())
                    .mapToDouble(i -> Math.abs(rates.get(i) - equation.get(i))))
        .max()
        .orElseThrow();
  }

  @Override
  public String summary() {
    return Text.format(
        "%s After %d days, the largest difference in any age group is %s percentage points.",
        largestDifference() < TOLERANCE
            ? "Both engines end at the final size."
            : "The engines and the final-size equation disagree.",
        daily.rt().days(),
        Text.number(100 * largestDifference(), 2));
  }

  @Override
  public Table table() {
    return Tables.of(equation)
        .removeColumns(1)
        .setName("Share infected at the end")
        .addColumns(
            DoubleColumn.create("final_size_equation", equation.values()),
            DoubleColumn.create("daily_equation", daily.attackRates().values()),
            DoubleColumn.create("differential_equations", differential.attackRates().values()));
  }

  @Override
  public Figure chart() {
    return Figure.byCategory(
            "Three routes to the final size",
            "age in years",
            "share infected",
            equation.groups().labels())
        .bars("final-size equation", equation.values())
        .bars("daily equation", daily.attackRates().values())
        .bars("differential equations", differential.attackRates().values());
  }

  @Override
  public String toString() {
    return summary();
  }
}
