package org.wardcast.hospital;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.AgeSeries;
import org.wardcast.core.DailySeries;
import org.wardcast.core.InputException;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.numerics.Vectors;
import org.wardcast.transmission.Epidemic;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** The expected admissions, beds, discharges and deaths of one epidemic, by day and age. */
public final class HospitalLoad extends AbstractResult {
  private static final int FOLLOWED_DAYS = 365;

  /** As a share of the peak in beds, or of all admissions. */
  private static final double NEGLIGIBLE = 0.005;

  private final Map<Target, AgeSeries> series = new EnumMap<>(Target.class);

  /** The admissions after the last day, of those who were infected by then. */
  private final double stillToCome;

  private HospitalLoad(Epidemic epidemic, Progression progression) {
    AgeSeries infections = epidemic.unprotectedInfections();
    AgeGroups groups = infections.groups();
    groups.requireSame(progression.severe().groups(), "the hospital parameters");
    LocalDate start = infections.get(0).start();
    int given = infections.get(0).days();
    int followed = given + FOLLOWED_DAYS;
    var flow = new PatientFlow(progression, start, followed, PatientFlow.FULL);
    var loads = new ArrayList<Map<Target, double[]>>();
    for (int i = 0; i < groups.size(); i++) {
      double[][] oneGroup = new double[groups.size()][0];
      oneGroup[i] = Arrays.copyOf(infections.get(i).values(), followed);
      loads.add(flow.load(oneGroup));
      loads.get(i).put(Target.INFECTIONS, epidemic.infections().get(i).values());
    }
    int days =
        epidemic.isOver() ? untilEmpty(allAges(loads, Target.HOSPITAL_OCCUPANCY), given) : given;
    stillToCome = Arrays.stream(allAges(loads, Target.HOSPITAL_ADMISSIONS)).skip(days).sum();
    for (Target target : loads.get(0).keySet()) {
      double[][] values =
          loads.stream()
              .map(load -> Arrays.copyOf(load.get(target), days))
              .toArray(double[][]::new);
      series.put(target, AgeSeries.of(target.key(), groups, start, values));
    }
  }

  private static double[] allAges(List<Map<Target, double[]>> loads, Target target) {
    return loads.stream().map(load -> load.get(target)).reduce(Vectors::plus).orElseThrow();
  }

  private static int untilEmpty(double[] beds, int leastDays) {
    double negligible = NEGLIGIBLE * Arrays.stream(beds).max().orElseThrow();
    int days = beds.length;
    while (days > leastDays && beds[days - 1] <= negligible) {
      days--;
    }
    return days;
  }

  /**
   * Follows the infections of an epidemic through hospital: over the days that were simulated or,
   * if it was run to its end, until the hospital is empty.
   */
  public static HospitalLoad of(Epidemic epidemic, Progression progression) {
    return new HospitalLoad(epidemic, progression);
  }

  /** A target by age. On a day of transfer a patient fills both a ward and an ICU bed. */
  public AgeSeries byAge(Target target) {
    AgeSeries found = series.get(target);
    if (found == null) {
      throw InputException.unknown(
          "hospital outcome", target.key(), series.keySet().stream().map(Target::key).toList());
    }
    return found;
  }

  /** Infections, admissions or beds of all ages together. */
  public DailySeries total(Target target) {
    return byAge(target).total();
  }

  @Override
  public String summary() {
    DailySeries admissions = total(Target.HOSPITAL_ADMISSIONS);
    String words =
        Text.format(
            "The epidemic leads to %s hospital admissions and %s ICU admissions. At most %s hospital beds and %s ICU beds are occupied at once.",
            Text.number(admissions.total(), 3),
            Text.number(total(Target.ICU_ADMISSIONS).total(), 3),
            peak(Target.HOSPITAL_OCCUPANCY),
            peak(Target.ICU_OCCUPANCY));
    return stillToCome <= NEGLIGIBLE * admissions.total()
        ? words
        : Text.format(
            "%s That is up to %s, the last day simulated: of those infected by then, %s more are admitted later.",
            words, Text.date(admissions.end()), Text.number(stillToCome, 2));
  }

  private String peak(Target beds) {
    return Text.number(Arrays.stream(total(beds).values()).max().orElseThrow(), 3);
  }

  @Override
  public Table table() {
    Table table =
        Tables.of(total(Target.INFECTIONS)).removeColumns(1).setName("Expected load by day");
    series.forEach(
        (target, byAge) ->
            table.addColumns(DoubleColumn.create(target.key(), byAge.total().values())));
    return table;
  }

  @Override
  public Figure chart() {
    return Figure.overTime("Occupied beds", "beds")
        .line("hospital", total(Target.HOSPITAL_OCCUPANCY))
        .line("ward", total(Target.WARD_OCCUPANCY))
        .line("ICU", total(Target.ICU_OCCUPANCY));
  }

  /** The chart of one target, for all ages together. */
  public Figure chart(Target target) {
    return Figure.overTime("Expected " + target.label(), target.unit())
        .line(target.label(), total(target));
  }

  /**
   * @hidden
   */
  @Override
  protected List<Figure> otherCharts() {
    return series.keySet().stream().map(this::chart).toList();
  }
}
