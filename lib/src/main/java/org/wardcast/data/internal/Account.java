package org.wardcast.data.internal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Limits;

/** The account of one reading: what the user settled, and what was done. */
public record Account(String source, Map<String, String> options, Set<Note> notes) {
  public Account(String source, Map<String, String> options) {
    this(source, options, new LinkedHashSet<>());
  }

  public Optional<String> option(String key) {
    return Optional.ofNullable(options.get(key));
  }

  public boolean has(String key) {
    return options.containsKey(key);
  }

  public boolean is(String key, String value) {
    return value.equals(options.get(key));
  }

  Optional<LocalDate> date(String key) {
    return option(key).map(Dates::parse);
  }

  /** The tidy names of the columns whose heading the user gave. */
  public List<String> namedColumns() {
    var keys = options.keySet().stream().filter(key -> key.endsWith("_column"));
    return keys.map(key -> key.replaceFirst("_column$", "")).toList();
  }

  /** The heading that the user gave for one of those. */
  public String heading(String column) {
    return option(column + "_column").orElseThrow();
  }

  public void add(Note note) {
    notes.add(note);
  }

  public void say(Note.Kind kind, Topic topic, String format, Object... values) {
    add(new Note(kind, topic, Text.format(format, values)));
  }

  /** Notes what is taken for granted. */
  public void assume(Topic topic, String format, Object... values) {
    add(topic.assumption(format, values));
  }

  /** Notes what was renamed, left out or changed in the file. */
  public void note(String format, Object... values) {
    add(Topic.FILE.cleaning(format, values));
  }

  /** Notes a reason to doubt whatever is made from the table. */
  public void warn(Topic topic, String format, Object... values) {
    add(topic.warning(format, values));
  }

  /** The same account, to which notes can be added without changing this one. */
  public Account copy() {
    return new Account(source, options, new LinkedHashSet<>(notes));
  }

  public Account without(Topic topic) {
    Account rest = copy();
    rest.notes.removeIf(note -> note.topic() == topic);
    return rest;
  }

  public Account with(String key, String value) {
    var more = new TreeMap<>(options);
    more.put(key, value);
    return new Account(source, more, new LinkedHashSet<>(notes));
  }

  public InputException fault(String format, Object... values) {
    return InputException.of(format, values).at(source);
  }

  public static InputException cellFault(String heading, String value, String whatToDo) {
    String quoted = value.isEmpty() ? "empty" : '"' + Text.brief(value) + '"';
    return InputException.of("%s is %s. %s", Text.brief(heading), quoted, whatToDo);
  }

  /** The options so far with more keys and values, as a whole line for each way of reading. */
  public String how(String... more) {
    var all = new LinkedHashMap<>(options);
    IntStream.range(0, more.length / 2)
        .forEach(i -> all.put(more[2 * i], more[2 * i + 1].replaceAll("\\p{Cc}", "?")));
    var code = new ArrayList<String>();
    var yaml = new ArrayList<String>();
    var flags = new ArrayList<String>();
    all.forEach(
        (key, value) -> {
          String quote = value.matches("[\\w./-]+") ? "" : "\"";
          String shell = value.matches(".*[$`!\"\\\\].*") ? "'" : quote;
          String text = value.matches("0\\d+") ? "\"" : quote; // a code keeps its leading zero
          code.add('"' + key + "=" + value + '"');
          yaml.add(key + ": " + text + value + text);
          String escaped = shell.equals("'") ? value.replace("'", "'\\''") : value;
          flags.add("--read " + shell + key + "=" + escaped + shell);
        });
    return Text.format(
        "in a notebook, Reading.of(file, %s); in an analysis file, read: {%s}; on the command line, %s.",
        String.join(", ", code), String.join(", ", yaml), String.join(" ", flags));
  }

  /** Dates and ranges such as 2021-01-06..2021-01-08, between commas. */
  public static List<LocalDate> dates(String list) {
    var dates = new ArrayList<LocalDate>();
    for (String item : list.split("[,;]", -1)) {
      String[] ends = item.split("\\.\\.", 2);
      LocalDate first = Limits.checkYear(Dates.parse(ends[0]));
      LocalDate last = Limits.checkYear(Dates.parse(ends[ends.length - 1]));
      dates.addAll(Dates.min(first, last).datesUntil(Dates.max(first, last).plusDays(1)).toList());
    }
    return dates;
  }

  /** The lines of some rows, for a message. */
  public static String lines(List<TableRow> rows) {
    boolean oneFile = rows.stream().map(TableRow::file).distinct().count() == 1;
    var lines = rows.stream().map(TableRow::line).distinct().sorted().toList();
    return oneFile
        ? "line " + Text.few(lines, lines.size() > 30 ? 6 : 30)
        : rows.get(0) + " and others";
  }
}
