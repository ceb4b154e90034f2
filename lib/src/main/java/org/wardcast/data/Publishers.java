package org.wardcast.data;

import static org.wardcast.data.Field.count;
import static org.wardcast.data.Field.date;
import static org.wardcast.data.Field.number;
import static org.wardcast.data.Field.text;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import org.wardcast.core.AgeBand;

/** The files of RIVM, LCPS, KNMI and CBS, as they publish them. */
final class Publishers {
  private static final Field DAY = date("date").only("Date_of_statistics");
  private static final Field WEEK = date("week_start").or("Date_of_statistics_week_start");
  private static final Field REPORT = date("report_date").or("Date_of_report").optional();
  private static final Field REGION = text("region").or("Security_region_name").orEmpty();
  private static final Field ICU = count("icu_admissions").only("IC_admission").orEmpty();
  private static final Field HOSPITAL = count("hospital_admissions").only("Hospital_admission");
  private static final Field ICU_NOTIFIED =
      count("icu_notifications").or("IC_admission_notification").optional().orEmpty();
  private static final Field HOSPITAL_NOTIFIED =
      count("hospital_notifications").or("Hospital_admission_notification").optional().orEmpty();
  private static final String[] KEY = OwnTable.KEY.toArray(String[]::new);

  static final List<Layout> ALL =
      List.of(
          Layout.of("RIVM ICU admissions", DAY, REPORT, ICU, ICU_NOTIFIED).withKey(KEY),
          Layout.of(
                  "RIVM hospital admissions by municipality",
                  DAY,
                  REPORT,
                  REGION.optional(),
                  text("municipality").only("Municipality_code").orEmpty(),
                  HOSPITAL,
                  HOSPITAL_NOTIFIED)
              .withKey(KEY),
          Layout.of(
                  "RIVM weekly admissions by age",
                  WEEK,
                  REPORT,
                  Layouts.AGE.orEmpty(),
                  HOSPITAL,
                  ICU,
                  HOSPITAL_NOTIFIED,
                  ICU_NOTIFIED)
              .withKey("week_start", "report_date", "age_group")
              .then(note("These are weekly totals, not daily counts.")),
          Layout.of(
                  "RIVM reproduction number",
                  date("date"),
                  rt("rt", "Rt_avg").optional(),
                  rt("rt_lower", "Rt_low"),
                  rt("rt_upper", "Rt_up"),
                  text("based_on").or("population").optional().orEmpty())
              .withKey(KEY)
              .then(Checks.atMost("rt_lower", "rt"))
              .then(Checks.atMost("rt", "rt_upper")),
          Layout.of(
                  "RIVM tests",
                  DAY,
                  REPORT,
                  REGION,
                  count("tests").or("Tested_with_result"),
                  count("positive_tests").or("Tested_positive"))
              .withKey(KEY)
              .then(Checks.atMost("positive_tests", "tests")),
          Layout.of(
                  "RIVM variants",
                  WEEK,
                  text("code").only("Variant_code"),
                  text("variant").or("Variant_name").orEmpty(),
                  count("cases").or("Variant_cases"),
                  count("sample_size"),
                  text("is_subvariant_of").optional().orEmpty(),
                  Field.yesNo("may_include_samples_listed_before").optional().orEmpty())
              .withKey("week_start", "code")
              .then(Publishers::variants),
          Layout.of(
                  "variant counts",
                  WEEK.or("date", "week"),
                  text("variant"),
                  count("cases").or("count"),
                  count("sample_size").optional())
              .withKey("week_start", "variant")
              .then(Checks.atMost("cases", "sample_size")),
          Layout.ofCases(
                  "RIVM line list",
                  date("date").only("Date_statistics"),
                  date("report_date").only("Date_file"))
              .then((frame, account) -> Reports.cases(frame, false, account))
              .then(
                  note(
                      "A case's date is that of onset, of the test or of notification, whichever RIVM had.")),
          Layout.of(
                  "RIVM vaccination coverage by municipality",
                  DAY,
                  text("region_level"),
                  text("region_code"),
                  text("region_name"),
                  text("ages").or("Age_group", "Birth_year"),
                  text("vaccination_coverage_partly"),
                  text("vaccination_coverage_completed"))
              .then(
                  note(
                      "This is no model input: regions and ages overlap, and coverage is text such as >=95.")),
          Layout.of(
                  "LCPS occupancy",
                  Layouts.DATE,
                  lcps("icu_occupancy", "IC_Bedden_COVID"),
                  lcps("icu_beds_other", "IC_Bedden_Non_COVID"),
                  lcps("ward_occupancy", "Kliniek_Bedden"),
                  lcps("icu_admissions", "IC_Nieuwe_Opnames_COVID").optional(),
                  lcps("ward_admissions", "Kliniek_Nieuwe_Opnames_COVID").optional())
              .withKey(KEY)
              .then(Publishers::beds),
          Layout.of(
                  "KNMI daily weather",
                  date("date").or("YYYYMMDD"),
                  text("region").only("STN", "station_code"),
                  number("temperature").only("TG").between(-900, 600).orEmpty(),
                  number("humidity").only("UG").between(0, 100).optional().orEmpty())
              .withKey(KEY)
              .then(Publishers::degrees),
          Layout.of("CBS population", Layouts.SEX, Layouts.AGE)
              .withColumnsLike("(19|20)\\d\\d", count("persons"))
              .withKey("sex", "age_group")
              .then(Publishers::years));

  private Publishers() {}

  static Layout.Step note(String text) {
    return (frame, account) -> {
      account.note("%s", text);
      return frame;
    };
  }

  private static Field rt(String name, String heading) {
    return number(name).or(heading).between(0, 100).orEmpty();
  }

  private static Field lcps(String name, String heading) {
    return count(name).only(heading, heading + "_Nederland").orEmpty();
  }

  private static Frame beds(Frame frame, Account account) {
    double[] beds = frame.addColumn(count("hospital_occupancy"), "hospital_occupancy").values;
    Arrays.setAll(
        beds,
        r -> frame.column("icu_occupancy").values[r] + frame.column("ward_occupancy").values[r]);
    account.note(
        "hospital_occupancy is ICU plus ward. LCPS counts beds, where NICE counts patients.");
    return frame;
  }

  private static Frame degrees(Frame frame, Account account) {
    double[] tenths = frame.column("temperature").values;
    Arrays.setAll(tenths, row -> tenths[row] / 10);
    account.note(
        "temperature is the daily mean in °C (the file has tenths), humidity in %%, region the station.");
    return frame;
  }

  private static Frame years(Frame wide, Account account) {
    Frame tidy = Frame.of(count("year"), Layouts.SEX, Layouts.AGE, count("population"));
    int oldest =
        wide.rows().stream().mapToInt(row -> row.ageBand("age_group").from()).max().orElse(0);
    for (String year : wide.numbers()) {
      for (TableRow row : wide.rows()) {
        AgeBand band = row.ageBand("age_group");
        boolean open = band.from() == oldest && oldest >= 95;
        tidy.add(
            wide,
            row,
            Integer.valueOf(year),
            row.get("sex"),
            open ? new AgeBand(oldest, AgeBand.OPEN) : band,
            row.number(year));
      }
    }
    account.note(
        "A column for each year became a row for each year.%s",
        oldest >= 95 ? " The oldest age stands for " + oldest + "+." : "");
    tidy.sortBy(List.of("year", "sex", "age_group"));
    return tidy;
  }

  /** Each sample once: subvariants are in their parent's count already, and the rest is "other". */
  private static Frame variants(Frame frame, Account account) {
    Frame tidy =
        Frame.of(date("week_start"), text("variant"), count("cases"), count("sample_size"));
    var inParent = new TreeSet<String>();
    for (List<TableRow> week : frame.groups("week_start")) {
      TableRow first = week.get(0);
      var cases = new TreeMap<String, Double>();
      for (TableRow row : week) {
        if (row.number("sample_size") != first.number("sample_size")) {
          throw row.fault(
              "sample_size",
              "It differs from that of the same week on line " + first.line() + ". Correct one.");
        } else if (row.has("is_subvariant_of")
            || row.text("may_include_samples_listed_before").equals("true")) {
          inParent.add(row.text("code"));
        } else {
          cases.merge(
              row.text(row.has("variant") ? "variant" : "code"), row.number("cases"), Double::sum);
        }
      }
      double rest = first.number("sample_size") - cases.values().stream().mapToDouble(x -> x).sum();
      if (rest < 0) {
        throw first.fault(
            "sample_size",
            "The variants of this week add up to more. Correct the counts, or mark the subvariants.");
      }
      cases.merge("other", rest, Double::sum);
      cases.forEach(
          (name, n) ->
              tidy.add(frame, first, first.get("week_start"), name, n, first.get("sample_size")));
    }
    if (!inParent.isEmpty()) {
      account.note("Subvariants are counted once, in their parent: %s.", Account.few(inParent, 6));
    }
    account.note("\"other\" is the rest of each week's sample, the wild type included.");
    return tidy;
  }
}
