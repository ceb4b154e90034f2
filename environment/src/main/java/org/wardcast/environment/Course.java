package org.wardcast.environment;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A folder of lessons: a checkout, an unpacked copy of the course, or a user's own notebooks. */
record Course(Path folder) {
  private static final List<String> PARTS = List.of("notebooks", "data-samples", "docs");

  /** The checkout whose launcher started this program, if one did. */
  static Optional<Course> checkout() {
    return Optional.ofNullable(System.getProperty("wardcast.checkout"))
        .map(path -> new Course(Path.of(path)));
  }

  /** A folder with notebooks of its own is left as it is; any other gets the course. */
  static Course in(Path folder) throws IOException {
    boolean unpackedEarlier =
        Files.isDirectory(folder.resolve("notebooks"))
            && Files.isDirectory(folder.resolve("data-samples"));
    var course = new Course(folder.toAbsolutePath().normalize());
    return unpackedEarlier || course.lessons().isEmpty() ? unpack(folder) : course;
  }

  /** Adds the files of the course that the folder lacks. No file is ever overwritten. */
  static Course unpack(Path folder) throws IOException {
    Optional<Course> checkout = checkout();
    Path source =
        checkout.isPresent() ? checkout.get().folder : Jar.contents(Course.class).resolve("course");
    Files.createDirectories(folder);
    for (String part : PARTS) {
      if (Files.isDirectory(source.resolve(part))) {
        copyMissing(source.resolve(part), folder.resolve(part));
      }
    }
    return new Course(folder.toAbsolutePath().normalize());
  }

  private static void copyMissing(Path from, Path to) throws IOException {
    if (Files.isDirectory(from)) {
      if (!Files.isDirectory(to)) {
        Files.createDirectory(to);
      }
      for (Path entry : visibleEntries(from)) {
        copyMissing(entry, to.resolve(entry.getFileName().toString()));
      }
    } else if (!Files.exists(to, LinkOption.NOFOLLOW_LINKS)) {
      // As a stream, so that a read-only original gives a copy that can be edited.
      try (InputStream content = Files.newInputStream(from)) {
        Files.copy(content, to);
      }
    }
  }

  /** The notebooks in order of name. */
  List<Path> lessons() throws IOException {
    List<Path> lessons = notebooksIn(folder.resolve("notebooks"));
    return lessons.isEmpty() ? notebooksIn(folder) : lessons;
  }

  private static List<Path> notebooksIn(Path folder) throws IOException {
    return Files.isDirectory(folder)
        ? visibleEntries(folder).stream()
            .filter(file -> file.toString().endsWith(".ipynb"))
            .toList()
        : List.of();
  }

  private static List<Path> visibleEntries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(entry -> !entry.getFileName().toString().startsWith("."))
          .sorted()
          .toList();
    }
  }
}
