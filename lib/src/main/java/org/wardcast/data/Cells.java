package org.wardcast.data;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a file, one after another, as text without surrounding spaces. */
interface Cells {
  /** A row and its line. Where {@code typed}, numbers are known to have a decimal point. */
  record Line(int number, List<String> cells, boolean typed) {
    String get(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** The number of cells up to the last that is filled. */
    int width() {
      int width = cells.size();
      while (width > 0 && cells.get(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }
  }

  /** The next row, or null after the last. */
  @Nullable Line next() throws IOException;

  /** What separates the cells of a text file; 0 in other files. */
  default char separator() {
    return 0;
  }

  /** Strips spaces, also the unbreakable and invisible ones that come with pasted text. */
  static String strip(CharSequence text) {
    int from = 0;
    int to = text.length();
    while (from < to && blank(text.charAt(from))) {
      from++;
    }
    while (to > from && blank(text.charAt(to - 1))) {
      to--;
    }
    return text.subSequence(from, to).toString();
  }

  private static boolean blank(char c) {
    return c <= ' ' || (c >= 0xa0 && (Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b));
  }
}
