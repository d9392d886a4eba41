/* What it takes to compute on any numbers as the package pald does. None of it needs libpald. */
#ifndef FASTPALD_VALUES_H
#define FASTPALD_VALUES_H

#define R_NO_REMAP
#include <Rinternals.h>

SEXP rounded(SEXP values);
/* The cohesion of a matrix of ranks, given what it would be with each diagonal entry below all others. */
SEXP with_diagonal(SEXP cohesion, SEXP ranks);
/* The cohesion of a matrix that has missing entries. */
SEXP incomplete_cohesion(SEXP distances);

#endif
