package org.wardcast.transmission;

import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.wardcast.contacts.Regime;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.view.Figure;
import org.wardcast.view.Result;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * Which regime of contacts holds when. The first date is the first simulated day, and the last
 * regime goes on for ever.
 *
 * @param periods the regimes by their first day; a regime may follow itself, to allow a change
 *     point on that day
 */
public record Timeline(NavigableMap<LocalDate, Regime> periods) implements Result {
  /** Checks that all regimes have the same age groups. */
  public Timeline {
    periods = Collections.unmodifiableNavigableMap(new TreeMap<>(periods));
    if (periods.isEmpty()) {
      throw new InputException("The timeline is empty. Give at least a first date and its regime.");
    }
    AgeGroups groups = periods.firstEntry().getValue().mean().population().groups();
    for (Regime regime : periods.values()) {
      groups.requireSame(regime.mean().population().groups(), "regime " + regime.name());
    }
  }

  /** A timeline that starts on a date such as "2020-02-13". */
  public static Timeline starting(String date, Regime regime) {
    return new Timeline(new TreeMap<>(Map.of(Dates.parse(date), regime)));
  }

  /** This timeline up to a date, and the regime from that date on. */
  public Timeline from(String date, Regime regime) {
    return from(Dates.parse(date), regime);
  }

  /** This timeline up to a date, and the regime from that date on. */
  public Timeline from(LocalDate date, Regime regime) {
    if (date.isBefore(start())) {
      throw InputException.of("%s lies before the start of the timeline, %s.", date, start());
    }
    var changed = new TreeMap<>(periods.headMap(date, false));
    changed.put(date, regime);
    return new Timeline(changed);
  }

  /** This timeline without the changes after a date. */
  public Timeline until(LocalDate last) {
    return new Timeline(periods.headMap(Dates.max(last, start()), true));
  }

  /**
   * With the change of one date on another; any changes between the two dates lapse.
   *
   * @hidden
   */
  public Timeline moved(LocalDate date, LocalDate to) {
    if (transitions().isEmpty()) {
      throw new InputException(
          "The timeline has no change of measures to move. Add measures with plus or from.");
    } else if (!transitions().contains(date)) {
      throw InputException.unknown(
          "change of measures on",
          date.toString(),
          transitions().stream().map(LocalDate::toString).toList());
    }
    LocalDate first = Dates.min(date, to);
    LocalDate last = Dates.max(date, to);
    var changed = new TreeMap<>(from(first, on(first.minusDays(1))).periods);
    changed.put(to, on(last));
    changed.putAll(periods.tailMap(last, false));
    return new Timeline(changed);
  }

  /**
   * With a change to every regime from a date on.
   *
   * @hidden
   */
  public Timeline changedFrom(LocalDate date, UnaryOperator<Regime> change) {
    var changed = new TreeMap<>(from(date, on(date)).periods);
    changed.putAll(periods);
    changed.tailMap(date).replaceAll((first, regime) -> change.apply(regime));
    return new Timeline(changed);
  }

  /** The first simulated day. */
  public LocalDate start() {
    return periods.firstKey();
  }

  /** The regime on a date; before the start, the first. */
  public Regime on(LocalDate date) {
    return periods.floorEntry(Dates.max(date, start())).getValue();
  }

  ByAge population() {
    return on(start()).mean().population();
  }

  /** The dates on which a new period begins. */
  public List<LocalDate> transitions() {
    return List.copyOf(periods.tailMap(start(), false).keySet());
  }

  /**
   * The dates on which a new period has the contacts of the one before.
   *
   * @hidden
   */
  public List<LocalDate> repeats() {
    return transitions().stream()
        .filter(d -> on(d).mean().equals(on(d.minusDays(1)).mean()))
        .toList();
  }

  @Override
  public String summary() {
    var last = periods.lastEntry();
    return periods.size() == 1
        ? Text.format("From %s on the regime is %s.", Text.date(start()), on(start()).name())
        : Text.format(
            "A timeline of %d periods. It starts on %s with %s, and from %s on the regime is %s.",
            periods.size(),
            Text.date(start()),
            on(start()).name(),
            Text.date(last.getKey()),
            last.getValue().name());
  }

  /** A row for each period, with the mean contacts of a person per day. */
  @Override
  public Table table() {
    return Tables.over("Timeline", periods.keySet())
        .column("start_date", date -> date)
        .column("regime", date -> on(date).name())
        .column("contacts_per_day", this::contacts)
        .table();
  }

  private double contacts(LocalDate date) {
    return on(date).mean().meanContacts();
  }

  /** The mean contacts of a person per day, up to two weeks into the last period. */
  @Override
  public Figure chart() {
    return Figure.overTime("Contacts over time", "contacts per person per day")
        .line(
            "contacts",
            DailySeries.of("contacts", start(), periods.lastKey().plusDays(14), this::contacts));
  }

  @Override
  public String toString() {
    return summary();
  }
}
