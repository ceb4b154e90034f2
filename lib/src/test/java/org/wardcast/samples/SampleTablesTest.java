package org.wardcast.samples;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.wardcast.data.Csv;
import tech.tablesaw.api.Table;

class SampleTablesTest {
  @Test
  void theCommittedSampleIsWhatTheSeededGeneratorMakes() throws IOException {
    for (Map.Entry<String, Table> file : SampleTables.all().entrySet()) {
      SampleFiles.check(file.getKey(), Csv.text(file.getValue()));
    }
  }
}
