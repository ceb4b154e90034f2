package org.wardcast.environment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.spencerpark.ijava.IJava;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Workbook;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The one jar, outside the checkout. */
class JarIT {
  private static final String READ_EXCEL =
      "new org.dhatim.fastexcel.reader.ReadableWorkbook(new File(\"counts.xlsx\")).getFirstSheet().read().get(0).getCellText(0)";

  private Installed installed;
  private Path folder;

  @BeforeEach
  void install(@TempDir Path temporary) throws Exception {
    installed = Installed.in(temporary);
    folder = installed.folder();
    try (OutputStream out = Files.newOutputStream(folder.resolve("counts.xlsx"));
        var workbook = new Workbook(out, "test", "1.0")) {
      workbook.newWorksheet("counts").value(0, 0, "Fryslân");
    }
  }

  private List<String> outputs(String notebook) throws Exception {
    return Lesson.read(folder.resolve(notebook)).cells().stream().map(Lessons::shown).toList();
  }

  @Test
  void unpackingAgainKeepsEditsAndRestoresWhatWasDeleted() throws Exception {
    ProcessBuilder setUp = installed.wardcast("notebooks", "my course", "--set-up-only");
    assertThat(Programs.run(setUp).output()).contains("Registering");
    Path lesson =
        Files.writeString(folder.resolve("my course/notebooks/01-start-here.ipynb"), "my work");
    Path sample = folder.resolve("my course/data-samples/analysis.yaml");
    Files.delete(sample);
    assertThat(Programs.run(setUp).succeeded()).isTrue();
    assertThat(lesson).hasContent("my work");
    assertThat(sample).hasSameBinaryContentAs(Path.of("../data-samples/analysis.yaml"));
    assertThat(Programs.run(installed.wardcast("doctor")).output())
        .containsPattern("ok +Kernel")
        .containsPattern("ok +Fonts");
  }

  @Test
  void aKernelWhosePortIsTakenSaysSoAndEnds() throws Exception {
    try (var taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      String connection =
          """
          {"ip": "127.0.0.1", "transport": "tcp", "key": "k", "signature_scheme": "hmac-sha256",
           "hb_port": 0, "control_port": 0, "stdin_port": 0, "iopub_port": 0, "shell_port": %d}"""
              .formatted(taken.getLocalPort());
      Files.writeString(folder.resolve("ports.json"), connection);
      Path said = folder.resolve("said.txt");
      Process kernel =
          new ProcessBuilder(
                  Jar.java(), "-cp", "wardcast.jar", WardcastKernel.class.getName(), "ports.json")
              .directory(folder.toFile())
              .redirectError(said.toFile())
              .start();
      try {
        assertThat(kernel.waitFor(2, TimeUnit.MINUTES)).isTrue();
        assertThat(said).content().contains("could not open its ports");
      } finally {
        kernel.destroyForcibly();
      }
    }
  }

  @Test
  void theKernelReadsFilesKeepsAccentsAndFailsOnAWrongSolution() throws Exception {
    Files.writeString(
        folder.resolve("beds.csv"), "region,beds\nFryslân,1.5\nFryslân,2.5\nZeeland,3\n");
    Lessons.write(
        folder.resolve("mine.ipynb"),
        READ_EXCEL,
        "Table.read().csv(\"beds.csv\").summarize(\"beds\", tech.tablesaw.aggregate.AggregateFunctions.sum).by(\"region\")",
        "printf(\"%.1f ≥ 1\", 1.5)",
        "Work.map(\"Waiting\", 40, i -> { java.util.concurrent.locks.LockSupport.parkNanos(100_000_000); return i; }).size()",
        "<details><summary>Solution</summary>\n\n```java\nDelay.misspelt()\n```\n</details>");
    var outcome =
        Programs.run(installed.wardcast("notebooks", ".", "--run", "--update", "--out", "results"));
    assertThat(outcome.succeeded()).isFalse();
    assertThat(outcome.output()).contains("In the solution: Delay.misspelt()", "0 of 1");
    assertThat(outputs("mine.ipynb")).as("not updated").containsOnly("");
    List<String> outputs = outputs("results/mine.ipynb");
    assertThat(outputs.get(1)).contains("<table>", "Zeeland");
    assertThat(outputs).containsExactly("Fryslân", outputs.get(1), "1.5 ≥ 1", "40", "");
    assertThat(Lesson.read(folder.resolve("results/mine.ipynb")).cells().get(3).path("outputs"))
        .hasSize(1);
  }

  @Test
  void aStockIJavaKernelLoadsTheJarAndShowsChartsAfterOneLine() throws Exception {
    Path stock = Path.of(IJava.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assertThat(stock.getFileName()).hasToString("ijava-1.3.0.jar");
    Path spec = Files.createDirectories(folder.resolve("kernels/stock")).resolve("kernel.json");
    var command =
        List.of(
            Jar.java(),
            "-Dfile.encoding=UTF-8",
            "-cp",
            stock.toString(),
            IJava.class.getName(),
            "{connection_file}");
    new ObjectMapper()
        .writeValue(
            spec.toFile(), Map.of("argv", command, "display_name", "Java", "language", "java"));
    Lessons.write(
        folder.resolve("mine.ipynb"),
        "%jars wardcast.jar",
        "org.wardcast.environment.Notebook.setUp()",
        "Delay.weibull(2, 3, 10)",
        READ_EXCEL);
    var runner =
        Jupyter.require(Jupyter.RUNNER, Machine.current(), new PrintWriter(System.out, true));
    var program =
        new ProcessBuilder(
            runner.program().toString(),
            "--execute",
            "--inplace",
            "--to=notebook",
            "--ExecutePreprocessor.kernel_name=stock",
            "mine.ipynb");
    program.directory(folder.toFile()).environment().put("JUPYTER_PATH", folder.toString());
    var outcome = Programs.run(program);
    assertThat(outcome.succeeded()).as(outcome.output()).isTrue();
    List<String> outputs = outputs("mine.ipynb");
    assertThat(outputs.get(2)).contains("2.66", "Chart: Delay");
    assertThat(outputs).containsExactly("", "", outputs.get(2), "Fryslân");
  }

  @Test
  void theDoctorNamesARuntimeWithoutJShell() throws Exception {
    ProcessBuilder doctor = installed.wardcast("doctor");
    doctor.command().add(1, "--limit-modules=java.se,jdk.zipfs");
    var outcome = Programs.run(doctor);
    assertThat(outcome.succeeded()).isFalse();
    assertThat(outcome.output()).containsPattern("PROBLEM +JShell").contains("Install a JDK");
  }

  @Test
  void theDoctorNamesMissingFonts() throws Exception {
    Installed.need(System.getProperty("os.name").equals("Linux"), "Linux");
    ProcessBuilder doctor = installed.wardcast("doctor");
    doctor.command().add(1, "-Duser.home=" + folder); // Java remembers fonts there
    doctor
        .environment()
        .put(
            "FONTCONFIG_FILE",
            Files.writeString(folder.resolve("none.conf"), "<fontconfig/>").toString());
    assertThat(Programs.run(doctor).output())
        .containsPattern("PROBLEM +Fonts")
        .contains("fonts-dejavu-core")
        .doesNotContain("\tat ");
  }

  @Test
  void java8CanLoadTheEntryPoint() throws Exception {
    try (var jar = new JarFile("target/wardcast.jar")) {
      String entry = jar.getManifest().getMainAttributes().getValue("Main-Class").replace('.', '/');
      byte majorVersion = jar.getInputStream(jar.getEntry(entry + ".class")).readAllBytes()[7];
      assertThat(majorVersion).isEqualTo((byte) 52);
    }
  }

  @Test
  void theJarAccountsForWhatItBundlesAndClaimsNoLicenceOfItsOwn() throws Exception {
    try (var jar = FileSystems.newFileSystem(Path.of("target/wardcast.jar"))) {
      Path notices = jar.getPath("META-INF/third-party");
      assertThat(Files.readString(notices.resolve("THIRD-PARTY.txt")))
          .containsPattern("Mozilla.*JeroMQ")
          .containsPattern("MIT.*IJava")
          .doesNotContain("junit", "Unknown", "GPL");
      assertThat(notices.resolve("texts/MPL-2.0.txt")).exists();
      assertThat(notices.resolve("icu4j-74.2-jar/LICENSE")).exists();
      assertThat(jar.getPath("LICENSE")).doesNotExist();
      assertThat(
              Files.readString(
                  jar.getPath("META-INF/maven/com.google.code.gson/gson/pom.properties")))
          .doesNotContain("2.8.5");
      assertThat(Files.readString(jar.getPath("module.properties")))
          .as("Ivy")
          .doesNotContain("2.5.0");
    }
  }

  @Test
  void iJavaStillReadsAPomWithTheNewerLibraries() throws Exception {
    Files.writeString(
        folder.resolve("own.xml"),
        "<project><modelVersion>4.0.0</modelVersion><groupId>a</groupId><artifactId>b</artifactId><version>1</version></project>");
    Lessons.write(folder.resolve("mine.ipynb"), "%loadFromPOM own.xml", "1 + 1");
    var outcome = Programs.run(installed.wardcast("notebooks", ".", "--run", "--out", "results"));
    assertThat(outcome.succeeded()).as(outcome.output()).isTrue();
  }

  @Test
  void theTrimmedLibrariesKeepEveryClassThatTablesawCanReach() throws Exception {
    var trimmed =
        Pattern.compile(
            "(it/unimi/dsi|com/ibm/icu|com/google/common|org/apache/commons/math3|org/roaringbitmap)/[\\w/]*[A-Z][\\w$]*");
    try (var jar = new JarFile("target/wardcast.jar")) {
      var toVisit =
          new ArrayDeque<>(
              jar.stream()
                  .map(entry -> entry.getName())
                  .filter(name -> name.matches("(tech/tablesaw|org/wardcast)/.*class"))
                  .toList());
      var seen = new HashSet<>(toVisit);
      while (!toVisit.isEmpty()) {
        String name = toVisit.remove();
        assertThat(jar.getEntry(name)).as(name).isNotNull();
        String content =
            new String(
                jar.getInputStream(jar.getEntry(name)).readAllBytes(), StandardCharsets.ISO_8859_1);
        trimmed
            .matcher(content)
            .results()
            .map(found -> found.group() + ".class")
            .filter(found -> !found.endsWith("Constants.class")) // inlined, so never loaded
            .filter(seen::add)
            .forEach(toVisit::add);
      }
      assertThat(seen).contains("it/unimi/dsi/fastutil/ints/IntArrayList.class");
    }
  }
}
