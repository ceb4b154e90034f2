package org.wardcast.environment;

import java.time.LocalDate;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;
import org.wardcast.core.Delay;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.Rng;

/** What reporting does to the report dates of a simulated triangle, at a random size and place. */
enum ReportArtefact implements ArtefactStudyTest.Kind {
  NONE_IN_A_TRIANGLE,
  NONE_IN_A_YOUNG_OUTBREAK,
  REPORTS_HELD_UP,
  EASTER,
  WEEKEND_REPORTS_STOP,
  WEEKEND_REPORTS_BEGIN,
  HISTORY_REVISED,
  DELAYS_HALVE,
  DELAYS_DOUBLE,
  REPORTING_BEGINS_LATE,
  REPORTING_GATHERS_SPEED;

  private static final LocalDate MONDAY = LocalDate.of(2021, 3, 1);

  /** In days from that Monday. */
  private static final int GOOD_FRIDAY = 32;

  /** Exponential curves that end at 20 to 250 cases a day; growing, flat and falling take turns. */
  @Override
  public ArtefactStudyTest.Case make(long seed, int replicate) {
    Rng rng = Rng.of(seed, 100 + ordinal(), replicate);
    boolean young = this == NONE_IN_A_YOUNG_OUTBREAK || name().startsWith("REPORTING");
    int now =
        young
            ? 20 + rng.integer(12)
            : this == EASTER ? GOOD_FRIDAY + rng.integer(7) : 50 + rng.integer(14);
    double growth = (replicate % 3 - 1) * rng.uniform(0.02, 0.05) + (young ? 0.07 : 0);
    double level = Math.exp(rng.uniform(3, 5.5));
    double[] delay =
        Delay.negativeBinomial(rng.uniform(1.5, 5), rng.uniform(1, 4), 21).probabilities();
    IntBinaryOperator office = office(now, rng);
    // From one report on every count is so many times as high, as under a new case definition.
    int revised = now - rng.integer(20);
    double factor =
        this == HISTORY_REVISED
            ? Math.exp(rng.uniform(0.1, 0.4) * (replicate % 2 == 0 ? 1 : -1))
            : 1;

    var csv = new StringBuilder("reference_date,report_date,count\n");
    double lastWeek = 0;
    for (int day = 0; day <= now; day++) {
      double cases = rng.negativeBinomial(level * Math.exp(growth * (day - now)), 50);
      lastWeek += day > now - 7 ? Math.rint(factor * cases) : 0;
      int[] added = new int[now + 2];
      for (int i = 0; i < cases; i++) {
        added[Math.min(now + 1, office.applyAsInt(day, day + rng.choose(delay)))]++;
      }
      long shown = 0;
      for (int report = day, known = 0; report <= now; report++) {
        known += added[report];
        long change = Math.round(known * (report < revised ? 1 : factor)) - shown;
        shown += change;
        if (change != 0 || report == day) {
          csv.append(MONDAY.plusDays(day) + "," + MONDAY.plusDays(report) + "," + change + "\n");
        }
      }
    }
    double rt =
        growth == 0
            ? 1
            : GenerationInterval.fromDayOne(Artefact.INTERVAL).reproductionNumber(growth);
    return new ArtefactStudyTest.Case(csv.toString(), MONDAY.plusDays(now), rt, lastWeek);
  }

  /** From the day of a case and the day on which its report is due, the day on which it comes. */
  private IntBinaryOperator office(int now, Rng rng) {
    int from = now - rng.integer(name().startsWith("WEEKEND") ? 25 : 12);
    int until = from + 1 + rng.integer(5);
    double part = rng.uniform(0.4, 1);
    double slow = rng.uniform(0, 0.04);
    double fast = rng.uniform(0.15, 0.45);
    return (day, due) -> {
      int monday = due % 7 >= 5 && rng.uniform() < part ? due + 7 - due % 7 : due;
      return switch (this) {
        case REPORTS_HELD_UP ->
            due >= from && due < until && rng.uniform() < part ? until + rng.integer(2) : due;
        case EASTER ->
            due >= GOOD_FRIDAY && due < GOOD_FRIDAY + 4 && rng.uniform() < part
                ? GOOD_FRIDAY + 4 + rng.integer(3)
                : due;
        case WEEKEND_REPORTS_STOP -> due >= from ? monday : due;
        case WEEKEND_REPORTS_BEGIN -> due < from ? monday : due;
        case DELAYS_HALVE -> due <= from ? due : due - (due - Math.max(day, from)) / 2;
        case DELAYS_DOUBLE ->
            due <= from
                ? due
                : Math.min(now + 30, 2 * due - Math.max(day - 1, from) - rng.integer(2));
        case REPORTING_BEGINS_LATE -> firstSuccess(day, r -> r < from ? slow : fast, rng);
        case REPORTING_GATHERS_SPEED ->
            firstSuccess(
                day,
                r -> slow + (fast - slow) * Math.max(0, Math.min(1, (r - from + 5) / 6.0)),
                rng);
        default -> due;
      };
    };
  }

  private static int firstSuccess(int day, IntToDoubleFunction chanceOn, Rng rng) {
    int report = day;
    while (rng.uniform() >= chanceOn.applyAsDouble(report)) {
      report++;
    }
    return report;
  }
}
