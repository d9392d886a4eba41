//go:build unix

/* The functions of pald.h. They are C because a forked child must be turned away before it
 * enters Go, where it would wait for threads that it does not have. */
#include <stdio.h>
#include <string.h>

#include "_cgo_export.h"
#include "call.h"

/* The sizes that the structs had at first, which stay valid when they grow. */
#define END_OF(type, field) (offsetof(type, field) + sizeof(((type *)0)->field))
#define FIRST_OPTIONS_SIZE END_OF(pald_options, user)
#define FIRST_NETWORK_SIZE END_OF(pald_network, threshold)
#define FIRST_CLUSTERING_SIZE END_OF(pald_clustering, clear)
#define FIRST_PLACEMENTS_SIZE END_OF(pald_placements, tie_count)
#define FIRST_POINTS_SIZE END_OF(pald_points, pca)
#define FIRST_GRAPH_SIZE END_OF(pald_graph, lengths)
#define FIRST_MENDING_SIZE END_OF(pald_mending, notes)
#define FIRST_PICTURE_SIZE END_OF(pald_picture, byte_count)
/* Anything larger is an uninitialised size, and not a later version. */
#define LARGEST_SIZE 4096

/* Checks a struct that starts with its size. One from a later header is fine while the fields
 * that this version does not know are at their default. */
static int fits(call *c, const void *sized, size_t first, size_t known, const char *name,
                const char *initializer) {
  if (!sized) return 1;
  size_t size = *(const size_t *)sized;
  if (size < first || size > LARGEST_SIZE) {
    snprintf(c->error.message, sizeof c->error.message, "%s.size is %zu; start from %s", name, size,
             initializer);
    return 0;
  }
  for (size_t i = known; i < size; i++) {
    if (((const char *)sized)[i]) {
      snprintf(c->error.message, sizeof c->error.message,
               "%s sets a field that libpald " PALD_VERSION " lacks; upgrade the library", name);
      return 0;
    }
  }
  return 1;
}

/* As fits, and then copies the struct. Fields that the caller's header lacks stay as they are, at 0. */
static int take(call *c, void *to, const void *sized, size_t first, size_t known, const char *name,
                const char *initializer) {
  if (!sized) return 1;
  if (!fits(c, sized, first, known, name, initializer)) return 0;
  size_t size = *(const size_t *)sized;
  memcpy(to, sized, size < known ? size : known);
  return 1;
}

int take_points(call *c, pald_points *to, const pald_points *given) {
  return take(c, to, given, FIRST_POINTS_SIZE, sizeof *to, "points", "PALD_POINTS_INIT");
}

int take_graph(call *c, pald_graph *to, const pald_graph *given) {
  return take(c, to, given, FIRST_GRAPH_SIZE, sizeof *to, "graph", "PALD_GRAPH_INIT");
}

static pald_status enter(call *c, const pald_options *options) {
  if (is_forked()) {
    strcpy(c->error.message,
           "this process was forked after libpald was loaded, and lacks its threads; "
           "call it from the parent, exec the child, or load it only after the fork");
    return PALD_FORKED;
  }
  if (!take(c, &c->options, options, FIRST_OPTIONS_SIZE, sizeof *options, "options", "PALD_OPTIONS_INIT") ||
      !fits(c, c->network, FIRST_NETWORK_SIZE, sizeof *c->network, "network", "PALD_NETWORK_INIT") ||
      !fits(c, c->clustering, FIRST_CLUSTERING_SIZE, sizeof *c->clustering, "clustering",
            "PALD_CLUSTERING_INIT") ||
      !fits(c, c->placements, FIRST_PLACEMENTS_SIZE, sizeof *c->placements, "placements",
            "PALD_PLACEMENTS_INIT") ||
      !fits(c, c->mending, FIRST_MENDING_SIZE, sizeof *c->mending, "mending", "PALD_MENDING_INIT") ||
      !fits(c, c->picture, FIRST_PICTURE_SIZE, sizeof *c->picture, "picture", "PALD_PICTURE_INIT")) {
    return PALD_BAD_ARGUMENT;
  }
  keep_handlers_off_go_stacks();
  return (pald_status)runCall(c);
}

static pald_status run(call c, const pald_options *options, pald_error *error) {
  c.error.row = c.error.col = -1;
  pald_status status = enter(&c, options);
  if (status != PALD_OK && error) *error = c.error;
  return status;
}

int report_progress(call *c, const char *pass, double done) {
  if (done > c->done) c->done = done; /* a call of several parts must not start again from 0 */
  return c->options.progress(c->options.user, pass, c->done);
}

void *call_allocate(void *(*allocate)(void *, size_t), void *user, size_t bytes) {
  return allocate(user, bytes);
}

static call on_matrix(int job, const pald_matrix *m, void *out, int type, pald_network *network) {
  return (call){.job = job, .matrix = m, .out = out, .out_type = type, .network = network};
}

const char *pald_version(void) { return PALD_VERSION; }

pald_status pald_cohesion_f64(const pald_matrix *d, double *cohesion, pald_network *network,
                              const pald_options *options, pald_error *error) {
  return run(on_matrix(JOB_COHESION, d, cohesion, PALD_FLOAT64, network), options, error);
}

pald_status pald_cohesion_f32(const pald_matrix *d, float *cohesion, pald_network *network,
                              const pald_options *options, pald_error *error) {
  return run(on_matrix(JOB_COHESION, d, cohesion, PALD_FLOAT32, network), options, error);
}

pald_status pald_depths_f64(const pald_matrix *d, double *depths, const pald_options *options,
                            pald_error *error) {
  return run(on_matrix(JOB_DEPTHS, d, depths, PALD_FLOAT64, NULL), options, error);
}

pald_status pald_depths_f32(const pald_matrix *d, float *depths, const pald_options *options,
                            pald_error *error) {
  return run(on_matrix(JOB_DEPTHS, d, depths, PALD_FLOAT32, NULL), options, error);
}

pald_status pald_rows(const pald_matrix *d, const int64_t *points, int64_t count, double *cohesion,
                      double *apart, const pald_options *options, pald_error *error) {
  call c = {.job = JOB_ROWS, .matrix = d, .rows = points, .row_count = count, .out = cohesion, .apart = apart};
  return run(c, options, error);
}

pald_status pald_strong_ties(const pald_matrix *d, pald_network *network,
                             const pald_options *options, pald_error *error) {
  return run(on_matrix(JOB_STRONG_TIES, d, NULL, PALD_FLOAT64, network), options, error);
}

pald_status pald_clusters(const pald_matrix *d, int64_t count, pald_clustering *clustering,
                          const pald_options *options, pald_error *error) {
  call c = {.job = JOB_CLUSTERS, .matrix = d, .clustering = clustering, .cluster_count = count};
  return run(c, options, error);
}

pald_status pald_analyze(const pald_matrix *cohesion, double *depths, pald_network *network,
                         const pald_options *options, pald_error *error) {
  return run(on_matrix(JOB_ANALYZE, cohesion, depths, PALD_FLOAT64, network), options, error);
}

pald_status pald_distances(const double *points, int64_t n, int64_t dim, const char *metric,
                           double *distances, const pald_options *options, pald_error *error) {
  call c = {.job = JOB_DISTANCES, .points = points, .n = n, .dim = dim, .metric = metric};
  c.out = distances;
  return run(c, options, error);
}

pald_status pald_metrics(char *names, size_t bytes, pald_error *error) {
  return run((call){.job = JOB_METRICS, .out = names, .bytes = bytes}, NULL, error);
}

pald_status pald_mend(const pald_matrix *d, void *mended, pald_mending *mending,
                      const pald_options *options, pald_error *error) {
  return run((call){.job = JOB_MEND, .matrix = d, .out = mended, .mending = mending}, options, error);
}

pald_status pald_draw(const pald_matrix *d, pald_picture *picture, const pald_options *options,
                      pald_error *error) {
  return run((call){.job = JOB_DRAW, .matrix = d, .picture = picture}, options, error);
}

pald_status pald_model_size(const pald_matrix *d, size_t *bytes, const pald_options *options,
                            pald_error *error) {
  return run((call){.job = JOB_MODEL_SIZE, .matrix = d, .out = bytes}, options, error);
}

pald_status pald_model(const pald_matrix *d, int64_t count, void *model, size_t bytes,
                       int64_t *communities, int64_t *clusters, const pald_options *options,
                       pald_error *error) {
  call c = {.job = JOB_MODEL, .matrix = d, .cluster_count = count, .model = model, .bytes = bytes};
  c.communities = communities, c.clusters = clusters;
  return run(c, options, error);
}

pald_status pald_place(const void *model, size_t bytes, const pald_points *reference,
                       const pald_points *points, pald_placements *placements,
                       const pald_options *options, pald_error *error) {
  call c = {.job = JOB_PLACE, .model = (void *)model, .bytes = bytes, .placements = placements};
  c.reference = reference, c.new_points = points;
  return run(c, options, error);
}
