#include "library.h"

#include "interrupt.h"

#include <dlfcn.h>
#include <unistd.h>

/* It is opened on first use, so that a child forked before then can open its own. It is never
 * closed, since Go cannot be unloaded. */
static void *library;
static pid_t opener;

/* Go takes SIGPIPE, and would call R's handler with every signal blocked. That handler jumps out
 * with an error, and they would stay so. Go also moves the other handlers to a stack on which R
 * cannot run. So R gets them all back as they were. */
static void open_library(const char *path) {
  handlers before;
  handlers_save(&before);
  library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  opener = getpid();
  handlers_restore(&before);
}

void *library_function(const char *path, const char *name) {
  if (!library) open_library(path);
  void *function = library ? dlsym(library, name) : NULL;
  if (!function) Rf_errorcall(R_NilValue, "%s; install fastpald again", dlerror());
  return function;
}

SEXP library_inherited(void) { return Rf_ScalarLogical(library && opener != getpid()); }
