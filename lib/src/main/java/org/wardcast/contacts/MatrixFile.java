package org.wardcast.contacts;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.ByAge;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.data.Reading;
import org.wardcast.data.TableRow;

/** A table of contact matrices, whose age bands are matched with a population's by their limits. */
final class MatrixFile {
  private static final String PERSON = "age_group";
  private static final String CONTACT = "contact_age_group";

  private final Reading reading;
  private final ByAge population;
  private final boolean intensities;

  MatrixFile(Reading reading, ByAge population) {
    this.reading = reading;
    this.population = population;
    intensities = reading.has("rate");
    population.groups().requireSame(groups(reading), reading.source());
  }

  static ByAge inItsGroups(ByAge population, Reading reading) {
    AgeGroups own = groups(reading);
    try {
      return AgeShares.regrouped(population, own);
    } catch (InputException e) {
      throw InputException.of(
          "%s Or carry %s over from the population that it was made for: contacts.population in an analysis file, carriedTo in a notebook.",
          String.valueOf(e.getMessage()), reading.source());
    }
  }

  /** The account of any band of a population that {@link #inItsGroups} splits. */
  static List<Note> splits(ByAge population, Reading reading) {
    List<AgeBand> own = groups(reading).bands();
    return population.groups().bands().stream()
        .filter(band -> own.stream().noneMatch(b -> b.contains(band)))
        .map(
            band ->
                Note.Topic.AGES.cleaning(
                    "The people aged %s were spread evenly over their years, to fit the bands of %s.",
                    band, reading.source()))
        .toList();
  }

  /** The file's own age groups. */
  private static AgeGroups groups(Reading reading) {
    if (!reading.has(CONTACT)) {
      throw InputException.of(
          "%s holds no contact matrix: it was read as %s. It needs the columns age_group, contact_age_group and contacts_per_person.",
          reading.source(), reading.layout());
    }
    if (reading.has("region") && reading.values("region").size() > 1) {
      throw InputException.of(
          "%s holds several countries. Choose one with a reading option, such as region=%s.",
          reading.source(), reading.values("region").get(0));
    }
    var bands = new HashSet<AgeBand>();
    for (TableRow row : reading.rows()) {
      bands.add(row.ageBand(PERSON));
      bands.add(row.ageBand(CONTACT));
    }
    try {
      return new AgeGroups(List.copyOf(bands));
    } catch (InputException e) {
      throw e.at(reading.source());
    }
  }

  /** The matrices of each regime: one, or one for each sample. */
  Map<String, List<ContactMatrix>> regimes() {
    var regimes = new LinkedHashMap<String, List<ContactMatrix>>();
    split(reading.rows(), "regime", ContactsBySetting.BASELINE)
        .forEach(
            (name, rows) ->
                regimes.put(
                    name,
                    split(rows, "sample", "").values().stream()
                        .map(sample -> together(sample, name))
                        .toList()));
    return regimes;
  }

  /** The settings of one survey, without their total; null chooses the only survey. */
  List<Regime> settings(@Nullable String survey) {
    Map<String, List<TableRow>> surveys =
        split(reading.rows(), "regime", ContactsBySetting.BASELINE);
    if (survey == null && surveys.size() > 1) {
      throw InputException.of(
          "%s holds several surveys. Name one of: %s.",
          reading.source(), String.join(", ", surveys.keySet()));
    }
    List<TableRow> rows = survey == null ? reading.rows() : surveys.get(survey);
    if (rows == null) {
      throw InputException.unknown("survey", String.valueOf(survey), surveys.keySet())
          .at(reading.source());
    }
    Map<String, List<TableRow>> settings = split(rows, "setting", "all");
    // One setting is noisy: where their sum looks right, only a clear case counts as transposed.
    double suspect = together(rows, "all").warnings().isEmpty() ? 0.5 : ContactMatrix.SUSPECT;
    var parts = new ArrayList<Regime>();
    settings.forEach(
        (name, own) -> {
          if (settings.size() == 1 || !isTotal(name)) {
            parts.add(
                Regime.of(
                    ContactsBySetting.settingName(name), matrix(List.of(own), name, suspect)));
          }
        });
    return parts;
  }

  private static boolean isTotal(String setting) {
    return Set.of("all", "total").contains(ContactsBySetting.settingName(setting));
  }

  /** The setting "all" if the file has it, and else the sum of the settings. */
  private ContactMatrix together(List<TableRow> rows, String name) {
    Map<String, List<TableRow>> settings = split(rows, "setting", "all");
    return matrix(
        settings.entrySet().stream()
            .filter(e -> isTotal(e.getKey()))
            .findFirst()
            .map(e -> List.of(e.getValue()))
            .orElseGet(() -> List.copyOf(settings.values())),
        name,
        ContactMatrix.SUSPECT);
  }

  private ContactMatrix matrix(List<List<TableRow>> parts, String name, double suspect) {
    AgeGroups groups = population.groups();
    int n = groups.size();

    double[][] sum = new double[n][n];
    try {
      for (List<TableRow> rows : parts) {
        var seen = new BitSet();
        for (TableRow row : rows) {
          int i = groups.indexOf(row.ageBand(PERSON));
          int j = groups.indexOf(row.ageBand(CONTACT));
          sum[i][j] += row.number(intensities ? "rate" : "contacts");
          seen.set(i * n + j);
        }
        int missing = seen.nextClearBit(0);
        if (missing < n * n) {
          throw InputException.of(
              "The contacts of %s with %s are missing from the matrix that starts at %s. Add them, with 0 if there are none.",
              groups.bands().get(missing / n),
              groups.bands().get(missing % n),
              rows.get(0).place());
        }
      }
      return intensities
          ? ContactMatrix.ofIntensity(population, sum)
          : ContactMatrix.ofPerPerson(population, sum, suspect);
    } catch (InputException e) {
      throw e.at(reading.source() + ", " + name);
    }
  }

  private Map<String, List<TableRow>> split(List<TableRow> rows, String column, String otherwise) {
    return reading.has(column)
        ? rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.text(column), LinkedHashMap::new, Collectors.toList()))
        : Map.of(otherwise, rows);
  }
}
