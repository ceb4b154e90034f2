package org.wardcast.data.internal.layouts;

import static org.wardcast.data.internal.Field.count;
import static org.wardcast.data.internal.Field.date;
import static org.wardcast.data.internal.Field.text;

import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Frame;

/** The steps that tidy the files of RIVM, LCPS and KNMI. */
public final class Publishers {
  private Publishers() {}

  static Frame beds(Frame frame, Account account) {
    frame.addColumn(count("hospital_occupancy"), "hospital_occupancy");
    for (TableRow row : frame.rows(r -> r.has("icu_occupancy") && r.has("ward_occupancy"))) {
      row.set("hospital_occupancy", row.number("icu_occupancy") + row.number("ward_occupancy"));
    }
    account.note(
        "hospital_occupancy is ICU plus ward. LCPS counts beds, where NICE counts patients.");
    return frame;
  }

  static Frame degrees(Frame frame, Account account) {
    for (TableRow row : frame.rows(r -> r.has("temperature"))) {
      row.set("temperature", row.number("temperature") / 10);
    }
    account.note(
        "temperature is the daily mean in °C (the file has tenths), humidity in %, region the station.");
    return frame;
  }

  /** Each sample once: subvariants are in their parent's count already, and the rest is "other". */
  static Frame variants(Frame frame, Account account) {
    Frame tidy =
        Frame.of(date("week_start"), text("variant"), count("cases"), count("sample_size"));
    var inParent = new TreeSet<String>();
    for (List<TableRow> week : frame.groups("week_start")) {
      TableRow first = week.get(0);
      var cases = new TreeMap<String, Double>();
      for (TableRow row : week) {
        if (row.number("sample_size") != first.number("sample_size")) {
          String other = "It differs from that of the same week on line " + first.line();
          throw row.fault("sample_size", other + ". Correct one.");
        } else if (row.has("is_subvariant_of")
            || row.text("may_include_samples_listed_before").equals("true")) {
          inParent.add(row.text("code"));
        } else {
          String name = row.text(row.has("variant") ? "variant" : "code");
          cases.merge(name, row.number("cases"), Double::sum);
        }
      }
      double rest = first.number("sample_size") - cases.values().stream().mapToDouble(x -> x).sum();
      if (rest < 0) {
        throw first.fault(
            "sample_size",
            "The variants of this week add up to more. Correct the counts, or mark the subvariants.");
      }
      cases.merge("other", rest, Double::sum);
      cases.forEach((name, n) -> tidy.add(first).set("variant", name).set("cases", n));
    }
    if (!inParent.isEmpty()) {
      account.note("Subvariants are counted once, in their parent: %s.", Text.few(inParent, 6));
    }
    account.note("\"other\" is the rest of each week's sample, the wild type included.");
    return tidy;
  }
}
