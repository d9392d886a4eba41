#include "results.h"

#include <stdlib.h>

SEXP integers(const int64_t *from, R_xlen_t count) {
  SEXP result = Rf_allocVector(INTSXP, count);
  int *to = INTEGER(result);
  for (R_xlen_t i = 0; i < count; i++) to[i] = (int)from[i];
  return result;
}

/* R may not allocate while Go waits, since a failure would jump across it. So the ties come from malloc,
 * and an external pointer owns them in case a jump follows. */
void *allocate_ties(void *owner, size_t bytes) {
  R_SetExternalPtrAddr(owner, malloc(bytes));
  return R_ExternalPtrAddr(owner);
}

void free_ties(SEXP owner) {
  free(R_ExternalPtrAddr(owner));
  R_ClearExternalPtr(owner);
}

SEXP owner_of_ties(void) {
  SEXP owner = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
  R_RegisterCFinalizer(owner, free_ties);
  UNPROTECT(1);
  return owner;
}

SEXP columns_of(const pald_tie *ties, R_xlen_t count) {
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"from", "to", "cohesion", ""}));
  int *from = INTEGER(SET_VECTOR_ELT(result, 0, Rf_allocVector(INTSXP, count)));
  int *to = INTEGER(SET_VECTOR_ELT(result, 1, Rf_allocVector(INTSXP, count)));
  double *mutual = REAL(SET_VECTOR_ELT(result, 2, Rf_allocVector(REALSXP, count)));
  for (R_xlen_t i = 0; i < count; i++) {
    from[i] = (int)ties[i].a, to[i] = (int)ties[i].b, mutual[i] = ties[i].cohesion;
  }
  UNPROTECT(1);
  return result;
}

static SEXP allocate_doubles(void *count) { return Rf_allocVector(REALSXP, *(R_xlen_t *)count); }

static SEXP name_the_estimate(SEXP condition, void *count) {
  Rf_errorcall(R_NilValue, "not enough memory for the %.0f values of all pairs of points; pald_network() and "
                           "pald_clusters() need no room for them with `approximate = TRUE`", (double)*(R_xlen_t *)count);
}

SEXP room_for_pairs(R_xlen_t count) {
  enum { SMALL = 1 << 20 }; /* catching costs as much as a whole call on a few points */
  if (count < SMALL) return allocate_doubles(&count);
  return R_tryCatchError(allocate_doubles, &count, name_the_estimate, &count);
}

/* In place, where t() would hold the result twice; a band at a time, to stay in cache. */
void transpose(double *c, R_xlen_t n) {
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
