package org.wardcast.data.internal.layouts;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.Field;
import org.wardcast.data.internal.Reports;
import org.wardcast.data.internal.Schema;
import org.wardcast.data.internal.decoding.Vocabulary;

/** The layouts that are recognised by their columns, from {@code layouts.txt}. */
public final class Catalogue {
  private static final Map<String, Schema.Step> STEPS =
      Map.of(
          "beds", Publishers::beds,
          "degrees", Publishers::degrees,
          "variants", Publishers::variants,
          "cases", (frame, account) -> Reports.cases(frame, false, account),
          "uptake", Publishers::uptake,
          "falls", Publishers::noteFalls,
          "effectiveness", Publishers::effectiveness,
          "persons", Populations::tidy,
          "years", Populations::years);

  /** Of layouts that fit a file equally well, the first is taken. */
  public static final List<Schema> ALL = read();

  private Catalogue() {}

  /** The last layout of a name. */
  public static Schema named(String name) {
    return ALL.stream().filter(s -> s.name().equals(name)).reduce((a, b) -> b).orElseThrow();
  }

  private static List<Schema> read() {
    try (var in =
        new BufferedReader(
            new InputStreamReader(
                Catalogue.class.getResourceAsStream("layouts.txt"), StandardCharsets.UTF_8))) {
      String text =
          in.lines().filter(line -> !line.startsWith("#")).collect(Collectors.joining("\n"));
      return Stream.of(text.strip().split("\n\n+")).map(Catalogue::schema).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Schema schema(String paragraph) {
    List<String> lines = paragraph.lines().skip(1).toList();
    String name = paragraph.substring(1, paragraph.indexOf(']'));
    var fields =
        lines.stream().filter(line -> !line.startsWith("- ")).map(Catalogue::field).toList();
    Schema schema =
        lines.contains("- step cases")
            ? Schema.of(name, fields).ofCases()
            : Schema.of(name, fields);
    for (String line : lines.subList(fields.size(), lines.size())) {
      String[] rule = line.split(" +", 3);
      String[] words = rule[2].split(" +");
      schema =
          switch (rule[1]) {
            case "key" -> rule[2].equals("dated") ? schema.byDate() : schema.withKey(words);
            case "at_most" -> schema.then(atMost(words[0], words[1]));
            case "note" -> schema.then(note(rule[2]));
            case "step" -> schema.then(Objects.requireNonNull(STEPS.get(rule[2]), line));
            default -> throw new IllegalStateException(line);
          };
    }
    return schema;
  }

  private static Schema.Step note(String text) {
    return (frame, account) -> {
      account.note(text);
      return frame;
    };
  }

  private static Schema.Step atMost(String part, String whole) {
    return (frame, account) -> {
      for (TableRow row : frame.exceeding(part, whole)) {
        String limit = whole + " (" + row.text(whole) + ")";
        throw row.fault(part, "That is more than " + limit + ". Correct one of them.");
      }
      return frame;
    };
  }

  private static Field field(String line) {
    String[] parts = line.split(" : ");
    String[] words = parts[0].split(" +");
    Field field = Field.text(words[0]);
    for (String word : List.of(words).subList(1, words.length)) {
      field =
          switch (word) {
            case "text" -> field;
            case "date" -> Field.date(words[0]);
            case "number" -> Field.number(words[0]);
            case "count" -> Field.count(words[0]);
            case "probability" -> Field.number(words[0]).between(0, 1);
            case "age_band" -> Field.of(words[0], Field.Type.AGE_BAND);
            case "yes_no" -> Field.of(words[0], Field.Type.YES_NO);
            case "optional" -> field.optional();
            case "empty" -> field.orEmpty();
            case "family" -> field.family();
            default -> limited(field, word.split("\\.\\."));
          };
    }
    return parts.length == 1
        ? field
        : field.only(
            Stream.of(parts[1].split(" +"))
                .flatMap(
                    word ->
                        word.equals("*") ? Vocabulary.words(words[0]).stream() : Stream.of(word))
                .toArray(String[]::new));
  }

  private static Field limited(Field field, String[] limits) {
    double highest = limits.length > 1 ? Double.parseDouble(limits[1]) : field.max();
    return field.between(Double.parseDouble(limits[0]), highest);
  }
}
