package org.wardcast.data.internal.layouts;

import static org.wardcast.data.internal.Field.number;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.wardcast.core.AgeBand;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Field;
import org.wardcast.data.internal.Frame;

/** The steps that tidy tables of vaccine uptake and effectiveness. */
public final class Research {
  private static final Map<String, String> VACCINES =
      Map.of("pf", "pfizer", "mo", "moderna", "az", "astrazeneca", "ja", "janssen");

  private Research() {}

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
