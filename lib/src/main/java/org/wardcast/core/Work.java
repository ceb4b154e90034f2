package org.wardcast.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Long work: spread over the cores, with progress, and stopped by an interrupt. */
public final class Work {
  /** Hears how far long work has come, on the thread that started it. */
  @FunctionalInterface
  public interface Listener {
    /**
     * So many of the pieces are done; the last call, also after a stop, has done equal to total.
     */
    void progress(String task, int done, int total);
  }

  private static final ThreadLocal<Boolean> INSIDE = ThreadLocal.withInitial(() -> false);
  private static volatile Listener listener = (task, done, total) -> {};
  private static volatile int threads = Runtime.getRuntime().availableProcessors();

  private Work() {}

  /**
   * Sets who hears of progress.
   *
   * @hidden
   */
  public static void onProgress(Listener newListener) {
    listener = newListener;
  }

  /** Sets the number of threads (at first, one for each core). No result depends on it. */
  public static void useThreads(int count) {
    threads = Math.max(1, count);
  }

  /**
   * Throws {@link CancellationException} if this thread was asked to stop.
   *
   * @hidden
   */
  public static void checkStop() {
    if (Thread.interrupted()) {
      throw new CancellationException("Stopped.");
    }
  }

  /**
   * Computes pieces 0 to count - 1 and returns them in order. Work inside a piece stays on that
   * piece's thread. If pieces fail, the failure of the first of them is thrown.
   *
   * @hidden
   */
  public static <T> List<T> map(String task, int count, IntFunction<T> piece) {
    var job = new Job<>(count, piece);
    if (INSIDE.get()) {
      job.run(done -> {});
      return job.results();
    }
    var others = new ArrayList<Thread>();
    try {
      for (int i = 1; i < Math.min(threads, count); i++) {
        var thread = new Thread(() -> job.run(done -> {}), "wardcast-worker");
        thread.setDaemon(true);
        thread.start();
        others.add(thread);
      }
      job.run(done -> listener.progress(task, Math.min(done, count - 1), count));
      for (Thread thread : others) {
        thread.join();
      }
      return job.results();
    } catch (InterruptedException e) {
      throw new CancellationException("Stopped.");
    } finally {
      job.next.set(count);
      others.forEach(Thread::interrupt);
      INSIDE.set(false);
      listener.progress(task, count, count);
    }
  }

  private static final class Job<T> {
    private final IntFunction<T> piece;
    private final AtomicReferenceArray<T> results;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger done = new AtomicInteger();
    private final Map<Integer, Throwable> failures =
        new java.util.concurrent.ConcurrentSkipListMap<>();

    Job(int count, IntFunction<T> piece) {
      this.piece = piece;
      results = new AtomicReferenceArray<>(count);
    }

    void run(IntConsumer progress) {
      INSIDE.set(true);
      for (int i = next.getAndIncrement(); i < results.length(); i = next.getAndIncrement()) {
        try {
          checkStop();
          results.set(i, piece.apply(i));
          progress.accept(done.incrementAndGet());
        } catch (RuntimeException | Error e) {
          failures.put(i, e);
          next.set(results.length());
          if (e instanceof CancellationException) {
            Thread.currentThread().interrupt(); // so that the join ends at once
          }
        }
      }
    }

    List<T> results() {
      checkStop();
      for (Throwable failure : failures.values()) {
        if (failure instanceof Error error) {
          throw error;
        }
        throw (RuntimeException) failure;
      }
      return IntStream.range(0, results.length()).mapToObj(results::get).toList();
    }
  }
}
