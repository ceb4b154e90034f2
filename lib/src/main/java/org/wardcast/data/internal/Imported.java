package org.wardcast.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Observations;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Vocabulary;
import org.wardcast.data.internal.layouts.Headings;

/** Imported cases, which have a column of their own or a label on their rows. */
public final class Imported {
  private Imported() {}

  /** Whether a column of labels says where cases were infected. */
  static boolean isOrigin(Frame frame, String label) {
    var values = frame.distinct(label).stream().limit(20).toList();
    boolean headed = Headings.says(frame.column(label).heading(), "imported");
    Predicate<String> local =
        value ->
            Headings.says(value, "local") || is("unknown", value) || (headed && is("no", value));
    // In a line list the rest are local; among counts they could be another series, such as deaths.
    return values.stream().anyMatch(value -> isImported(value, headed))
        && (frame.tallied
            || values.stream().allMatch(local.or(value -> isImported(value, headed))));
  }

  public static boolean isImported(String value, boolean headed) {
    return (Headings.says(value, "imported") && !Headings.says(value, "local"))
        || (headed && is("yes", value));
  }

  private static boolean is(String meaning, String value) {
    return Vocabulary.words(meaning).contains(value.toLowerCase(Locale.ROOT));
  }

  /** One row for the local and the imported cases of a date, with a column for each. */
  static Frame byOrigin(Frame frame, Account account) {
    boolean headed =
        account.has("imported_column")
            || Headings.says(frame.column("origin").heading(), "imported");
    String column = Columns.main(frame, account);
    Frame once = frame.tallied ? frame : frame.sortedBy(Labels.keyWith(List.of(), "origin"));
    frame.addColumn(Field.amount("imported"), "imported");
    var merged = new ArrayList<TableRow>();
    for (List<TableRow> rows : once.groups(Frame.KEY)) {
      double imported =
          Frame.total(
              rows.stream().filter(row -> isImported(row.text("origin"), headed)).toList(), column);
      merged.add(
          rows.get(0).set(column, Frame.total(rows, column) - imported).set("imported", imported));
    }
    frame.removeColumn("origin");
    frame.replaceColumn(
        column, frame.column(column).field(), "local " + frame.column(column).heading());
    account.note(
        "%s holds the local cases and those of unknown origin; the imported ones have their own column.",
        column);
    return frame.take(merged);
  }

  /** Settles whether the main column includes the imported cases beside it. */
  static void settle(Frame frame, String main, Account account) {
    boolean reports = Reports.revised(frame);

    if (frame.has("imported")
        && !main.equals("imported")
        && !Headings.says(frame.column(main).heading(), "local")
        && frame.exceeding("imported", main).isEmpty()) {
      frame.includesImported = !reports;
      for (TableRow row : frame.rows(r -> reports && r.has(main) && r.has("imported"))) {
        row.set(main, row.number(main) - row.number("imported"));
      }
      account.warn(
          Topic.COUNTS,
          "%s is taken to include the imported cases, which results take off. If it holds the local cases alone, head it \"local\".",
          Text.brief(frame.column(main).heading()));
    }
  }

  /** The local cases, with the imported ones beside them. */
  static Observations beside(Observations counts, Frame frame, Account account) {
    Observations written =
        new Counts(frame, "imported", account.with("gaps", "zero")).asWritten(false);
    double[] arrivals = written.counts();
    double[] imported = new double[counts.size()];
    for (int t = 0; t < arrivals.length; t++) {
      int period = counts.period(written.date(t));
      if (period >= 0 && period < imported.length && arrivals[t] > 0) {
        imported[period] += arrivals[t];
      }
    }
    double[] local = counts.counts();
    Arrays.setAll(
        local, t -> frame.includesImported ? Math.max(0, local[t] - imported[t]) : local[t]);
    return counts.withCounts(local).withImported(imported);
  }
}
