package org.wardcast.estimation;

import static org.wardcast.core.Note.Topic.DISEASE;
import static org.wardcast.core.Note.Topic.METHOD;
import static org.wardcast.estimation.internal.Records.day;
import static org.wardcast.numerics.Vectors.dot;
import static org.wardcast.numerics.Vectors.each;
import static org.wardcast.numerics.Vectors.highest;
import static org.wardcast.numerics.Vectors.sum;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Disease;
import org.wardcast.core.Estimate;
import org.wardcast.core.GenerationInterval;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.data.Reading;
import org.wardcast.estimation.internal.Intervals;
import org.wardcast.estimation.internal.Sequences;
import org.wardcast.transmission.Multiplier;
import org.wardcast.view.AbstractResult;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/**
 * The rise and fall of variants, fitted to weekly sequencing counts, and the factor on transmission
 * that follows. The factor is 1 for the variant that was commonest in the first week. Beyond the
 * last week the fitted curves run on; variants that have not been seen yet are not foreseen.
 */
public final class VariantFit extends AbstractResult implements Multiplier {
  /**
   * A minor variant is left out if its daily growth advantage is uncertain by more than this, or by
   * half of it if it may have none.
   */
  private static final double VAGUE = 0.1;

  private static final int CHART_AHEAD = 56;

  private final Sequences data;
  private final Takeover model;
  private final Disease disease;
  private final LocalDate asOf;
  private final int[] rival;

  private VariantFit(Sequences data, Takeover model, Disease disease, LocalDate asOf) {
    this.data = data;
    this.model = model;
    this.disease = disease;
    this.asOf = asOf;
    rival = IntStream.range(0, data.names().size()).map(v -> v == 0 ? 0 : model.rival(v)).toArray();
  }

  /** Reads the counts that were known on a date; the disease is COVID-19. */
  public static VariantFit read(String file, String asOf) {
    return of(Reading.of(file), Dates.parse(asOf), Disease.COVID.generationInterval());
  }

  /** From RIVM's variant file, or a table of week_start, variant and cases, as known on a date. */
  public static VariantFit of(Reading counts, LocalDate asOf, GenerationInterval interval) {
    Sequences data = Sequences.of(counts, asOf);
    Takeover model = new Takeover(data);
    for (int v = data.names().size() - 1; v > 0; v--) {
      int variant = v;
      Estimate advantage = model.advantage(v, model.rival(v));
      boolean minor =
          Arrays.stream(data.counts()).allMatch(week -> week[variant] <= 0.05 * sum(week));
      if (minor
          && advantage.upper() - advantage.value() > (advantage.covers(0) ? VAGUE / 2 : VAGUE)) {
        data =
            data.without(
                v,
                DISEASE.cleaning(
                    "%s is left out: it has not passed 5%%, and its growth advantage per day, %s, is too uncertain to carry forward. Keep an eye on it.",
                    data.names().get(v), advantage));
        model = new Takeover(data);
      }
    }
    return new VariantFit(data, model, Disease.COVID.withGenerationInterval(interval), asOf);
  }

  /** The same growth rates, turned into transmissibility by another generation interval. */
  public VariantFit withGenerationInterval(GenerationInterval other) {
    return withDisease(disease.withGenerationInterval(other));
  }

  /** The same for another disease, with its generation interval and its days to a sample. */
  public VariantFit withDisease(Disease other) {
    return new VariantFit(data, model, other, asOf);
  }

  /** The fitted variants; the first is the one against which the others are measured. */
  public List<String> variants() {
    return List.copyOf(data.names());
  }

  private int index(String variant) {
    return IntStream.range(0, rival.length)
        .filter(v -> data.names().get(v).equalsIgnoreCase(variant.strip()))
        .findFirst()
        .orElseThrow(() -> InputException.unknown("fitted variant", variant, data.names()));
  }

  /** How much faster one variant grows than another, per day. */
  public Estimate growthAdvantage(String variant, String over) {
    return model.advantage(index(variant), index(over));
  }

  /** The reproduction number of a variant divided by that of the first. */
  public Estimate transmissibility(String variant) {
    return transmissibility(variant, data.names().get(0));
  }

  /** The reproduction number of one variant divided by that of another. */
  public Estimate transmissibility(String variant, String over) {
    int v = index(variant);
    int other = index(over);
    return Intervals.of(model.best, model.draws, x -> relative(x, v) / relative(x, other));
  }

  /** A variant spreads beside the one it met, whose reproduction number is taken to be 1 then. */
  private double relative(double[] x, int v) {
    double advantage = Takeover.growth(x, v) - Takeover.growth(x, rival[v]);
    return v == 0
        ? 1
        : relative(x, rival[v]) * disease.generationInterval().reproductionNumber(advantage);
  }

  /** Each variant's share of the infections of each day, both dates included. */
  public Map<String, DailySeries> shares(LocalDate first, LocalDate last) {
    var shares = new LinkedHashMap<String, DailySeries>();
    for (String name : data.names()) {
      int v = data.names().indexOf(name);
      shares.put(name, DailySeries.of(name, first, last, date -> infections(date)[v]));
    }
    return Collections.unmodifiableMap(shares);
  }

  private double[] infections(LocalDate date) {
    return model.shares(model.best, day(date) + disease.windows().daysToSample());
  }

  @Override
  public DailySeries between(LocalDate first, LocalDate last) {
    return multiplier(model.best, first, last);
  }

  @Override
  public DailySeries draw(LocalDate first, LocalDate last, Rng rng) {
    return multiplier(model.draw(rng), first, last);
  }

  /** The mean transmissibility of a day's infectors, who were infected a generation earlier. */
  private DailySeries multiplier(double[] x, LocalDate first, LocalDate last) {
    double[] relative = each(rival.length, v -> relative(x, v));
    double shift = disease.windows().daysToSample() - disease.generationInterval().mean();
    return DailySeries.of(
        "variant_multiplier", first, last, d -> dot(model.shares(x, day(d) + shift), relative));
  }

  /** The factor on transmission with its 95% band, from the first week up to a date. */
  public Figure multiplierChart(String until) {
    LocalDate first = data.days().length == 0 ? asOf : LocalDate.ofEpochDay((long) data.days()[0]);
    LocalDate last = Dates.parse(until);
    var factor =
        Intervals.of(
            400, rng -> (rng == null ? between(first, last) : draw(first, last, rng)).values());
    Figure figure = Figure.overTime("Factor on transmission from variants", "factor");
    double[] x = each(factor.size(), t -> day(first) + t);
    return Intervals.band(figure, "factor", x, factor).mark("analysis date", asOf);
  }

  @Override
  public String summary() {
    if (rival.length == 1) {
      return Text.format(
          "By %s no new variant was common enough to fit, so the factor on transmission is 1.",
          Text.date(asOf));
    }
    int fastest = 1 + highest(rival.length - 1, v -> relative(model.best, v + 1));
    String name = data.names().get(fastest);
    String met = data.names().get(rival[fastest]);
    return Text.format(
        "The fastest of the new variants is %s. Its transmissibility is %s times that of \"%s\", and on %s it is found in about %s of the samples. Samples lag %d days behind infections, of which it causes %s that day.",
        name,
        transmissibility(name, met),
        met,
        Text.date(asOf),
        Text.percent(model.shares(model.best, day(asOf))[fastest]),
        disease.windows().daysToSample(),
        Text.percent(infections(asOf)[fastest]));
  }

  /** Each variant's daily growth advantage over the first, and its relative transmissibility. */
  @Override
  public Table table() {
    List<String> names = data.names();
    return Tables.over("Variants against \"" + names.get(0) + "\"", names)
        .column("variant", name -> name)
        .column(
            "sequences",
            name -> (int) sum(data.days().length, w -> data.counts()[w][names.indexOf(name)]))
        .estimate("growth_advantage", "growth_", name -> model.advantage(names.indexOf(name), 0))
        .estimate("transmissibility", "", this::transmissibility)
        .table();
  }

  @Override
  public Figure chart() {
    double[] weeks = data.days();
    double first = weeks.length == 0 ? day(asOf) : weeks[0];
    double[] x = each((int) (day(asOf) + CHART_AHEAD - first) / 2 + 1, k -> first + 2 * k);
    List<double[]> draws = model.draws.subList(0, 200);
    Figure figure = Figure.overTime("Variants by day of sampling", "share of sequences");
    for (String name : data.names()) {
      int v = data.names().indexOf(name);
      Function<double[], double[]> curve = p -> each(x.length, k -> model.shares(p, x[k])[v]);
      var share = Intervals.of(curve.apply(model.best), draws.stream().map(curve).toList());
      double[] seen = each(Arrays.asList(data.counts()), week -> week[v] / Math.max(1, sum(week)));
      figure = Intervals.band(figure, name, x, share).points(name, weeks, seen);
    }
    return figure.mark("analysis date", asOf);
  }

  @Override
  public List<Note> remarks() {
    var notes = new ArrayList<>(data.notes());
    if (model.largestDispersion() > 2) {
      notes.add(
          METHOD.assumption(
              "The weeks stray up to %.1f times as far from the curves as chance explains. The intervals allow for that.",
              Math.sqrt(model.largestDispersion())));
    }
    if (rival.length > 1) {
      notes.add(
          DISEASE.assumption(
              "All of a variant's advantage is put down to transmissibility. Escape from immunity or a shorter generation interval would give the same curves."));
    }
    return notes;
  }
}
