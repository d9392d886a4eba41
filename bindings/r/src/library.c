#include "library.h"

#include <dlfcn.h>
#include <signal.h>
#include <unistd.h>

/* It is opened on first use, so that a child forked before then can open its own. It is never
 * closed, since Go cannot be unloaded. */
static void *library;
static pid_t opener;

/* Go takes SIGPIPE, and would call R's handler with every signal blocked. That handler jumps out
 * with an error, and they would stay so. So R gets the signal back. */
static void open_library(const char *path) {
  struct sigaction broken_pipe;
  sigaction(SIGPIPE, NULL, &broken_pipe);
  library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  opener = getpid();
  sigaction(SIGPIPE, &broken_pipe, NULL);
}

void *library_function(const char *path, const char *name) {
  if (!library) open_library(path);
  void *function = library ? dlsym(library, name) : NULL;
  if (!function) Rf_errorcall(R_NilValue, "%s; install fastpald again", dlerror());
  return function;
}

SEXP library_inherited(void) { return Rf_ScalarLogical(library && opener != getpid()); }
