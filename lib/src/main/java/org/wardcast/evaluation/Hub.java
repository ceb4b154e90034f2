package org.wardcast.evaluation;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.Dates;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Prediction;
import org.wardcast.core.Target;
import org.wardcast.data.Csv;
import org.wardcast.data.TextFiles;
import org.wardcast.projection.Projection;
import org.wardcast.projection.Regions;
import tech.tablesaw.api.Table;

/**
 * A forecast hub's {@code tasks.json}, and submissions that meet it: {@code
 * Hub.read("tasks.json").submission(regions).write("model-output")}.
 */
public final class Hub {
  /** The file of one round, and what was assumed or left out in making it. */
  public record Submission(String fileName, Table table, List<Note> remarks) {
    /** Writes the file into a folder, and gives its path. */
    public Path write(String folder) {
      return Csv.write(table, TextFiles.path(folder).resolve(fileName));
    }

    @Override
    public String toString() {
      return String.join("\n", remarks.stream().map(Note::toString).toList());
    }
  }

  final String source;
  final JsonNode rounds;

  // These are set on a fresh copy only.
  String model = "wardcast-default";
  @Nullable String target;
  @Nullable Integer horizonZero;
  private @Nullable LocalDate from;
  private LocalDate notBefore = LocalDate.MIN;

  private Hub(String source, JsonNode rounds) {
    this.source = source;
    this.rounds = rounds;
  }

  /** Reads the {@code tasks.json} of a hub that follows the hubverse's schema. */
  public static Hub read(String file) {
    try {
      JsonNode rounds =
          new ObjectMapper().readTree(TextFiles.read(TextFiles.path(file))).path("rounds");
      if (!rounds.isArray() || rounds.isEmpty()) {
        throw InputException.of("%s has no rounds. Give the hub's hub-config/tasks.json.", file);
      }
      return new Hub(file, rounds);
    } catch (JsonProcessingException e) {
      throw InputException.of("%s is not JSON. Give the hub's hub-config/tasks.json.", file);
    }
  }

  private Hub with(Consumer<Hub> change) {
    var copy = new Hub(source, rounds);
    copy.model = model;
    copy.target = target;
    copy.horizonZero = horizonZero;
    copy.from = from;
    copy.notBefore = notBefore;
    change.accept(copy);
    return copy;
  }

  /** Under the name that the hub knows you by, such as "team-model". */
  public Hub withModel(String id) {
    if (!id.matches("\\w+-\\w+")) {
      throw InputException.of(
          "A hub names a model as team-model, in letters, digits and _; not \"%s\".", id);
    }
    return with(hub -> hub.model = id);
  }

  /** For one of the hub's targets. By default it is the only one that counts admissions. */
  public Hub withTarget(String name) {
    return with(hub -> hub.target = name);
  }

  /** For the first round on or after a date. By default it is the first after the data. */
  public Hub withRound(String date) {
    return with(hub -> hub.from = Dates.parse(date));
  }

  /**
   * For counts that were published on a date, which no earlier round could have had.
   *
   * @hidden
   */
  public Hub notBefore(LocalDate published) {
    return with(hub -> hub.notBefore = published);
  }

  /** With horizon 0 ending so many days after the round's date; negative if before it. */
  public Hub withHorizonZero(int days) {
    return with(hub -> hub.horizonZero = days);
  }

  private Round round(LocalDate known, int periodDays, Target series) {
    LocalDate earliest =
        known.plusDays(periodDays == 7 ? 1 : 0); // a week is reported after its end
    if (from != null && from.isBefore(earliest)) {
      throw InputException.of(
          "The counts run to %s, which was not known in a round of %s. Choose a later round, or an earlier analysis date.",
          known, from);
    }
    return Round.first(this, from == null ? Dates.max(earliest, notBefore) : from, known, series);
  }

  /**
   * The days to project, for the longest horizon of the round.
   *
   * @hidden
   */
  public int daysAhead(LocalDate known, int periodDays, Target series) {
    return Dates.between(known, round(known, periodDays, series).lastDate());
  }

  /** The baseline scenario of a single series, for a location such as "NL". */
  public Submission submission(Projection projection, String location) {
    return submission(Map.of(location, projection));
  }

  /** The baseline scenario of each region that is one of the hub's locations. */
  public Submission submission(Regions regions) {
    var all = new LinkedHashMap<>(regions.withTotal());
    all.keySet().retainAll(regions.names());
    return submission(all);
  }

  /**
   * The baseline scenario of each projection, by location.
   *
   * @hidden
   */
  public Submission submission(Map<String, Projection> byLocation) {
    Projection any = byLocation.values().iterator().next();
    if (any.counted().isBeds()) {
      throw new InputException(
          "A hub is sent admissions, and these counts are of beds. Give admissions.");
    }
    Round round = round(any.origin(), any.periodDays(), any.targets().get(0));

    var totals = new LinkedHashMap<String, Answer.Totals>();
    byLocation.forEach((name, p) -> totals.put(name, (first, last) -> total(p, first, last)));
    return new Answer(round)
        .madeFor(any.fit().model().disease())
        .submission(totals, any.periodDays());
  }

  private static double @Nullable [] total(Projection projection, LocalDate first, LocalDate last) {
    return last.isAfter(projection.end())
        ? null
        : projection
            .total(projection.scenarios().get(0), projection.targets().get(0), first, last)
            .at(last);
  }

  /**
   * A file for each round that a replay falls in; a single series needs its location.
   *
   * @hidden
   */
  public List<Submission> submissions(Backtest backtest, String location) {
    var byDate = new TreeMap<LocalDate, Map<String, Answer.Totals>>();
    var any = new TreeMap<LocalDate, Prediction>();
    for (var region : backtest.predictionsByRegion().entrySet()) {
      for (Prediction p : region.getValue()) {
        any.put(p.origin(), p);
        byDate
            .computeIfAbsent(p.origin(), date -> new LinkedHashMap<>())
            .put(
                region.getKey().isEmpty() ? location : region.getKey(),
                (first, last) -> total(p, first, last));
      }
    }
    var byFile = new LinkedHashMap<String, Submission>(); // a round takes its last replay
    byDate.forEach(
        (origin, totals) -> {
          Prediction p = Objects.requireNonNull(any.get(origin));
          int step = p.quantiles().stepDays();
          LocalDate known = p.quantiles().start().minusDays(step);
          LocalDate earliest = Dates.max(origin, known.plusDays(step == 7 ? 1 : 0));
          if (Round.dates(this).subMap(earliest, earliest.plusDays(7)).size() > 0) {
            Round round = Round.first(this, earliest, known, p.target());
            Submission one = new Answer(round).submission(totals, step);
            byFile.put(one.fileName(), one);
          }
        });
    if (byFile.isEmpty()) {
      throw InputException.of("No round of %s falls in the week after a replayed date.", source);
    }
    return new ArrayList<>(byFile.values());
  }

  private static double @Nullable [] total(Prediction p, LocalDate first, LocalDate last) {
    if (Dates.between(first, last) + 1 != p.quantiles().stepDays()) {
      throw new InputException(
          "A backtest of daily counts keeps no weekly totals for a hub. Use project with --as-of for each round.");
    }
    return p.quantiles().covers(last) ? p.quantiles().at(last) : null;
  }

  @Override
  public String toString() {
    var dates = Round.dates(this);
    return source + ": a hub with " + dates.size() + " rounds";
  }
}
