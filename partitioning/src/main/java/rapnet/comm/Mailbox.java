package rapnet.comm;

import java.util.OptionalLong;

/**
 * Sends single numbers between ranks without waiting, and apart from all other traffic. They arrive
 * even while peers are stuck in a collective that this rank has abandoned. Every transport for more
 * than one rank is a mailbox.
 */
public interface Mailbox {
  void post(int rank, long word);

  /** A word from any rank, if one has arrived. */
  OptionalLong poll();
}
