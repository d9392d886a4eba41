/* What libpald is asked to do. Each job takes a list that request() made in R, and returns plain
 * data, so both can be sent between processes. */
#ifndef FASTPALD_JOBS_H
#define FASTPALD_JOBS_H

#include "call.h"

SEXP job_cohesion(SEXP request);
SEXP job_network(SEXP request);
SEXP job_clusters(SEXP request);
SEXP job_model(SEXP request);
/* The request is that of the new points, with the fields model, reference, labels and label_count. */
SEXP job_place(SEXP request);

#endif
