package rapnet.comm.watch;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import rapnet.comm.Communicator;
import rapnet.comm.Nodes;
import rapnet.comm.Peers;
import rapnet.comm.Route;
import rapnet.comm.Together;
import rapnet.comm.net.Connection;
import rapnet.comm.net.Deadline;
import rapnet.comm.net.Endpoint;
import rapnet.comm.net.Listener;
import rapnet.fault.EnvironmentException;

/**
 * Joins all ranks by a tree of sockets, for their heartbeats. The transport cannot carry those,
 * since it serves one thread at a time and so is silent while that thread computes.
 */
public final class HeartbeatTree {
  /** Three levels hold 4,369 ranks. */
  private static final int CHILDREN = 16;

  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  private final int rank;
  private final List<Neighbour> neighbours = new ArrayList<>();

  /** What a rank tells its parent and its children. A rank without children has no endpoint. */
  private record Contact(String host, String endpoint) {}

  private HeartbeatTree(int rank) {
    this.rank = rank;
  }

  /**
   * Collective. Returns this rank's parent and children.
   *
   * @throws EnvironmentException on all ranks, if some cannot reach each other
   */
  public static List<Neighbour> connect(Communicator comm, boolean oneNode) {
    HeartbeatTree tree = new HeartbeatTree(comm.rank());
    int firstChild = Math.min(comm.size(), CHILDREN * comm.rank() + 1);
    int[] children =
        IntStream.range(firstChild, Math.min(comm.size(), firstChild + CHILDREN)).toArray();
    List<Listener> opened = new ArrayList<>();
    try {
      String contact =
          Together.get(
              comm,
              () -> {
                if (children.length == 0) {
                  return Nodes.name() + "\n";
                }
                opened.add(listen(oneNode, children));
                return Nodes.name() + "\n" + opened.getFirst().endpoint().text();
              });
      Map<Integer, Contact> contacts = tree.exchangeContacts(comm, children, contact);
      Together.run(comm, () -> tree.connectToParent(contacts));
      Together.run(
          comm, () -> opened.forEach(listener -> tree.admit(listener, children, contacts)));
      return tree.neighbours;
    } catch (EnvironmentException unreachable) {
      tree.neighbours.forEach(neighbour -> neighbour.connection.close());
      throw unreachable;
    } finally {
      opened.forEach(Listener::close);
    }
  }

  private int parent() {
    return (rank - 1) / CHILDREN;
  }

  private static Listener listen(boolean oneNode, int[] children) {
    try {
      return Listener.open(oneNode, children[0], children.length);
    } catch (IOException failure) {
      throw new EnvironmentException("no port can be opened: " + failure.getMessage(), failure);
    }
  }

  /** Collective. */
  private Map<Integer, Contact> exchangeContacts(
      Communicator comm, int[] children, String contact) {
    int[] ranks =
        IntStream.concat(IntStream.of(parent()).filter(_ -> rank > 0), IntStream.of(children))
            .toArray();
    int[] lengths = new int[ranks.length];
    Arrays.fill(lengths, contact.length());
    Peers destinations = new Peers(ranks, lengths);
    Peers senders = comm.findSenders(destinations);
    long[] characters =
        new Route(comm, destinations, senders)
            .send(contact.repeat(ranks.length).chars().asLongStream().toArray());
    int[] text = Arrays.stream(characters).mapToInt(character -> (int) character).toArray();
    Map<Integer, Contact> contacts = new HashMap<>();
    int from = 0;
    for (int i = 0; i < senders.size(); i++) {
      String[] lines = new String(text, from, senders.counts()[i]).split("\n", 2);
      contacts.put(senders.ranks()[i], new Contact(lines[0], lines[1]));
      from += senders.counts()[i];
    }
    return contacts;
  }

  private void connectToParent(Map<Integer, Contact> contacts) {
    Contact contact = contacts.get(parent());
    if (contact == null) {
      return;
    }
    try {
      Connection connection =
          Endpoint.parse(contact.endpoint()).connect(rank, Deadline.after(TIMEOUT));
      neighbours.add(new Neighbour(parent(), contact.host(), connection));
    } catch (IOException failure) {
      throw new EnvironmentException(
          "rank %d cannot reach rank %d on %s: %s"
              .formatted(rank, parent(), contact.host(), failure.getMessage()),
          failure);
    }
  }

  private void admit(Listener listener, int[] children, Map<Integer, Contact> contacts) {
    Map<Integer, Connection> accepted = listener.await(Deadline.after(TIMEOUT));
    for (int child : children) {
      Connection connection = accepted.get(child);
      Contact contact = contacts.get(child);
      if (connection == null || contact == null) {
        throw new EnvironmentException("rank %d did not hear rank %d".formatted(rank, child));
      }
      neighbours.add(new Neighbour(child, contact.host(), connection));
    }
  }
}
