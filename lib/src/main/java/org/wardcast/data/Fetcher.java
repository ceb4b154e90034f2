package org.wardcast.data;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.wardcast.core.InputException;
import org.wardcast.core.Note;
import org.wardcast.core.Note.Topic;
import org.wardcast.core.Text;
import org.wardcast.core.WholeFiles;
import org.wardcast.core.Work;
import org.wardcast.data.internal.Account;
import org.wardcast.data.internal.Proxies;
import org.wardcast.data.internal.decoding.Limits;
import org.wardcast.data.internal.decoding.Source;

/**
 * Fetches files into a folder, which is also the cache.
 *
 * @param timeoutMillis how long a server may stay silent; a whole file may take 60 times as long
 * @param pauseMillis the pause before the second attempt, which doubles for the third
 * @param environment for the proxy variables
 */
record Fetcher(int timeoutMillis, int pauseMillis, Map<String, String> environment) {
  private static final int REDIRECTS = 5;
  private static final int STALE_DAYS = 60;
  private static final int ATTEMPTS = 3;
  private static final Duration FRESH = Duration.ofHours(12);

  static Fetcher usual() {
    return new Fetcher(20_000, 2_000, System.getenv());
  }

  Reading read(List<URI> addresses, Path folder, ReadingOptions options) {
    var files = new ArrayList<Path>();
    var notes = new ArrayList<Note>();
    for (URI address : addresses) {
      Path file = folder.resolve(address.getPath().replaceAll(".*/", ""));
      notes.add(save(address, file));
      files.add(file);
    }
    Reading reading = Reading.of(files, options);
    String dated = reading.has("date") ? "date" : "week_start";
    if (reading.has(dated) && !options.settings().containsKey("as_of")) {
      LocalDate last = LocalDate.parse(Collections.max(reading.values(dated)));
      if (last.plusDays(STALE_DAYS).isBefore(LocalDate.now(ZoneOffset.UTC))) {
        notes.add(
            Topic.COUNTS.warning(
                "The last date is %s. The series has ended or moved, and says nothing of today.",
                Text.date(last)));
      }
    }
    return reading.withNotes(notes);
  }

  /** A country's files under a root address, in a folder of the same shape. */
  Path country(String root, String name, Path folder) {
    String place = name.strip().replace(' ', '_');
    if (!place.matches("\\p{L}[\\p{L}\\d_'(),.-]*")) {
      throw InputException.of(
          "\"%s\" is no country. Write its English name, as in Kenya or United_States.", name);
    }
    var files = new ArrayList<>(List.of("demographic/age_distribution.csv"));
    for (String setting : List.of("home", "school", "work", "community")) {
      files.add("contact_matrices/prem_2021/contacts_matrix_" + setting + ".csv");
    }
    for (String file : files) {
      URI address = URI.create(URI.create(root + place + "/" + file).toASCIIString());
      save(address, folder.resolve(place).resolve(file));
    }
    return folder.resolve(place);
  }

  private Note save(URI address, Path file) {
    try {
      return fetch(address, file);
    } catch (IOException e) {
      throw InputException.of("%s cannot be written. Choose another folder.", file);
    }
  }

  /** Brings a file up to date if it can, and says what happened. */
  private Note fetch(URI address, Path file) throws IOException {
    Instant saved = Files.isRegularFile(file) ? Files.getLastModifiedTime(file).toInstant() : null;
    if (saved != null && saved.plus(FRESH).isAfter(Instant.now())) {
      return Topic.FILE.cleaning(
          "%s is less than 12 hours old and was not fetched again; delete it to do so.", file);
    }
    String reason = "";
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      try {
        Thread.sleep((long) attempt * pauseMillis);
        WholeFiles.replace(Map.of(file, part -> transfer(address, part)));
        return Topic.FILE.cleaning("Downloaded from %s", address);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException("Stopped.");
      } catch (InputException e) {
        reason = String.valueOf(e.getMessage());
        break; // asking again would give the same answer
      } catch (java.nio.file.FileSystemException e) {
        throw e;
      } catch (SocketTimeoutException e) {
        reason = "the server did not answer in time";
      } catch (java.net.UnknownHostException | java.net.SocketException e) {
        reason = "there is no connection; you may be offline, or need another proxy in https_proxy";
      } catch (IOException e) {
        reason = Text.brief(String.valueOf(e.getMessage()));
      }
    }
    if (saved == null) {
      throw InputException.of(
          "%s could not be downloaded: %s. Try again later, or save it with a browser as %s.",
          address, reason, file);
    }
    return Topic.FILE.warning(
        "%s could not be downloaded (%s), so the copy of %s was used.",
        address, reason, LocalDate.ofInstant(saved, ZoneOffset.UTC));
  }

  /** Asks for an address, and follows redirects: Java's own following stops at status 308. */
  private HttpURLConnection open(URI first) throws IOException {
    URI address = first;
    for (int hop = 0; hop <= REDIRECTS; hop++) {
      HttpURLConnection connection = Proxies.connect(address, environment);
      connection.setConnectTimeout(timeoutMillis);
      connection.setReadTimeout(timeoutMillis);
      connection.setInstanceFollowRedirects(false);
      connection.setRequestProperty("User-Agent", "Wardcast");
      int status = connection.getResponseCode();
      String location = connection.getHeaderField("Location");
      if (location == null || !Set.of(301, 302, 303, 307, 308).contains(status)) {
        return connection;
      }
      connection.disconnect();
      address = redirected(address, location);
    }
    throw InputException.of("it is redirected more than %d times", REDIRECTS);
  }

  /** Never from https to http, nor to another kind of address. */
  static URI redirected(URI from, String location) {
    try {
      URI to = from.resolve(new URI(location));
      if (to.getHost() != null && List.of("https", from.getScheme()).contains(to.getScheme())) {
        return to;
      }
    } catch (URISyntaxException e) {
      throw InputException.of("it is redirected to %s, which is no address", Text.brief(location));
    }
    throw InputException.of("it is redirected to %s, which is not secure", Text.brief(location));
  }

  private void transfer(URI address, Path part) throws IOException {
    HttpURLConnection connection = open(address);
    Instant deadline = Instant.now().plusMillis(60L * timeoutMillis);
    try (OutputStream out = Files.newOutputStream(part)) {
      int status = connection.getResponseCode();
      if (status >= 500 || status == 429 || status == 408) {
        throw new IOException("the server answered with status " + status);
      } else if (status == 407) {
        throw new InputException(
            "the proxy asks for a name and password, which Wardcast does not send");
      } else if (status != 200) {
        throw InputException.of(
            "the server answered with status %d; the name may be wrong, or the file has moved",
            status);
      }
      InputStream in = connection.getInputStream();
      byte[] buffer = new byte[1 << 16];
      long size = 0;
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        Work.checkStop();
        size += read;
        if (Math.max(size, connection.getContentLengthLong()) > Limits.BYTES) {
          throw InputException.of("it is larger than the limit of %,d bytes", Limits.BYTES);
        } else if (Instant.now().isAfter(deadline)) {
          throw new SocketTimeoutException();
        }
        out.write(buffer, 0, read);
      }
      if (size < connection.getContentLengthLong()) {
        throw new IOException("the transfer broke off");
      }
    } finally {
      connection.disconnect();
    }
    // An error page or a login screen also comes with status 200.
    try {
      Source.read(part, null, new Account("", Map.of()));
    } catch (InputException e) {
      throw InputException.of(
          "what came is no readable table (%s)",
          String.valueOf(e.getMessage()).replace(Source.name(part), "download"));
    }
  }
}
