package org.wardcast.projection.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;

/**
 * A value in an analysis file, with its line. The file is read as texts, lists and maps only, so it
 * cannot build objects.
 */
public final class Yaml {
  private static final int MAX_DEPTH = 12;

  private final String file;
  private final int line;
  private final String key;
  private @Nullable String scalar;
  private @Nullable List<Yaml> items;
  private @Nullable Map<String, Yaml> entries;

  private Yaml(String file, int line, String key) {
    this.file = file;
    this.line = line;
    this.key = key;
  }

  public static Yaml parse(String file, String text) {
    try (YAMLParser parser = new YAMLFactory().createParser(text)) {
      if (parser.nextToken() == null) {
        throw InputException.of(
            "%s is empty. Start from a copy of data-samples/analysis.yaml.", file);
      }
      Yaml root = read(parser, new Yaml(file, 1, "the file"), 0);
      if (parser.nextToken() != null) {
        throw InputException.of("%s holds more than one document. Remove the line with ---.", file);
      }
      return root;
    } catch (JsonProcessingException e) {
      var marks =
          Pattern.compile("line (\\d+), column")
              .matcher(String.valueOf(e.getOriginalMessage()))
              .results();
      String line = marks.map(mark -> mark.group(1)).reduce((earlier, last) -> last).orElse("1");
      throw InputException.of(
          "%s, line %s: this is not valid YAML. Indent with spaces, not tabs; write \"key: value\""
              + " with a space; close every bracket; and put quotes around text that holds a colon.",
          file, line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Yaml read(YAMLParser parser, Yaml node, int depth) throws IOException {
    if (parser.isCurrentAlias() || parser.getTypeId() != null || depth > MAX_DEPTH) {
      throw node.fault(
          "YAML tags (!), aliases (*) and deep nesting are not allowed. Write the value itself.");
    }
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      var entries = new LinkedHashMap<String, Yaml>();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        Yaml child = node.child(parser, parser.currentName());
        parser.nextToken();
        if (entries.put(child.key, read(parser, child, depth + 1)) != null) {
          throw child.fault("this key stands twice. Remove one of them.");
        }
      }
      node.entries = entries;
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      node.items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        node.items.add(read(parser, node.child(parser, node.key), depth + 1));
      }
    } else if (parser.currentToken() == JsonToken.VALUE_NULL || parser.getText().isEmpty()) {
      node.entries = Map.of();
    } else {
      node.scalar = parser.getText();
    }
    return node;
  }

  private Yaml child(YAMLParser parser, String name) {
    return new Yaml(file, parser.currentTokenLocation().getLineNr(), name);
  }

  InputException fault(String message) {
    return located(new InputException(message));
  }

  /** A complaint with the place of this value in front, unless it has a place in this file. */
  private InputException located(InputException e) {
    return e.in(file, "line " + line + ", " + key);
  }

  /** Runs work on this value, and puts its place in front of any complaint that has none. */
  <T> T within(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw located(e);
    }
  }

  String key() {
    return key;
  }

  boolean isMap() {
    return entries != null;
  }

  boolean isList() {
    return items != null;
  }

  boolean isNumber() {
    return scalar != null && scalar.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  }

  /** Whether this names a file: as text, or as a map with the key "file". */
  boolean isFile() {
    return (scalar != null && !isNumber()) || has("file");
  }

  Map<String, Yaml> entries() {
    if (entries == null) {
      throw fault("this needs keys with values under it, such as \"key: value\".");
    }
    return entries;
  }

  /** This map, after refusing any key but these. */
  Yaml only(String... keys) {
    for (Yaml child : entries().values()) {
      if (!List.of(keys).contains(child.key)) {
        throw InputException.unknown("key", child.key, List.of(keys))
            .in(file, "line " + child.line);
      }
    }
    return this;
  }

  boolean has(String name) {
    return entries != null && entries.containsKey(name);
  }

  Optional<Yaml> find(String name) {
    return Optional.ofNullable(entries().get(name));
  }

  Yaml get(String name) {
    return find(name)
        .orElseThrow(
            () -> fault("the key \"" + name + "\" is missing. See docs/analysis-file.md."));
  }

  /** What a function makes of the value of a key, if the map has that key. */
  <T> Optional<T> read(String name, Function<Yaml, T> make) {
    return find(name).map(node -> node.as(make));
  }

  /** Makes a change for each value of a map, or each item of a list. */
  <T> T forEach(T start, BiFunction<T, Yaml, T> change) {
    T value = start;
    for (Yaml part : isMap() ? entries().values() : items()) {
      T before = value;
      value = part.within(() -> change.apply(before, part));
    }
    return value;
  }

  /** Starts a chain that changes a value by the keys of this map. */
  <T> Changes<T> changing(T start) {
    return new Changes<>(start);
  }

  /** The changes are made in the order of the chain, so the order in the file does not matter. */
  final class Changes<T> {
    private final List<String> keys = new ArrayList<>();
    private T value;

    private Changes(T start) {
      value = start;
    }

    Changes<T> on(String name, BiFunction<T, Yaml, T> change) {
      return onEach(name, List::of, change);
    }

    /** A change for each "date: value" under a key. */
    Changes<T> onDates(String name, BiFunction<T, Yaml, T> change) {
      return onEach(name, node -> node.byDate().values(), change);
    }

    private Changes<T> onEach(
        String name, Function<Yaml, Collection<Yaml>> parts, BiFunction<T, Yaml, T> change) {
      keys.add(name);
      for (Yaml part : find(name).map(parts).orElse(List.of())) {
        value = part.within(() -> change.apply(value, part));
      }
      return this;
    }

    /** The changed value, after refusing any other key. */
    T done() {
      only(keys.toArray(String[]::new));
      return value;
    }
  }

  /** The value of a key, or a map without keys if it is left out. */
  Yaml section(String name) {
    var none = new Yaml(file, line, name);
    none.entries = Map.of();
    return find(name).orElse(none);
  }

  /** What a function makes of this value; its complaints get this place. */
  <T> T as(Function<Yaml, T> make) {
    return within(() -> make.apply(this));
  }

  /** The texts in a list, or a single one. */
  String[] texts() {
    return items().stream().map(Yaml::text).toArray(String[]::new);
  }

  /** The items of a list, or a single value as a list of one. */
  List<Yaml> items() {
    return items == null ? List.of(this) : items;
  }

  String text() {
    if (scalar == null) {
      throw fault("this needs one value, not a list or keys or nothing.");
    }
    return scalar;
  }

  /** One of these words. */
  String oneOf(String... words) {
    return among("choice", List.of(words), word -> word);
  }

  /** The thing of a kind that this value names. */
  <T> T among(String kind, Collection<T> things, Function<T, String> name) {
    List<String> names = things.stream().map(name).toList();
    if (!names.contains(text())) {
      throw located(InputException.unknown(kind, text(), names));
    }
    return List.copyOf(things).get(names.indexOf(text()));
  }

  double number() {
    if (!isNumber() || Double.isInfinite(Double.parseDouble(text()))) {
      throw fault(
          "\"" + text() + "\" is not a number. Use a decimal point, and no thousands separators.");
    }
    return Double.parseDouble(text());
  }

  /** A list of a lower and an upper limit. */
  double[] range(String what, DoublePredicate valid) {
    double[] limits = items().stream().mapToDouble(Yaml::number).toArray();
    if (limits.length != 2 || limits[0] > limits[1] || !Arrays.stream(limits).allMatch(valid)) {
      throw fault("this needs " + what + ", the lower one first.");
    }
    return limits;
  }

  int whole() {
    if (!text().matches("-?\\d{1,9}")) {
      throw fault("\"" + text() + "\" is not a whole number of at most nine digits.");
    }
    return Integer.parseInt(text());
  }

  boolean yes() {
    return List.of("true", "yes").contains(oneOf("true", "false", "yes", "no"));
  }

  LocalDate date() {
    return within(() -> Dates.parse(text()));
  }

  /** A map whose keys are dates. */
  NavigableMap<LocalDate, Yaml> byDate() {
    var dated = new TreeMap<LocalDate, Yaml>();
    entries().forEach((date, value) -> dated.put(value.within(() -> Dates.parse(date)), value));
    if (dated.isEmpty()) {
      throw fault("this needs at least one \"date: value\".");
    }
    return dated;
  }

  /** One number for all ages, or a list with one for each group. */
  ByAge byAge(String name, AgeGroups groups) {
    return within(
        () ->
            isList()
                ? new ByAge(name, groups, items().stream().mapToDouble(Yaml::number).toArray())
                : ByAge.constant(name, groups, number()));
  }
}
