package org.wardcast.environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchException;

import io.github.spencerpark.jupyter.kernel.display.mime.MIMEType;
import java.io.ByteArrayInputStream;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.wardcast.core.Work;

/** Cells in a kernel that has no Jupyter attached. */
class KernelTest {
  private static WardcastKernel kernel;

  @BeforeAll
  static void start() throws Exception {
    kernel = WardcastKernel.create();
  }

  @AfterAll
  static void stop() {
    kernel.onShutdown(false);
    Work.onProgress((task, done, total) -> {});
  }

  private static List<String> error(String cell) {
    return kernel.formatError(catchException(() -> kernel.eval(cell))).stream()
        .map(Lesson::withoutColour)
        .toList();
  }

  @Test
  void aTableShowsAsHtmlAndAPlainValueAsText() throws Exception {
    var table = kernel.eval("Table.create(\"<beds>\", IntColumn.create(\"n\", 4, 2))");
    assertThat((String) table.getData(MIMEType.TEXT_HTML)).contains("<table>", "&lt;beds&gt;");
    var date = kernel.eval("LocalDate.parse(\"2021-01-06\")");
    assertThat(date.getData(MIMEType.TEXT_PLAIN)).isEqualTo("2021-01-06");
    assertThat(date.hasDataForType(MIMEType.TEXT_HTML)).isFalse();
  }

  @Test
  void badInputIsOneMessageAndTheVariableItLeftEmptyIsNamedLater() throws Exception {
    kernel.eval("String read() { throw new InputException(\"No such file.\"); }");
    assertThat(error("var counts = read();")).containsExactly("No such file.");
    assertThat(error("counts.length()"))
        .singleElement()
        .asString()
        .startsWith("\"counts\" has no value");
  }

  @Test
  void aCellRunTooEarlyIsToldToRunTheEarlierOnes() {
    assertThat(error("notYetMade.chart()")).last().asString().contains("run that cell first");
  }

  @Test
  void anotherExceptionShowsNoFramesOfTheKernel() {
    assertThat(String.join("\n", error("LocalDate.parse(\"6 January\")")))
        .contains("'6 January' could not be parsed")
        .doesNotContain("spencerpark", "reflect");
  }

  @Test
  void runningACellAgainKeepsTheOtherVariables() throws Exception {
    kernel.eval("var days = Delay.weibull(2, 3, 10);");
    kernel.eval("var mean = days.mean();");
    Object before = kernel.evalRaw("mean");
    kernel.eval("var days = Delay.weibull(2, 6, 20);");
    assertThat(kernel.evalRaw("mean")).isEqualTo(before);
    assertThat((double) kernel.evalRaw("days.mean()")).isGreaterThan((double) before);
  }

  @Test
  void aLateImportKeepsTheVariables() throws Exception {
    kernel.eval(
        "var beds = List.of(3, 4); var first = beds.get(0) * 0.5; Table wards = Table.create(\"wards\");");
    assertThat(kernel.evalRaw("import java.text.*; beds + wards.name() + first"))
        .isEqualTo("[3, 4]wards1.5");
  }

  @Test
  void variablesMadeFromEachOtherAllSurviveEvenARunThatFails() throws Exception {
    kernel.eval("var a = Math.abs(2); var b = a * 3; var c = List.of(b); var a = Math.abs(5);");
    assertThat(kernel.evalRaw("a + \" \" + b + c")).isEqualTo("5 6[6]");
    assertThat(error("var a = Integer.parseInt(\"five\");")).isNotEmpty();
    assertThat(kernel.evalRaw("\"\" + b + c")).isEqualTo("6[6]");
  }

  private static List<Class<?>> publicTypes() throws Exception {
    var types = new ArrayList<Class<?>>();
    for (String name : Notebook.packages()) {
      try (Stream<Path> files =
          Files.list(Jar.contents(Work.class).resolve(name.replace('.', '/')))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          String type = file.getFileName().toString().replace(".class", "");
          if (type.matches("\\w+")) {
            types.add(Class.forName(name + "." + type, false, KernelTest.class.getClassLoader()));
          }
        }
      }
    }
    types.removeIf(type -> !Modifier.isPublic(type.getModifiers()));
    return types;
  }

  @Test
  void noValueOfTheLibraryShowsAsItsAddress() throws Exception {
    var mute = new ArrayList<Class<?>>();
    for (Class<?> type : publicTypes()) {
      boolean hasValues =
          Stream.of(type.getDeclaredMethods())
              .anyMatch(
                  m -> Modifier.isPublic(m.getModifiers()) && !Modifier.isStatic(m.getModifiers()));
      Path source = Path.of("../lib/src/main/java", type.getName().replace('.', '/') + ".java");
      boolean offered = !Files.readString(source).contains("\n * @hidden");
      if (offered
          && hasValues
          && !type.isInterface()
          && type.getMethod("toString").getDeclaringClass() == Object.class) {
        mute.add(type);
      }
    }
    assertThat(mute).isEmpty();
  }

  @Test
  void theCallsOfTheReferencePageCompile() throws Exception {
    String page = Files.readString(Path.of("../docs/reference.md"));
    List<String> blocks =
        Pattern.compile("(?s)```java(.*?)```")
            .matcher(page)
            .results()
            .map(block -> block.group(1))
            .toList();
    assertThat(blocks).hasSizeGreaterThan(3);
    assertThat(kernel.evalRaw("if (Math.abs(1) < 0) {" + String.join("", blocks) + "}; 1"))
        .isEqualTo(1);
  }

  @Test
  void everyPublicTypeOfTheLibraryHasAnUnambiguousSimpleName() throws Exception {
    List<String> names =
        publicTypes().stream().map(type -> type.getSimpleName() + ".class").toList();
    assertThat(names).contains("Figure.class");
    String cell = "new Object[] {" + String.join(", ", names) + "}";
    Exception clash = catchException(() -> kernel.eval(cell));
    assertThat(clash == null ? List.<String>of() : kernel.formatError(clash)).isEmpty();
  }

  private static String help(String cellWithCursor) {
    var shown = kernel.inspect(cellWithCursor.replace("|", ""), cellWithCursor.indexOf('|'), false);
    return (String) shown.getData(MIMEType.TEXT_PLAIN);
  }

  @Test
  void shiftTabGivesTheSignatureAndTheJavadoc() throws Exception {
    kernel.eval("var wait = Delay.weibull(2, 3, 10); var size = FinalSize.of(2);");
    assertThat(
            List.of(
                "Delay.wei|bull(2, 3, 10)",
                "Delay.weibull|",
                "var a = 1;\nDelay.weibull(2, |3, 10)"))
        .allSatisfy(
            cell ->
                assertThat(help(cell))
                    .contains("weibull(double shape, double scale, int maxDays)", "scale in days"));
    assertThat(help("wait.truncated(5).me|an()")).contains("double mean()", "The mean in days.");
    assertThat(help("size.summ|ary()")).contains("plain sentences");
    assertThat(help("Del|ay")).contains("distribution of a delay");
    assertThat(help("wa|it")).contains("distribution of a delay");
    assertThat(help("Math.pow(|")).contains("pow(double");
    assertThat(help("nothing.he|re()")).startsWith("No help");
  }

  @Test
  void aChartIsARealImageWithAlternativeText() throws Exception {
    var chart = kernel.eval("Figure.of(\"Stay\", Delay.weibull(2, 3, 10))");
    byte[] png = Base64.getDecoder().decode((String) chart.getData(MIMEType.IMAGE_PNG));
    assertThat(ImageIO.read(new ByteArrayInputStream(png)).getWidth()).isGreaterThan(300);
    assertThat((String) chart.getData(MIMEType.TEXT_PLAIN)).startsWith("Chart: Stay");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "Delay.weibul(2, 3, 10) | Did you mean weibull?",
        "Delay.weibull(2, 3, 10).max_days() | Did you mean maxDays?",
        "var d = Delay.weibull(2, 3, 10); d.plot() | press Tab",
        "Csv.write(FinalSize.of(2), \"a.csv\") | Add .table()",
        "Epidemic.of(1000, 2, \"RSV\") | without quotes",
        "Sweep.of(\"R0\", r -> FinalSize.of(r).chart(), 2, 3) | .showing(",
        "FinalSize.of(2).write(\"a.csv\") | It has no write",
        "print(3) | display(it)",
        "# a comment | starts with //",
        "x <- 3 | var name = value",
        "Math.abs(8_000_000_000) | 8e9",
        "Figure.of(Disease.RSV.with(WARD_STAY, 4).name(), Delay.weibull(2, 3, 9)).withSize(9) | It has no withSize",
        "Delay.weibull(2) | Shift+Tab"
      })
  void aSlipGetsItsHint(String cell, String hint) {
    assertThat(error(cell)).last().asString().contains(hint);
  }

  @Test
  void aMissingSemicolonIsNamed() {
    assertThat(error("var one = 1\nvar two = 2\none + two"))
        .last()
        .asString()
        .contains("semicolon");
    assertThat(error("var one = Math.abs(1)\none + 2")).last().asString().contains("semicolon");
  }

  @Test
  void aBeginnersSlipsGetAHint() {
    assertThat(error("Reading.of('mine.csv');")).last().asString().contains("double quotes");
    assertThat(error("Reading.of(\"C:\\data\\mine.csv\");"))
        .last()
        .asString()
        .contains("forward slashes");
    assertThat(error("Table.create(\"t\").column(\"beds\")"))
        .singleElement()
        .asString()
        .contains("beds", "columnNames()");
  }
}
