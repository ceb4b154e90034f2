package org.wardcast.environment;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tech.tablesaw.util.LevenshteinDistance;

/** What to do about a beginner's slips, told from what the compiler says of them. */
final class Hints {
  private record Hint(String complaint, String advice) {}

  /** The first that matches is given. */
  private static final List<Hint> HINTS =
      List.of(
          new Hint("illegal character: '#'", "A comment starts with //, not with #."),
          new Hint(
              "integer number too large", "Write a large number with a point or an exponent: 8e9."),
          new Hint("unclosed character literal", "Text goes between double quotes: \"like this\"."),
          new Hint(
              "illegal escape character",
              "Write a path with forward slashes, as in \"C:/data/admissions.csv\"."),
          new Hint("(?m)^\\|\\s+\\w+\\s*<-", "Write var name = value; to give something a name."),
          new Hint(
              "symbol:\\s+method (print|cat|head|View)\\(",
              "The last line of a cell shows itself, if it has no semicolon. To show something earlier, write display(it); for a table's first rows, table.first(6)."),
          new Hint(
              "symbol:\\s+method c\\(",
              "Write List.of(1, 2, 3) for a list, or new double[] {1, 2, 3} for an array."),
          new Hint(
              "';' expected",
              "Every statement ends in a semicolon, except the last of a cell. Look at the end of the marked line."),
          new Hint(
              "(?s)Sweep\\.of.*incompatible bounds",
              "Let the function end in a result, such as project(). Choose its chart afterwards, as in .showing(p -> p.chart(ICU_OCCUPANCY))."),
          new Hint(
              "lossy conversion from double to int",
              "A whole number is needed here: write 7 for 7.0, or (int) before a name."),
          new Hint(
              "String cannot be converted to \\S*\\.(Disease|Target)",
              "Write it without quotes, as in Disease.RSV or ICU_OCCUPANCY."),
          new Hint(
              "cannot be converted to \\S*\\.Table", "Add .table() to get a result's numbers."),
          new Hint(
              "Disease cannot be converted to \\S*\\.GenerationInterval",
              "Add .generationInterval() to the disease."),
          new Hint(
              "symbol:\\s+variable",
              "Check the spelling. If an earlier cell makes this name, run that cell first. A new name needs var in front, and a call needs brackets, as in summary()."),
          new Hint(
              "cannot be applied to given types|no suitable method found",
              "The call needs other values between its brackets. Put the cursor on its name and press Shift+Tab to see which."));

  private static final Pattern UNKNOWN_METHOD = Pattern.compile("symbol:\\s+method (\\w+)\\(");

  private Hints() {}

  /**
   * The advice for an error in a statement.
   *
   * @param namesAfter what Tab would offer after a piece of code that ends in a dot
   */
  static Optional<String> forError(
      String message, String code, Function<String, List<String>> namesAfter) {
    Matcher unknown = UNKNOWN_METHOD.matcher(message);
    int dot = unknown.find() ? code.indexOf("." + unknown.group(1) + "(") : -1;
    if (dot >= 0) {
      String typed = unknown.group(1);
      String guess =
          namesAfter.apply(code.substring(0, dot + 1)).stream()
              .filter(name -> !name.matches("wait|notify(All)?"))
              .filter(
                  name ->
                      distance(name, typed) <= 1 + typed.replaceFirst("^with", "").length() / 4
                          || contains(name, typed))
              .min(Comparator.comparingInt(name -> distance(name, typed)))
              .map(name -> "Did you mean " + name + "?")
              .orElse("It has no " + typed + ".");
      return Optional.of(guess + " Type the dot and press Tab to list what it can do.");
    }
    return HINTS.stream()
        .filter(hint -> Pattern.compile(hint.complaint).matcher(message).find())
        .map(Hint::advice)
        .findFirst();
  }

  private static int distance(String a, String b) {
    return LevenshteinDistance.getDefaultInstance().apply(plain(a), plain(b));
  }

  private static boolean contains(String name, String typed) {
    return typed.length() > 3 && plain(name).contains(plain(typed));
  }

  /** with_horizon and withhorizon both mean withHorizon. */
  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replace("_", "");
  }
}
