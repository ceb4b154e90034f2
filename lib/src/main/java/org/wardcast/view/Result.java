package org.wardcast.view;

import java.util.List;
import tech.tablesaw.api.Table;

/** An outcome that shows itself: in words first, then as a chart and a table. */
public interface Result {
  /** The conclusion in a few plain sentences. */
  String summary();

  /** The numbers, unrounded. */
  Table table();

  /** The picture. */
  Figure chart();

  /** What was assumed, and what the reader should be warned of. */
  default List<String> notes() {
    return List.of();
  }
}
