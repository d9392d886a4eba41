/* Models and new points. */
#ifndef FASTPALD_PLACE_H
#define FASTPALD_PLACE_H

#include "call.h"

SEXP model(SEXP request, SEXP count);
/* The request is that of the new points, with the fields model, reference, labels and label_count. */
SEXP place(SEXP request);

#endif
