package org.wardcast.projection.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Disease;
import org.wardcast.data.CountryFolder;
import org.wardcast.data.Layout;
import org.wardcast.data.Reading;
import org.wardcast.data.ReadingOptions;
import org.wardcast.data.TextFiles;

/** The tables that an analysis file names. Each is read once, however many dates are replayed. */
final class InputFiles {
  private final Path beside;
  private final Path data;
  private final Map<Object, Reading> readings = new LinkedHashMap<>();
  private final Map<Object, Object> derived = new HashMap<>();

  InputFiles(Path beside, Path data) {
    this.beside = beside;
    this.data = data;
  }

  /** A table of any layout. */
  Reading read(Yaml name) {
    return read(name, null);
  }

  /** From {@code name.csv}, or from {@code {file: name.csv, read: {gaps: zero}}}. */
  synchronized Reading read(Yaml name, @Nullable Layout layout) {
    return readings.computeIfAbsent(name, unused -> name.within(() -> reading(name, layout)));
  }

  /** A table in a country's folder. */
  synchronized Reading readIn(Yaml country, Function<CountryFolder, Path> part) {
    Path path = country.within(() -> part.apply(new CountryFolder(locate(country))));
    return readings.computeIfAbsent(path, unused -> country.within(() -> Reading.of(path)));
  }

  private Reading reading(Yaml name, @Nullable Layout layout) {
    ReadingOptions options = ReadingOptions.NONE;
    if (name.isMap()) {
      for (Yaml option : name.only("file", "read", "series").section("read").entries().values()) {
        options = options.with(option.key(), option.text());
      }
    }
    List<Yaml> names = name.isMap() ? name.get("file").items() : List.of(name);
    List<Path> paths = names.stream().map(this::locate).toList();
    return layout == null || paths.size() != 1
        ? Reading.of(paths, options)
        : Reading.of(paths.get(0), layout, options);
  }

  /** A preset, a file beside the analysis file, or values written out. */
  Disease disease(Yaml node) {
    return node.isMap()
        ? DiseaseSection.read(node, "the analysis file")
        : node.within(() -> DiseaseSection.read(node.text(), beside));
  }

  private Path locate(Yaml name) {
    Path folder = name.text().startsWith("./") ? beside : data;
    Path path = folder.resolve(TextFiles.path(name.text())).normalize();
    if (!Files.exists(path)) {
      throw name.fault(
          "there is no file "
              + path
              + ". Check its name, or say in which folder the tables lie (--data on the command line).");
    }
    return path;
  }

  /** Something that does not depend on the analysis date, made once. */
  @SuppressWarnings("unchecked") // each key is used with one type
  synchronized <T> T once(Object key, Supplier<T> make) {
    T value = (T) derived.get(key);
    if (value == null) {
      value = Objects.requireNonNull(make.get());
      derived.put(key, value);
    }
    return value;
  }

  synchronized List<Reading> all() {
    return List.copyOf(readings.values());
  }
}
