package org.wardcast.data.internal;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.wardcast.core.InputException;

/** The proxy variables that curl, R and Python honour, and Java does not. */
public final class Proxies {
  private Proxies() {}

  /** A connection that is still to be made. Without variables, Java's own settings hold. */
  public static HttpURLConnection connect(URI address, Map<String, String> environment)
      throws IOException {
    String named = variable(environment, address.getScheme() + "_proxy", "all_proxy");
    if (named.isEmpty()) {
      return (HttpURLConnection) address.toURL().openConnection();
    }
    boolean direct =
        Stream.of(variable(environment, "no_proxy").split("[,\\s]+"))
            .map(entry -> entry.toLowerCase(Locale.ROOT).replaceAll("^\\*?\\.|:\\d+$", ""))
            .anyMatch(host -> host.equals("*") || ("." + address.getHost()).endsWith("." + host));
    return (HttpURLConnection)
        address.toURL().openConnection(direct ? Proxy.NO_PROXY : proxy(named));
  }

  /** The message leaves the value out, as it may hold a password. */
  private static Proxy proxy(String value) {
    var parts =
        Pattern.compile("(http://|socks5h?://)?(?:[^/]*@)?([\\w.-]+|\\[[\\w:]+])(?::(\\d{1,5}))?/?")
            .matcher(value);
    int port = !parts.matches() ? -1 : Integer.parseInt(Objects.toString(parts.group(3), "80"));
    if (port < 1 || port > 65_535) {
      throw new InputException("the proxy variable cannot be read; write it as http://host:port");
    }
    Proxy.Type type = value.startsWith("socks") ? Proxy.Type.SOCKS : Proxy.Type.HTTP;
    return new Proxy(type, new InetSocketAddress(parts.group(2), port));
  }

  /** The first of these that is set, in lower or upper case. */
  private static String variable(Map<String, String> environment, String... names) {
    return Stream.of(names)
        .flatMap(name -> Stream.of(name, name.toUpperCase(Locale.ROOT)))
        .map(name -> environment.getOrDefault(name, "").strip())
        .filter(value -> !value.isEmpty())
        .findFirst()
        .orElse("");
  }
}
