package org.wardcast.data;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The columns by which a kind of table is recognised and read. */
public final class Layout {
  /** A step from the columns as read to the tidy table. */
  interface Step {
    Frame apply(Frame frame, Account account);
  }

  private final String name;
  final List<Field> fields;
  final List<String> key;
  final Map<Pattern, Field> families;
  final Step step;

  /** Whether rows are cases, which are counted as they are read. */
  final boolean tallied;

  private Layout(
      String name,
      List<Field> fields,
      List<String> key,
      Map<Pattern, Field> families,
      Step step,
      boolean tallied) {
    this.tallied = tallied;
    this.name = name;
    this.fields = fields;
    this.key = key;
    this.families = families;
    this.step = step;
  }

  /** A layout with these columns; a file may have them in any order, among others. */
  static Layout of(String name, Field... fields) {
    return new Layout(name, List.of(fields), List.of(), Map.of(), (frame, account) -> frame, false);
  }

  /**
   * A line list, with at most three columns: of those, rows that are alike are counted together.
   */
  static Layout ofCases(String name, Field... fields) {
    return new Layout(name, List.of(fields), List.of(), Map.of(), (frame, account) -> frame, true);
  }

  /** The same layout with rows sorted by these columns; two rows alike in all are refused. */
  Layout withKey(String... columns) {
    return new Layout(name, fields, List.of(columns), families, step, tallied);
  }

  /**
   * The same layout with any number of further columns of one type: those whose heading, in lower
   * case with underscores, matches a regular expression.
   */
  Layout withColumnsLike(String regex, Field type) {
    var more = new LinkedHashMap<>(families);
    more.put(Pattern.compile(regex), type);
    return new Layout(name, fields, key, more, step, tallied);
  }

  Layout then(Step next) {
    return new Layout(
        name, fields, key, families, (frame, a) -> next.apply(step.apply(frame, a), a), tallied);
  }

  /** What the table is, such as "population". */
  public String name() {
    return name;
  }

  /** The position of each column that a header has, in the order of the layout. */
  Map<Field, Integer> match(Header header, ReadingOptions options) {
    var found = new LinkedHashMap<Field, Integer>();
    var named = options.columns();
    var chosen = named.values().stream().map(Field::key).toList();
    for (Field field : fields) {
      String own = named.get(field.name);
      for (String heading : own == null ? field.headings : List.of(own)) {
        int at = header.indexOf(heading);
        if (at >= 0
            && !found.containsValue(at)
            && (own != null || !chosen.contains(header.keys().get(at)))) {
          found.putIfAbsent(field, at);
        }
      }
    }
    for (int at = 0; at < header.cells().size() && !families.isEmpty(); at++) {
      String heading = Field.tidy(header.cells().get(at));
      for (var family : families.entrySet()) {
        if (!found.containsValue(at) && family.getKey().matcher(heading).matches()) {
          found.put(family.getValue().named(heading), at);
        }
      }
    }
    return found;
  }

  /** How many columns a header shares with this layout; 0 if it lacks a required one. */
  int fit(Header header, ReadingOptions options) {
    Set<Field> found = match(header, options).keySet();
    boolean family =
        families.values().stream().noneMatch(f -> f.required) || !fields.containsAll(found);
    return family && fields.stream().allMatch(f -> !f.required || found.contains(f))
        ? found.size()
        : 0;
  }

  @Override
  public String toString() {
    return name + ": " + fields.stream().map(Field::toString).collect(Collectors.joining(", "));
  }
}
