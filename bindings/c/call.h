/* What the entry points in C hand to Go. Not installed. */
#ifndef PALD_CALL_H
#define PALD_CALL_H

#include "pald.h"

enum {
  JOB_COHESION, JOB_DEPTHS, JOB_ROWS, JOB_STRONG_TIES, JOB_CLUSTERS, JOB_ANALYZE, JOB_DRAW,
  JOB_DISTANCES, JOB_METRICS, JOB_MEND, JOB_MODEL_SIZE, JOB_MODEL, JOB_PLACE
};

typedef struct call {
  int job;
  const pald_matrix *matrix;
  void *out;
  int out_type;
  pald_network *network;
  pald_clustering *clustering;
  int64_t cluster_count;
  pald_picture *picture;
  pald_mending *mending;

  const int64_t *rows;
  int64_t row_count;
  double *apart;

  void *model;
  size_t bytes; /* of the model, or of out for JOB_METRICS */
  int64_t *communities, *clusters;
  const pald_points *reference, *new_points;
  pald_placements *placements;

  const double *points;
  int64_t n, dim;
  const char *metric;

  pald_options options;
  double done; /* the progress that was last reported */
  pald_error error;
} call;

/* These fill in `to` from the caller's, or return 0 with a message in c->error. */
int take_points(call *c, pald_points *to, const pald_points *given);
int take_graph(call *c, pald_graph *to, const pald_graph *given);

/* In host.c. */
int is_forked(void);
void restore_host(void);
void keep_handlers_off_go_stacks(void);

/* Go cannot call through a function pointer. */
int report_progress(call *c, const char *pass, double done);
void *call_allocate(void *(*allocate)(void *, size_t), void *user, size_t bytes);

#endif
