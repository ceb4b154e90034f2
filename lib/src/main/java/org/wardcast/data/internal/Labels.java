package org.wardcast.data.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.layouts.Headings;

/**
 * The columns of text in somebody's own table. Those that tell the rows of one date apart are
 * regions, origins of cases, or series to choose from; the rest are dropped.
 */
public final class Labels {
  /** What starts the name of such a column until its part is settled. */
  public static final String MARK = "#";

  private Labels() {}

  public static Frame settle(Frame read, Account account) {
    var labels =
        new ArrayList<>(read.names().stream().filter(name -> name.startsWith(MARK)).toList());
    String region = account.option("region").orElse("");
    if (account.has("region") && !holds(read, "region", region)) {
      // A region may be chosen by its name as well as by its code.
      labels.stream()
          .filter(label -> holds(read, label, region))
          .findFirst()
          .ifPresent(label -> use(read, label, "region", labels, account));
    }
    if (read.has("imported") && !read.additive("imported")) {
      use(read, "imported", "origin", labels, account);
    }
    labels.stream()
        .filter(label -> !read.has("origin") && Imported.isOrigin(read, label))
        .findFirst()
        .ifPresent(label -> use(read, label, "origin", labels, account));
    Frame frame = account.has("series") ? chosen(read, labels, account) : read;
    var series = new ArrayList<String>();
    for (String label : needed(frame, labels)) {
      if (Headings.says(frame.column(label).heading(), "place") && !frame.has("subregion")) {
        use(frame, label, frame.has("region") ? "subregion" : "region", labels, account);
      } else if (isIndicator(frame, label)
          || frame.distinct(label).stream().noneMatch(Totals::isAll)) {
        series.add(label);
      } else {
        noteTotal(frame, label, account);
        frame = frame.where(row -> Totals.isAll(row.text(label)));
      }
    }
    if (!series.isEmpty()) {
      throw several(frame, series, account);
    }
    name(frame, labels, account);
    labels.forEach(frame::removeColumn);
    return frame.has("origin") ? Imported.byOrigin(frame, account) : frame;
  }

  /** A total over diseases is rarely meant, since every result is about one disease. */
  private static void noteTotal(Frame frame, String label, Account account) {
    List<String> names = frame.distinct(label);
    var diseases = names.stream().filter(name -> Headings.says(name, "disease")).toList();
    String used =
        Text.format(
            "Of the series by %s (%s), the total is used",
            Text.brief(frame.column(label).heading()), Text.few(names, 12));
    if (diseases.isEmpty()) {
      account.assume(Topic.COUNTS, "%s; the option series chooses another.", used);
    } else {
      account.warn(
          Topic.DISEASE,
          "%s, which mixes diseases. Choose the one that is meant, or the total: %s",
          used,
          choose(diseases.get(0), account));
    }
  }

  /** The options that narrow the chosen series down to one. */
  private static String choose(String name, Account account) {
    return account.how("series", account.option("series").map(s -> s + ", ").orElse("") + name);
  }

  private static InputException several(Frame frame, List<String> labels, Account account) {
    var names = names(frame, labels);
    var headings = labels.stream().map(label -> frame.column(label).heading()).toList();
    return account.fault(
        "It holds several series, by %s: %s. %s one: %s",
        Text.few(headings, 5),
        Text.few(names.stream().map(name -> '"' + name + '"').toList(), 30),
        isIndicator(frame, labels.get(0))
            ? "Choose"
            : "If these are places, set region_column to "
                + Text.brief(headings.get(0))
                + "; otherwise choose",
        choose(Headings.likeliest(names), account));
  }

  private static boolean holds(Frame frame, String column, String value) {
    return frame.rows().stream().anyMatch(row -> row.text(column).equalsIgnoreCase(value));
  }

  private static void use(
      Frame frame, String label, String name, List<String> labels, Account account) {
    String heading = frame.column(label).heading();
    frame.removeColumn(name);
    frame.replaceColumn(label, Field.text(name).orEmpty(), heading);
    labels.remove(label);
    frame.unused.remove(heading);
    account.note("%s was read as %s.", Text.brief(heading), name);
  }

  private static List<String> names(Frame frame, List<String> labels) {
    String[] by = labels.toArray(String[]::new);
    return frame.groups(by).stream().map(rows -> Frame.label(rows.get(0), by)).sorted().toList();
  }

  /** The rows that have the chosen text, or each of its parts between commas, in some column. */
  private static Frame chosen(Frame frame, List<String> labels, Account account) {
    String wanted = account.option("series").orElseThrow();
    var kept = new HashSet<TableRow>();
    for (List<TableRow> rows : frame.groups(labels.toArray(String[]::new))) {
      String rest = listed(wanted);
      for (String label : labels) {
        rest = rest.replace(listed(rows.get(0).text(label)), ", ");
      }
      kept.addAll(rest.equals(", ") ? rows : List.of());
    }
    if (kept.isEmpty()) {
      var series = new ArrayList<>(needed(frame, labels));
      series.removeIf(label -> Headings.says(frame.column(label).heading(), "place"));
      throw series.isEmpty()
          ? account.fault(
              "No column holds the series \"%s\". To choose a column of numbers, set count_column instead.",
              wanted)
          : InputException.unknown("series", wanted, List.of(Text.few(names(frame, series), 30)));
    }
    account.note("Only the rows of the series %s were kept.", wanted);
    if (labels.stream().anyMatch(label -> holds(frame, label, wanted))) {
      frame.indicator = wanted;
    }
    return frame.where(kept::contains);
  }

  private static String listed(String text) {
    return ", " + text.toLowerCase(Locale.ROOT).replaceAll("\\s*,\\s*", ", ") + ", ";
  }

  /** The fewest labels that tell rows apart, and any indicator of which there are several. */
  private static List<String> needed(Frame frame, List<String> labels) {
    var varying = labels.stream().filter(label -> frame.groups(label).size() > 1).toList();
    var needed =
        new ArrayList<>(
            varying.stream().filter(label -> isIndicator(frame, label)).limit(1).toList());
    Function<String, Integer> kinds =
        extra -> frame.groups(keyWith(needed, "delay", "origin", extra)).size();
    // A label that is different in most rows is a remark or the number of a case.
    var open =
        varying.stream()
            .filter(label -> frame.groups(label).size() <= Math.max(3, frame.size() / 2))
            .toList();
    int told = kinds.apply("");
    while (told < frame.size() && !open.isEmpty()) {
      var counts = open.stream().map(kinds).toList();
      int most = Collections.max(counts);
      if (most <= 1.02 * told) {
        break; // a few rows too many are a slip, and no series of their own
      }
      needed.add(open.get(counts.indexOf(most)));
      told = most;
    }
    return needed;
  }

  static String[] keyWith(List<String> labels, String... more) {
    return Stream.of(List.of(Frame.KEY), labels, List.of(more))
        .flatMap(List::stream)
        .toArray(String[]::new);
  }

  private static boolean isIndicator(Frame frame, String label) {
    return Headings.says(frame.column(label).heading(), "indicator");
  }

  /** A column headed "value" is named after what its indicator says that it holds. */
  private static void name(Frame frame, List<String> labels, Account account) {
    String unit = "";
    for (String label : labels.stream().filter(c -> frame.groups(c).size() == 1).toList()) {
      String text = frame.rows().get(0).text(label);
      if (Headings.says(frame.column(label).heading(), "unit")
          && Headings.says(text, "rate", "share")) {
        unit = text;
      } else if (frame.indicator.isEmpty()
          && Headings.isKnown(Headings.meaning(text))
          && Headings.says(text, "cases", "admissions", "beds")) {
        frame.indicator = text;
      }
    }
    labels.stream()
        .filter(label -> isIndicator(frame, label))
        .limit(1)
        .forEach(label -> frame.indicator = frame.rows().get(0).text(label));
    var plain =
        frame.numbers().stream()
            .filter(
                c ->
                    Headings.isPlain(frame.column(c).heading())
                        || (frame.numbers().size() == 1 && Totals.isAll(frame.column(c).heading())))
            .toList();
    String said = frame.indicator.equals(unit) ? unit : (frame.indicator + " " + unit).strip();
    if (said.isEmpty()
        || plain.size() != 1
        || account.namedColumns().stream().anyMatch(Headings::isTarget)) {
      frame.indicator = "";
      return;
    }
    String name =
        Headings.isRate(said)
            ? "rate"
            : Headings.says(said, "share") ? "share" : Headings.meaningAsCount(said);
    name = Headings.isKnown(name) && Headings.says(said, "other") ? "count" : name;
    name = frame.has(name) ? plain.get(0) : name;
    String shown = frame.column(plain.get(0)).shown();
    frame.replaceColumn(
        plain.get(0),
        Headings.says(said, "rate", "share") ? Field.number(name) : Field.amount(name),
        said);
    frame.showAs(name, shown.equals("count") && !frame.additive(name) ? name : shown);
    account.note("The numbers are those of %s.", Text.brief(said));
  }
}
