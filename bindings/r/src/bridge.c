/* The functions that R calls. Its code has checked their arguments. */
#include "call.h"
#include "place.h"
#include "results.h"

#include <R_ext/Rdynload.h>
#include <Rmath.h>
#include <math.h>

static SEXP allocate_doubles(void *count) { return Rf_allocVector(REALSXP, *(R_xlen_t *)count); }

static SEXP name_the_estimate(SEXP condition, void *count) {
  Rf_errorcall(R_NilValue, "not enough memory for the %.0f values of all pairs of points; pald_network() and "
                           "pald_clusters() need no room for them with `approximate = TRUE`", (double)*(R_xlen_t *)count);
}

/* R's own error would name no way out. */
static SEXP room_for_pairs(R_xlen_t count) {
  enum { SMALL = 1 << 20 }; /* catching costs as much as a whole call on a few points */
  if (count < SMALL) return allocate_doubles(&count);
  return R_tryCatchError(allocate_doubles, &count, name_the_estimate, &count);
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
  SEXP result = PROTECT(room_for_pairs(count));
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

static SEXP cohesion(SEXP request) {
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c;
  call_prepare(&c, request, "pald_cohesion_f64", &w);
  pald_status (*compute)(const pald_matrix *, double *, pald_network *, const pald_options *, pald_error *);
  *(void **)&compute = c.function;
  R_xlen_t n = c.distances.n;
  SEXP result = PROTECT(room_for_pairs(n * n));
  SEXP dim = PROTECT(Rf_allocVector(INTSXP, 2));
  INTEGER(dim)[0] = INTEGER(dim)[1] = (int)n;
  Rf_setAttrib(result, R_DimSymbol, dim);

  watch_begin(&w);
  call_finish(&c, compute(&c.distances, REAL(result), NULL, &c.options, &c.error));
  transpose(REAL(result), n);
  UNPROTECT(3);
  return result;
}

/* NULL for an exact result. */
static SEXP approximation(pald_approximation a) {
  if (a.list_size == 0) return R_NilValue;
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"error", "list_size", ""}));
  SET_VECTOR_ELT(result, 0, Rf_ScalarReal(a.error));
  SET_VECTOR_ELT(result, 1, Rf_ScalarInteger((int)a.list_size));
  UNPROTECT(1);
  return result;
}

static SEXP network(SEXP request) {
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c;
  call_prepare(&c, request, "pald_strong_ties", &w);
  pald_status (*compute)(const pald_matrix *, pald_network *, const pald_options *, pald_error *);
  *(void **)&compute = c.function;
  R_xlen_t n = c.distances.n;
  SEXP owner = PROTECT(owner_of_ties());
  pald_network found = PALD_NETWORK_INIT;
  found.communities = (int64_t *)R_alloc(n, sizeof *found.communities);
  found.isolated = (uint8_t *)R_alloc(n, sizeof *found.isolated);
  found.allocate = allocate_ties, found.user = owner;

  watch_begin(&w);
  call_finish(&c, compute(&c.distances, &found, &c.options, &c.error));
  const char *names[] = {"threshold", "ties", "communities", "isolated", "approximation", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(result, 0, Rf_ScalarReal(found.threshold));
  SET_VECTOR_ELT(result, 1, columns_of(found.ties, found.tie_count));
  free_ties(owner);
  SET_VECTOR_ELT(result, 2, integers(found.communities, n));
  int *isolated = LOGICAL(SET_VECTOR_ELT(result, 3, Rf_allocVector(LGLSXP, n)));
  for (R_xlen_t x = 0; x < n; x++) isolated[x] = found.isolated[x];
  SET_VECTOR_ELT(result, 4, approximation(found.approximation));
  UNPROTECT(3);
  return result;
}

static SEXP clusters(SEXP request, SEXP count) {
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c;
  call_prepare(&c, request, "pald_clusters", &w);
  pald_status (*compute)(const pald_matrix *, int64_t, pald_clustering *, const pald_options *, pald_error *);
  *(void **)&compute = c.function;
  R_xlen_t n = c.distances.n;
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"labels", "strengths", "clear", "approximation", ""}));
  pald_clustering found = PALD_CLUSTERING_INIT;
  found.strengths = REAL(SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, n)));
  found.labels = (int64_t *)R_alloc(n, sizeof *found.labels);
  int64_t wanted = Rf_asInteger(count);

  watch_begin(&w);
  call_finish(&c, compute(&c.distances, wanted, &found, &c.options, &c.error));
  SET_VECTOR_ELT(result, 0, integers(found.labels, n));
  SET_VECTOR_ELT(result, 2, Rf_ScalarLogical(found.clear != 0));
  SET_VECTOR_ELT(result, 3, approximation(found.approximation));
  UNPROTECT(2);
  return result;
}

void R_init_fastpald(DllInfo *dll) {
  static const R_CallMethodDef methods[] = {{"cohesion", (DL_FUNC)cohesion, 1},
                                            {"clusters", (DL_FUNC)clusters, 2},
                                            {"network", (DL_FUNC)network, 1},
                                            {"model", (DL_FUNC)model, 2},
                                            {"place", (DL_FUNC)place, 1},
                                            {"rounded", (DL_FUNC)rounded, 1},
                                            {NULL, NULL, 0}};
  R_registerRoutines(dll, NULL, methods, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
}
