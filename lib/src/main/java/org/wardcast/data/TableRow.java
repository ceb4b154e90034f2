package org.wardcast.data;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.AgeBand;
import org.wardcast.core.InputException;

/** One row of a {@link Reading}, with typed cells. It knows its place in the file. */
public final class TableRow {
  private final Frame frame;
  final int index;

  TableRow(Frame frame, int index) {
    this.frame = frame;
    this.index = index;
  }

  /** Whether the table has this column, and this row a value in it. */
  public boolean has(String column) {
    return frame.has(column) && !Double.isNaN(frame.column(column).values[index]);
  }

  /** The number in a column. */
  public double number(String column) {
    double value = frame.column(column).values[index];
    if (Double.isNaN(value)) {
      throw fault(column, "Fill it in.");
    }
    return value;
  }

  /** The whole number in a column. */
  public int count(String column) {
    double value = number(column);
    if (value != (int) value) {
      throw fault(column, "Give a whole number below two billion.");
    }
    return (int) value;
  }

  /** The date in a column. */
  public LocalDate date(String column) {
    return LocalDate.ofEpochDay((long) number(column));
  }

  /** The cell as text; empty if the column or its value is absent. */
  public String text(String column) {
    return has(column) ? Csv.text(get(column)) : "";
  }

  /** The age band in a column. */
  public AgeBand ageBand(String column) {
    if (get(column) instanceof AgeBand band) {
      return band;
    }
    throw fault(column, "Give an age band such as 0-9 or 80+.");
  }

  /** Whether a yes-or-no column says yes. */
  public boolean yes(String column) {
    return number(column) != 0;
  }

  /** A complaint about a cell: its file, line, column and value, followed by what to do. */
  public InputException fault(String column, String whatToDo) {
    String heading = frame.has(column) ? frame.column(column).heading : column;
    return Frame.fault(place(), heading, text(column), whatToDo);
  }

  /** The file and line, as in "beds.csv, line 12". */
  public String place() {
    return frame.place(index);
  }

  int line() {
    return frame.line(index);
  }

  @Nullable Object get(String column) {
    return frame.column(column).get(index);
  }

  @Override
  public String toString() {
    return place();
  }
}
