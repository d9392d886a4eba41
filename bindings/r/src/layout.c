#include "layout.h"

#include <R_ext/Altrep.h>

/* Its first datum is the function, until the coordinates take its place. The second is their number. */
static R_altrep_class_t layout_class;

static R_xlen_t count(SEXP layout) { return (R_xlen_t)REAL(R_altrep_data2(layout))[0]; }

static void *coordinates(SEXP layout, Rboolean writable) {
  if (Rf_isFunction(R_altrep_data1(layout))) {
    SEXP found = PROTECT(Rf_eval(PROTECT(Rf_lang1(R_altrep_data1(layout))), R_BaseEnv));
    if (!Rf_isReal(found) || XLENGTH(found) != count(layout)) Rf_error("igraph's layout is not two columns of numbers");
    R_set_altrep_data1(layout, found);
    UNPROTECT(2);
  }
  return REAL(R_altrep_data1(layout));
}

void register_layout(DllInfo *dll) {
  layout_class = R_make_altreal_class("layout", "fastpald", dll);
  R_set_altrep_Length_method(layout_class, count);
  R_set_altvec_Dataptr_method(layout_class, coordinates);
}

SEXP deferred_layout(SEXP find, SEXP n) {
  SEXP layout = PROTECT(R_new_altrep(layout_class, find, PROTECT(Rf_ScalarReal(2 * Rf_asReal(n)))));
  SEXP dim = PROTECT(Rf_allocVector(INTSXP, 2));
  INTEGER(dim)[0] = Rf_asInteger(n), INTEGER(dim)[1] = 2;
  Rf_setAttrib(layout, R_DimSymbol, dim);
  UNPROTECT(3);
  return layout;
}
