/* From the list that request() makes in R to the arguments of libpald, and from its status to an error. */
#ifndef FASTPALD_CALL_H
#define FASTPALD_CALL_H

#include "interrupt.h"
#include "pald.h"

typedef struct call {
  SEXP request;
  void *function;
  pald_matrix distances;
  pald_points points; /* distances may point to these two, so a call cannot be copied */
  pald_graph graph;
  pald_options options;
  pald_error error;
} call;

/* The element of that name, or NULL. */
SEXP call_field(SEXP list, const char *name);
/* 0, which is the library's default, if there is no such element. */
int64_t call_number(SEXP list, const char *name);
/* Likewise NULL. Text is in UTF-8, and a path as the system spells it. */
const char *call_text(SEXP list, const char *name);
const char *call_path(SEXP list, const char *name);
/* A copy of R's integers, which lasts until the call returns to R. */
int64_t *call_widen(SEXP integers);
/* Has p view a list that points_input() made. */
void call_view_points(pald_points *p, SEXP request);

/* name is that of a function of pald.h. */
void call_prepare(call *c, SEXP request, const char *name, watch *w);
/* Ends the watch, and returns only for PALD_OK. */
void call_finish(call *c, pald_status status);

#endif
