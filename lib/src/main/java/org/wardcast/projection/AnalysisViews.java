package org.wardcast.projection;

import static java.util.stream.Collectors.toMap;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wardcast.core.Observations;
import org.wardcast.core.Text;
import org.wardcast.fitting.Observed;
import org.wardcast.projection.internal.Inputs;
import org.wardcast.projection.internal.Settings;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.Table;

/** The words, table and chart of what an analysis has counted. */
record AnalysisViews(Settings settings, Inputs inputs) {
  Observed counted() {
    return inputs.series(settings.counted(inputs));
  }

  String summary() {
    Observations counts = counted().periods();
    double total = Arrays.stream(counts.counts()).filter(Double::isFinite).sum();
    return Text.format(
        "%s, as of %s: %s%s from %s to %s.",
        settings.title,
        Text.date(inputs.asOf()),
        settings.bedsAlone ? "" : Text.number(total) + " ",
        counted().target().label(),
        Text.date(counted().counts().start()),
        Text.date(counts.end()));
  }

  Table table() {
    Observations main = counted().periods();
    var columns =
        Tables.over("Observed", IntStream.range(0, main.size()).mapToObj(main::date).toList());
    columns.column("date", date -> date);
    for (Observed series : settings.bedsAlone ? List.of(counted()) : inputs.observed().values()) {
      Observations own = series.periods();
      double[] counts = own.counts();
      var byDate = IntStream.range(0, own.size()).boxed().collect(toMap(own::date, i -> counts[i]));
      columns.column(series.target().key(), date -> byDate.getOrDefault(date, Double.NaN));
    }
    return columns.table();
  }

  Figure chart() {
    String unit = counted().target().unit(counted().periods().periodDays());
    return Figure.overTime(
            counted().target().label() + " known on " + Text.date(inputs.asOf()), unit)
        .points("reported", counted().periods());
  }
}
