package rapnet.precond.amg;

import rapnet.dist.DistributedMatrix;

/**
 * The prolongator and the restriction between a level and the next coarser one.
 *
 * @param overcorrection the factor on the coarse correction that suits them
 */
public record Transfer(
    DistributedMatrix prolongation, DistributedMatrix restriction, double overcorrection) {
  public Transfer(DistributedMatrix prolongation, DistributedMatrix restriction) {
    this(prolongation, restriction, 1);
  }
}
