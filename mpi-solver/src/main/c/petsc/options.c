#include "options.h"

enum { LONGEST_NAME = 64 };

struct Passed {
  char name[LONGEST_NAME], value[PETSC_MAX_PATH_LEN];
  Passed *next;
};

static Passed *find(const Options *options, const char *name) {
  Passed *passed = options->passed;
  while (passed && strcmp(passed->name, name)) passed = passed->next;
  return passed;
}

int options_has(const Options *options, const char *name) { return find(options, name) != NULL; }

/* Reads -pc_rapnet_some_name for the option --some-name, and keeps its value. */
static PetscErrorCode pass_on(Options *options, const char *name, const char *help,
                              OptionItems PetscOptionsObject, PetscBool *changed) {
  char option[LONGEST_NAME], value[PETSC_MAX_PATH_LEN] = "";
  PetscBool given;
  PetscFunctionBegin;
  PetscCall(PetscSNPrintf(option, sizeof option, "-pc_rapnet_%s", name));
  for (char *dash; (dash = strchr(option + 1, '-'));) *dash = '_';
  Passed *passed = find(options, name);
  PetscCall(PetscOptionsString(option, help, "None", passed ? passed->value : "auto", value,
                               sizeof value, &given));
  if (!given || (passed && !strcmp(passed->value, value))) PetscFunctionReturn(0);
  PetscCheck(value[0], PetscOptionsObject->comm, PETSC_ERR_ARG_WRONG, "%s needs a value", option);
  if (!passed) {
    PetscCall(PetscNew(&passed));
    PetscCall(PetscStrncpy(passed->name, name, sizeof passed->name));
    passed->next = options->passed;
    options->passed = passed;
  }
  PetscCall(PetscStrncpy(passed->value, value, sizeof passed->value));
  *changed = PETSC_TRUE;
  PetscFunctionReturn(0);
}

/* PETSc's macros look for the parameter by this name. */
PetscErrorCode options_read(Options *options, char *listed, OptionItems PetscOptionsObject,
                            PetscBool *changed) {
  PetscFunctionBegin;
  PetscOptionsHeadBegin(PetscOptionsObject, "RAPNet options");
  for (char *name = listed, *help, *end; (help = strchr(name, '\t')) && (end = strchr(help, '\n'));
       name = end + 1) {
    *help++ = *end = '\0';
    /* The block size comes with the matrix here, and is read below. */
    if (strcmp(name, "block-size")) {
      PetscCall(pass_on(options, name, help, PetscOptionsObject, changed));
    }
  }
  PetscCall(PetscOptionsBoundedInt("-pc_rapnet_block_size",
                                   "The unknowns of each node, or 0 for the matrix's block size",
                                   "None", options->block_size, &options->block_size, NULL, 0));
  PetscCall(PetscOptionsBool("-pc_rapnet_refresh",
                             "Keep the aggregates when only the matrix's values change", "None",
                             options->refresh, &options->refresh, NULL));
  PetscOptionsHeadEnd();
  PetscFunctionReturn(0);
}

PetscErrorCode options_line(const Options *options, char **line) {
  size_t size = 1;
  PetscFunctionBegin;
  /* An entry's own size exceeds its text, with dashes, quotes and spaces. */
  for (Passed *passed = options->passed; passed; passed = passed->next) size += sizeof *passed;
  PetscCall(PetscCalloc1(size, line));
  char *end = *line;
  for (Passed *passed = options->passed; passed; passed = passed->next) {
    char quote = strchr(passed->value, '"') ? '\'' : '"';
    end += sprintf(end, "--%s %c%s%c ", passed->name, quote, passed->value, quote);
  }
  PetscFunctionReturn(0);
}

PetscErrorCode options_free(Options *options) {
  PetscFunctionBegin;
  while (options->passed) {
    Passed *first = options->passed;
    options->passed = first->next;
    PetscCall(PetscFree(first));
  }
  PetscFunctionReturn(0);
}
