package org.wardcast.transmission;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Disease;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.numerics.Vectors;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** One run of the transmission model: infections and compartments by day and age. */
public final class Epidemic extends AbstractResult {
  private final ByAge population;
  private final AgeSeries infections;
  private final AgeSeries fromSusceptible;
  private final List<AgeSeries> census = new ArrayList<>();
  private final DailySeries rt;

  /** Set only on a fresh one. */
  boolean over;

  Epidemic(
      TransmissionModel model, double[][] all, double[][] fromS, double[][][] people, double[] rt) {
    population = model.population();
    AgeGroups groups = population.groups();
    LocalDate start = model.timeline.start();
    infections = AgeSeries.of("infections", groups, start, all);
    fromSusceptible = AgeSeries.of("infections", groups, start, fromS);
    for (Compartment c : Compartment.values()) {
      String name = c.name().toLowerCase(Locale.ROOT);
      census.add(AgeSeries.of(name, groups, start, people[c.ordinal()]));
    }
    this.rt = new DailySeries("Rt", start, rt);
  }

  /**
   * An epidemic that is left alone among so many people who mix at random, from start to end. To
   * change more, start from {@link TransmissionModel#of(double, double, Disease)}.
   */
  public static Epidemic of(double population, double r0, Disease disease) {
    return TransmissionModel.of(population, r0, disease).simulate();
  }

  /**
   * Whether this was run to its end, and not for a number of days.
   *
   * @hidden
   */
  public boolean isOver() {
    return over;
  }

  /** New infections per day. */
  public AgeSeries infections() {
    return infections;
  }

  /** The new infections per day that can lead to hospital: those from S, not from R_H. */
  public AgeSeries unprotectedInfections() {
    return fromSusceptible;
  }

  /** The persons in a compartment at the end of each day. */
  public AgeSeries people(Compartment compartment) {
    return census.get(compartment.ordinal());
  }

  /** The effective reproduction number, given the day's contacts and immunity. */
  public DailySeries rt() {
    return rt;
  }

  /** The infections over the whole run, per person in each age group. */
  public ByAge attackRates() {
    double[] rates =
        Vectors.each(
            population.groups().size(), i -> infections.get(i).total() / population.get(i));
    return new ByAge("infections per person", population.groups(), rates);
  }

  /** The compartments that hold anybody, over time. */
  public Figure compartmentChart() {
    Figure figure = Figure.overTime("People by compartment", "people");
    for (Compartment c : Compartment.values()) {
      DailySeries total = people(c).total();
      figure = total.total() > 0 ? figure.line(c.label, total) : figure;
    }
    return figure;
  }

  /** The daily infections of this run and of another, in one chart. */
  public Figure chartBeside(String label, Epidemic other, String otherLabel) {
    return chart(label).dashed(otherLabel, other.infections.total());
  }

  @Override
  public String summary() {
    DailySeries daily = infections.total();
    LocalDate peak = daily.start().plusDays(Vectors.highest(daily.days(), daily::get));
    return Text.format(
        "By %s there are %s infections, or %s for every 100 people. They are highest on %s, at %s a day.",
        Text.date(daily.end()),
        Text.number(daily.total(), 3),
        Text.number(100 * daily.total() / population.total(), 3),
        Text.date(peak),
        Text.number(daily.on(peak), 3));
  }

  @Override
  public Table table() {
    Table table = Tables.of(infections.total()).addColumns(DoubleColumn.create("rt", rt.values()));
    for (AgeSeries people : census) {
      table.addColumns(DoubleColumn.create(people.get(0).name(), people.total().values()));
    }
    return table.setName("The epidemic by day");
  }

  @Override
  public Figure chart() {
    return chart("infections");
  }

  private Figure chart(String label) {
    return Figure.overTime("Infections", Target.INFECTIONS.unit()).line(label, infections.total());
  }
}
