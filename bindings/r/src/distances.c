#include "jobs.h"
#include "results.h"

#include <string.h>

SEXP job_distances(SEXP request) {
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c;
  call_prepare(&c, request, "pald_distances", &w);
  pald_status (*measure)(const double *, int64_t, int64_t, const char *, double *, const pald_options *, pald_error *);
  *(void **)&measure = c.function;
  R_xlen_t n = c.points.n;
  SEXP result = PROTECT(room_for_pairs(n * (n - 1) / 2));

  watch_begin(&w);
  call_finish(&c, measure(c.points.data, n, c.points.dim, c.points.metric, REAL(result), &c.options, &c.error));
  UNPROTECT(2);
  return result;
}

SEXP job_rows(SEXP request) {
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c;
  call_prepare(&c, request, "pald_rows", &w);
  pald_status (*measure)(const pald_matrix *, const int64_t *, int64_t, double *, double *, const pald_options *, pald_error *);
  *(void **)&measure = c.function;
  R_xlen_t n = c.distances.n;
  double *rows = REAL(PROTECT(room_for_pairs(n * n)));
  SEXP result = PROTECT(room_for_pairs(n * (n - 1) / 2));
  int64_t *all = (int64_t *)R_alloc(n, sizeof *all);
  for (R_xlen_t x = 0; x < n; x++) all[x] = x + 1;

  watch_begin(&w);
  call_finish(&c, measure(&c.distances, all, n, NULL, rows, &c.options, &c.error));
  double *to = REAL(result);
  for (R_xlen_t x = 1; x < n; to += n - x, x++) memcpy(to, rows + (x - 1) * n + x, (n - x) * sizeof *to);
  UNPROTECT(3);
  return result;
}

SEXP job_mend(SEXP request) {
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c;
  call_prepare(&c, request, "pald_mend", &w);
  pald_status (*mend)(const pald_matrix *, void *, pald_mending *, const pald_options *, pald_error *);
  *(void **)&mend = c.function;
  R_xlen_t n = c.distances.n;
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"values", "notes", ""}));
  double *mended = REAL(SET_VECTOR_ELT(result, 0, room_for_pairs(n * n)));
  pald_mending mending = PALD_MENDING_INIT;

  watch_begin(&w);
  call_finish(&c, mend(&c.distances, mended, &mending, &c.options, &c.error));
  transpose(mended, n);
  SET_VECTOR_ELT(result, 1, Rf_ScalarString(Rf_mkCharCE(mending.notes, CE_UTF8)));
  UNPROTECT(2);
  return result;
}
