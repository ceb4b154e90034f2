package org.wardcast.data;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import org.wardcast.core.Text;

/** Times the reading of line lists of the given numbers of rows. docs/data.md has the command. */
public final class LineListBenchmark {
  public static void main(String[] sizes) throws IOException {
    String[] dates =
        LocalDate.of(2020, 1, 1)
            .datesUntil(LocalDate.of(2023, 3, 1))
            .map(String::valueOf)
            .toArray(String[]::new);
    for (String size : sizes) {
      Path file = Files.createTempFile("line-list", ".csv");
      try {
        var random = new java.util.Random(1);
        try (var out = Files.newBufferedWriter(file)) {
          out.write("id,onset_date,report_date,age,sex\n");
          for (int i = 0; i < Integer.parseInt(size); i++) {
            int day = random.nextInt(1096);
            out.write(
                i
                    + ","
                    + dates[day]
                    + ","
                    + dates[day + random.nextInt(30)]
                    + ","
                    + random.nextInt(100)
                    + ",F\n");
          }
        }
        long start = System.nanoTime();
        Reading reading = Reading.of(file);
        double cases = reading.triangle().latest().total();
        double seconds = (System.nanoTime() - start) / 1e9;
        System.gc();
        Runtime heap = Runtime.getRuntime();
        System.out.println(
            Text.format(
                "%,.0f cases, %,d MB: %.1f s; %d MB of heap in use afterwards, for %,d cells",
                cases,
                Files.size(file) / 1_000_000,
                seconds,
                (heap.totalMemory() - heap.freeMemory()) / 1_000_000,
                reading.rows().size()));
      } finally {
        Files.delete(file);
      }
    }
  }
}
