package org.wardcast.data.internal;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.DateSpelling;
import org.wardcast.data.internal.decoding.Source;

/** Several files as one table: parts of a series, or snapshots of it. */
public final class Folder {
  private static final Pattern DATE_IN_NAME =
      Pattern.compile("(?<!\\d)(\\d{4}[-_.]?\\d\\d[-_.]?\\d\\d)(?!\\d)");

  private Folder() {}

  /** Files of one layout as one table. Snapshots without a report date take it from their name. */
  public static Parser.Parsed join(List<Path> files, List<Parser.Parsed> parts, Account account) {
    Parser.Parsed first = parts.get(0);
    var whole = Frame.of();
    for (Parser.Parsed part : parts) {
      if (!part.layout().name().equals(first.layout().name())
          || Collections.disjoint(part.frame().numbers(), first.frame().numbers())
              != first.frame().numbers().isEmpty()) {
        throw account.fault(
            "%s does not go with %s. Read them one at a time.", describe(part), describe(first));
      }
      whole.append(part.frame());
    }
    var dates = new HashMap<String, LocalDate>();
    files.stream()
        .map(Source::name)
        .forEach(name -> dates.computeIfAbsent(name, Folder::dateInName));
    if (first.layout().tallied() && repeat(parts)) {
      if (dates.size() < files.size()) {
        account.warn(
            Topic.FILE,
            "Each file seems to hold the cases of the one before it again, and all are counted. If they are exports of one list, read the newest alone.");
      } else if (whole.has("report_date")) {
        account.note(
            "Each file holds the cases of the one before it again, so only the last, %s, was used.",
            Source.name(files.get(files.size() - 1)));
        return parts.get(parts.size() - 1);
      } else {
        whole.snapshots = true;
      }
    }
    if (whole.has("date")
        && !whole.has("report_date")
        && dates.size() == files.size()
        && whole.groups("date").size()
            < parts.stream().mapToInt(p -> p.frame().groups("date").size()).sum()) {
      whole.addColumn(Field.date("report_date"), "the date in the file's name");
      whole.rows().forEach(row -> row.set("report_date", dates.get(row.file())));
      account.note("Each file's report date was taken from its name.");
    }
    account.note("%,d files were read as one table.", files.size());
    return new Parser.Parsed(first.layout(), whole);
  }

  private static String describe(Parser.Parsed part) {
    String columns = Text.few(part.frame().names(), 6);
    return part.frame().rows().get(0).file() + " (" + part.layout().name() + ": " + columns + ")";
  }

  private static @Nullable LocalDate dateInName(String name) {
    Matcher m = DATE_IN_NAME.matcher(name);
    return m.find() ? DateSpelling.parse(m.group(1).replaceAll("\\D", ""), true, false) : null;
  }

  /** Whether each list of cases holds those of the one before it again, but for a few. */
  private static boolean repeat(List<Parser.Parsed> lists) {
    double earlier = 0;
    double again = 0;
    Map<String, Double> before = Map.of();
    for (Parser.Parsed list : lists) {
      var now = new HashMap<String, Double>();
      for (TableRow row : list.frame().rows()) {
        now.merge(Frame.label(row, Frame.KEY), row.number("count"), Double::sum);
      }
      for (var cases : before.entrySet()) {
        earlier += cases.getValue();
        again += Math.min(cases.getValue(), now.getOrDefault(cases.getKey(), 0.0));
      }
      before = now;
    }
    return again >= 0.95 * earlier;
  }
}
