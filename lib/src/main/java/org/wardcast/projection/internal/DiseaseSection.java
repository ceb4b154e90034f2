package org.wardcast.projection.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.wardcast.core.Disease;
import org.wardcast.core.Disease.Interval;
import org.wardcast.core.InputException;
import org.wardcast.data.TextFiles;

/** The keys of a disease, in a file of their own or under {@code disease} in an analysis file. */
public final class DiseaseSection {

  private static final String[] KEYS =
      Stream.concat(Stream.of("name", "like"), Arrays.stream(Interval.values()).map(Interval::key))
          .toArray(String[]::new);

  private DiseaseSection() {}

  /** A preset, or else the disease in a file; a relative path is taken from a folder. */
  public static Disease read(String presetOrPath, Path folder) {
    Path file = folder.resolve(TextFiles.path(presetOrPath));
    if (!Files.isRegularFile(file) && presetOrPath.matches("[^./\\\\]*")) {
      try {
        return Disease.named(presetOrPath);
      } catch (InputException e) {
        throw new InputException(
            e.getMessage() + " For another disease, name a file: see docs/disease.md.");
      }
    }
    String text = TextFiles.read(file);
    String name = String.valueOf(file.getFileName());
    if (text.lines().allMatch(line -> line.isBlank() || line.strip().startsWith("#"))) {
      throw InputException.of("%s is empty. See docs/disease.md for an example.", name);
    }
    return read(Yaml.parse(name, text), name);
  }

  static Disease read(Yaml node, String source) {
    node.only(KEYS);
    Disease base =
        node.find("like")
            .map(like -> like.within(() -> Disease.named(like.text())))
            .orElse(Disease.COVID);
    Disease disease = base;
    for (Interval interval : Interval.values()) {
      if (node.has(interval.key())) {
        disease = changed(disease, interval, node.get(interval.key()), source);
      } else if (node.has("name")) {
        disease = disease.withSource(interval, "not given, so as for " + base.name());
      }
    }
    return disease.withName(node.find("name").map(Yaml::text).orElse(base.name()));
  }

  /** A mean in days, or a map with the mean and perhaps a standard deviation and a source. */
  private static Disease changed(Disease disease, Interval interval, Yaml node, String file) {
    if (!node.isMap()) {
      return node.within(() -> disease.with(interval, node.number(), file));
    }
    double mean = node.only("mean", "sd", "source").get("mean").number();
    String source = node.find("source").map(Yaml::text).orElse(file);
    return node.within(
        () ->
            node.has("sd")
                ? disease.with(interval, mean, node.get("sd").number(), source)
                : disease.with(interval, mean, source));
  }
}
