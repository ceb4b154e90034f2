package org.wardcast.data.internal;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.wardcast.data.internal.decoding.Vocabulary;

/**
 * A column of a {@link Schema}: its name in the tidy table, its type and its limits.
 *
 * @param headings those it is known by, the preferred one first
 */
public record Field(
    String name,
    Type type,
    double min,
    double max,
    boolean required,
    boolean mayBeEmpty,
    List<String> headings) {
  /** What the cells of a column hold. */
  public enum Type {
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

  public static final Field AGE = of("age_group", Type.AGE_BAND).orSynonyms();
  public static final Field REGION = text("region").orSynonyms().optional();
  public static final Field SEX = text("sex").orSynonyms().optional();

  public static Field of(String name, Type type) {
    return new Field(name, type, -Double.MAX_VALUE, Double.MAX_VALUE, true, false, List.of(name));
  }

  public static Field text(String name) {
    return of(name, Type.TEXT);
  }

  public static Field date(String name) {
    return of(name, Type.DATE);
  }

  public static Field number(String name) {
    return of(name, Type.NUMBER);
  }

  /** A whole number, 0 or more. */
  public static Field count(String name) {
    return of(name, Type.COUNT).between(0, MOST);
  }

  /** Persons or events: they can be added up, and are whole unless somebody has averaged them. */
  public static Field amount(String name) {
    return number(name).between(-MOST, MOST);
  }

  /** The same column with limits, both included. */
  public Field between(double lowest, double highest) {
    return new Field(name, type, lowest, highest, required, mayBeEmpty, headings);
  }

  public Field atLeast(double lowest) {
    return between(lowest, max);
  }

  /** The same column, which a file may leave out. */
  public Field optional() {
    return new Field(name, type, min, max, false, mayBeEmpty, headings);
  }

  /** The same column, whose cells may be empty or NA. */
  public Field orEmpty() {
    return new Field(name, type, min, max, required, true, headings);
  }

  /** The same column under the headings that the vocabulary has for its name too. */
  public Field orSynonyms() {
    return or(Vocabulary.words(name));
  }

  Field or(List<String> more) {
    return only(Stream.concat(headings.stream(), more.stream()).toArray(String[]::new));
  }

  /** The same column under these headings alone. Case, spaces and punctuation never matter. */
  public Field only(String... names) {
    return new Field(name, type, min, max, required, mayBeEmpty, List.of(names));
  }

  /** Any number of such columns: those whose tidied heading matches the name as a regex. */
  public Field family() {
    return only();
  }

  boolean isNamed() {
    return !isFamily() && !name.startsWith(Labels.MARK);
  }

  boolean isFamily() {
    return headings.isEmpty();
  }

  Field named(String other) {
    return new Field(other, type, min, max, required, mayBeEmpty, List.of(other));
  }

  boolean additive() {
    return max == MOST;
  }

  boolean numeric() {
    return type == Type.NUMBER || type == Type.COUNT;
  }

  /** A heading in lower case with underscores. */
  public static String tidy(String heading) {
    String words = CAMEL_CASE.matcher(heading).replaceAll("_");
    String plain = ACCENTS.matcher(Normalizer.normalize(words, Normalizer.Form.NFD)).replaceAll("");
    return SIGNS.matcher(plain.toLowerCase(Locale.ROOT)).replaceAll(" ").strip().replace(' ', '_');
  }

  /** What is left of a heading to compare it by. */
  public static String key(String heading) {
    return tidy(heading).replace("_", "");
  }

  @Override
  public String toString() {
    return required ? name : name + " (optional)";
  }
}
