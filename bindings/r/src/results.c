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
