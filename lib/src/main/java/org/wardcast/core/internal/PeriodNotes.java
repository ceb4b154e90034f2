package org.wardcast.core.internal;

import static org.wardcast.core.Note.Topic.REPORTING;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Curves.Cause;

/** What {@link Treatment} found in a series and did about it, in words. */
final class PeriodNotes {
  /** An odd period within so many days of the end is a warning; earlier it is cleaning. */
  static final int RECENT = 56;

  private final Observations series;
  private final String name;
  private final List<Note> notes;

  PeriodNotes(Observations series) {
    this.series = series;
    name = series.name().equals("count") ? "counts" : Text.label(series.name());
    notes = new ArrayList<>(CountChecks.doubts(series));
  }

  List<Note> all() {
    return List.copyOf(notes);
  }

  /** Says something of the counts of some periods, if there are any. */
  void tell(Collection<Integer> periods, boolean warn, String what) {
    if (!periods.isEmpty()) {
      boolean recent = (series.size() - Collections.max(periods)) * series.periodDays() <= RECENT;
      String when = (series.isWeekly() ? "the weeks ending " : "") + dates(periods);
      String text = Text.format("The %s of %s %s", name, when, what);
      notes.add(warn && recent ? REPORTING.warning(text) : REPORTING.cleaning(text));
    }
  }

  void newRhythms(Collection<Integer> firstDays) {
    if (!firstDays.isEmpty()) {
      notes.add(
          REPORTING.cleaning(
              "The weekly rhythm of the %s changed around %s. Each rhythm is learnt from its own weeks.",
              name, dates(firstDays)));
    }
  }

  void artefact(NavigableSet<Integer> periods, Cause cause) {
    String done = cause == Cause.INCOMPLETE ? "corrected for that, or left out" : "left out";
    String text = "%s. They are %s. If they are right, use %s.";
    tell(periods, true, Text.format(text, looks(cause), done, markAsReal(periods)));
  }

  void undecided(NavigableSet<Integer> periods, Cause cause) {
    String text =
        "%s. The data cannot tell that from a real change, so the interval covers both. If you know, use %s, or unreliable= with the same dates.";
    tell(periods, true, Text.format(text, looks(cause), markAsReal(periods)));
  }

  private static String looks(Cause cause) {
    return switch (cause) {
      case HIGH -> "lie far above the trend, like a backlog or a typing error";
      case HOLIDAY -> "are low on a public holiday";
      case CATCH_UP -> "are high after a public holiday, like its backlog";
      case INCOMPLETE -> "fall away as if they were still incomplete";
      default -> "lie far below the trend, as if reports were held up";
    };
  }

  /** The reading option that marks the last run of some periods. */
  private String markAsReal(NavigableSet<Integer> periods) {
    List<String> runs = runs(periods, LocalDate::toString, "..");
    return "the reading option real=" + runs.get(runs.size() - 1);
  }

  /** Of many runs, the last six. */
  private String dates(Collection<Integer> periods) {
    List<String> runs = runs(new TreeSet<>(periods), Text::date, " to ");
    int earlier = Math.max(0, runs.size() - 6);
    return String.join(", ", runs.subList(earlier, runs.size()))
        + (earlier == 0 ? "" : " (and " + earlier + " earlier times)");
  }

  /** Each run of consecutive periods, by its first and last date. */
  private List<String> runs(
      NavigableSet<Integer> periods, Function<LocalDate, String> write, String to) {
    var runs = new ArrayList<String>();
    String opening = "";
    for (int t : periods) {
      String date = write.apply(series.date(t));
      if (!periods.contains(t + 1)) {
        runs.add(opening + date);
        opening = "";
      } else if (opening.isEmpty()) {
        opening = date + to;
      }
    }
    return runs;
  }
}
