package org.wardcast.environment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import org.wardcast.core.InputException;
import org.wardcast.core.Work;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. Status 0 is success, 1 a failed check or lesson, 2 input that is unusable. */
@Command(
    name = "wardcast",
    description = "From surveillance files to projections of hospital and ICU load.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    subcommands = {
      NotebooksCommand.class,
      ProjectCommand.class,
      NowcastCommand.class,
      InspectCommand.class,
      BacktestCommand.class,
      DoctorCommand.class,
    })
final class Main {
  private static final int BAD_INPUT = 2;

  private Main() {}

  @SuppressWarnings("SystemConsoleNull") // Java 22 to 24 also show progress when redirected
  static int run(String... args) {
    Locale.setDefault(Locale.ENGLISH);
    if (System.console() != null) {
      Work.onProgress(Progress.onTerminal());
    }
    return run(
        new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true),
        new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true),
        args);
  }

  /** Commands print to {@code spec.commandLine().getOut()}, so that tests can listen. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      return commandLine(out, err).execute(args);
    } catch (OutOfMemoryError e) {
      err.println(
          "Wardcast ran out of memory. Use fewer regions, days or draws; or give Java more, as with JAVA_TOOL_OPTIONS=-Xmx8g.");
      return BAD_INPUT;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static CommandLine commandLine(PrintWriter out, PrintWriter err) {
    return new CommandLine(new Main())
        .setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(LocalDate.class, Main::date)
        .registerConverter(Path.class, Main::path)
        .setParameterExceptionHandler((e, unused) -> refuse(e, err))
        .setExecutionExceptionHandler((e, command, parsed) -> explain(e, err));
  }

  private static LocalDate date(String text) {
    try {
      return LocalDate.parse(text);
    } catch (DateTimeParseException e) {
      throw new TypeConversionException("'" + text + "' is not a date. Write it as 2021-01-06.");
    }
  }

  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new TypeConversionException(
          "'" + text + "' cannot be a file name here. If it has accents, set LC_ALL=C.UTF-8.");
    }
  }

  private static int refuse(ParameterException e, PrintWriter err) {
    CommandLine command = e.getCommandLine();
    err.println(e.getMessage());
    UnmatchedArgumentException.printSuggestions(e, err);
    if (command.getParent() == null) {
      command.usage(err);
    } else {
      err.println("For help: " + command.getCommandSpec().qualifiedName() + " --help");
    }
    return BAD_INPUT;
  }

  private static int explain(Exception e, PrintWriter err) throws Exception {
    Exception cause = e instanceof UncheckedIOException io ? io.getCause() : e;
    if (cause instanceof InputException || cause instanceof CancellationException) {
      err.println(cause.getMessage());
    } else if (cause instanceof AccessDeniedException denied) {
      err.println(denied.getFile() + ": you have no permission to use it. Choose another place.");
    } else if (cause instanceof NoSuchFileException absent) {
      err.println(absent.getFile() + ": there is no such file or folder.");
    } else if (cause instanceof FileAlreadyExistsException taken) {
      err.println(taken.getFile() + " is a file, where a folder is needed. Choose another name.");
    } else if (cause instanceof IOException) {
      err.println("Reading or writing failed: " + cause.getMessage());
    } else {
      throw e; // our own fault: the trace is what a bug report needs
    }
    return BAD_INPUT;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"Wardcast " + (version == null ? "(unpackaged)" : version)};
    }
  }
}
