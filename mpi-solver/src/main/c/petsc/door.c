/* What PETSc loads. It links neither PETSc nor MPI, so it loads into any host, and can say if the
 * preconditioner behind it was built for others. PETSc's own way to report that would not do, for
 * it takes the handles of one MPI. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <link.h>
#include <petscsys.h>

#ifdef OPEN_MPI
enum { FOR_OPEN_MPI = 1 };
#else
enum { FOR_OPEN_MPI = 0 };
#endif

/* No MPI's limit for its version is higher. */
enum { LONGEST_VERSION = 8192 };

static const char REMEDY[] = "install RAPNet again with this program's PETSc and MPI";

#define REFUSE(format, ...) \
  (fprintf(stderr, "rapnet: " format ": %s\n", __VA_ARGS__, REMEDY), PETSC_ERR_LIB)

static int note_petsc(struct dl_phdr_info *library, size_t size, void *name) {
  (void)size;
  if (!strstr(library->dlpi_name, "/libpetsc")) return 0;
  *(const char **)name = library->dlpi_name;
  return 1;
}

/* Python keeps the symbols of its modules' libraries to itself. */
static void expose_petsc(void) {
  const char *name = NULL;
  if (!dlsym(RTLD_DEFAULT, "PetscGetVersionNumber") && dl_iterate_phdr(note_petsc, &name)) {
    dlopen(name, RTLD_LAZY | RTLD_NOLOAD | RTLD_GLOBAL);
  }
}

/* PETSc makes this name from the library's. */
__attribute__((visibility("default"))) int PetscDLLibraryRegister_rapnet_petsc(void) {
  expose_petsc();
  int (*petsc_version)(void *, void *, void *, void *) =
      dlsym(RTLD_DEFAULT, "PetscGetVersionNumber");
  int (*mpi_version)(char *, int *) = dlsym(RTLD_DEFAULT, "MPI_Get_library_version");
  if (!petsc_version || !mpi_version) return REFUSE("%s", "the plug-in finds no shared PETSc");

  /* Wide enough for any PetscInt. A narrow one leaves the upper half as it is. */
  _Alignas(8) int32_t major[] = {-1, -1}, minor[] = {-1, -1};
  petsc_version(major, minor, NULL, NULL);
  int bits = major[1] == 0 ? 64 : 32, own_bits = 8 * (int)sizeof(PetscInt);
  if (major[0] != PETSC_VERSION_MAJOR || minor[0] != PETSC_VERSION_MINOR || bits != own_bits) {
    return REFUSE("the plug-in is for PETSc %d.%d with %d-bit indices, not %d.%d with %d-bit ones",
                  PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, own_bits, major[0], minor[0], bits);
  }
  char text[LONGEST_VERSION] = "";
  int length;
  mpi_version(text, &length);
  if ((strstr(text, "Open MPI") != NULL) != FOR_OPEN_MPI) {
    return REFUSE("the plug-in is for another MPI than %.*s", (int)strcspn(text, ",\n"), text);
  }
  void *behind = dlopen("librapnet_pc.so", RTLD_NOW);
  int (*enrol)(void) = behind ? dlsym(behind, "rapnet_register_pc") : NULL;
  return enrol ? enrol() : REFUSE("%s", dlerror());
}
