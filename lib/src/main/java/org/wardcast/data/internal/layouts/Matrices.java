package org.wardcast.data.internal.layouts;

import static org.wardcast.data.internal.Field.number;
import static org.wardcast.data.internal.Field.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.wardcast.core.AgeBand;
import org.wardcast.core.AgeGroups;
import org.wardcast.core.InputException;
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
import org.wardcast.numerics.Vectors;

/** Contact matrices as they are published: square, often without headings, a file to a setting. */
public final class Matrices {
  private static final Pattern SETTING =
      Pattern.compile(
          "(?<![a-z])(home|household|school|work|community|other|all|overall)s?(?![a-z])");

  /** The contacts by which Mistry et al. (2021) weigh their shares F in each setting. */
  private static final Map<String, Double> WEIGHTS =
      Map.of("home", 4.11, "school", 11.41, "work", 8.07, "community", 2.79);

  private Matrices() {}

  /**
   * Gives ages to a square of bare numbers, or to a population numbered from 0. Any other lines
   * come back as they are. Labels that only count, as R and pandas write them, say nothing.
   */
  public static List<Cells.Line> withAges(List<Cells.Line> all, Account account) {
    List<Cells.Line> lines = all.stream().filter(line -> line.width() > 1).toList();
    if (lines.isEmpty()) {
      return all;
    }
    List<String> first = lines.get(0).cells().stream().filter(cell -> !cell.isEmpty()).toList();
    boolean counted =
        first.size() > 2 && counts(first.stream().map(c -> c.replaceFirst("^[VX]", "")).toList());
    List<Cells.Line> rows = lines.subList(counted ? 1 : 0, lines.size());
    int n = rows.size();
    int skipped =
        counts(rows.stream().map(row -> row.get(0)).toList()) && rows.get(0).width() != n ? 1 : 0;
    int width = n == 0 ? 0 : rows.get(0).width() - skipped;
    boolean population =
        skipped == 1
            && width == 1
            && (n == 18 || n == 85)
            && Numbers.parse(rows.get(0).get(0), '.') == 0;
    if (n < 3 || !(population || width == n) || !rows.stream().allMatch(Matrices::mostlyNumbers)) {
      return all;
    } else if (lines.size() < all.size()) {
      account.note("Lines of one cell, such as titles, were left out.");
    }
    List<String> ages = ages(n, account);
    var headings = new ArrayList<>(population ? List.of("population") : ages);
    headings.add(0, "age_group");
    var labelled = new ArrayList<>(List.of(new Cells.Line(0, headings, false)));
    for (int i = 0; i < n; i++) {
      Cells.Line row = rows.get(i);
      var cells = new ArrayList<>(row.cells().subList(skipped, row.cells().size()));
      cells.add(0, ages.get(i));
      labelled.add(new Cells.Line(row.number(), cells, row.typed()));
    }
    return labelled;
  }

  /** A stray cell is then refused with its line, and not the whole file as unknown. */
  private static boolean mostlyNumbers(Cells.Line row) {
    return row.cells().stream().filter(Numbers::isNumber).count() >= 0.8 * row.width();
  }

  private static boolean counts(List<String> labels) {
    double[] x = Vectors.each(labels, label -> Numbers.parse(label, '.'));
    return x.length > 1
        && (x[0] == 0 || x[0] == 1)
        && IntStream.range(0, x.length).allMatch(i -> x[i] == x[0] + i);
  }

  /** The usual bands for so many groups, the last of them open. */
  private static List<String> ages(int n, Account account) {
    int years = n >= 66 && n <= 111 ? 1 : n >= 12 && n <= 21 ? 5 : n >= 7 && n <= 11 ? 10 : 0;
    if (years == 0) {
      throw InputException.of(
          "It has %d rows of numbers and no ages. Write the age bands, such as 0-17, in a first row and a first column.",
          n);
    }
    // The 18 groups of Mistry et al. end with 80-83 and 84+.
    IntFunction<Integer> start = i -> i == n ? AgeBand.OPEN : n == 18 && i == 17 ? 84 : years * i;
    var ages =
        IntStream.range(0, n)
            .mapToObj(i -> new AgeBand(start.apply(i), start.apply(i + 1)).toString())
            .toList();
    String text =
        Text.format(
            "The file names no ages, so its %d groups are taken to be %s, %s, … %s. If they are not, write them in a first row and column.",
            n, ages.get(0), ages.get(1), ages.get(n - 1));
    boolean published = n == 16 || n == 18 || n == 85;
    account.notes().add(published ? Topic.AGES.cleaning(text) : Topic.AGES.warning(text));
    return ages;
  }

  /** A matrix with age bands as its headings, and in its first column. */
  public static Optional<Schema> square(Header header) {
    var cells = header.cells().stream().skip(1).filter(cell -> !cell.isEmpty()).toList();
    if (cells.size() < 2
        || cells.stream().allMatch(Numbers::isNumber)
        || DateSpelling.isDate(header.cells().get(0))
        || Headings.says(header.cells().get(0), "date", "week")) {
      return Optional.empty();
    }
    var fields = new ArrayList<>(List.of(Field.AGE.only(header.cells().get(0))));
    try {
      var groups = new AgeGroups(cells.stream().map(AgeBand::parse).toList());
      for (String cell : cells) {
        String band = groups.labels().get(groups.indexOf(AgeBand.parse(cell)));
        fields.add(number(band).only(cell).between(0, 1000));
      }
    } catch (InputException e) {
      return Optional.empty();
    }
    return Optional.of(Schema.of("square contact matrix", fields).then(Matrices::unfold));
  }

  private static Frame unfold(Frame square, Account account) {
    account.note(
        "A row was read as the daily contacts of one person of that age with each column's age group.");
    Field contact = Field.of("contact_age_group", Field.Type.AGE_BAND);
    Frame tidy = Frame.of(Field.AGE, contact, number("contacts"), text("setting"));
    square.unfoldInto(
        tidy, "contacts", (ages, row) -> row.set(contact.name(), AgeBand.parse(ages)));
    for (TableRow row : tidy.rows()) {
      String setting = setting(row.file());
      row.set("setting", setting);
      if (row.file().matches(".*_F_\\w+_setting.*") && WEIGHTS.containsKey(setting)) {
        row.set("contacts", WEIGHTS.get(setting) * row.number("contacts"));
        account.note(
            "The shares for %s were multiplied by %s contacts, as in Mistry et al.",
            setting, WEIGHTS.get(setting));
      }
    }
    if (square.rows().stream().map(TableRow::file).distinct().count() == 1) {
      tidy.removeColumn("setting");
    }
    return tidy.sortedBy("setting", "age_group", "contact_age_group");
  }

  /** The last setting that a file's name speaks of, or else that name. */
  private static String setting(String file) {
    String name = file.toLowerCase(Locale.ROOT).replaceFirst("\\..*", "");
    String word = SETTING.matcher(name).results().map(m -> m.group(1)).reduce(name, (a, b) -> b);
    return word.equals("household") ? "home" : word.equals("overall") ? "all" : word;
  }
}
