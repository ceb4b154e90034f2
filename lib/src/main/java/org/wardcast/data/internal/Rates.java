package org.wardcast.data.internal;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.wardcast.core.AgeBand;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.data.TableRow;
import org.wardcast.data.internal.decoding.Source;
import org.wardcast.data.internal.layouts.Headings;
import org.wardcast.data.internal.layouts.Populations;

/** Rates per 100,000, which become counts with the population of each region and age group. */
public final class Rates {
  private static final Schema PEOPLE =
      Schema.of(
          "population",
          Field.REGION,
          Field.AGE.or(List.of("group_name")).optional(), // as in a country's folder
          Field.amount("population").orSynonyms().or(List.of("value")).atLeast(0));

  private static final Note COARSE =
      Topic.COUNTS.warning(
          "The rates have too few decimals for their last values: rounding moves those counts by more than chance does, so their trend says little.");

  private Rates() {}

  /** Refuses rates, whose noise and whose beds depend on the number of people. */
  static void requireCounts(Frame frame, String column, Account account) {
    if (frame.isRate(column)) {
      String people = frame.groups("region").size() > 1 ? "population.csv" : "NUMBER";
      throw account.fault(
          "%s holds rates, and counts are needed. Give a file of counts, or the population: a number, or a file with region and population (and age_group, for rates by age): %s",
          Text.brief(frame.column(column).heading()), account.how("population", people));
    }
  }

  /** Looks for a file of populations beside the counts, if it is not in the working folder. */
  public static Account beside(Path counts, Account account) {
    Path given = Source.path(account.option("population").orElse(""));
    Path sibling = counts.resolveSibling(given);
    return Files.exists(given) || !Files.isRegularFile(sibling)
        ? account
        : account.with("population", sibling.toString());
  }

  /** The persons in the file that the option names, or the one number that it gives. */
  private static Frame people(Account account) {
    String given = account.option("population").orElseThrow();
    if (given.matches("\\d[\\d,._' ]*") && !given.matches(".*[.,]\\d\\d?")) {
      Frame one = Frame.of(Field.amount("population"));
      one.addRow("the option population", 1)
          .set("population", Double.valueOf(given.replaceAll("\\D", "")));
      return one;
    }
    Path file = Source.files(Source.path(given)).get(0);
    Frame people = Source.read(file, PEOPLE, new Account(Source.name(file), Map.of())).frame();
    Populations.toPersons(people, account);
    return people.sortedBy("region", "age_group");
  }

  /** The persons in each region; empty if no population was given. */
  public static Map<String, Double> byRegion(Account account) {
    var persons = new TreeMap<String, Double>();
    if (account.has("population")) {
      people(account.copy())
          .groups("region")
          .forEach(rows -> persons.put(rows.get(0).text("region"), within(rows, AgeBand.ALL)));
    }
    return persons;
  }

  /** The persons in some age groups, as far as the population is given by age. */
  public static Map<String, Double> byAge(List<String> bands, Account account) {
    var persons = new TreeMap<String, Double>();
    Frame people = account.has("population") ? people(account.copy()) : Frame.of();
    if (people.has("age_group")) {
      bands.forEach(band -> persons.put(band, within(people.rows(), AgeBand.parse(band))));
    }
    return persons;
  }

  /** The persons in a band; NaN unless the rows cover exactly those ages. */
  private static double within(List<TableRow> people, AgeBand band) {
    Function<TableRow, AgeBand> ages =
        row -> row.has("age_group") ? row.ageBand("age_group") : AgeBand.ALL;
    var same = people.stream().filter(row -> band.equals(ages.apply(row))).toList();
    var inside =
        same.isEmpty()
            ? people.stream().filter(row -> band.contains(ages.apply(row))).toList()
            : same;
    int years = inside.stream().map(ages).mapToInt(b -> b.toExclusive() - b.from()).sum();
    return years == band.toExclusive() - band.from()
        ? Frame.total(inside, "population")
        : Double.NaN;
  }

  /** Turns the main column into counts, if it holds rates and a population is given. */
  public static Frame toCounts(Frame frame, Account account) {
    String column = Columns.mainOrAll(frame, account).get(0);
    if (!account.has("population") || !frame.isRate(column)) {
      return frame;
    }
    Frame people = people(account);
    if (!people.has("region") && frame.groups("region").size() > 1) {
      throw account.fault(
          "It has several regions, and one population. Give a file with a row for each, or choose one: %s",
          account.how("region", frame.distinct("region").get(0)));
    }
    String heading = frame.column(column).heading();
    double per = Headings.denominator(heading);
    int parts = account.is("counts", "rolling-mean") ? 7 : 1;
    var values = frame.filled(column).stream().map(row -> row.number(column));
    var decimals = values.mapToInt(x -> BigDecimal.valueOf(x).stripTrailingZeros().scale());
    double resolution = Math.pow(10, -Math.max(0, decimals.max().orElse(0)));
    var kept = new HashSet<TableRow>();
    for (List<TableRow> rows : frame.groups(Frame.STRATA)) {
      TableRow first = rows.get(0);
      boolean placed = people.has("region") && frame.has("region");
      var own =
          people.rows(row -> !placed || row.text("region").equalsIgnoreCase(first.text("region")));
      boolean aged = frame.has("age_group") && !account.has("age_group");
      boolean banded = first.has("age_group") && (aged || people.has("age_group"));
      AgeBand band = banded ? first.ageBand("age_group") : AgeBand.ALL;
      double persons = aged && !banded ? Double.NaN : within(own, band);
      if (own.isEmpty()) {
        String known = Text.few(people.distinct("region"));
        throw first.fault(
            "region",
            "The population has no row for it; it has "
                + known
                + ". Add one, or spell them alike.");
      } else if (!Double.isNaN(persons)
          && (!first.has("sex") || Totals.isAll(first.text("sex")) || account.has("sex"))) {
        for (TableRow row : Frame.filled(rows, column)) {
          row.set(column, Math.rint(parts * row.number(column) * persons / per) / parts);
        }
        kept.addAll(rows);
        TableRow last = rows.get(rows.size() - 1);
        double step = resolution * persons / per;
        // Rounding to a step has a variance of step² / 12; that of a count is the count or more.
        if (last.has(column)
            && step * step / 12 > Math.max(1, last.number(column))
            && 20 * step > last.number(column)) {
          account.add(COARSE);
        }
      }
    }
    if (kept.isEmpty()
        || (kept.size() < frame.size() && !kept.containsAll(Totals.split(frame).rows()))) {
      throw account.fault(
          "Its rates are by age or sex, and the population does not have those groups. Give one that has, or choose one group with the option age_group or sex and give its size.");
    } else if (kept.size() < frame.size()) {
      account.note("The rates of groups whose population is not given were left out.");
    }
    String name = Headings.meaningAsCount(heading);
    frame.replaceColumn(
        column,
        Field.amount(frame.has(name) && !name.equals(column) ? column + "_count" : name),
        heading);
    account.assume(
        Topic.COUNTS,
        "%s is taken as a rate per %s people, and was turned into whole counts with the population.",
        Text.brief(heading),
        Text.number(per));
    return frame.where(kept::contains);
  }
}
