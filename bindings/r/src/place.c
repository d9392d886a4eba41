#include "jobs.h"
#include "results.h"

static int64_t *room_for_integers(R_xlen_t count) { return (int64_t *)R_alloc(count, sizeof(int64_t)); }

static size_t size_of_model(SEXP request) {
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c;
  call_prepare(&c, request, "pald_model_size", &w);
  pald_status (*measure)(const pald_matrix *, size_t *, const pald_options *, pald_error *);
  *(void **)&measure = c.function;
  size_t bytes = 0;
  watch_begin(&w);
  call_finish(&c, measure(&c.distances, &bytes, &c.options, &c.error));
  UNPROTECT(1);
  return bytes;
}

SEXP job_model(SEXP request) {
  size_t bytes = size_of_model(request);
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c;
  call_prepare(&c, request, "pald_model", &w);
  pald_status (*compute)(const pald_matrix *, int64_t, void *, size_t, int64_t *, int64_t *, const pald_options *, pald_error *);
  *(void **)&compute = c.function;
  R_xlen_t n = c.distances.n;
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"bytes", "communities", "clusters", ""}));
  void *room = RAW(SET_VECTOR_ELT(result, 0, Rf_allocVector(RAWSXP, (R_xlen_t)bytes)));
  int64_t *communities = room_for_integers(n), *clusters = room_for_integers(n), wanted = call_number(request, "count");

  watch_begin(&w);
  call_finish(&c, compute(&c.distances, wanted, room, bytes, communities, clusters, &c.options, &c.error));
  SET_VECTOR_ELT(result, 1, integers(communities, n));
  SET_VECTOR_ELT(result, 2, integers(clusters, n));
  UNPROTECT(2);
  return result;
}

SEXP job_place(SEXP request) {
  watch w = {.token = PROTECT(R_MakeUnwindCont())};
  call c;
  call_prepare(&c, request, "pald_place", &w);
  pald_status (*compute)(const void *, size_t, const pald_points *, const pald_points *, pald_placements *, const pald_options *, pald_error *);
  *(void **)&compute = c.function;
  SEXP bytes = call_field(request, "model"), coordinates = call_field(request, "reference"), labels = call_field(request, "labels");
  const void *model = RAW_RO(bytes);
  size_t size = XLENGTH(bytes);
  pald_points points = PALD_POINTS_INIT, *reference = Rf_isNull(coordinates) ? NULL : &points;
  if (reference) call_view_points(reference, coordinates);

  R_xlen_t m = c.points.n;
  const char *names[] = {"depths", "outlier_scores", "votes", "tie_counts", "communities", "clusters", "ties", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names)), owner = PROTECT(owner_of_ties());
  pald_placements found = PALD_PLACEMENTS_INIT;
  found.depths = REAL(SET_VECTOR_ELT(result, 0, Rf_allocVector(REALSXP, m)));
  found.outlier_scores = REAL(SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, m)));
  found.tie_counts = room_for_integers(m), found.communities = room_for_integers(m), found.clusters = room_for_integers(m);
  found.allocate = allocate_ties, found.user = owner;
  if (!Rf_isNull(labels)) {
    found.labels = call_widen(labels), found.label_count = call_number(request, "label_count");
    found.votes = REAL(SET_VECTOR_ELT(result, 2, Rf_allocMatrix(REALSXP, (int)found.label_count, (int)m)));
  }

  watch_begin(&w);
  call_finish(&c, compute(model, size, reference, &c.points, &found, &c.options, &c.error));
  SET_VECTOR_ELT(result, 3, integers(found.tie_counts, m));
  SET_VECTOR_ELT(result, 4, integers(found.communities, m));
  SET_VECTOR_ELT(result, 5, integers(found.clusters, m));
  SET_VECTOR_ELT(result, 6, columns_of(found.ties, found.tie_count));
  free_ties(owner);
  UNPROTECT(3);
  return result;
}
