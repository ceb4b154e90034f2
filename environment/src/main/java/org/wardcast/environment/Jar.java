package org.wardcast.environment;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The running program: its Java, its jar and what the jar carries. */
final class Jar {
  private Jar() {}

  static String java() {
    return Path.of(System.getProperty("java.home"), "bin", "java").toString();
  }

  /** The one jar, or a list of folders and jars when run from an editor or a test. */
  static String classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(entry -> Path.of(entry).toAbsolutePath().normalize().toString())
        .collect(Collectors.joining(File.pathSeparator));
  }

  /** The top of the jar or folder that a class came from. A jar stays open until the end. */
  static Path contents(Class<?> type) throws IOException {
    try {
      Path source = Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
      return Files.isDirectory(source) ? source : FileSystems.newFileSystem(source).getPath("/");
    } catch (URISyntaxException e) {
      throw new IOException(e);
    }
  }
}
