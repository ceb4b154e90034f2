package org.wardcast.projection;

import static org.wardcast.core.Note.Topic.COUNTS;
import static org.wardcast.core.Note.Topic.METHOD;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.core.Estimate;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Observations;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.core.internal.Once;
import org.wardcast.core.internal.SeasonOfYear;
import org.wardcast.fitting.Fitted;
import org.wardcast.forecast.Series;
import org.wardcast.numerics.Vectors;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;
import org.wardcast.transmission.Growth;
import org.wardcast.transmission.TransmissionModel;

/** The model for counts alone, of one series, one region or their total, as a source of paths. */
final class CountsModel implements PathSource {
  /** An upper limit of so many times the busiest week so far is spoken of. */
  private static final double FAR_OVER_RECORD = 3;

  /** With so many weeks known before this season, the counts hold an earlier one. */
  private static final int SEASON_WEEKS = 24;

  /**
   * What a measure averts depends on when the wave ends. So it is warned of beyond the first of
   * these days ahead, and refused beyond the second; docs/admissions-alone.md has the coverage.
   */
  private static final int SOUND_SCENARIO_DAYS = 28;

  private static final int MOST_SCENARIO_DAYS = 56;

  /** Rt as the last counts show it, and the probability that it exceeds 1. */
  private record LastRt(Estimate rt, double growing) {}

  private final Settings settings;
  private final Inputs inputs;
  private final Series series;
  private final RecentDraws<CountsDraws> recent;
  private final Once<Optional<SeasonOutlook>> season = new Once<>(this::outlook);
  private final Once<LastRt> last = new Once<>(this::lastRt);

  CountsModel(Settings settings, Inputs inputs, Series series, RecentDraws<CountsDraws> recent) {
    if (settings.method != Method.DRIFT) {
      throw new InputException(
          "Change points need a timeline, and a single series has none. Use the method drift, or write an analysis file.");
    }
    this.settings = settings;
    this.inputs = inputs;
    this.series = series;
    this.recent = recent;
  }

  @Override
  public List<Paths> paths(Fit fit, List<Scenario> scenarios, int days) {
    scenarios.forEach(s -> s.apply(inputs.model(), inputs)); // so that a fault shows at once
    int ahead = Dates.between(inputs.asOf(), fit.start().plusDays(days - 1L));
    if (ahead > MOST_SCENARIO_DAYS && changeTransmission(scenarios)) {
      throw InputException.of(
          "Counts alone cannot tell what a change in transmission does over %d days, because that depends on when the wave ends. Project at most %d days ahead, or write an analysis file with a country and its contacts.",
          ahead, MOST_SCENARIO_DAYS);
    }
    List<Scenario> all = fit.beds().withFitted(scenarios);
    Supplier<CountsDraws> draws = () -> new CountsDraws(fit, series, all, days, delay());
    return IntStream.range(all.size() - scenarios.size(), all.size())
        .<Paths>mapToObj(s -> target -> recent.get(draws).of(s, target))
        .toList();
  }

  private static boolean changeTransmission(List<Scenario> scenarios) {
    return !scenarios.stream().allMatch(Scenario::changesOnlyStays);
  }

  /** The mean days from infection to admission. */
  private int delay() {
    boolean icu = inputs.main().target() == Target.ICU_ADMISSIONS;
    return (int) Math.round(inputs.model().disease().windows().daysToAdmission(icu));
  }

  @Override
  public Fitted fitted() {
    return new CountsFit(inputs, series, delay(), settings.seed);
  }

  @Override
  public TransmissionModel transmission() {
    return inputs.model();
  }

  /** The weeks before it only fill the delays. */
  @Override
  public LocalDate firstDay() {
    return inputs
        .model()
        .timeline()
        .start()
        .plusDays(inputs.model().disease().windows().runInDays());
  }

  private LastRt lastRt() {
    double[][] days =
        series.rtSince(series.lastSeen(), inputs.model().generationInterval(), settings.seed);
    double[] rt = Vectors.each(days.length, k -> days[k][0]);
    return new LastRt(Estimate.ofDraws(rt), Conclusion.above1(rt));
  }

  @Override
  public String direction(Projection projection) {
    DailySeries counts = inputs.main().counts();
    if (counts.between(counts.end().minusDays(27), counts.end()).total() == 0) {
      return "No admissions were reported in the last four weeks, so the data say nothing about Rt.";
    }
    String rt = "The last counts show an Rt of " + last.get().rt + ".";
    return Conclusion.direction(projection, last.get().growing, rt);
  }

  @Override
  public double growth() {
    boolean clear = Growth.Verdict.of(last.get().growing) != Growth.Verdict.UNCERTAIN;
    return clear && !series.undecided()
        ? inputs.model().generationInterval().growthRate(last.get().rt.value())
        : 0;
  }

  @Override
  public Optional<UnseenTurn> turn(Projection projection) {
    return UnseenTurn.of(projection, series);
  }

  @Override
  public List<String> sentences(Projection projection) {
    var sentences = new ArrayList<>(UnseenTurn.sentences(projection, series));
    double times = overRecord(projection);
    if (times > FAR_OVER_RECORD) {
      sentences.add(
          Text.format(
              "The upper limit reaches about %s times the busiest week so far, because the counts cannot tell how large this wave can get.",
              Text.number(times, 2)));
    }
    if (settings.signal != null) {
      sentences.add(series.signal());
    }
    season().map(SeasonOutlook::summary).ifPresent(sentences::add);
    return sentences;
  }

  /** The highest upper limit of a week or of the season's peak, over the busiest week so far. */
  private double overRecord(Projection projection) {
    double[] weeks = Vectors.trailingSums(inputs.main().counts().values(), 7);
    double peak = season().map(outlook -> outlook.peakAdmissions().upper()).orElse(0.0);
    double[] limits = projection.weekly(inputs.main().target()).values(0.975);
    // A few admissions are added to the record, or any small series would pass it many times over.
    return Arrays.stream(limits).reduce(peak, Math::max)
        / (Arrays.stream(weeks).max().orElse(0) + 5);
  }

  @Override
  public Optional<SeasonOutlook> season() {
    return season.get();
  }

  private Optional<SeasonOutlook> outlook() {
    Observations counts = inputs.main().on(inputs.asOf(), inputs.seen().completeness());
    SeasonOfYear year = series.seasonOfYear();
    LocalDate start = year.start(inputs.asOf());
    long earlier =
        Arrays.stream(counts.known()).filter(t -> counts.date(t).isBefore(start)).count();
    if (settings.bedsAlone || earlier * counts.periodDays() < 7 * SEASON_WEEKS) {
      return Optional.empty();
    }
    return Optional.of(
        new SeasonOutlook(
            counts,
            inputs.main().target(),
            year,
            inputs.asOf(),
            () -> series.season(start, settings.seed)));
  }

  @Override
  public String measures(Projection projection) {
    return "no measures are modelled; the course follows from the counts alone.";
  }

  @Override
  public boolean showsCounts() {
    return true;
  }

  @Override
  public Optional<Double> r0() {
    return Optional.empty();
  }

  @Override
  public List<Note> remarks() {
    var notes = new ArrayList<>(series.notes());
    if (Vectors.sum(inputs.main().periods().imported()) > 0) {
      notes.add(
          COUNTS.warning(
              "The admissions and beds leave out the imported cases. Rt counts them among those who infect, so it may be below 1 while the counts rise; a scenario's effect is overstated, as it takes all infections for local."));
    }
    return notes;
  }

  @Override
  public List<Note> remarks(Projection projection) {
    var notes = new ArrayList<Note>();
    if (overRecord(projection) > 20) {
      notes.add(
          METHOD.warning(
              "The upper limit is over 20 times the busiest week so far. It only says that the counts allow very fast growth."));
    }
    if (Dates.between(projection.origin(), projection.end()) > SOUND_SCENARIO_DAYS
        && changeTransmission(projection.scenarios)) {
      notes.add(
          METHOD.warning(
              "The scenarios are compared over more than four weeks. If the wave is near its peak, their difference may be twice too large, and its interval too narrow."));
    }
    return notes;
  }
}
