package rapnet.comm;

import java.time.Duration;

/** A library that carries messages between processes. Optional ones are service providers. */
public interface Transport {

  /**
   * Says what would be used, without starting it.
   *
   * @throws EnvironmentException with the remedy, if it is missing or does not suit the launch
   */
  String locate(Launch launch);

  /**
   * Collective. Starts the transport; a process can do so once.
   *
   * @param timeout how long to wait for the other ranks, where the library leaves that to us
   */
  Communicator connect(Launch launch, Duration timeout);

  /**
   * Collective. Works on a duplicate of a communicator of a library that the caller has started,
   * and which closing leaves running.
   *
   * @param communicator as the library names it in Java: an object, or a Fortran handle
   */
  Communicator borrow(Object communicator);
}
