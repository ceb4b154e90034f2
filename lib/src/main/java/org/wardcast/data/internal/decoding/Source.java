package org.wardcast.data.internal.decoding;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.wardcast.core.InputException;
import org.wardcast.core.Text;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Parser;
import org.wardcast.data.internal.Schema;

/** Opens files. What they are follows from their bytes, never from their names. */
public final class Source {
  public static final Charset WINDOWS = Charset.forName("windows-1252");

  private Source() {}

  /** A path as people type or paste it. */
  public static Path path(String typed) {
    String text = typed.strip().replaceAll("^\"(.*)\"$", "$1");
    try {
      return text.startsWith("~/")
          ? Path.of(System.getProperty("user.home"), text.substring(2))
          : Path.of(text);
    } catch (InvalidPathException e) {
      throw InputException.of("\"%s\" is not the name of a file.", Text.brief(typed));
    }
  }

  /** The file itself, or the tables in a folder, in the order of their names. */
  public static List<Path> files(Path path) {
    if (!Files.exists(path)) {
      throw InputException.of(
          "There is no file %s. Check the spelling%s.",
          path, path.isAbsolute() ? "" : "; the path starts in " + Path.of("").toAbsolutePath());
    } else if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    Pattern table = Pattern.compile("(?i)(?!readme)[^.~].*\\.(csv|tsv|txt|json|xlsx)(\\.gz)?");
    try (var all = Files.list(path)) {
      var files = all.filter(f -> table.matcher(name(f)).matches()).sorted().toList();
      if (files.isEmpty()) {
        throw InputException.of("The folder %s holds no CSV, TSV, JSON or xlsx files.", path);
      }
      return files;
    } catch (IOException e) {
      throw unreadable(e).at(path.toString());
    }
  }

  public static String name(Path file) {
    return Objects.toString(file.getFileName(), file.toString());
  }

  public static Parser.Parsed read(Path file, @Nullable Schema layout, Account account) {
    String name = name(file);
    try {
      if (!Files.isRegularFile(file)) {
        throw new InputException("It is not an ordinary file. Save the table in a file first.");
      } else if (Files.size(file) > Limits.BYTES) {
        throw Limits.past(Limits.BYTES, "bytes");
      }
      byte[] head;
      try (InputStream in = open(file)) {
        head = in.readNBytes(64);
      }
      String start = HexFormat.of().formatHex(head);
      if (start.startsWith("504b0304")) {
        return Structured.workbook(file, new Parser(name, layout, account), account);
      } else if (start.startsWith("50415231")) {
        throw new InputException(
            "It is a Parquet file. Save it as CSV, as with write.csv(arrow::read_parquet(file), ...) in R.");
      } else if (start.startsWith("d0cf11e0")) {
        throw new InputException("It is an old or locked Excel file. Save it as xlsx or CSV.");
      }
      var known = marked(start).or(() -> account.option("encoding").map(Charset::forName));
      try {
        return text(file, known.orElse(StandardCharsets.UTF_8), layout, account);
      } catch (CharacterCodingException e) {
        if (known.isPresent()) {
          throw e;
        }
        return text(file, WINDOWS, layout, account);
      }
    } catch (IOException e) {
      throw unreadable(e).at(name);
    } catch (InputException e) {
      throw e.in(name, "");
    }
  }

  /** The encoding that a byte-order mark, or the zero bytes of UTF-16, give away. */
  public static Optional<Charset> marked(String hex) {
    if (hex.startsWith("fffe0000") || hex.startsWith("0000feff")) {
      return Optional.of(Charset.forName("UTF-32"));
    } else if (hex.matches("(fffe|..00..00).*")) {
      return Optional.of(StandardCharsets.UTF_16LE);
    } else if (hex.matches("(feff|00..00..).*")) {
      return Optional.of(StandardCharsets.UTF_16BE);
    }
    return hex.startsWith("efbbbf") ? Optional.of(StandardCharsets.UTF_8) : Optional.empty();
  }

  private static Parser.Parsed text(
      Path file, Charset charset, @Nullable Schema layout, Account account) throws IOException {
    try (var in = new BufferedReader(new InputStreamReader(open(file), charset.newDecoder()))) {
      in.mark(256);
      char[] head = new char[200];
      String start = Cells.strip(new String(head, 0, Math.max(0, in.read(head))));
      in.reset();
      if (head[0] == 0xfeff) {
        in.read(head, 0, 1);
      }
      if (start.matches("(?is)<(!doctype|html|\\?xml).*")) {
        throw new InputException("It is a web page, not a table. Download the data file itself.");
      }
      boolean json = start.matches("(?s)(\\[\\s*[\\[{\\]]|\\{\\s*[\"}]).*");
      Cells cells = json ? Structured.json(in) : Delimited.of(in);
      var parsed = new Parser(name(file), layout, account).parse(cells);
      if (!charset.equals(StandardCharsets.UTF_8)) {
        String doubt =
            charset.equals(WINDOWS) ? " If letters look wrong, set the option encoding." : "";
        account.note("The text was read as %s.%s", charset, doubt);
      }
      return parsed;
    }
  }

  private static InputStream open(Path file) throws IOException {
    var in = new BufferedInputStream(Files.newInputStream(file));
    try {
      in.mark(2);
      boolean packed = in.read() == 0x1f && in.read() == 0x8b;
      in.reset();
      return packed ? new Bounded(new GZIPInputStream(in, 1 << 16)) : in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** Stops unpacking at the limit. */
  private static final class Bounded extends FilterInputStream {
    private long count;

    Bounded(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int read = super.read(bytes, offset, length);
      count += read;
      if (count > Limits.BYTES) {
        throw Limits.past(Limits.BYTES, "bytes when unpacked");
      }
      return read;
    }
  }

  private static InputException unreadable(IOException e) {
    if (e instanceof AccessDeniedException) {
      return new InputException("You have no permission to read it. Ask for a copy of your own.");
    } else if (e instanceof JsonProcessingException json && json.getLocation() != null) {
      return InputException.of(
          "Its JSON is not valid, or is cut short, on line %d. Correct that line, or download it again.",
          json.getLocation().getLineNr());
    } else if (e instanceof CharacterCodingException) {
      return new InputException(
          "Its letters cannot be decoded. Save it as CSV UTF-8, or name its code page: "
              + new Account("", Map.of()).how("encoding", "windows-1250"));
    }
    return new InputException("It is damaged or cut short. Download or save it again.");
  }

  /** The SHA-256 of a text followed by the bytes of files. */
  public static String checksum(String text, List<Path> files) {
    try {
      var digest = MessageDigest.getInstance("SHA-256");
      digest.update(text.getBytes(StandardCharsets.UTF_8));
      for (Path file : files) {
        Files.copy(file, new DigestOutputStream(java.io.OutputStream.nullOutputStream(), digest));
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (IOException e) {
      throw unreadable(e);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
