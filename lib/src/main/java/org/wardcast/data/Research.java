package org.wardcast.data;

import static org.wardcast.data.Field.ageBand;
import static org.wardcast.data.Field.count;
import static org.wardcast.data.Field.date;
import static org.wardcast.data.Field.number;
import static org.wardcast.data.Field.probability;
import static org.wardcast.data.Field.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.InputException;

/** Research data: contact diaries, square contact matrices, vaccination and serology. */
final class Research {
  private static final Map<String, String> VACCINES =
      Map.of("pf", "pfizer", "mo", "moderna", "az", "astrazeneca", "ja", "janssen");
  private static final String[] UPTAKE_KEY = {"vaccine", "dose", "age_group", "date"};
  private static final String[] EFFECT_KEY = {"variant", "vaccine", "dose", "age_group"};
  private static final Field SHARE = probability("cumulative_share").or("uptake");

  static final List<Layout> ALL =
      List.of(
          Layout.of(
                  "contact diary participants",
                  text("part_id"),
                  age("part_age").or("part_age_exact"),
                  age("part_age_est_min").optional(),
                  age("part_age_est_max").optional(),
                  count("dayofweek").between(0, 7).optional().orEmpty())
              .withKey("part_id"),
          Layout.of(
                  "contact diary contacts",
                  text("part_id"),
                  age("cnt_age_exact"),
                  age("cnt_age_est_min").optional(),
                  age("cnt_age_est_max").optional())
              .withColumnsLike(
                  "cnt_(home|work|school|transport|leisure|otherplace)",
                  Field.yesNo("setting").optional().orEmpty()),
          Layout.of(
                  "vaccination uptake",
                  Layouts.DATE,
                  Layouts.AGE,
                  text("vaccine"),
                  count("dose"),
                  SHARE)
              .withKey(UPTAKE_KEY)
              .then(Research::noteFalls),
          Layout.of("vaccination uptake, a column for each dose and age", Layouts.DATE)
              .withColumnsLike(
                  "(pf|mo|az|ja)_d\\d_([1-9]|10)", number("share").between(-1e-9, 1 + 1e-9))
              .withKey("date")
              .then(Research::uptake)
              .then(Research::noteFalls),
          Layout.of(
                  "vaccination coverage", Layouts.DATE, Layouts.AGE, SHARE.only("frac_vaccinated"))
              .withKey(UPTAKE_KEY)
              .then(Research::noteFalls),
          Layout.of(
                  "vaccine effectiveness",
                  text("variant").optional(),
                  text("vaccine"),
                  count("dose"),
                  Layouts.AGE.optional(),
                  count("delay_days"),
                  probability("ve_infection"),
                  probability("ve_admission").optional(),
                  probability("ve_transmission").optional(),
                  number("admission_multiplier").atLeast(0).optional())
              .withKey(EFFECT_KEY),
          Layout.of(
                  "vaccine effectiveness, a row for each outcome",
                  text("variant"),
                  text("vaccine").only("vac_product"),
                  text("dose"),
                  count("age_group").between(1, 9),
                  text("outcome"),
                  count("delay").orEmpty(),
                  number("ve").atLeast(0).orEmpty(),
                  probability("ve_hosp").orEmpty())
              .withKey("variant", "vaccine", "dose", "age_group", "outcome")
              .then(Research::effectiveness),
          Layout.of(
                  "serology",
                  date("date"),
                  Layouts.AGE.or("part_age_group"),
                  count("round").optional(),
                  probability("share_infected").or("cuminf_mean", "seroprevalence"),
                  probability("lower").or("cuminf_lower").optional().orEmpty(),
                  probability("upper").or("cuminf_upper").optional().orEmpty())
              .withKey("round", "age_group", "date")
              .then(Checks.atMost("lower", "share_infected"))
              .then(Checks.atMost("share_infected", "upper")));

  private Research() {}

  private static Field age(String name) {
    return number(name).between(0, 125).orEmpty();
  }

  /** Ten-year groups by number, from 1 for 0-9 up to an open last one. */
  private static AgeBand decade(int number, int last) {
    return new AgeBand(10 * number - 10, number == last ? AgeBand.OPEN : 10 * number);
  }

  private static Frame uptake(Frame wide, Account account) {
    Frame tidy =
        Frame.of(date("date"), ageBand("age_group"), text("vaccine"), count("dose"), SHARE);
    int last = wide.numbers().stream().anyMatch(name -> name.endsWith("_10")) ? 10 : 9;
    for (String column : wide.numbers()) {
      String vaccine = VACCINES.get(column.substring(0, 2));
      AgeBand band = decade(Integer.parseInt(column.substring(6)), last);
      for (TableRow row : wide.rows()) {
        tidy.add(
            wide, row, row.get("date"), band, vaccine, column.charAt(4) - '0', row.number(column));
      }
    }
    account.note("Each column became rows: pf_d2_7 is pfizer, dose 2, ages 60-69.");
    tidy.sortBy(List.of(UPTAKE_KEY));
    return tidy;
  }

  private static Frame noteFalls(Frame frame, Account account) {
    var falls = new ArrayList<TableRow>();
    for (List<TableRow> rows : frame.groups("vaccine", "dose", "age_group")) {
      for (int t = 1; t < rows.size(); t++) {
        if (rows.get(t).number(SHARE.name) < rows.get(t - 1).number(SHARE.name) - 1e-9) {
          falls.add(rows.get(t));
        }
      }
    }
    if (!falls.isEmpty()) {
      account.note(
          "The cumulative share falls %,d times (%s); it was kept as it is.",
          falls.size(), Checks.lines(falls));
    }
    return frame;
  }

  private static Frame effectiveness(Frame frame, Account account) {
    Frame tidy =
        Frame.of(
            text("variant"),
            text("vaccine"),
            count("dose"),
            ageBand("age_group"),
            count("delay_days"),
            probability("ve_infection"),
            probability("ve_admission"),
            probability("ve_transmission"),
            number("admission_multiplier"));
    for (List<TableRow> rows : frame.groups(EFFECT_KEY)) {
      var outcomes = new HashMap<String, TableRow>();
      rows.forEach(row -> outcomes.put(Field.key(row.text("outcome")), row));
      TableRow infection = outcomes.get("infection");
      TableRow admission = outcomes.get("hospitalisation");
      TableRow transmission = outcomes.get("transmission");
      if (infection == null || admission == null || transmission == null) {
        throw rows.get(0)
            .fault(
                "outcome",
                "Each dose and age needs a row for infection, hospitalisation and transmission.");
      } else if (!infection.text("dose").matches("[dD]?\\d")) {
        throw infection.fault("dose", "Write it as d1 or d2.");
      }
      String vaccine = Field.key(infection.text("vaccine"));
      tidy.add(
          frame,
          infection,
          infection.get("variant"),
          VACCINES.getOrDefault(vaccine, vaccine),
          Integer.valueOf(infection.text("dose").replaceAll("\\D", "")),
          decade(infection.count("age_group"), 9),
          infection.get("delay"),
          infection.get("ve"),
          admission.get("ve_hosp"),
          transmission.get("ve"),
          admission.get("ve"));
    }
    account.note(
        "The three outcomes became columns; in hospitalisation rows ve is the multiplier and ve_hosp the effectiveness.");
    return tidy;
  }

  /** A matrix with age bands as its headings, and in its first column. */
  static Optional<Layout> square(Header header) {
    var cells = header.cells().stream().skip(1).filter(cell -> !cell.isEmpty()).toList();
    if (cells.size() < 2
        || DateSpelling.isDate(header.cells().get(0))
        || Layouts.DATE.headings.contains(header.keys().get(0))) {
      return Optional.empty();
    }
    var fields = new ArrayList<>(List.of(ageBand("age_group").only(header.cells().get(0))));
    try {
      var bands = cells.stream().map(AgeBand::parse).toList();
      if (cells.stream().allMatch(Numbers::isNumber)
          || new AgeGroups(bands).size() < cells.size()) {
        return Optional.empty();
      }
      cells.forEach(
          cell -> fields.add(number(AgeBand.parse(cell).toString()).only(cell).between(0, 1000)));
    } catch (InputException e) {
      return Optional.empty();
    }
    return Optional.of(
        Layout.of("square contact matrix", fields.toArray(Field[]::new))
            .withKey("age_group")
            .then(Research::unfold));
  }

  private static Frame unfold(Frame square, Account account) {
    Frame tidy = Frame.of(ageBand("age_group"), ageBand("contact_age_group"), number("contacts"));
    for (TableRow row : square.rows()) {
      square
          .numbers()
          .forEach(
              band ->
                  tidy.add(square, row, row.get("age_group"), AgeBand.parse(band), row.get(band)));
    }
    account.note(
        "A row was read as the daily contacts of one person of that age with each column's age group.");
    tidy.sortBy(List.of("age_group", "contact_age_group"));
    return tidy;
  }
}
