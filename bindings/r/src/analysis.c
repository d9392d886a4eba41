#include "jobs.h"
#include "results.h"

SEXP job_cohesion(SEXP request) {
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

SEXP job_network(SEXP request) {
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

SEXP job_clusters(SEXP request) {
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
  int64_t wanted = call_number(request, "count");

  watch_begin(&w);
  call_finish(&c, compute(&c.distances, wanted, &found, &c.options, &c.error));
  SET_VECTOR_ELT(result, 0, integers(found.labels, n));
  SET_VECTOR_ELT(result, 2, Rf_ScalarLogical(found.clear != 0));
  SET_VECTOR_ELT(result, 3, approximation(found.approximation));
  UNPROTECT(2);
  return result;
}
