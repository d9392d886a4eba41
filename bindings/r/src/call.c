#include "call.h"

#include "library.h"

#include <string.h>

SEXP call_field(SEXP list, const char *name) {
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < XLENGTH(list); i++) {
    if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0) return VECTOR_ELT(list, i);
  }
  return R_NilValue;
}

int64_t call_number(SEXP list, const char *name) {
  SEXP value = call_field(list, name);
  return Rf_isNull(value) ? 0 : (int64_t)Rf_asReal(value);
}

const char *call_text(SEXP list, const char *name) {
  SEXP value = call_field(list, name);
  return Rf_isNull(value) ? NULL : Rf_translateCharUTF8(STRING_ELT(value, 0));
}

const char *call_path(SEXP list, const char *name) {
  SEXP value = call_field(list, name);
  return Rf_isNull(value) ? NULL : Rf_translateChar(STRING_ELT(value, 0));
}

int64_t *call_widen(SEXP integers) {
  const int *narrow = INTEGER_RO(integers);
  R_xlen_t count = XLENGTH(integers);
  int64_t *wide = (int64_t *)R_alloc(count, sizeof *wide);
  for (R_xlen_t i = 0; i < count; i++) wide[i] = narrow[i];
  return wide;
}

void call_view_points(pald_points *p, SEXP request) {
  p->data = REAL_RO(call_field(request, "values"));
  p->n = call_number(request, "n"), p->dim = call_number(request, "dim");
  p->metric = call_text(request, "metric"), p->pca = call_number(request, "pca"), p->scale = call_number(request, "scale");
  p->layout = PALD_COLUMN_MAJOR;
  SEXP starts = call_field(request, "starts");
  if (Rf_isNull(starts)) return;
  p->layout = PALD_SPARSE_ROWS, p->starts = call_widen(starts), p->columns = INTEGER_RO(call_field(request, "columns"));
}

static void view_graph(pald_graph *g, SEXP request) {
  SEXP from = call_field(request, "from"), lengths = call_field(request, "lengths");
  g->n = call_number(request, "n"), g->edge_count = XLENGTH(from);
  g->a = call_widen(from), g->b = call_widen(call_field(request, "to"));
  if (!Rf_isNull(lengths)) g->lengths = REAL_RO(lengths);
}

void call_prepare(call *c, SEXP request, const char *name, watch *w) {
  *c = (call){.request = request, .points = PALD_POINTS_INIT, .graph = PALD_GRAPH_INIT, .options = PALD_OPTIONS_INIT};
  c->function = library_function(call_path(request, "library"), name);
  int64_t n = c->distances.n = call_number(request, "n");
  if (!Rf_isNull(call_field(request, "from"))) {
    view_graph(&c->graph, request);
    c->distances.data = &c->graph, c->distances.layout = PALD_GRAPH;
  } else if (Rf_isNull(call_field(request, "metric"))) {
    SEXP values = call_field(request, "values");
    c->distances.data = REAL_RO(values);
    c->distances.layout = XLENGTH(values) == n * n ? PALD_COLUMN_MAJOR : PALD_CONDENSED;
  } else {
    call_view_points(&c->points, request);
    c->distances.data = &c->points, c->distances.layout = PALD_POINTS;
  }
  c->options.index_base = 1;
  c->options.threads = (int32_t)call_number(request, "threads");
  c->options.memory_limit = call_number(request, "memory_limit");
  c->options.list_size = call_number(request, "list_size");
  c->options.approximate = call_number(request, "approximate");
  c->options.seed = call_number(request, "seed");
  c->options.checkpoint = call_path(request, "checkpoint");
  c->options.isa = call_text(request, "isa");
  c->options.progress = watch_poll;
  c->options.user = w;
}

void call_finish(call *c, pald_status status) {
  watch_end(c->options.user);
  if (status == PALD_OK) return;
  SEXP message = PROTECT(Rf_ScalarString(Rf_mkCharCE(c->error.message, CE_UTF8)));
  SEXP argument = status == PALD_BAD_INPUT ? call_field(c->request, "argument") : R_NilValue;
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("fastpald"))));
  Rf_eval(PROTECT(Rf_lang3(Rf_install("refuse"), message, argument)), package);
  UNPROTECT(4);
}
