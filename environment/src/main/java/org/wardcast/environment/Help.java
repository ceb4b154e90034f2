package org.wardcast.environment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.Documentation;

/**
 * What Shift+Tab shows. JShell finds out which method or type is meant; its parameters' names and
 * its Javadoc come from the library's sources, which the jar carries.
 */
final class Help {
  private static final String JAVADOC = "/\\*\\*((?:[^*]++|\\*(?!/))*+)\\*/\\s*(?:@\\w+\\s+)*";
  private static final Pattern METHOD = Pattern.compile("(\\w+)(?:<[^(]*>)?\\.(\\w+)\\(");
  private static final Pattern TYPE = Pattern.compile("org\\.wardcast\\.\\w+\\.(\\w+)");

  private final SourceCodeAnalysis analysis;
  private final List<String> packages;

  Help(SourceCodeAnalysis analysis, List<String> packages) {
    this.analysis = analysis;
    this.packages = packages;
  }

  /** The help for the name under the cursor, or for the call whose brackets it is in. */
  String at(String cell, int cursor) throws IOException {
    int end = Math.min(cursor, cell.length());
    while (end < cell.length() && Character.isJavaIdentifierPart(cell.charAt(end))) {
      end++;
    }
    String code = cell.substring(0, end);
    boolean onName = end > 0 && Character.isJavaIdentifierPart(cell.charAt(end - 1));
    for (String tried : onName ? List.of(code + "(", code) : List.of(code, upToBracket(code))) {
      var entries = new LinkedHashSet<String>();
      for (Documentation found : analysis.documentation(tried, tried.length(), false)) {
        entries.add(describe(found.signature()));
      }
      if (!entries.isEmpty()) {
        return String.join("\n\n", entries);
      }
    }
    return "";
  }

  /** What Tab offers at the end of some code. */
  List<String> namesAfter(String code) {
    return analysis.completionSuggestions(code, code.length(), new int[1]).stream()
        .map(suggestion -> suggestion.continuation().replaceAll("\\W", ""))
        .toList();
  }

  private static String upToBracket(String code) {
    return code.substring(0, code.lastIndexOf('(') + 1);
  }

  private String describe(String signature) throws IOException {
    Matcher method = METHOD.matcher(signature);
    Matcher type = TYPE.matcher(signature);
    List<String> entries = List.of();
    if (method.find()) {
      entries = methods(source(method.group(1)), method.group(2));
    } else if (type.find()) {
      Matcher found = Pattern.compile(JAVADOC + "public ").matcher(source(type.group(1)));
      entries = found.find() ? List.of(entry(signature, found.group(1))) : entries;
    }
    return entries.isEmpty() ? signature : String.join("\n\n", entries);
  }

  /**
   * A result's summary, chart and notes are described once, in the interfaces that ask for them.
   */
  private List<String> methods(String source, String name) throws IOException {
    List<String> own = declared(source, "public [^;{(=]*", name);
    return own.isEmpty() && !source.isEmpty()
        ? declared(source("Result") + source("Tabular"), "default [^;{(=]*|\\w+ ", name)
        : own;
  }

  /** The methods of a name whose declarations start as a pattern says, unless they are hidden. */
  private static List<String> declared(String source, String start, String name) {
    Pattern declaration =
        Pattern.compile(JAVADOC + "((?:" + start + ")\\b" + name + "\\([^{;]*\\))");
    return declaration
        .matcher(source)
        .results()
        .filter(found -> !found.group(1).contains("@hidden"))
        .map(found -> entry(found.group(2).replaceAll("public |default ", ""), found.group(1)))
        .toList();
  }

  private static String entry(String declaration, String javadoc) {
    String text =
        javadoc
            .replaceAll("(?m)^\\s*\\* ?", "")
            .replaceAll("\\{@\\w+\\s+#?([^}]*)}", "$1")
            .replaceAll("@param (\\w+)", "$1:")
            .replace("<p>", "");
    String head = declaration.replaceAll("\\s+", " ").replace("( ", "(");
    return head + "\n" + text.strip().indent(4).stripTrailing();
  }

  /** The source of one of the library's types, by its simple name; empty for any other. */
  private String source(String type) throws IOException {
    for (String name : packages) {
      String file = "/sources/" + name.replace('.', '/') + "/" + type + ".java";
      try (InputStream in = Help.class.getResourceAsStream(file)) {
        if (in != null) {
          return new String(in.readAllBytes(), UTF_8);
        }
      }
    }
    return "";
  }
}
