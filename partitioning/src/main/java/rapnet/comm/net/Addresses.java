package rapnet.comm.net;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import rapnet.fault.EnvironmentException;

/** This machine's addresses. They come from its interfaces: its name often leads to loopback. */
final class Addresses {
  private static final String CHOICE = "RAPNET_INTERFACE";

  private Addresses() {}

  /**
   * The addresses that other hosts should try: IPv4 first, and then in the order of the interfaces.
   */
  static List<InetAddress> offered() throws IOException {
    String chosen = System.getenv().getOrDefault(CHOICE, "");
    List<InetAddress> addresses = of(chosen);
    if (addresses.isEmpty() && !chosen.isEmpty()) {
      throw new EnvironmentException(
          "%s names %s, but no such interface is up with an address that other hosts could reach"
              .formatted(CHOICE, chosen));
    }
    return addresses;
  }

  /**
   * The addresses at which to try a host that offered these. An address that this machine has too,
   * like that of a container bridge, would lead back here. If the host has no other, it is this
   * machine.
   */
  static List<InetAddress> routesTo(List<InetAddress> offered) throws IOException {
    List<InetAddress> foreign = new ArrayList<>(offered);
    if (!foreign.isEmpty()) {
      foreign.removeAll(of(""));
    }
    return foreign.isEmpty() ? List.of(InetAddress.getLoopbackAddress()) : foreign;
  }

  /** The addresses of the named interface, or of all if the name is empty. */
  private static List<InetAddress> of(String name) throws IOException {
    List<NetworkInterface> cards =
        NetworkInterface.networkInterfaces()
            .filter(card -> name.isEmpty() || card.getName().equals(name))
            .sorted(Comparator.comparingInt(NetworkInterface::getIndex))
            .toList();
    List<InetAddress> addresses = new ArrayList<>();
    for (NetworkInterface card : cards) {
      for (InetAddress address : card.inetAddresses().toList()) {
        if (card.isUp() && !address.isLoopbackAddress() && !address.isLinkLocalAddress()) {
          // Without its scope, which means nothing on another host.
          addresses.add(InetAddress.getByAddress(address.getAddress()));
        }
      }
    }
    addresses.sort(Comparator.comparing(address -> address instanceof Inet6Address));
    return addresses;
  }
}
