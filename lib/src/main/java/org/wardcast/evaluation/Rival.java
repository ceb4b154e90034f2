package org.wardcast.evaluation;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.wardcast.core.Note;
import org.wardcast.core.Text;
import org.wardcast.numerics.Score;

/**
 * Another model beside ours. Scores are compared only on the tasks that both have.
 *
 * @param all its scores, also of other tasks
 */
record Rival(String name, List<Scored> all, List<Scored> ours, List<Scored> theirs) {
  static Rival of(List<Scored> first, List<Scored> other) {
    var byTask = first.stream().collect(toMap(Scored::task, s -> s));
    var theirs = other.stream().filter(s -> byTask.containsKey(s.task())).toList();
    var ours = theirs.stream().map(s -> Objects.requireNonNull(byTask.get(s.task()))).toList();
    return new Rival(other.get(0).model(), other, ours, theirs);
  }

  double ratio(ToDoubleFunction<Score> measure) {
    double divisor = Scored.mean(theirs, measure);
    return divisor > 0 ? Scored.mean(ours, measure) / divisor : Double.NaN;
  }

  static String mean(List<Scored> some, ToDoubleFunction<Score> measure) {
    return Text.number(Scored.mean(some, measure), 3);
  }

  /** The comparison, if it is on some of our forecasts only. */
  String onSharedTasks() {
    return Text.format(
        "\nOn the %,d forecasts that it shares with %s, it scores %s against %s, and on the log scale %s against %s.",
        ours.size(),
        name,
        mean(ours, Score::wis),
        mean(theirs, Score::wis),
        mean(ours, Score::logWis),
        mean(theirs, Score::logWis));
  }

  /** Why it cannot be compared in full with all the scores of the first model. */
  Optional<Note> caveat(List<Scored> first) {
    if (ours.isEmpty()) {
      return Optional.of(
          Note.Topic.METHOD.warning(
              "%s scores %s, but it forecasts other periods or from other dates than %s, so the two cannot be compared.",
              name, mean(all, Score::wis), first.get(0).model()));
    } else if (!levels(ours).equals(levels(theirs))) {
      return Optional.of(
          Note.Topic.METHOD.warning(
              "%s has other levels, so its scores are not strictly comparable.", name));
    } else if (ours.size() < Math.max(all.size(), first.size())) {
      return Optional.of(
          Note.Topic.METHOD.assumption(
              "%s does not cover the same dates and regions, so the means in the tables are not comparable; the ratios are.",
              name));
    }
    return Optional.empty();
  }

  private static Object levels(List<Scored> some) {
    return some.stream().map(s -> s.score().levels()).collect(toSet());
  }
}
