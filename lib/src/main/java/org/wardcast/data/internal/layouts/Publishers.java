package org.wardcast.data.internal.layouts;

import static org.wardcast.data.internal.Field.count;
import static org.wardcast.data.internal.Field.date;
import static org.wardcast.data.internal.Field.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.wardcast.core.AgeBand;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Field;
import org.wardcast.data.internal.Frame;

/** The steps that tidy published files: beds, weather, variants and vaccines. */
final class Publishers {
  private static final Map<String, String> VACCINES =
      Map.of("pf", "pfizer", "mo", "moderna", "az", "astrazeneca", "ja", "janssen");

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

  /** Ten-year groups by number, from 1 for 0-9 up to an open last one. */
  private static AgeBand decade(int number, int last) {
    return new AgeBand(10 * number - 10, number == last ? AgeBand.OPEN : 10 * number);
  }

  static Frame uptake(Frame wide, Account account) {
    int last = wide.numbers().stream().anyMatch(name -> name.endsWith("_10")) ? 10 : 9;
    account.note("Each column became rows: pf_d2_7 is pfizer, dose 2, ages 60-69.");
    Frame tidy = emptyTable("vaccination uptake");
    wide.unfoldInto(tidy, "cumulative_share", (name, row) -> label(row, name.split("_d?"), last));
    return tidy.sortedBy("vaccine", "dose", "age_group", "date");
  }

  private static Frame emptyTable(String layout) {
    return Frame.of(Catalogue.named(layout).fields().toArray(Field[]::new));
  }

  private static void label(TableRow row, String[] heading, int last) {
    row.set("vaccine", vaccine(heading[0])).set("dose", Integer.valueOf(heading[1]));
    row.set("age_group", decade(Integer.parseInt(heading[2]), last));
  }

  private static String vaccine(String code) {
    return VACCINES.getOrDefault(code, code);
  }

  static Frame noteFalls(Frame frame, Account account) {
    var falls = Frame.falls(frame.changes("cumulative_share", "vaccine", "dose", "age_group"));
    if (!falls.isEmpty()) {
      account.note(
          "The cumulative share falls %,d times (%s); it was kept as it is.",
          falls.size(), Account.lines(falls));
    }
    return frame;
  }

  static Frame effectiveness(Frame frame, Account account) {
    Frame tidy = emptyTable("vaccine effectiveness");
    for (List<TableRow> rows : frame.groups("variant", "vaccine", "dose", "age_group")) {
      var outcomes = new HashMap<String, TableRow>();
      rows.forEach(row -> outcomes.put(Field.key(row.text("outcome")), row));
      TableRow infection = outcomes.get("infection");
      TableRow admission = outcomes.get("hospitalisation");
      TableRow transmission = outcomes.get("transmission");
      if (infection == null || admission == null || transmission == null) {
        String all =
            "Each dose and age needs a row for infection, hospitalisation and transmission.";
        throw rows.get(0).fault("outcome", all);
      } else if (!infection.text("dose").matches("[dD]?\\d")) {
        throw infection.fault("dose", "Write it as d1 or d2.");
      }
      tidy.add(infection)
          .set("vaccine", vaccine(Field.key(infection.text("vaccine"))))
          .set("dose", Integer.valueOf(infection.text("dose").replaceAll("\\D", "")))
          .set("age_group", decade(infection.count("age_group"), 9))
          .set("delay_days", infection.get("delay"))
          .set("ve_infection", infection.get("ve"))
          .set("ve_admission", admission.get("ve_hosp"))
          .set("ve_transmission", transmission.get("ve"))
          .set("admission_multiplier", admission.get("ve"));
    }
    account.note(
        "The three outcomes became columns; in hospitalisation rows ve is the multiplier and ve_hosp the effectiveness.");
    return tidy;
  }
}
