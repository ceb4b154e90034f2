package org.wardcast.samples;

import java.io.IOException;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.wardcast.core.DailySeries;
import org.wardcast.core.Rng;
import org.wardcast.core.Text;
import org.wardcast.data.Csv;
import org.wardcast.view.Tables;

/** The files under data-samples/2021, in the layouts of RIVM and KNMI. */
class Sample2021Test {
  @Test
  void theCommittedVariantCountsAreWhatTheSeededGeneratorMakes() throws IOException {
    var codes = List.of("", "B.1.1.7", "B.1.351", "B.1.617.2", "B.1.525");
    var text =
        new StringBuilder(
            "Version;Date_of_report;Date_of_statistics_week_start;Variant_code;Variant_name;ECDC_category;Sample_size;Variant_cases\n");
    int[][] counts = Sample2021.sequences(46, 0, Rng.of(2021, 1));
    for (int w = 0; w < counts.length; w++) {
      for (int v = 1; v < codes.size(); v++) {
        text.append(
            Text.format(
                "1;%s 10:00:00;%s;%s;%s;VOC;%d;%d\n",
                Sample2021.END,
                Sample2021.FIRST_WEEK.plusWeeks(w),
                codes.get(v),
                Sample2021.VARIANTS.get(v),
                Arrays.stream(counts[w]).sum(),
                counts[w][v]));
      }
    }
    SampleFiles.check("2021/variants.csv", text.toString());
  }

  @Test
  void theCommittedWeatherRtAndImmunityAreWhatTheSeededGeneratorMakes() throws IOException {
    List<DailySeries> weather = Sample2021.weather(Rng.of(2021, 2));
    var text =
        new StringBuilder(
            "SYNTHETIC weather in the layout of KNMI's daily files\n\nTG = daily mean temperature (0.1 degrees Celsius)\n"
                + "UG = daily mean relative humidity (percent)\n\n# STN,YYYYMMDD,   TG,   UG\n\n");
    for (int t = 0; t < weather.get(0).days(); t++) {
      text.append(
          Text.format(
              "  999,%s,%5d,%5d\n",
              DateTimeFormatter.BASIC_ISO_DATE.format(Sample2021.WEATHER_FROM.plusDays(t)),
              Math.round(10 * weather.get(0).get(t)),
              Math.round(weather.get(1).get(t))));
    }
    SampleFiles.check("2021/weather.txt", text.toString());
    DailySeries rt = Sample2021.rt(weather.get(0), Sample2021.PER_DEGREE, Rng.of(2021, 3));
    SampleFiles.check(
        "2021/rt.json",
        IntStream.range(0, rt.days() - 14)
            .mapToObj(
                t ->
                    Text.format(
                        "{\"Date\":\"%s\",\"Rt_low\":\"%.2f\",\"Rt_avg\":\"%.2f\",\"Rt_up\":\"%.2f\",\"population\":\"testpos\",\"version\":1}",
                        rt.start().plusDays(t), rt.get(t) * 0.9, rt.get(t), rt.get(t) * 1.1))
            .collect(Collectors.joining(",\n", "[", "]\n")));
    SampleFiles.check("2021/immunity.csv", Csv.text(Tables.of(Sample2021.immunity())));
  }
}
