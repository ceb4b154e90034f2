package org.wardcast.data.internal.layouts;

import static org.wardcast.data.internal.Field.count;
import static org.wardcast.data.internal.Field.number;
import static org.wardcast.data.internal.Field.text;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.wardcast.core.AgeBand;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Field;
import org.wardcast.data.internal.Frame;
import org.wardcast.data.internal.Header;
import org.wardcast.data.internal.Schema;
import org.wardcast.data.internal.decoding.Cells;
import org.wardcast.data.internal.decoding.DateSpelling;
import org.wardcast.data.internal.decoding.Numbers;

/**
 * Populations as statistics offices publish them: with totals, in thousands, or ages as columns.
 */
public final class Populations {
  private static final Field YEAR = count("year");
  private static final Field PERSONS = Field.amount("population");
  private static final Pattern THOUSANDS =
      Pattern.compile("thousand|tausend|millier|1_?000|^pop_total$");
  private static final Pattern BOTH_SEXES =
      Pattern.compile("(tota|both|all|insgesamt|ensemble|ambos).*|t");

  private Populations() {}

  /** A row for each place and year, without dates, and five or more ages as columns. */
  public static Optional<Schema> agesInColumns(Header header, List<Cells.Line> rows) {
    var ages = new TreeMap<AgeBand, String>();
    for (String heading : header.cells()) {
      AgeBand.find(heading)
          .filter(b -> !b.equals(AgeBand.ALL))
          .ifPresent(b -> ages.put(b, heading));
    }
    if (ages.size() < 5
        || rows.isEmpty()
        || AgeBand.find(rows.get(0).get(0)).filter(ages::containsKey).isPresent()) {
      return Optional.empty();
    }
    var fields = new LinkedHashMap<String, Field>();
    for (String heading : header.cells().stream().filter(h -> !ages.containsValue(h)).toList()) {
      int column = header.cells().indexOf(heading);
      List<String> cells = rows.stream().map(row -> row.get(column)).toList();
      if (cells.stream().allMatch(cell -> cell.matches("(19|20)\\d\\d"))) {
        fields.putIfAbsent("year", YEAR.only(heading));
      } else if (cells.stream().anyMatch(Populations::isDated)
          || Headings.says(heading, "week", "month")) {
        return Optional.empty();
      } else if (Field.SEX.headings().contains(Field.tidy(heading))) {
        fields.put("sex", Field.SEX);
      } else if (cells.stream().noneMatch(cell -> cell.isEmpty() || Numbers.isNumber(cell))) {
        fields.putIfAbsent("region", text("region").only(heading));
      }
    }
    // Headings such as age0, age5, ... give only where each band starts.
    boolean starts = ages.keySet().stream().allMatch(b -> b.toExclusive() == b.from() + 1);
    ages.forEach(
        (band, heading) -> {
          AgeBand next = ages.higherKey(band);
          var whole =
              starts ? new AgeBand(band.from(), next == null ? AgeBand.OPEN : next.from()) : band;
          fields.put(heading, number(whole.toString()).only(heading).atLeast(0));
        });
    return Optional.of(Schema.of("population", fields.values()).then(Populations::ages));
  }

  private static boolean isDated(String cell) {
    return !Numbers.isNumber(cell) && cell.matches(".*(19|20)\\d\\d.*")
        || DateSpelling.isDate(cell);
  }

  private static Frame ages(Frame wide, Account account) {
    account.note("A column for each age group became a row for each age group.");
    var kept = Stream.of(YEAR, Field.REGION, Field.SEX).filter(f -> wide.has(f.name()));
    Frame tidy = Frame.of(Stream.concat(kept, Stream.of(Field.AGE, PERSONS)).toArray(Field[]::new));
    wide.unfoldInto(tidy, "population", (ages, row) -> row.set("age_group", AgeBand.parse(ages)));
    return tidy(tidy.sortedBy("year", "region", "sex", "age_group"), account);
  }

  static Frame years(Frame wide, Account account) {
    int oldest =
        wide.rows().stream().mapToInt(row -> row.ageBand("age_group").from()).max().orElse(0);
    account.note("A column for each year became a row for each year.");
    if (oldest >= 95) {
      for (TableRow row : wide.rows(row -> row.ageBand("age_group").from() == oldest)) {
        row.set("age_group", new AgeBand(oldest, AgeBand.OPEN));
      }
      account.note("The oldest age stands for %d+.", oldest);
    }
    Frame tidy = Frame.of(YEAR, Field.SEX, Field.AGE, count("population"));
    wide.unfoldInto(tidy, "population", (year, row) -> row.set("year", Integer.valueOf(year)));
    return tidy(tidy.sortedBy("year", "sex", "age_group"), account);
  }

  /** Everybody once, in persons. */
  static Frame tidy(Frame all, Account account) {
    Frame frame = all;
    for (String column : List.of("sex", "age_group")) {
      Frame parts = frame.where(row -> !BOTH_SEXES.matcher(Field.key(row.text(column))).matches());
      if (parts.size() > 0 && parts.size() < frame.size()) {
        account.note(
            "The totals under %s were left out, as there are rows for their parts.", column);
        frame = parts;
      }
    }
    toPersons(frame, account);
    if (!account.has("region")
        && frame.has("region")
        && frame.total("population") > 2e9 * frame.groups("year").size()) {
      account.warn(
          Topic.REGIONS,
          "It holds %d regions, with more people than any country has. Choose one: %s",
          frame.distinct("region").size(),
          account.how("region", frame.distinct("region").get(0)));
    }
    return frame;
  }

  /** Multiplies a population that is given in thousands. */
  public static void toPersons(Frame frame, Account account) {
    for (TableRow row : inThousands(frame, account) ? frame.rows() : List.<TableRow>of()) {
      row.set("population", Math.rint(1000 * row.number("population")));
    }
  }

  /** By the option, by the heading, or because most numbers have just three decimals. */
  private static boolean inThousands(Frame frame, Account account) {
    Predicate<TableRow> whole = row -> isWhole(1000 * row.number("population"));
    int threeDecimals =
        frame.rows(whole.and(row -> !isWhole(100 * row.number("population")))).size();
    int fractions = frame.rows(row -> !isWhole(2 * row.number("population"))).size();
    double total = frame.total("population");
    boolean shares = Math.abs(total - 1) < 0.01 || Math.abs(total - 100) < 0.5;
    boolean headed = THOUSANDS.matcher(Field.tidy(frame.column("population").heading())).find();
    if (account.has("unit")) {
      return account.is("unit", "thousands");
    } else if (headed
        || (!shares && frame.rows().stream().allMatch(whole) && threeDecimals > frame.size() / 2)) {
      account.note(
          "The population is in thousands of persons; the option unit=persons keeps it as it is.");
      return true;
    } else if (fractions > frame.size() / 2 && total < 2e6) {
      account.warn(
          Topic.AGES,
          "It adds up to only %s persons, with fractions. Shares cannot be used; if these are thousands, say so: %s",
          Text.number(total),
          account.how("unit", "thousands"));
    }
    return false;
  }

  private static boolean isWhole(double x) {
    return Math.abs(x - Math.rint(x)) < 1e-5;
  }
}
