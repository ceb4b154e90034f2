package org.wardcast.data.internal.layouts;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.wardcast.core.AgeBand;
import org.wardcast.core.InputException;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Checks;
import org.wardcast.data.internal.Field;
import org.wardcast.data.internal.Header;
import org.wardcast.data.internal.Imported;
import org.wardcast.data.internal.Increments;
import org.wardcast.data.internal.Labels;
import org.wardcast.data.internal.Rates;
import org.wardcast.data.internal.Reports;
import org.wardcast.data.internal.Schema;
import org.wardcast.data.internal.TidyTable;
import org.wardcast.data.internal.TotalSearch;
import org.wardcast.data.internal.Weeks;
import org.wardcast.data.internal.decoding.Cells;
import org.wardcast.data.internal.decoding.DateSpelling;
import org.wardcast.data.internal.decoding.Numbers;

/** Anyone's own table of dates and counts: its layout is made from its headings and first rows. */
public final class OwnTable {
  private static final int MOST_LABELS = 12;
  private static final int MOST_ORIGINS = 7;

  private final Sample sample;
  private final Header header;
  private final Account account;

  /** Whether the table was wide, so that its counts are in the last column alone. */
  private final boolean unfolded;

  public OwnTable(Header header, List<Cells.Line> rows, boolean unfolded, Account account) {
    sample = new Sample(header, rows, account);
    this.header = header;
    this.account = account;
    this.unfolded = unfolded;
  }

  /** Whether a row is the headings of such a table beyond doubt. */
  public static boolean heads(Header header, Account account) {
    return !Schema.of("", TimeColumns.DATE).match(header, account).isEmpty()
        && header.cells().stream().noneMatch(DateSpelling::isDate);
  }

  public Schema layout() {
    if (sample.rows().isEmpty()) {
      throw new InputException(
          "It has no rows below its first line. Give a table with headings and data.");
    } else if (header.cells().stream().anyMatch(DateSpelling::isDate)) {
      throw new InputException(
          "Its first row holds dates, not headings. Give it a row for each date, below headings such as date,count.");
    }
    List<Field> times =
        new TimeColumns(sample)
            .fields(() -> !hasCounts(values(sample.columns(sample::holdsDates))));
    boolean reports = sample.found(times.get(times.size() - 1)) >= 0;
    boolean delays = !reports && header.indexOf("delay") >= 0;
    var fields = new ArrayList<>(times);
    fields.add(Field.REGION.orEmpty());
    if (!agesAreLabels()) {
      fields.add(Field.AGE.optional().orEmpty());
    }
    fields.add(Field.SEX.orEmpty());
    fields.add(Field.of("reported", Field.Type.YES_NO).optional());
    if (delays) {
      fields.add(Field.count("delay").between(0, 1000));
      fields.add(Field.text("delay_unit").optional().orEmpty());
    }
    var taken = Schema.of("", fields).match(header, account).values();
    Map<Integer, Field> values = values(taken);
    boolean unclear = reports && !hasCounts(values) && !account.has("counts");
    var keys = sample.rows().stream().map(line -> taken.stream().map(line::get).toList()).toList();
    boolean cases =
        (reports && values.isEmpty()) || (unclear && Set.copyOf(keys).size() < keys.size());
    // The sizes of groups of cases are mostly the same few numbers; other counts vary more.
    Optional<Integer> sizes = values.keySet().stream().filter(this::mayCountCases).findFirst();
    boolean varied = sizes.filter(at -> 2 * sample.distinct(at).size() > keys.size()).isPresent();
    if (account.is("counts", "rows")) {
      return lineList(times, account.option("count_column"));
    } else if (cases && !varied) {
      return lineList(times, sizes.map(sample::heading));
    } else if (values.isEmpty() || unclear) {
      throw InputException.of(
          "No column is clearly the count; its headings are %s. Name it with the option count_column or, if each row is one case, say so: %s",
          header, account.how("counts", "rows"));
    }
    fields.addAll(values.values());
    var labels =
        sample.columns(at -> !taken.contains(at) && !values.containsKey(at) && isLabel(at));
    labels.stream().limit(MOST_LABELS).map(this::label).forEach(fields::add);
    return Schema.of(reports || delays ? "counts by report date" : "dates and counts", fields)
        .byDate()
        .preparedBy(
            (frame, a) -> TidyTable.keepHeadings(frame.asOwn(), a),
            TimeColumns::toDates,
            Labels::settle,
            Reports::fromDelays)
        .then(Reports::settle)
        .then(Checks::chosen) // what is wrong with the other regions is no concern from here on
        .then(Weeks::settle)
        .then(Rates::toCounts)
        .then(Increments::settle)
        .then(TotalSearch::find);
  }

  /** Groups such as "children" or "0-5 months" are no bands of years, but labels like any other. */
  private boolean agesAreLabels() {
    int age = sample.found(Field.AGE);
    if (age < 0 || account.has("age_group_column")) {
      return false;
    }
    Predicate<String> band = cell -> AgeBand.find(cell).isPresent();
    boolean words =
        sample.share(age, cell -> cell.matches(".*\\d.*")) == 0 && sample.share(age, band) < 1;
    return words || sample.share(age, cell -> Headings.says(cell, "month")) > 0;
  }

  private static boolean hasCounts(Map<Integer, Field> values) {
    return values.values().stream()
        .map(Field::name)
        .anyMatch(name -> Headings.isKnown(name) || Headings.isPlain(name));
  }

  /**
   * Single years of age in a list of cases are no grouping, and its columns must stay few.
   *
   * @param sizes the heading of the number of cases in each row, if the rows are groups
   */
  private Schema lineList(List<Field> times, Optional<String> sizes) {
    var fields = new ArrayList<>(times.stream().map(Field::orEmpty).toList());
    fields.add(Field.REGION.orEmpty());
    sample.columns(this::isOrigin).stream().limit(1).map(this::label).forEach(fields::add);
    sizes.ifPresent(heading -> fields.add(Field.amount("count").atLeast(0).only(heading)));
    return Schema.of("line list", fields)
        .ofCases()
        .preparedBy(TimeColumns::toDates, Labels::settle)
        .then((frame, a) -> Reports.cases(frame, true, a));
  }

  /** Whether a column is headed as a count, and neither numbers the cases nor flags them. */
  private boolean mayCountCases(int at) {
    return Headings.meaning(sample.heading(at)).equals("count")
        && sample.distinct(at).size() < sample.rows().size()
        && sample.distinct(at).stream().anyMatch(cell -> Numbers.parse(cell, '.') > 1);
  }

  private Field label(int at) {
    boolean imported = account.option("imported_column").map(header::indexOf).orElse(-1) == at;
    return Field.text(imported ? "imported" : Labels.MARK + at).only(sample.heading(at)).orEmpty();
  }

  private boolean isOrigin(int at) {
    var cells = sample.distinct(at).stream().filter(cell -> !cell.isEmpty()).toList();
    boolean said =
        sample.says(at, "imported")
            || cells.stream().anyMatch(cell -> Imported.isImported(cell, false));
    return label(at).name().equals("imported") || (said && cells.size() <= MOST_ORIGINS);
  }

  /** Whether a column holds names or codes, which may tell the rows of one date apart. */
  private boolean isLabel(int at) {
    return Collections.frequency(header.keys(), header.keys().get(at)) == 1
        && !sample.heading(at).isEmpty()
        && !sample.holdsDates(at)
        && (isCode(at) || !sample.holdsNumbers(at));
  }

  /** Codes are known by their heading, by a leading zero, or by coming before a repeated date. */
  private boolean isCode(int at) {
    String heading = sample.heading(at);
    if (Headings.isCode(heading)) {
      return true;
    } else if (Headings.isCounted(heading)) {
      return false;
    }
    boolean repeated = 4 * sample.distinct(at).size() < sample.rows().size();
    return sample.share(at, cell -> cell.matches("0\\d+")) > 0
        || (at == 0 && header.cells().size() > 2 && repeated && !Headings.isLabel(heading));
  }

  /** The columns of numbers: those the user named, those known by their heading, and the rest. */
  private Map<Integer, Field> values(Collection<Integer> taken) {
    Map<Integer, String> names = namedValues();
    IntPredicate open =
        at ->
            !taken.contains(at)
                && !names.containsKey(at)
                && (!unfolded || at == header.cells().size() - 1);
    var free = sample.columns(open.and(at -> !Headings.isLabel(sample.heading(at)) && !isCode(at)));
    var meanings = free.stream().map(at -> Headings.meaning(sample.heading(at))).toList();
    boolean known = !names.isEmpty() || meanings.stream().anyMatch(Headings::isKnown);
    boolean alone = names.isEmpty() && free.stream().filter(sample::holdsNumbers).count() <= 1;
    for (int i = 0; i < free.size(); i++) {
      String meaning = meanings.get(i);
      int at = free.get(i);
      double numbers = sample.share(at, cell -> Numbers.isNumber(cell) || Numbers.isHidden(cell));
      // "cases" beside "deaths" keeps its name, so that neither is taken for the count unasked.
      boolean clear =
          Collections.frequency(meanings, meaning) == 1 && !names.containsValue(meaning);
      if (Headings.isKnown(meaning) ? numbers != 0 : known ? numbers == 1 : numbers > 0.5) {
        String name =
            clear && (!meaning.equals("count") || alone) ? meaning : Field.tidy(sample.heading(at));
        names.put(at, names.containsValue(name) && Headings.isKnown(name) ? name + "_2" : name);
      }
    }
    var fields = new TreeMap<Integer, Field>();
    names.forEach((at, name) -> fields.put(at, value(name, at).orEmpty().only(sample.heading(at))));
    return fields;
  }

  private Map<Integer, String> namedValues() {
    var names = new TreeMap<Integer, String>();
    for (String name : account.namedColumns()) {
      int at = header.indexOf(account.heading(name));
      String meaning = Headings.meaning(account.heading(name));
      if (at >= 0
          && (Headings.isKnown(name) || (name.equals("imported") && sample.holdsNumbers(at)))) {
        names.putIfAbsent(at, name.equals("count") && Headings.isTarget(meaning) ? meaning : name);
      }
    }
    return names;
  }

  private Field value(String name, int at) {
    if (name.equals("rt")) {
      return Field.number(name).between(0, 100);
    }
    return sample.says(at, "rate", "share") ? Field.number(name) : Field.amount(name);
  }
}
