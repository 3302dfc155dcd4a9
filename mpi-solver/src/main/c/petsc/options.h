/* The -pc_rapnet_* options. */
#ifndef RAPNET_PETSC_OPTIONS_H
#define RAPNET_PETSC_OPTIONS_H

#include <petscsys.h>

#if PETSC_VERSION_LT(3, 23, 0)
typedef PetscOptionItems *OptionItems;
#else
typedef PetscOptionItems OptionItems;
#endif

typedef struct Passed Passed;

typedef struct {
  /* A list of the values that were given for librapnet. */
  Passed *passed;
  /* 0 for the matrix's. */
  PetscInt block_size;
  PetscBool refresh;
} Options;

/* Offers each option that rapnet_describe_options has listed, and overwrites that list. Sets
 * *changed if librapnet would be told something else than before. */
PetscErrorCode options_read(Options *options, char *listed, OptionItems items, PetscBool *changed);

/* As the command line writes them. The caller frees the line. */
PetscErrorCode options_line(const Options *options, char **line);

/* Whether the user gave that option of librapnet's. */
int options_has(const Options *options, const char *name);

PetscErrorCode options_free(Options *options);

#endif
