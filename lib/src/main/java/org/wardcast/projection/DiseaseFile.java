package org.wardcast.projection;

import java.nio.file.Path;
import org.wardcast.core.Disease;
import org.wardcast.projection.internal.DiseaseSection;

/** Reads a disease of the user's own from a small YAML file, as docs/disease.md describes it. */
public final class DiseaseFile {
  private DiseaseFile() {}

  /**
   * The preset "covid", "omicron", "influenza" or "rsv", or else the disease in the file with this
   * path.
   */
  public static Disease read(String presetOrPath) {
    return DiseaseSection.read(presetOrPath, Path.of(""));
  }
}
