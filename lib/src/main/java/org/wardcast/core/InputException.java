package org.wardcast.core;

import java.util.Collection;

/** Input that cannot be used. The message says what is wrong, where, and what to do about it. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** An exception with a finished message. */
  public InputException(String message) {
    super(message);
  }

  /** An exception whose message is a format string filled in whatever the locale. */
  public static InputException of(String format, Object... values) {
    return new InputException(Text.format(format, values));
  }

  /**
   * Refuses a name, such as a misspelt regime, and lists the valid ones.
   *
   * @hidden
   */
  public static InputException unknown(String kind, String name, Collection<String> valid) {
    return of("There is no %s \"%s\". Choose from: %s.", kind, name, String.join(", ", valid));
  }

  /**
   * The same complaint, with the place (such as a file and line) in front.
   *
   * @hidden
   */
  public InputException at(String place) {
    return new InputException(place + ": " + getMessage());
  }
}
