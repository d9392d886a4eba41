/* The functions that R calls. Its code has checked their arguments. */
#include "interrupt.h"

#include <R_ext/Rdynload.h>
#include <Rmath.h>
#include <dlfcn.h>
#include <math.h>

#include "pald.h"

/* The library is opened on first use, so that a child forked before then can load its own. It is
 * never closed, since Go cannot be unloaded. */
static void *load(const char *path, const char *name) {
  static void *library;
  if (!library) library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  void *function = library ? dlsym(library, name) : NULL;
  if (!function) Rf_errorcall(R_NilValue, "%s; install fastpald again", dlerror());
  return function;
}

/* round(x, 15), which takes longer than cohesion itself on distances below 1. R picks the nearer of
 * the two candidates, so only a draw between them, and other ranges, need R's own routine. */
static double round_15(double x) {
  if (x >= 0 && x < 1) {
    double down = floor(x * 1e15) / 1e15, up = ceil(x * 1e15) / 1e15;
    if (down == up || x - down < up - x) return down;
    if (up - x < x - down) return up;
  }
  /* A double of this size has no 15th decimal. */
  return x >= 2 ? x : fround(x, 15);
}

static SEXP rounded(SEXP values) {
  R_xlen_t count = XLENGTH(values);
  SEXP result = PROTECT(Rf_allocVector(REALSXP, count));
  const double *from = REAL(values);
  double *to = REAL(result);
  for (R_xlen_t i = 0; i < count; i++) to[i] = round_15(from[i]);
  UNPROTECT(1);
  return result;
}

/* In place, where t() would hold the result twice; a band at a time, to stay in cache. */
static void transpose(double *c, R_xlen_t n) {
  enum { BAND = 16 };
  for (R_xlen_t first = 0; first < n; first += BAND) {
    for (R_xlen_t i = first; i < n; i++) {
      for (R_xlen_t j = first; j < first + BAND && j < i; j++) {
        double kept = c[i * n + j];
        c[i * n + j] = c[j * n + i];
        c[j * n + i] = kept;
      }
    }
  }
}

typedef struct call {
  void *function;
  pald_matrix distances;
  pald_options options;
  pald_error error;
} call;

/* The request is the list that request() in R/cohesion.R makes. */
static call prepare(SEXP request, const char *name, watch *w) {
  SEXP d = VECTOR_ELT(request, 1);
  R_xlen_t n = Rf_asInteger(VECTOR_ELT(request, 2));
  call c = {.distances = {.data = REAL(d), .n = n, .type = PALD_FLOAT64}, .options = PALD_OPTIONS_INIT};
  c.function = load(Rf_translateChar(STRING_ELT(VECTOR_ELT(request, 0), 0)), name);
  c.distances.layout = XLENGTH(d) == n * n ? PALD_COLUMN_MAJOR : PALD_CONDENSED;
  c.options.index_base = 1;
  c.options.threads = Rf_asInteger(VECTOR_ELT(request, 3));
  c.options.memory_limit = (int64_t)Rf_asReal(VECTOR_ELT(request, 4));
  c.options.progress = watch_poll;
  c.options.user = w;
  return c;
}

static void finish(call *c, pald_status status) {
  watch_end(c->options.user);
  if (status == PALD_FORKED) {
    Rf_errorcall(R_NilValue, "this process was forked after fastpald's first computation, and lacks "
                             "its threads; use parallel::parLapply() on a PSOCK cluster, or fork earlier");
  }
  if (status != PALD_OK) {
    Rf_errorcall(R_NilValue, "%s%s", status == PALD_BAD_INPUT ? "in `d`, " : "", c->error.message);
  }
}

static SEXP cohesion(SEXP request) {
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c = prepare(request, "pald_cohesion_f64", &w);
  pald_status (*compute)(const pald_matrix *, double *, pald_network *, const pald_options *, pald_error *);
  *(void **)&compute = c.function;
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, c.distances.n, c.distances.n));

  watch_begin(&w);
  finish(&c, compute(&c.distances, REAL(result), NULL, &c.options, &c.error));
  transpose(REAL(result), c.distances.n);
  UNPROTECT(2);
  return result;
}

/* Returns the labels, the strengths, and whether the structure is clear. */
static SEXP clusters(SEXP request, SEXP count) {
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c = prepare(request, "pald_clusters", &w);
  pald_status (*compute)(const pald_matrix *, int64_t, pald_clustering *, const pald_options *, pald_error *);
  *(void **)&compute = c.function;
  R_xlen_t n = c.distances.n;
  SEXP result = PROTECT(Rf_allocVector(VECSXP, 3));
  int *labels = INTEGER(SET_VECTOR_ELT(result, 0, Rf_allocVector(INTSXP, n)));
  pald_clustering found = PALD_CLUSTERING_INIT;
  found.strengths = REAL(SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, n)));
  found.labels = (int64_t *)R_alloc(n, sizeof *found.labels);
  int64_t wanted = Rf_asInteger(count);

  watch_begin(&w);
  finish(&c, compute(&c.distances, wanted, &found, &c.options, &c.error));
  for (R_xlen_t x = 0; x < n; x++) labels[x] = (int)found.labels[x];
  SET_VECTOR_ELT(result, 2, Rf_ScalarLogical(found.clear != 0));
  UNPROTECT(2);
  return result;
}

void R_init_fastpald(DllInfo *dll) {
  static const R_CallMethodDef methods[] = {{"cohesion", (DL_FUNC)cohesion, 1},
                                            {"clusters", (DL_FUNC)clusters, 2},
                                            {"rounded", (DL_FUNC)rounded, 1},
                                            {NULL, NULL, 0}};
  R_registerRoutines(dll, NULL, methods, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
}
