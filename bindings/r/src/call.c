#include "call.h"

#include <dlfcn.h>
#include <string.h>

/* The library is opened on first use, so that a child forked before then can load its own. It is
 * never closed, since Go cannot be unloaded. */
static void *load(const char *path, const char *name) {
  static void *library;
  if (!library) library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  void *function = library ? dlsym(library, name) : NULL;
  if (!function) Rf_errorcall(R_NilValue, "%s; install fastpald again", dlerror());
  return function;
}

SEXP call_field(SEXP list, const char *name) {
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < XLENGTH(list); i++) {
    if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0) return VECTOR_ELT(list, i);
  }
  return R_NilValue;
}

/* 0, which is the library's default, if there is no such element. */
static int64_t number(SEXP list, const char *name) {
  SEXP value = call_field(list, name);
  return Rf_isNull(value) ? 0 : (int64_t)Rf_asReal(value);
}

static const char *text(SEXP list, const char *name) { return Rf_translateChar(STRING_ELT(call_field(list, name), 0)); }

void call_view_points(pald_points *p, SEXP request) {
  p->data = REAL_RO(call_field(request, "values"));
  p->n = number(request, "n"), p->dim = number(request, "dim");
  p->metric = text(request, "metric"), p->pca = number(request, "pca");
  p->layout = PALD_COLUMN_MAJOR;
  SEXP starts = call_field(request, "starts");
  if (Rf_isNull(starts)) return;

  const int *narrow = INTEGER_RO(starts);
  int64_t *wide = (int64_t *)R_alloc(p->n + 1, sizeof *wide);
  for (int64_t i = 0; i <= p->n; i++) wide[i] = narrow[i];
  p->layout = PALD_SPARSE_ROWS, p->starts = wide, p->columns = INTEGER_RO(call_field(request, "columns"));
}

void call_prepare(call *c, SEXP request, const char *name, watch *w) {
  *c = (call){.request = request, .points = PALD_POINTS_INIT, .options = PALD_OPTIONS_INIT};
  c->function = load(text(request, "library"), name);
  int64_t n = c->distances.n = number(request, "n");
  if (Rf_isNull(call_field(request, "metric"))) {
    SEXP values = call_field(request, "values");
    c->distances.data = REAL_RO(values);
    c->distances.layout = XLENGTH(values) == n * n ? PALD_COLUMN_MAJOR : PALD_CONDENSED;
  } else {
    call_view_points(&c->points, request);
    c->distances.data = &c->points, c->distances.layout = PALD_POINTS;
  }
  c->options.index_base = 1;
  c->options.threads = (int32_t)number(request, "threads");
  c->options.memory_limit = number(request, "memory_limit");
  c->options.list_size = number(request, "list_size");
  c->options.approximate = number(request, "approximate");
  c->options.seed = number(request, "seed");
  c->options.progress = watch_poll;
  c->options.user = w;
}

void call_finish(call *c, pald_status status) {
  watch_end(c->options.user);
  if (status == PALD_FORKED) {
    Rf_errorcall(R_NilValue, "this process was forked after fastpald's first computation, and lacks "
                             "its threads; use parallel::parLapply() on a PSOCK cluster, or fork earlier");
  }
  if (status == PALD_OK) return;
  SEXP message = PROTECT(Rf_ScalarString(Rf_mkCharCE(c->error.message, CE_UTF8)));
  SEXP bad_input = PROTECT(Rf_ScalarLogical(status == PALD_BAD_INPUT));
  Rf_eval(PROTECT(Rf_lang3(call_field(c->request, "refuse"), message, bad_input)), R_BaseEnv);
  UNPROTECT(3);
}
