package org.wardcast.data.internal;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.wardcast.core.InputException;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;

/** The rows that cannot be used. All are listed, and left out only if the user says so. */
public final class BadRows {
  private static final int MOST = 20_000;

  private final Map<TableRow, InputException> faults = new HashMap<>();

  /** The table without the records that a check refuses. */
  public static Frame checked(Frame frame, Consumer<TableRow> check, Account account) {
    var bad = new BadRows();
    for (TableRow row : frame.rows()) {
      try {
        check.accept(row);
      } catch (InputException e) {
        bad.add(row, e);
      }
    }
    return bad.leaveOut(frame, true, account);
  }

  void add(TableRow row, InputException fault) {
    faults.putIfAbsent(row, fault.in(row.file(), "line " + row.line()));
    if (faults.size() > MOST) {
      throw refusal("");
    }
  }

  /** The table without them. Leaving rows out is offered where each is a record of its own. */
  Frame leaveOut(Frame frame, boolean records, Account account) {
    if (faults.isEmpty()) {
      return frame;
    } else if (!account.is("bad_rows", "skip") || faults.size() == frame.size()) {
      boolean few = records && faults.size() <= Math.max(1, frame.size() / 5);
      throw refusal(few ? " Or leave such rows out: " + account.how("bad_rows", "skip") : "");
    }
    account.warn(
        Topic.FILE,
        "%s %s with a fault were left out (%s). The first is %s",
        Text.number(frame.tallied ? Frame.total(rows(), "count") : faults.size()),
        frame.tallied ? "cases" : "rows",
        Account.lines(rows()),
        String.valueOf(first().getMessage()));
    return frame.where(row -> !faults.containsKey(row));
  }

  private List<TableRow> rows() {
    return faults.keySet().stream().sorted(Comparator.comparingInt(TableRow::line)).toList();
  }

  private InputException refusal(String remedy) {
    List<TableRow> rows = rows();

    String others =
        rows.size() > 1
            ? " There are faults on " + Account.lines(rows.subList(1, rows.size())) + " too."
            : "";
    return first().followedBy(others + remedy);
  }

  private InputException first() {
    return Objects.requireNonNull(faults.get(rows().get(0)));
  }
}
