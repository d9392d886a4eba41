#include "jobs.h"

/* The strings of an element, with NULL for NA; or NULL if there is no such element. */
static const char *const *texts(SEXP request, const char *name) {
  SEXP given = call_field(request, name);
  if (Rf_isNull(given)) return NULL;
  const char **all = (const char **)R_alloc(XLENGTH(given), sizeof *all);
  for (R_xlen_t i = 0; i < XLENGTH(given); i++) {
    all[i] = STRING_ELT(given, i) == NA_STRING ? NULL : Rf_translateCharUTF8(STRING_ELT(given, i));
  }
  return all;
}

SEXP job_draw(SEXP request) {
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c;
  call_prepare(&c, request, "pald_draw", &w);
  pald_status (*draw)(const pald_matrix *, pald_picture *, const pald_options *, pald_error *);
  *(void **)&draw = c.function;

  pald_picture p = PALD_PICTURE_INIT;
  p.kind = call_text(request, "type"), p.path = call_path(request, "file"), p.title = call_text(request, "title");
  p.names = texts(request, "point_names"), p.groups = texts(request, "groups"), p.color = call_text(request, "color");
  p.layout = call_text(request, "layout"), p.weak_ties = call_text(request, "weak_ties");
  p.x_axis = call_text(request, "x_axis"), p.y_axis = call_text(request, "y_axis");
  p.dpi = call_number(request, "dpi"), p.no_labels = call_number(request, "no_labels");
  p.max_ties = call_number(request, "max_ties"), p.mutual = call_number(request, "mutual");
  p.command = call_text(request, "command");
  SEXP width = call_field(request, "width"), coordinates = call_field(request, "coordinates"), points = call_field(request, "points");
  if (!Rf_isNull(width)) p.width = Rf_asReal(width);
  if (!Rf_isNull(coordinates)) p.coordinates = REAL_RO(coordinates);
  if (!Rf_isNull(points)) p.points = call_widen(points), p.point_count = XLENGTH(points);
  const pald_matrix *distances = &c.distances;
  if (call_number(request, "is_cohesion")) p.cohesion = distances, distances = NULL;

  watch_begin(&w);
  call_finish(&c, draw(distances, &p, &c.options, &c.error));
  UNPROTECT(1);
  return R_NilValue;
}
