package org.wardcast.environment;

import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.wardcast.core.Text;
import org.wardcast.core.Work;

/** One line that follows work lasting over a second, and is emptied when the work ends. */
final class Progress implements Work.Listener {
  private static final long QUIET_MILLIS = 1000;
  private static final long STEP_MILLIS = 200;

  private final Consumer<String> line;
  private final LongSupplier millis;
  private boolean running;
  private boolean shown;
  private long due;

  Progress(Consumer<String> line, LongSupplier millis) {
    this.line = line;
    this.millis = millis;
  }

  Progress(Consumer<String> line) {
    this(line, () -> System.nanoTime() / 1_000_000);
  }

  static Progress onTerminal() {
    return new Progress(text -> System.err.print(Text.format("\r%-72s\r", text)));
  }

  @Override
  public synchronized void progress(String task, int done, int total) {
    long now = millis.getAsLong();
    if (done >= total) {
      if (shown) {
        line.accept("");
      }
      running = false;
      shown = false;
    } else if (!running) {
      running = true;
      due = now + QUIET_MILLIS;
    } else if (now >= due) {
      line.accept(Text.format("%s: %,d of %,d", task, done, total));
      shown = true;
      due = now + STEP_MILLIS;
    }
  }
}
