/* Compares the program's PETSc and MPI with those that the plug-in was built for. */
#ifndef RAPNET_PETSC_HOST_H
#define RAPNET_PETSC_HOST_H

/* How they differ, or NULL. It passes no handle to either library. */
const char *host_mismatch(void);

#endif
