package org.wardcast.projection;

import static org.wardcast.core.Note.Topic.SCENARIO;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.wardcast.contacts.Measures;
import org.wardcast.contacts.Regime;
import org.wardcast.core.Note;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.transmission.Timeline;

/**
 * Where a scenario has other contacts than the baseline, in words and warnings. The baseline itself
 * is held against the timeline of the analysis.
 */
final class Replacements {
  private static final int MOST_IN_WORDS = 3;

  /** From a day on, one regime stands in place of another. */
  private record Stretch(LocalDate from, Regime own, Regime replaced) {
    boolean differs() {
      return !own.mean().equals(replaced.mean());
    }

    /** The change in the average person's contacts, as a share. */
    double rise() {
      return own.mean().meanContacts() / replaced.mean().meanContacts() - 1;
    }

    String words() {
      if (!differs()) {
        return Text.format("From %s both have %s.", Text.date(from), replaced.name());
      }
      return Text.format(
          "From %s it has %s in place of %s: contacts %s by %s.",
          Text.date(from),
          own.name(),
          replaced.name(),
          rise() > 0 ? "rise" : "fall",
          Math.abs(rise()) < 0.01 ? "less than 1%" : Text.percent(Math.abs(rise())));
    }
  }

  private final Projection projection;
  private final Fit fit;
  private final Scenario scenario;
  private final Timeline fitted;
  private final Timeline own;
  private final List<Stretch> stretches = new ArrayList<>();

  Replacements(Projection projection, Scenario scenario) {
    this.projection = projection;
    this.scenario = scenario;
    fit = projection.fit;
    fitted = fit.source.transmission().timeline();
    own = scenario.apply(fit.source.transmission(), fit.inputs).timeline();
    Scenario first = projection.scenarios.get(0);
    Timeline base =
        scenario.equals(first)
            ? fitted
            : first.apply(fit.source.transmission(), fit.inputs).timeline();
    var dates = new TreeSet<>(own.periods().keySet());
    dates.addAll(base.periods().keySet());
    var last = new Stretch(own.start(), base.on(own.start()), base.on(own.start()));
    for (LocalDate date : dates.headSet(projection.end, true)) {
      var next = new Stretch(date, own.on(date), base.on(date));
      boolean goesOn = next.own.equals(last.own) && next.replaced.equals(last.replaced);
      if (!goesOn && (next.differs() || last.differs())) {
        stretches.add(next);
      }
      last = next;
    }
  }

  /** A space and a sentence for each of the first stretches; empty if the contacts are the same. */
  String words() {
    String more = stretches.size() > MOST_IN_WORDS ? " Later periods differ too." : "";
    return stretches.stream()
        .limit(MOST_IN_WORDS)
        .map(stretch -> " " + stretch.words())
        .collect(Collectors.joining("", "", more));
  }

  /** A warning if the scenario comes to the same as the baseline. */
  Optional<Note> idle() {
    if (!scenario.changesOnlyMeasures() || fit.inputs.regimes().isEmpty()) {
      String words = "The scenario \"%s\" (%s) makes no difference in this model up to %s.";
      return Optional.of(
              SCENARIO.warning(words, scenario.name(), scenario.words(), Text.date(projection.end)))
          .filter(note -> projection.targets().stream().allMatch(this::asInTheBaseline));
    } else if (!stretches.isEmpty()
        || fit.changePoints().stream().anyMatch(date -> !date.isBefore(scenario.frozenFrom()))) {
      return Optional.empty();
    }
    Regime regime = own.on(scenario.firstChange());
    LocalDate since = scenario.firstChange();
    while (since.isAfter(own.start()) && same(own.on(since.minusDays(1)), regime)) {
      since = since.minusDays(1);
    }
    String advice =
        since.isAfter(own.start())
            ? Text.date(since)
                + ". To undo that, use that date; to delay it, use moved; to add to it, use plus with stricter measures"
            : "the start. To add measures, use plus";
    return Optional.of(
        SCENARIO.warning(
            "The scenario \"%s\" has the same contacts as the baseline, so it averts nothing: %s is in force from %s.",
            scenario.name(), regime.name(), advice));
  }

  private boolean asInTheBaseline(Target target) {
    double own = projection.mean(scenario.name(), target).total();
    double base = projection.mean(projection.scenarios().get(0), target).total();
    return Math.abs(own - base) <= 1e-8 * base;
  }

  List<Note> warnings() {
    var notes = new ArrayList<Note>();
    stretches.stream().limit(1).forEach(stretch -> lifted(stretch, notes));
    // It joins the baseline and parts again in the past: a regime meant to start earlier or later.
    if (stretches.size() > 2
        && !stretches.get(1).differs()
        && same(stretches.get(2).own, stretches.get(1).own)
        && stretches.get(2).from.isBefore(fit.inputs.asOf())) {
      notes.add(
          SCENARIO.warning(
              "The scenario \"%s\" keeps %s in force beyond %s, when it really ended. To shift one change of measures and keep the rest of the timeline, use moved instead of from.",
              scenario.name(), stretches.get(2).own.name(), Text.date(stretches.get(2).from)));
    }
    List<String> stranded =
        fit.changePoints().stream().filter(this::stranded).map(Text::date).toList();
    if (!stranded.isEmpty()) {
      notes.add(
          SCENARIO.warning(
              "The scenario \"%s\" moves, undoes or lifts measures at which the fit changed transmissibility, on %s. Such a change stays on its date, so the comparison can be far off. The method drift ties it to its regime.",
              scenario.name(), String.join(", ", stranded)));
    }
    return notes;
  }

  /** A package that is silent on a setting lifts the measures there, which is easy to overlook. */
  private void lifted(Stretch stretch, List<Note> notes) {
    List<String> named = stretch.own.measures().map(Measures::settings).orElse(List.of());
    List<String> lifted =
        stretch.replaced.measures().map(Measures::settings).orElse(List.of()).stream()
            .filter(setting -> !named.contains(setting))
            .toList();
    boolean usual = fitted.periods().containsValue(stretch.own) || named.contains("all");
    if (stretch.rise() > 0 && !named.isEmpty() && !lifted.isEmpty() && !usual) {
      notes.add(
          SCENARIO.warning(
              "In the scenario \"%s\", %s replaces %s, and so lifts its measures on %s. To add it to the measures in force, use plus instead of from.",
              scenario.name(),
              stretch.own.name(),
              stretch.replaced.name(),
              String.join(", ", lifted)));
    }
  }

  /** Whether a change that is fitted on a date no longer goes with the same measures. */
  private boolean stranded(LocalDate date) {
    Regime before = fitted.on(date.minusDays(1));
    Regime after = fitted.on(date);
    boolean moved = !same(own.on(date), after) || !same(own.on(date.minusDays(1)), before);
    boolean returns =
        stretches.stream()
            .anyMatch(s -> s.from.isAfter(date) && s.differs() && same(s.own, before));
    return date.isBefore(scenario.frozenFrom()) && (moved || (returns && !same(before, after)));
  }

  private static boolean same(Regime one, Regime other) {
    return one.mean().equals(other.mean());
  }
}
