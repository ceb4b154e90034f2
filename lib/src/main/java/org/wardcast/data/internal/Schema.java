package org.wardcast.data.internal;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.Text;
import org.wardcast.data.internal.layouts.Headings;

/**
 * How a kind of table is recognised, read and tidied.
 *
 * @param key the columns that sort the rows; two rows alike in all are refused
 * @param prepare what is done to each file, before files are joined and rows are sorted
 * @param tallied whether rows are cases, which are counted as they are read
 */
public record Schema(
    String name, List<Field> fields, List<String> key, Step prepare, Step step, boolean tallied) {
  /** A step from the columns as read to the tidy table. */
  public interface Step {
    Frame apply(Frame frame, Account account);

    default Step andThen(Step next) {
      return (frame, account) -> next.apply(apply(frame, account), account);
    }
  }

  private static final Step NOTHING = (frame, account) -> frame;

  /** A table with these columns; a file may have them in any order, among others. */
  public static Schema of(String name, Collection<Field> fields) {
    return new Schema(name, List.copyOf(fields), List.of(), NOTHING, NOTHING, false);
  }

  public static Schema of(String name, Field... fields) {
    return of(name, List.of(fields));
  }

  /** The same table with a row for each date and group. */
  public Schema byDate() {
    return withKey(Frame.KEY);
  }

  /** The same columns as a line list: rows that are alike in them count together. */
  public Schema ofCases() {
    return new Schema(name, fields, key, prepare, step, true);
  }

  public Schema withKey(String... columns) {
    return new Schema(name, fields, List.of(columns), prepare, step, tallied);
  }

  public Schema withOptional(String column) {
    var all = fields.stream().map(f -> f.name().equals(column) ? f.optional() : f).toList();
    return new Schema(name, all, key, prepare, step, tallied);
  }

  public Schema then(Step next) {
    return new Schema(name, fields, key, prepare, step.andThen(next), tallied);
  }

  public Schema preparedBy(Step... steps) {
    return new Schema(
        name, fields, key, Stream.of(steps).reduce(NOTHING, Step::andThen), step, tallied);
  }

  /** The position of each column that a header has, in the order of the fields. */
  public Map<Field, Integer> match(Header header, Account account) {
    var found = new LinkedHashMap<Field, Integer>();
    // The count that the user chose may be a column that has a name of its own here.
    boolean counted = fields.stream().anyMatch(field -> field.name().equals("count"));
    var chosen =
        account.namedColumns().stream()
            .filter(name -> counted || !name.equals("count"))
            .map(name -> header.indexOf(account.heading(name)))
            .toList();
    for (Field field : fields) {
      Optional<String> own = account.option(field.name() + "_column");
      for (String heading : own.map(List::of).orElse(field.headings())) {
        int at = header.indexOf(heading);
        if (at >= 0 && !found.containsValue(at) && (own.isPresent() || !chosen.contains(at))) {
          found.putIfAbsent(field, at);
        }
      }
      for (int at = 0; field.isFamily() && at < header.cells().size(); at++) {
        String heading = Field.tidy(header.cells().get(at));
        if (!found.containsValue(at) && heading.matches(field.name())) {
          found.put(field.named(heading), at);
        }
      }
    }
    return found;
  }

  /** How many columns a header shares with this table; 0 if it lacks a required one. */
  int fit(Header header, Account account) {
    Set<Field> found = match(header, account).keySet();
    return lacking(found).isEmpty() ? found.size() : 0;
  }

  /**
   * Whether headings of its own speak for this layout. Dates that the user names could be those of
   * any table, and a population beside dated counts is no table of people.
   */
  boolean isShownBy(Header header, Account account) {
    Predicate<Field> dated = field -> field.type() == Field.Type.DATE;
    var own =
        match(header, account).keySet().stream()
            .filter(f -> f.required() && !account.has(f.name() + "_column"));
    var used = match(header, account).values();
    var others =
        IntStream.range(0, header.cells().size())
            .filter(at -> !used.contains(at))
            .mapToObj(header.cells()::get);
    boolean people =
        name.equals("population")
            && others.anyMatch(
                cell -> Headings.says(cell, "admissions", "cases") || Headings.isPlain(cell));
    return !people
        && (own.findAny().isPresent()
            || (fields.stream().noneMatch(dated) && !account.has("date_column")));
  }

  /** The first required column that is not among those found. */
  Optional<Field> lacking(Set<Field> found) {
    return fields.stream()
        .filter(
            f -> f.required() && (f.isFamily() ? fields.containsAll(found) : !found.contains(f)))
        .findFirst();
  }

  @Override
  public String toString() {
    return name + ": " + Text.few(fields.stream().filter(Field::isNamed).toList(), 20);
  }
}
