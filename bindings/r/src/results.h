/* From what libpald has written to R's vectors. */
#ifndef FASTPALD_RESULTS_H
#define FASTPALD_RESULTS_H

#include "call.h"

/* Doubles. If there is no room, R's own error would name no way out. */
SEXP room_for_pairs(R_xlen_t count);
void transpose(double *square, R_xlen_t n);
SEXP integers(const int64_t *from, R_xlen_t count);

/* The user of allocate_ties is the result of owner_of_ties. */
SEXP owner_of_ties(void);
void *allocate_ties(void *owner, size_t bytes);
void free_ties(SEXP owner);
SEXP columns_of(const pald_tie *ties, R_xlen_t count);

#endif
