package rapnet.krylov;

import java.util.Optional;

/** Polled on each rank in every iteration, to end a solve from outside. */
@FunctionalInterface
public interface Interruption {
  Interruption NEVER = Optional::empty;

  /** {@link StopReason#TIME_LIMIT} or {@link StopReason#INTERRUPTED}, if the solve should end. */
  Optional<StopReason> requested();
}
