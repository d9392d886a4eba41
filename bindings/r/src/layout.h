/* A layout that is found when it is first read. To R code and to saveRDS() it is a plain matrix. */
#ifndef FASTPALD_LAYOUT_H
#define FASTPALD_LAYOUT_H

#define R_NO_REMAP
#include <Rinternals.h>
#include <R_ext/Rdynload.h>

void register_layout(DllInfo *dll);
/* find is a function without arguments, which returns n rows of two doubles. */
SEXP deferred_layout(SEXP find, SEXP n);

#endif
