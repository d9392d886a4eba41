/* What the entry points in C hand to Go. Not installed. */
#ifndef PALD_CALL_H
#define PALD_CALL_H

#include "pald.h"

enum { JOB_COHESION, JOB_DEPTHS, JOB_STRONG_TIES, JOB_ANALYZE, JOB_DISTANCES, JOB_CLUSTERS, JOB_MODEL_SIZE, JOB_MODEL, JOB_PLACE };

typedef struct call {
  int job;
  const pald_matrix *matrix;
  void *out;
  int out_type;
  pald_network *network;
  pald_clustering *clustering;
  int64_t cluster_count;

  void *model;
  size_t model_bytes;
  int64_t *communities, *clusters;
  const pald_points *reference, *new_points;
  pald_placements *placements;

  const double *points;
  int64_t n, dim;
  const char *metric;

  pald_points table; /* of a matrix of layout PALD_POINTS */
  pald_options options;
  pald_error error;
} call;

/* Fills c->table from the caller's, or returns 0 with a message in c->error. */
int take_table(call *c, const pald_points *points);

/* Go cannot call through a function pointer. */
int report_progress(call *c, const char *pass, double done);
void *allocate_ties(void *(*allocate)(void *, size_t), void *user, size_t bytes);

#endif
