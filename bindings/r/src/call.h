/* From the list that request() makes in R to the arguments of libpald, and from its status to an error. */
#ifndef FASTPALD_CALL_H
#define FASTPALD_CALL_H

#include "interrupt.h"
#include "pald.h"

typedef struct call {
  SEXP request;
  void *function;
  pald_matrix distances;
  pald_points points; /* which distances may point to, so a call cannot be copied */
  pald_options options;
  pald_error error;
} call;

/* The element of that name, or NULL. */
SEXP call_field(SEXP list, const char *name);
/* Has p view a list that points_input() made. */
void call_view_points(pald_points *p, SEXP request);

/* name is that of a function of pald.h. */
void call_prepare(call *c, SEXP request, const char *name, watch *w);
/* Ends the watch, and returns only for PALD_OK. */
void call_finish(call *c, pald_status status);

#endif
