package org.wardcast.data.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.wardcast.core.InputException;
import org.wardcast.core.Target;
import org.wardcast.core.Text;
import org.wardcast.data.internal.layouts.Headings;

/** Which column of numbers is meant. */
public final class Columns {
  private static final List<String> PREFERRED =
      List.of(
          "icu_admissions", "count", "hospital_admissions", "rt", "positive_tests", "temperature");

  private Columns() {}

  /** The column that is meant when none is named; all candidates if that is not clear. */
  static List<String> mainOrAll(Frame frame, Account account) {
    var wanted = new ArrayList<String>();
    chosen(frame, account).ifPresent(wanted::add);
    account.namedColumns().stream().filter(name -> !name.equals("imported")).forEach(wanted::add);
    wanted.addAll(frame.has("icu_beds_other") ? List.of("icu_occupancy") : PREFERRED);
    wanted.retainAll(frame.numbers());
    return wanted.isEmpty() ? Headings.candidates(frame.numbers()) : List.of(wanted.get(0));
  }

  public static String main(Frame frame, Account account) {
    List<String> columns = mainOrAll(frame, account);
    if (columns.isEmpty() || !frame.has(frame.time())) {
      throw account.fault(
          "It has no dates and counts; its columns are %s.%s",
          Text.few(frame.names(), 12),
          frame.has("admission_date")
              ? " To count each row as one admission: " + account.how("counts", "rows")
              : "");
    } else if (columns.size() > 1) {
      var headings = columns.stream().map(c -> frame.column(c).heading()).toList();
      throw account.fault(
          "It has several columns of numbers: %s. Say which to use: %s",
          Text.few(headings, 20), account.how("count_column", Headings.likeliest(headings)));
    }
    return columns.get(0);
  }

  public static String of(Frame frame, Target target, Account account) {
    boolean overruled =
        target == Target.HOSPITAL_ADMISSIONS
            && chosen(frame, account).filter(c -> !Headings.isTarget(c)).isPresent();
    if (frame.has(target.key()) && !overruled) {
      return target.key();
    } else if (target != Target.COUNT && isOther(frame.indicator)) {
      throw account.fault(
          "It holds %s, which are no %s, so no beds follow from them. Use a series of admissions; for the growth and Rt of this one, run nowcast.",
          Text.brief(frame.indicator), target.label());
    }
    List<String> main = mainOrAll(frame, account);
    main.stream().limit(1).forEach(first -> Rates.requireCounts(frame, first, account));
    boolean mayBeIt =
        main.stream().anyMatch(frame::additive) && main.stream().noneMatch(Headings::isTarget);
    boolean admissions = Headings.isFlow(target.key());
    boolean chosen = account.has("count_column") || main.equals(List.of("count"));
    boolean beds = target.isBeds() && main.size() == 1 && Headings.says(main.get(0), "beds");
    if (target == Target.COUNT || (mayBeIt && (admissions || chosen || beds))) {
      return main(frame, account);
    } else if (admissions && frame.has("count")) {
      return "count";
    }
    // What is known to be something else is not offered.
    var open = frame.numbers().stream().filter(c -> !Headings.isTarget(c) && frame.additive(c));
    String remedy =
        open.findFirst()
            .map(c -> account.how(target.key() + "_column", frame.column(c).heading()))
            .map(line -> "If one of these is meant, say so, as in: " + line)
            .orElse("Give a file that has them.");
    var held = frame.numbers().stream().map(c -> frame.additive(c) ? c : frame.column(c).heading());
    throw account.fault(
        "It has no %s, only %s. %s", target.label(), Text.few(held.toList(), 12), remedy);
  }

  private static boolean isOther(String indicator) {
    boolean cases =
        Headings.says(indicator, "cases", "infections")
            && !Headings.says(indicator, "hospital", "icu");
    return (cases || Headings.says(indicator, "other"))
        && !Headings.says(indicator, "admissions", "beds");
  }

  /** The column that the option count_column names. */
  public static Optional<String> chosen(Frame frame, Account account) {
    return account.option("count_column").flatMap(name -> find(frame, name));
  }

  /** A column of numbers, by its tidy name or its heading in the file. */
  public static String named(Frame frame, String name, Account account) {
    var unknown = InputException.unknown("column of numbers", name, frame.numbers());
    return find(frame, name).orElseThrow(() -> unknown.at(account.source()));
  }

  private static Optional<String> find(Frame frame, String name) {
    String key = Field.key(name);
    return Stream.concat(
            frame.numbers().stream().filter(c -> Field.key(c).equals(key)),
            frame.numbers().stream()
                .filter(
                    c ->
                        Field.key(frame.column(c).heading()).equals(key)
                            || Field.key(frame.column(c).shown()).equals(key)))
        .findFirst();
  }
}
