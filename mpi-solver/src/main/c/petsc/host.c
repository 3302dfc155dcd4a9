#include "host.h"

#include <petscsys.h>

#ifdef OPEN_MPI
enum { FOR_OPEN_MPI = 1 };
#else
enum { FOR_OPEN_MPI = 0 };
#endif

/* No MPI's limit for its version is higher. */
enum { LONGEST_VERSION = 8192 };

const char *host_mismatch(void) {
  static char text[256];
  /* Wide enough for any PetscInt. A narrow one leaves the upper half as it is. */
  union {
    PetscInt own;
    int32_t half[2];
  } major = {.half = {-1, -1}}, minor = major;
  if (PetscGetVersionNumber(&major.own, &minor.own, NULL, NULL)) {
    return "PETSc does not tell its version";
  }
  int bits = major.half[1] == 0 ? 64 : 32, own_bits = 8 * (int)sizeof(PetscInt);
  if (major.half[0] != PETSC_VERSION_MAJOR || minor.half[0] != PETSC_VERSION_MINOR ||
      bits != own_bits) {
    snprintf(text, sizeof text,
             "the plug-in is for PETSc %d.%d with %d-bit indices, not %d.%d with %d-bit ones",
             PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, own_bits, major.half[0], minor.half[0], bits);
    return text;
  }
  /* Then the PETSc that answered is a second one, which the plug-in has brought along. */
  if (PETSC_COMM_WORLD == MPI_COMM_NULL) return "the plug-in is for another PETSc than the host's";
  char version[LONGEST_VERSION] = "";
  int length;
  MPI_Get_library_version(version, &length);
  if ((strstr(version, "Open MPI") != NULL) != FOR_OPEN_MPI) {
    snprintf(text, sizeof text, "the plug-in is for another MPI than %.*s",
             (int)PetscMin(strcspn(version, ",\n"), 80), version);
    return text;
  }
  return NULL;
}
