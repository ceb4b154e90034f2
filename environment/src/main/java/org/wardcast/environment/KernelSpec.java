package org.wardcast.environment;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import org.wardcast.core.Text;

/** The folder that tells Jupyter how to start the kernel, with its Java pinned. */
record KernelSpec(Path folder) {
  static final String NAME = "wardcast";
  static final String TITLE = "Java (Wardcast)";

  // A small young generation keeps a kernel small; the old one still grows for large data.
  private static final List<String> JAVA_OPTIONS =
      List.of(
          "-XX:+UseSerialGC",
          "-Xms64m",
          "-XX:MaxNewSize=64m",
          "-XX:MaxRAMPercentage=50",
          "-Xlog:disable",
          "-Djava.awt.headless=true",
          "-Dfile.encoding=UTF-8");

  static KernelSpec under(Path jupyterData) {
    return new KernelSpec(jupyterData.resolve("kernels").resolve(NAME));
  }

  /** Writes the kernel, replacing an earlier one. It takes seconds once for each jar and Java. */
  void register() throws IOException, InterruptedException {
    Files.createDirectories(folder);
    var command = new ArrayList<>(List.of(Jar.java()));
    command.addAll(JAVA_OPTIONS);
    String classPath = Jar.classPath();
    if (isOneJar(classPath)) {
      // A copy, so that rebuilding or tidying away the original breaks no kernel.
      byte[] bytes = Files.readAllBytes(Path.of(classPath));
      String stem = stem(bytes);
      Path jar = folder.resolve(stem + ".jar");
      Path archive = folder.resolve(stem + ".jsa");
      if (!Files.exists(jar)) {
        replace(jar, bytes);
      }
      if (!Files.exists(archive)) {
        archiveClasses(jar, archive);
      }
      removeAllBut(stem);
      command.add("-XX:SharedArchiveFile=" + archive);
      classPath = jar.toString();
    }
    command.addAll(
        List.of("-cp", classPath, "org.wardcast.environment.WardcastKernel", "{connection_file}"));
    var json = new ObjectMapper();
    ObjectNode spec = json.createObjectNode();
    command.forEach(spec.putArray("argv")::add);
    spec.put("display_name", TITLE).put("language", "java").put("interrupt_mode", "message");
    spec.putObject("env").put("MALLOC_ARENA_MAX", "2");
    replace(
        folder.resolve("kernel.json"),
        json.writerWithDefaultPrettyPrinter().writeValueAsBytes(spec));
  }

  private static boolean isOneJar(String classPath) {
    return !classPath.contains(File.pathSeparator) && classPath.endsWith(".jar");
  }

  /** A name that changes with the jar and with the Java, as an archive of classes must. */
  private static String stem(byte[] jar) {
    var checksum = new CRC32();
    checksum.update(jar);
    return Text.format(
        "wardcast-%08x-%08x", checksum.getValue(), (Jar.java() + Runtime.version()).hashCode());
  }

  /** Kernels start faster from an archive, and share its memory. They also work without one. */
  private static void archiveClasses(Path jar, Path archive)
      throws IOException, InterruptedException {
    Path partial = partial(archive);
    var command = new ArrayList<>(List.of(Jar.java(), "-XX:TieredStopAtLevel=1"));
    command.addAll(JAVA_OPTIONS);
    command.addAll(
        List.of(
            "-XX:ArchiveClassesAtExit=" + partial,
            "-cp",
            jar.toString(),
            WarmUp.class.getName(),
            "kernel"));
    if (Programs.run(new ProcessBuilder(command)).succeeded() && Files.exists(partial)) {
      Files.move(partial, archive, ATOMIC_MOVE);
    }
    Files.deleteIfExists(partial);
  }

  private void removeAllBut(String stem) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "wardcast-*.{jar,jsa}")) {
      for (Path file : files) {
        if (!file.getFileName().toString().startsWith(stem)) {
          file.toFile().delete(); // Windows refuses while an old kernel runs; next time will do
        }
      }
    }
  }

  private static void replace(Path file, byte[] content) throws IOException {
    Files.move(Files.write(partial(file), content), file, ATOMIC_MOVE);
  }

  private static Path partial(Path file) {
    return file.resolveSibling(file.getFileName() + "." + ProcessHandle.current().pid());
  }

  boolean isRegistered() {
    return Files.exists(folder.resolve("kernel.json"));
  }

  /** The Java and the jar that the registered kernel starts from. */
  List<Path> needs() throws IOException {
    var command = new ArrayList<String>();
    new ObjectMapper()
        .readTree(folder.resolve("kernel.json").toFile())
        .path("argv")
        .forEach(word -> command.add(word.asText()));
    if (command.isEmpty()) {
      throw new IOException("kernel.json names no command");
    }
    String classPath = command.get(Math.min(command.indexOf("-cp") + 1, command.size() - 1));
    return isOneJar(classPath)
        ? List.of(Path.of(command.get(0)), Path.of(classPath))
        : List.of(Path.of(command.get(0)));
  }
}
