package org.wardcast.data.internal;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.wardcast.core.Text;

/** The headings of a table, as written and as compared. */
public record Header(List<String> cells, List<String> keys) {
  private static final Map<String, String> KEYS = new ConcurrentHashMap<>();

  public static Header of(List<String> cells) {
    return new Header(cells, cells.stream().map(Field::key).toList());
  }

  /** The position of a heading, or -1. */
  public int indexOf(String heading) {
    return keys.indexOf(KEYS.computeIfAbsent(heading, Field::key));
  }

  @Override
  public String toString() {
    return Text.few(cells.stream().filter(cell -> !cell.isEmpty()).toList(), 15);
  }
}
