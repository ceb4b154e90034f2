package org.wardcast.data;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A column of a {@link Layout}: its name in the tidy table, its type and its limits. */
final class Field {
  enum Type {
    TEXT,
    DATE,
    NUMBER,
    COUNT,
    AGE_BAND,
    YES_NO
  }

  private static final double MOST = 1e15;
  private static final Pattern ACCENTS = Pattern.compile("\\p{M}");
  private static final Pattern CAMEL_CASE = Pattern.compile("(?<=[a-z]{2})(?=[A-Z][a-z])");
  private static final Pattern SIGNS = Pattern.compile("[^\\p{L}\\p{N}]+");

  final String name;
  final Type type;
  final double min;
  final double max;
  final boolean required;
  final boolean mayBeEmpty;

  /** The headings it is known by, the preferred one first. */
  final List<String> headings;

  private Field(
      String name,
      Type type,
      double min,
      double max,
      boolean required,
      boolean mayBeEmpty,
      List<String> names) {
    this.name = name;
    this.type = type;
    this.min = min;
    this.max = max;
    this.required = required;
    this.mayBeEmpty = mayBeEmpty;
    this.headings = List.copyOf(names);
  }

  private static Field of(String name, Type type) {
    return new Field(name, type, -Double.MAX_VALUE, Double.MAX_VALUE, true, false, List.of(name));
  }

  /** Any text. */
  static Field text(String name) {
    return of(name, Type.TEXT);
  }

  /** A date, in any usual spelling. */
  static Field date(String name) {
    return of(name, Type.DATE);
  }

  /** Any finite number. */
  static Field number(String name) {
    return of(name, Type.NUMBER);
  }

  /** A whole number, 0 or more. */
  static Field count(String name) {
    return of(name, Type.COUNT).between(0, MOST);
  }

  /** A number from 0 to 1. */
  static Field probability(String name) {
    return number(name).between(0, 1);
  }

  /** An age band such as 0-9, [0,10) or 80+. */
  static Field ageBand(String name) {
    return of(name, Type.AGE_BAND);
  }

  /** Yes or no, also written as true and false, ja and nee, or 1 and 0. */
  static Field yesNo(String name) {
    return of(name, Type.YES_NO);
  }

  /** The same column with limits, both included. */
  Field between(double lowest, double highest) {
    return new Field(name, type, lowest, highest, required, mayBeEmpty, headings);
  }

  /** The same column with a lower limit, which is included. */
  Field atLeast(double lowest) {
    return between(lowest, max);
  }

  /** The same column, which a file may leave out. */
  Field optional() {
    return new Field(name, type, min, max, false, mayBeEmpty, headings);
  }

  /** The same column, whose cells may be empty or NA. */
  Field orEmpty() {
    return new Field(name, type, min, max, required, true, headings);
  }

  /** The same column under other headings too. Case, spaces and punctuation never matter. */
  Field or(String... synonyms) {
    var all = Stream.concat(headings.stream(), Stream.of(synonyms)).toList();
    return new Field(name, type, min, max, required, mayBeEmpty, all);
  }

  /** Persons or events: they can be added up, and are whole unless somebody has averaged them. */
  static Field amount(String name) {
    return number(name).between(-MOST, MOST);
  }

  boolean additive() {
    return max == MOST;
  }

  /** The same column under these headings alone, not under its own name. */
  Field only(String... names) {
    return new Field(name, type, min, max, required, mayBeEmpty, List.of(names));
  }

  Field named(String other) {
    return new Field(other, type, min, max, required, mayBeEmpty, List.of(other));
  }

  boolean numeric() {
    return type == Type.NUMBER || type == Type.COUNT;
  }

  /** A heading in lower case with underscores. */
  static String tidy(String heading) {
    String words = CAMEL_CASE.matcher(heading).replaceAll("_");
    String plain = ACCENTS.matcher(Normalizer.normalize(words, Normalizer.Form.NFD)).replaceAll("");
    return SIGNS.matcher(plain.toLowerCase(Locale.ROOT)).replaceAll(" ").strip().replace(' ', '_');
  }

  /** What is left of a heading to compare it by. */
  static String key(String heading) {
    return tidy(heading).replace("_", "");
  }

  @Override
  public String toString() {
    return required ? name : name + " (optional)";
  }
}
