package org.wardcast.transmission;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Dates;
import org.wardcast.numerics.Perron;
import org.wardcast.view.Figure;
import org.wardcast.view.Tables;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The tables and chart of a transmission model. */
record ModelViews(TransmissionModel model) {
  Table nextGenerationMatrix() {
    double[][] k =
        NextGeneration.matrix(
            model.timeline.on(model.timeline.start()).mean(),
            model.susceptibility,
            model.infectivity());
    double scale = model.r0() / Perron.value(k);
    List<String> labels = model.population().groups().labels();
    Table table =
        Table.create("Infections caused by one case", StringColumn.create("infected", labels));
    for (int j = 0; j < k.length; j++) {
      int column = j;
      table.addColumns(
          DoubleColumn.create(
              "by " + labels.get(j), Arrays.stream(k).mapToDouble(row -> scale * row[column])));
    }
    return table;
  }

  Table periods() {
    var rows =
        Tables.named(
            "Transmission by period",
            "start_date",
            "regime",
            "transmissibility",
            "r_no_immunity",
            "relative_contacts_only",
            "relative_transmission");
    double first = model.leadingEigenvalue(model.timeline.start());
    model
        .timeline
        .periods()
        .forEach(
            (date, regime) ->
                rows.add(
                    date,
                    regime.name(),
                    model.transmissibility(date),
                    model.reproductionNumber(date),
                    model.leadingEigenvalue(date) / first,
                    model.r0() == 0 ? 0 : model.reproductionNumber(date) / model.r0()));
    return rows.build();
  }

  Figure chart() {
    LocalDate start = model.timeline.start();
    LocalDate end = model.timeline.periods().lastKey().plusDays(14);
    int days =
        Dates.between(
                start,
                model.transmissibility == null || model.transmissibility.days() == 1
                    ? end
                    : Dates.max(start, model.transmissibility.end()))
            + 1;
    double[] contacts =
        IntStream.range(0, days)
            .mapToDouble(t -> model.leadingEigenvalue(start.plusDays(t)))
            .toArray();
    double[] all = model.multiplier(start, days);
    double[] beta = model.beta(days);
    Arrays.setAll(all, t -> all[t] * beta[t] * contacts[t]);
    return Figure.overTime(
            "Transmission relative to the start", "share of first day's transmission")
        .line("in the model", relative(all))
        .dashed("from contacts alone", relative(contacts));
  }

  private DailySeries relative(double[] values) {
    return new DailySeries(
        "relative",
        model.timeline.start(),
        Arrays.stream(values).map(v -> values[0] == 0 ? 0 : v / values[0]).toArray());
  }
}
