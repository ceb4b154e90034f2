package org.wardcast.data;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;

/** The account of one reading: what the user settled, and what was done. */
record Account(String source, ReadingOptions options, Set<String> notes) {

  void note(String format, Object... values) {
    notes.add(Text.format(format, values));
  }

  /** A note that results built on this reading repeat as a warning. */
  void warn(String format, Object... values) {
    note(Text.ATTENTION + format, values);
  }

  /** The same account, to which notes can be added without changing this one. */
  Account copy() {
    return new Account(source, options, new LinkedHashSet<>(notes));
  }

  InputException fault(String format, Object... values) {
    return InputException.of(format, values).at(source);
  }

  /** The first few of many things, for a message. */
  static String few(Collection<?> items, int most) {
    String first = items.stream().limit(most).map(Account::brief).collect(Collectors.joining(", "));
    return items.size() > most ? Text.format("%s and %,d more", first, items.size() - most) : first;
  }

  /** A value from a file, cut short and without characters that a terminal would act on. */
  static String brief(Object value) {
    String text = value.toString();
    return (text.length() > 60 ? text.substring(0, 60) + "…" : text).replaceAll("\\p{Cc}", "?");
  }
}
