package org.wardcast.contacts;

import static org.wardcast.core.Note.Topic.CONTACTS;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.wardcast.core.AgeBand;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.data.Layouts;
import org.wardcast.data.Reading;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * A package of measures: by how many per cent it reduces contacts, by setting and age, each figure
 * with a range. A later line replaces an earlier one for the ages that they share. A contact takes
 * two people, so the larger of their two reductions applies to it.
 */
public final class Measures extends AbstractResult {
  /** The range of a reduction for which none is given: plus and minus 5 percentage points. */
  static final double DEFAULT_RANGE = 5;

  /** One line of a package; the reduction is in per cent and the range in percentage points. */
  record Line(String setting, AgeBand ages, double reduction, double range) {
    Line {
      setting = ContactsBySetting.settingName(setting);
      if (!(reduction >= -100 && reduction <= 100 && range >= 0 && range <= 100)) {
        throw InputException.of(
            "A reduction of %s%% with a range of %s points is impossible. Give a reduction of at most 100"
                + " (down to -100 for more contacts) and a range of 0 to 100.",
            reduction, range);
      }
      range =
          Math.min(range, 100 - Math.abs(reduction)); // narrowed on both sides, to keep the mean
    }

    boolean appliesIn(String other) {
      return setting.equals(other) || setting.equals("all");
    }

    /** The larger reduction holds, and where there is none an increase does too. */
    boolean prevailsOver(double inForce) {
      return reduction > inForce || (inForce == 0 && reduction < 0);
    }

    /** Packages that have this very line share its draws, so that their comparison is paired. */
    double draw(long seed, int draw) {
      Rng rng =
          Rng.of(
              seed,
              draw,
              setting.hashCode(),
              ages.from(),
              ages.toExclusive(),
              Double.doubleToLongBits(reduction));
      return reduction + range * rng.uniform(-1, 1);
    }
  }

  private final String name;
  private final List<Line> lines;
  private final List<Note> notes;

  Measures(String name, List<Line> lines, List<Note> notes) {
    this.name = name;
    this.lines = List.copyOf(lines);
    this.notes = List.copyOf(notes);
  }

  /** A package without any measures yet. */
  public static Measures named(String name) {
    return new Measures(name, List.of(), List.of());
  }

  /** One package from a file of measures. */
  public static Measures read(String file, String name) {
    Map<String, Measures> packages = read(Reading.of(file, Layouts.MEASURES));
    Measures found = packages.get(name);
    if (found == null) {
      throw InputException.unknown("package", name, packages.keySet()).at(file);
    }
    return found;
  }

  /**
   * The packages in a table with the layout {@link Layouts#MEASURES}, by name. The estimates of
   * several assessors are combined.
   */
  public static Map<String, Measures> read(Reading table) {
    return MeasuresFile.read(table);
  }

  /** The name, which its regime gets too. */
  public String name() {
    return name;
  }

  /** The same measures under another name. */
  public Measures withName(String other) {
    return new Measures(other, lines, notes);
  }

  /** With so many per cent (0 to 100) fewer contacts in a setting, give or take 5 points. */
  public Measures reduce(String setting, double percent) {
    return reduce(setting, "all", percent);
  }

  /** The same, for ages such as "0-19" or "70+". */
  public Measures reduce(String setting, String ages, double percent) {
    return reduce(setting, ages, percent, DEFAULT_RANGE);
  }

  /**
   * The same, give or take a range in percentage points. The setting "all" stands for every
   * setting; a negative reduction means more contacts.
   */
  public Measures reduce(String setting, String ages, double percent, double range) {
    if (percent != 0 && Math.abs(percent) < 1) {
      throw InputException.of(
          "A reduction of %s looks like a fraction. Give it in per cent: %s.",
          percent, Text.number(100 * percent));
    }
    var line = new Line(setting, AgeBand.parse(ages), percent, range);
    var more = new ArrayList<>(lines);
    more.removeIf(old -> line.appliesIn(old.setting) && line.ages.contains(old.ages));
    more.add(line);
    return new Measures(name, more, notes);
  }

  /** The reduction in per cent in a setting, at an age in years. */
  public double reduction(String setting, int age) {
    return line(ContactsBySetting.settingName(setting), age).map(Line::reduction).orElse(0.0);
  }

  /**
   * The consensus of this assessment and another of the same measures: for each setting and age the
   * average of the two reductions, with a range that takes in both assessors' ranges.
   */
  public Measures combine(Measures other) {
    return consensus(List.of(this, other));
  }

  static Measures consensus(List<Measures> assessments) {
    List<Line> all = assessments.stream().flatMap(m -> m.lines.stream()).toList();
    var combined = new ArrayList<Line>();
    var notes = new ArrayList<>(assessments.stream().flatMap(m -> m.notes.stream()).toList());
    // "all" comes first, as it then only stands for the settings that nobody named.
    for (String setting :
        all.stream()
            .map(Line::setting)
            .distinct()
            .sorted(Comparator.comparing(s -> !s.equals("all")))
            .toList()) {
      for (AgeBand ages : pieces(all, setting)) {
        List<Line> views =
            assessments.stream()
                .map(m -> m.line(setting, ages.from()).orElse(new Line(setting, ages, 0, 0)))
                .toList();
        var spread = views.stream().mapToDouble(Line::reduction).summaryStatistics();
        double mean = spread.getAverage();
        double range =
            views.stream()
                .mapToDouble(v -> Math.abs(v.reduction - mean) + v.range)
                .max()
                .orElseThrow();
        if (assessments.stream().anyMatch(m -> m.line(setting, ages.from()).isPresent())) {
          combined.add(new Line(setting, ages, mean, range));
        }
        if (spread.getMax() - spread.getMin() >= 20) {
          notes.add(
              CONTACTS.assumption(
                  "The assessors differ widely on %s (ages: %s): from %s%% to %s%%.",
                  setting, ages, Text.number(spread.getMin()), Text.number(spread.getMax())));
        }
      }
    }
    return new Measures(assessments.get(0).name, combined, notes);
  }

  /** With the stricter of two packages, for each of these settings and each age. */
  Measures plus(Measures extra, List<String> settings) {
    var all = new ArrayList<>(lines);
    List<Line> both = Stream.concat(lines.stream(), extra.lines.stream()).toList();
    for (String setting : settings) {
      for (AgeBand ages : pieces(both, setting)) {
        extra
            .line(setting, ages.from())
            .filter(line -> line.prevailsOver(reduction(setting, ages.from())))
            .ifPresent(line -> all.add(new Line(setting, ages, line.reduction, line.range)));
      }
    }
    return new Measures(name, all, notes);
  }

  /** Without any measure in the settings and at the ages that another package names. */
  Measures minus(Measures lifted) {
    var all = new ArrayList<>(lines);
    lifted.lines.forEach(line -> all.add(new Line(line.setting, line.ages, 0, 0)));
    return new Measures(name, all, notes);
  }

  /**
   * The settings that this package names.
   *
   * @hidden
   */
  public List<String> settings() {
    return lines.stream().map(Line::setting).distinct().toList();
  }

  /** The age bands within which none of the lines on a setting begins or ends. */
  private static List<AgeBand> pieces(List<Line> lines, String setting) {
    int[] limits =
        lines.stream()
            .filter(l -> l.appliesIn(setting))
            .flatMapToInt(l -> IntStream.of(l.ages.from(), l.ages.toExclusive()))
            .distinct()
            .sorted()
            .toArray();
    return IntStream.range(1, limits.length)
        .mapToObj(k -> new AgeBand(limits[k - 1], limits[k]))
        .toList();
  }

  List<Line> lines() {
    return lines;
  }

  /** The line that holds in a setting at an age. */
  Optional<Line> line(String setting, int age) {
    return lines.stream()
        .filter(l -> l.appliesIn(setting) && l.ages.from() <= age && age < l.ages.toExclusive())
        .reduce((earlier, later) -> later);
  }

  @Override
  public String summary() {
    return lines.isEmpty()
        ? "The package " + name + " has no measures."
        : Text.format(
            "The package %s changes contacts in these settings: %s.",
            name, String.join(", ", settings()));
  }

  /** The lines, in the layout of a measures file. */
  @Override
  public Table table() {
    var rows =
        Tables.named(
            "Measures", "package", "setting", "age_group", "reduction_percent", "range_points");
    lines.forEach(l -> rows.add(name, l.setting, l.ages.toString(), l.reduction, l.range));
    return rows.build();
  }

  @Override
  public Figure chart() {
    List<Line> shown = lines.isEmpty() ? List.of(new Line("all", AgeBand.ALL, 0, 0)) : lines;
    double[] at = new double[2 * shown.size()];
    double[] ends = new double[at.length];
    for (int k = 0; k < at.length; k++) {
      Line line = shown.get(k / 2);
      at[k] = Math.floorDiv(k, 2);
      ends[k] = line.reduction + (k % 2 == 0 ? -line.range : line.range);
    }
    return Figure.byCategory(
            "Reductions under " + name,
            "setting and age",
            "fewer contacts (%)",
            shown.stream()
                .map(l -> l.ages.equals(AgeBand.ALL) ? l.setting : l.setting + " " + l.ages)
                .toList())
        .bars("reduction", shown.stream().mapToDouble(Line::reduction).toArray())
        .points("ends of its range", at, ends);
  }

  @Override
  public List<Note> remarks() {
    return notes;
  }
}
