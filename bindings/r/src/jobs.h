/* What libpald is asked to do. Each job takes a list that request() made in R, and returns plain
 * data, so both can be sent between processes. */
#ifndef FASTPALD_JOBS_H
#define FASTPALD_JOBS_H

#include "call.h"

SEXP job_cohesion(SEXP request);
SEXP job_network(SEXP request);
SEXP job_clusters(SEXP request);
/* Both return the entries of a dist object. The first is faster, but takes only a dense table, point after point. */
SEXP job_distances(SEXP request);
SEXP job_rows(SEXP request);
SEXP job_mend(SEXP request);
SEXP job_draw(SEXP request);
SEXP job_model(SEXP request);
/* The request is that of the new points, with the fields model, reference, labels and label_count. */
SEXP job_place(SEXP request);

#endif
