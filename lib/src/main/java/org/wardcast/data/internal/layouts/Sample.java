package org.wardcast.data.internal.layouts;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.ColumnReader;
import org.wardcast.data.internal.Field;
import org.wardcast.data.internal.Header;
import org.wardcast.data.internal.Schema;
import org.wardcast.data.internal.decoding.Cells;
import org.wardcast.data.internal.decoding.DateSpelling;
import org.wardcast.data.internal.decoding.Numbers;

/** The headings and first rows of a table, which tell what each column, counted from 0, holds. */
record Sample(Header header, List<Cells.Line> rows, Account account) {
  private static final int CELLS_TRIED = 60;

  String heading(int at) {
    return header.cells().get(at);
  }

  boolean says(int at, String... notions) {
    return Headings.says(heading(at), notions);
  }

  List<Integer> columns(IntPredicate which) {
    return IntStream.range(0, header.cells().size()).filter(which).boxed().toList();
  }

  /** The column that a field would be read from, or -1. */
  int found(Field field) {
    return Schema.of("", field).match(header, account).getOrDefault(field, -1);
  }

  /** The share of a column's filled cells that pass a test; NaN if none is filled. */
  double share(int at, Predicate<String> test) {
    return rows.stream()
        .map(line -> line.get(at))
        .filter(cell -> !ColumnReader.missing(cell))
        .limit(CELLS_TRIED)
        .mapToInt(cell -> test.test(cell) ? 1 : 0)
        .average()
        .orElse(Double.NaN);
  }

  boolean mostly(int at, Predicate<String> test) {
    return share(at, test) > 0.5;
  }

  boolean holdsNumbers(int at) {
    return mostly(at, Numbers::isNumber);
  }

  /** Excel's day numbers count as dates only under a heading that speaks of dates. */
  boolean holdsDates(int at) {
    boolean said = says(at, "date");
    return mostly(
        at,
        cell ->
            DateSpelling.isDate(cell) || (said && DateSpelling.parse(cell, true, false) != null));
  }

  List<String> distinct(int at) {
    return rows.stream().map(line -> line.get(at)).distinct().toList();
  }
}
