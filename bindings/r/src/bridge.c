/* The functions that R calls. R/cohesion.R has checked their arguments. */
#include "interrupt.h"

#include <R_ext/Rdynload.h>
#include <Rmath.h>
#include <dlfcn.h>
#include <math.h>

#include "pald.h"

typedef pald_status (*cohesion_function)(const pald_matrix *, double *, pald_network *,
                                         const pald_options *, pald_error *);

/* On first use, so that a child forked before then can load its own. It is never closed, since
 * Go cannot be unloaded. */
static cohesion_function load(const char *path) {
  static cohesion_function function;
  if (!function) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (library) *(void **)&function = dlsym(library, "pald_cohesion_f64");
    if (!function) Rf_errorcall(R_NilValue, "%s; install fastpald again", dlerror());
  }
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

static SEXP cohesion(SEXP library, SEXP d, SEXP points, SEXP threads, SEXP memory_limit) {
  cohesion_function compute = load(Rf_translateChar(STRING_ELT(library, 0)));
  R_xlen_t n = Rf_asInteger(points);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, n, n));
  watch w = {.token = PROTECT(R_MakeUnwindCont())};

  pald_matrix distances = {.data = REAL(d), .n = n, .type = PALD_FLOAT64};
  distances.layout = XLENGTH(d) == n * n ? PALD_COLUMN_MAJOR : PALD_CONDENSED;
  pald_options options = PALD_OPTIONS_INIT;
  options.index_base = 1;
  options.threads = Rf_asInteger(threads);
  options.memory_limit = (int64_t)Rf_asReal(memory_limit);
  options.progress = watch_poll;
  options.user = &w;
  pald_error error;

  watch_begin(&w);
  pald_status status = compute(&distances, REAL(result), NULL, &options, &error);
  watch_end(&w);

  if (status == PALD_FORKED) {
    Rf_errorcall(R_NilValue, "this process was forked after fastpald's first computation, and lacks "
                             "its threads; use parallel::parLapply() on a PSOCK cluster, or fork earlier");
  }
  if (status != PALD_OK) {
    Rf_errorcall(R_NilValue, "%s%s", status == PALD_BAD_INPUT ? "in `d`, " : "", error.message);
  }
  transpose(REAL(result), n);
  UNPROTECT(2);
  return result;
}

void R_init_fastpald(DllInfo *dll) {
  static const R_CallMethodDef methods[] = {
      {"cohesion", (DL_FUNC)cohesion, 5}, {"rounded", (DL_FUNC)rounded, 1}, {NULL, NULL, 0}};
  R_registerRoutines(dll, NULL, methods, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
}
