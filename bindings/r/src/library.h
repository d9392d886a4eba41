/* Opens libpald. */
#ifndef FASTPALD_LIBRARY_H
#define FASTPALD_LIBRARY_H

#define R_NO_REMAP
#include <Rinternals.h>

/* The function of pald.h that has this name. */
void *library_function(const char *path, const char *name);
/* Whether this process was forked from one that had opened the library, and so lacks its threads. */
SEXP library_inherited(void);

#endif
