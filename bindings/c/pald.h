/* libpald: partitioned local depth (Berenhaut, Moore and Melvin, PNAS 2022).
 *
 * With d[z,x] for how far z is from x, in row z and column x:
 *
 *   focus       U(x,y) = { z : d[z,x] <= d[y,x] or d[z,y] <= d[x,y] }
 *   cohesion    C[x,z] = 1/(n-1) * sum over y != x with z in U(x,y) of s / |U(x,y)|,
 *               where s = 1 if d[z,x] < d[z,y], 1/2 if they are equal, and else 0
 *   depth       the sum of a row of C
 *   threshold   half the mean of the diagonal of C
 *   strong tie  min(C[x,z], C[z,x]) >= threshold; within 1e-12, relative, counts as equal
 *   community   a connected component of the strong ties
 *   isolated    a point whose mutual cohesion with every other point is 0
 *
 * The caller owns every buffer, and the library keeps no pointer after a call. Inputs are never
 * modified, and must not change during a call. After a failure, outputs may be partly written.
 * Every function may be called from many threads at once. `options` and `error` may be NULL.
 *
 * The library contains the Go runtime, which starts when the library is loaded. So:
 *   - A process forked after that cannot use it, and gets PALD_FORKED.
 *   - It stays loaded after dlclose.
 *   - Each call adds SA_ONSTACK to the program's signal handlers, as they may interrupt Go code.
 */
#ifndef PALD_H
#define PALD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PALD_VERSION "0.2.0"

/* Later versions may add codes, so treat any but PALD_OK as a failure. */
typedef enum pald_status {
  PALD_OK = 0,
  PALD_BAD_ARGUMENT = 1, /* a null pointer, or a size or an option out of range */
  PALD_BAD_INPUT = 2,    /* an entry or a model that cannot be used, or fewer than 2 points */
  PALD_NO_MEMORY = 3,    /* more memory is needed than the call may or can have */
  PALD_CANCELLED = 4,    /* the progress callback asked to stop */
  PALD_UNAVAILABLE = 5,  /* this CPU or this build lacks the instruction set asked for */
  PALD_UNREADABLE = 6,   /* a buffer faulted, as a mapped file does when it shrinks */
  PALD_FORKED = 7,       /* the process was forked after the library was loaded */
  PALD_INTERNAL = 8,     /* a bug in the library */
  PALD_BAD_FILE = 9      /* a file cannot be read or written, or a checkpoint is damaged or another input's */
} pald_status;

/* What went wrong. A call that succeeds leaves it alone. */
typedef struct pald_error {
  int64_t row, col;  /* the entry at fault; -1 for whichever does not apply */
  char message[512]; /* the place, the cause and the way out; UTF-8, NUL-terminated */
} pald_error;

/* Values of pald_matrix.type and pald_points.type. */
enum { PALD_FLOAT64 = 0, PALD_FLOAT32 = 1 };

/* Values of pald_matrix.layout and pald_points.layout. */
enum {
  PALD_ROW_MAJOR = 0,    /* entry [i, j] is data[i * stride + j] */
  PALD_COLUMN_MAJOR = 1, /* entry [i, j] is data[j * stride + i], as in R and Fortran */
  PALD_CONDENSED = 2,    /* a matrix only: the n(n-1)/2 entries above the diagonal of a symmetric
                            one, row by row, as from SciPy's pdist and R's dist */
  PALD_POINTS = 3,       /* a matrix only: data is a pald_points, and the other fields are ignored */
  PALD_SPARSE_ROWS = 4,  /* points only: compressed rows, as in SciPy's csr_array */
  PALD_GRAPH = 5         /* a matrix only: data is a pald_graph, and the other fields are ignored */
};

/* A view of an n by n matrix. With only data and n set, it is packed rows of doubles.
 * Distances are at least 0, may be infinite, and are 0 on the diagonal. They are compared exactly
 * as given, and need not be symmetric. */
typedef struct pald_matrix {
  const void *data;
  int64_t n;
  int64_t stride; /* in entries; 0 means n. Ignored for PALD_CONDENSED */
  int32_t type;
  int32_t layout;
} pald_matrix;

/* A table with a row for each of n points, and a column for each of dim coordinates. In a matrix of
 * layout PALD_POINTS it stands for the distances of pald_distances. An exact run stores them if it
 * has room, and an estimate never does. The call takes a copy of the coordinates, which
 * memory_limit does not count. Start from PALD_POINTS_INIT. It grows as pald_options does. */
typedef struct pald_points {
  size_t size;
  const void *data;
  int64_t n, dim;
  int32_t type;
  int32_t layout; /* PALD_ROW_MAJOR or PALD_COLUMN_MAJOR, with no gaps; or PALD_SPARSE_ROWS */
  /* For PALD_SPARSE_ROWS: point i has data[k] in column columns[k], for k from starts[i] up to but
   * not including starts[i + 1], and is 0 elsewhere. Both count from 0, whatever index_base is, and
   * starts[0] is 0. Entries in one column are added up. The table is never made dense. */
  const int64_t *starts;
  const int32_t *columns;
  const char *metric; /* as for pald_distances */
  int64_t pca;        /* if not 0, the points are first reduced to so many principal components */
  /* If not 0, each column is given mean 0 and sample standard deviation 1 before all else, and a constant one
   * becomes 0. A sparse table then needs pca, or a metric that a shift of the columns does not change. */
  int64_t scale;
} pald_points;

#define PALD_POINTS_INIT {sizeof(pald_points), NULL, 0, 0, 0, 0, NULL, NULL, NULL, 0, 0}

/* An undirected graph. In a matrix of layout PALD_GRAPH it stands for its shortest paths, which are infinite
 * between components. Each call finds and stores them, within memory_limit: in 4 n^2 bytes for lengths, and n^2 for
 * hops. If a path has over 254 hops they take 3 n^2 more, which the limit does not count.
 * No estimate takes a graph. Start from PALD_GRAPH_INIT. It grows as pald_options does. */
typedef struct pald_graph {
  size_t size;
  int64_t n; /* vertices, which count from index_base */
  /* Edge k joins a[k] and b[k]. Loops are ignored, and of repeated edges the shortest counts. */
  int64_t edge_count;
  const int64_t *a, *b;
  const double *lengths; /* of each edge, at least 0; or NULL, to count hops */
} pald_graph;

#define PALD_GRAPH_INIT {sizeof(pald_graph), 0, 0, NULL, NULL, NULL}

/* Called on the calling thread at the start of each pass, about 20 times a second, and at the end.
 * `done` rises from 0 to 1, and `pass` is valid until the callback returns. A result other than 0
 * cancels the call. It must return: it may not longjmp or throw. */
typedef int (*pald_progress)(void *user, const char *pass, double done);

/* Start from PALD_OPTIONS_INIT. Zero is every field's default. Later versions add fields at the
 * end, and tell from `size` which ones the caller knows. */
typedef struct pald_options {
  size_t size;
  int64_t memory_limit;     /* in bytes; by default, what the system has available */
  int32_t threads;          /* by default, as many as the input can keep busy */
  int32_t index_base;       /* 0 or 1: the first point, community and cluster */
  int64_t require_symmetry; /* if not 0, asymmetric distances are PALD_BAD_INPUT */
  const char *algorithm;    /* a value of the command's --algorithm; "auto" by default */
  const char *isa;          /* "auto", "avx512", "avx2", "c" or "go" */
  const char *pinning;      /* "spread", "packed" or "off" */
  pald_progress progress;
  void *user; /* passed to progress */

  /* If not 0, pald_strong_ties, pald_clusters and pald_draw estimate their results, in time and memory that
   * grow about as n does. Only each point's strongest ties are then listed. The distances must be
   * symmetric: PALD_POINTS are searched, and any others are all read. Other functions refuse it. */
  int64_t approximate;
  /* For an estimate: the neighbours in each of a point's lists, from 16 to 16,384; by default
   * 128 to 256, by n. More are slower and more accurate, and n or more give the exact result. */
  int64_t list_size;
  /* For an estimate: chooses its samples. One seed gives the same bits on any number of threads.
   * For pald_draw it also chooses the force layout. */
  uint64_t seed;

  /* A folder, made if need be, that keeps the finished steps of an exact run. The same call goes on from
   * them, and gives the same bits. Each input needs its own. It is that of the command's --checkpoint. */
  const char *checkpoint;
  /* The significant digits that distances keep if they are computed, from points or from lengths:
   * 1 to 15, 0 for 12, or PALD_NO_ROUNDING. A given matrix is rounded only by pald_mend, and not for 0. */
  int64_t digits;
} pald_options;

#define PALD_OPTIONS_INIT {sizeof(pald_options), 0, 0, 0, 0, NULL, NULL, NULL, NULL, NULL, 0, 0, 0, NULL, 0}
#define PALD_NO_ROUNDING (-1)

/* A strong tie between points a < b. */
typedef struct pald_tie {
  int64_t a, b;
  double cohesion; /* mutual: the smaller of C[a,b] and C[b,a] */
} pald_tie;

/* Whether a result is an estimate, and how good. It is all 0 for an exact one. */
typedef struct pald_approximation {
  int64_t list_size; /* that of the estimate, and so not 0 */
  /* The likely root-mean-square error of a listed tie's cohesion, as a share of the threshold.
   * It is an estimate too. */
  double error;
} pald_approximation;

/* The strong ties and their communities. Start from PALD_NETWORK_INIT, and set the pointers for
 * the parts that you want. It grows as pald_options does. */
typedef struct pald_network {
  size_t size;

  /* Set by the caller. */
  int64_t *communities; /* n entries: each point's community, numbered by first appearance */
  uint8_t *isolated;    /* n entries: 1 for an isolated point, else 0 */
  /* The number of ties is known only at the end. If there are any, this is then called once, on
   * the calling thread, for room aligned as malloc's is. Returning NULL gives PALD_NO_MEMORY. */
  void *(*allocate)(void *user, size_t bytes);
  void *user; /* passed to allocate */

  /* Set by the call. */
  pald_tie *ties; /* what allocate returned, or NULL; yours to free. Sorted by a, then b */
  int64_t tie_count;
  int64_t community_count;
  double threshold;
  pald_approximation approximation;
} pald_network;

#define PALD_NETWORK_INIT {sizeof(pald_network), NULL, NULL, NULL, NULL, NULL, 0, 0, 0, {0, 0}}

/* Clusters: groups that a few bridges would join into one community. They are made from mutual
 * cohesion, but are this library's own, and no part of the definition above. Start from
 * PALD_CLUSTERING_INIT, and set the pointers for the parts that you want. It grows as pald_options does. */
typedef struct pald_clustering {
  size_t size;

  /* Set by the caller. */
  int64_t *labels;   /* n entries: each point's cluster, numbered by first appearance */
  double *strengths; /* n entries: 1 in a cluster's core, about 1/2 on a border, 0 for an outlier */

  /* Set by the call. */
  int64_t count;
  int64_t clear; /* 1 if the data has clusters further apart than chance would leave them, else 0 */
  pald_approximation approximation; /* of the ties that they were made from */
} pald_clustering;

#define PALD_CLUSTERING_INIT {sizeof(pald_clustering), NULL, NULL, 0, 0, {0, 0}}

/* Where m new points belong. Their depths, thresholds and ties are those of a full run on the reference
 * and that one point; the rest follows rules of this library's own. Start from PALD_PLACEMENTS_INIT, and
 * set the pointers for the parts that you want. It grows as pald_options does. */
typedef struct pald_placements {
  size_t size;

  /* Set by the caller. These have m entries each. */
  double *depths, *thresholds;
  int64_t *tie_counts; /* a point without strong ties is an outlier */
  /* The reference's community and cluster with which a point's ties have the most cohesion, or -1 for an outlier. */
  int64_t *communities, *clusters;
  double *outlier_scores; /* from 0 to 1, and over 1/2 for just the outliers */

  /* For a vote: a label for each of the reference's points, from index_base up, or -1 for none. */
  const int64_t *labels;
  int64_t label_count;
  double *votes; /* m * label_count entries: each point's share of the vote for each label */

  void *(*allocate)(void *user, size_t bytes); /* as in pald_network */
  void *user;

  /* Set by the call. In a tie, a is the new point and b the reference's. Sorted by a, then by falling cohesion. */
  pald_tie *ties;
  int64_t tie_count;
} pald_placements;

#define PALD_PLACEMENTS_INIT \
  {sizeof(pald_placements), NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, NULL, NULL, NULL, NULL, 0}

/* What pald_mend may do besides mending rounding errors, and what it did. Start from PALD_MENDING_INIT.
 * It grows as pald_options does. */
typedef struct pald_mending {
  size_t size;

  /* Set by the caller. The new values have the matrix's type, so pass doubles with the first two. */
  int64_t similarity;          /* if not 0, larger means closer: s becomes the top of the scale less s */
  const char *symmetrize;      /* "mean", "min" or "max" replaces the two distances of every pair */
  int64_t missing_is_infinite; /* if not 0, a pair whose two entries are NaN becomes infinite */

  /* Set by the call: a line for each kind of change, ended by a newline, or "" for none. */
  char notes[1024];
} pald_mending;

#define PALD_MENDING_INIT {sizeof(pald_mending), 0, NULL, 0, ""}

/* A plot or the report page, as the command makes them. Start from PALD_PICTURE_INIT. It grows as pald_options does.
 * Text is UTF-8. NULL means the first of a field's words, and a kind ignores the fields that are for another. */
typedef struct pald_picture {
  size_t size;

  /* Set by the caller. */
  const char *kind;   /* "network", "distance", "heatmap", "words", or "report" for a page of HTML */
  const char *format; /* of a plot: "svg", "png" or "pdf"; with a path, by default that of its extension */
  const char *path;   /* the file, which appears only once it is whole; or NULL, for allocate */
  void *(*allocate)(void *user, size_t bytes); /* as in pald_network; it is called if there is no path */
  void *user;

  /* The cohesion matrix if you have it, which spares computing it. The distances may then be NULL, but
   * not for "distance" or "words", and without them there are no clusters but those given below. */
  const pald_matrix *cohesion;

  const char *title;
  const char *const *names;  /* n entries; without them, the points are numbered from 1 */
  const char *const *groups; /* n entries: your own labels, which set the colours; NULL or "" for none */
  /* What to colour and arrange by: "auto", "community" or "cluster". Auto takes the clusters
   * if you give them, or if one community holds most of a large input. */
  const char *color;
  const int64_t *clusters; /* n entries, as pald_clusters writes them, in place of those that the call would find */

  /* For a network or a report. */
  const char *layout;        /* "auto" or "force". Auto takes these coordinates, or PALD_POINTS that have two */
  const double *coordinates; /* x and y for each point, one point after another */
  const char *x_axis, *y_axis;
  const char *weak_ties; /* "auto", "show" or "hide". Auto shows them for up to 300 points */

  /* For a plot. */
  double width;          /* in inches, from 3 to 40; 0 means 7 */
  int64_t dpi;           /* of a PNG, from 30 to 1200; 0 means 200 */
  int64_t no_labels;     /* if not 0, a network or a heatmap has no names */
  int64_t max_ties;      /* the most that a network draws; 0 means all up to 12,000, and else 3 a point */
  int64_t mutual;        /* if not 0, "distance" shows mutual cohesion */
  const int64_t *points; /* those whose "words" are drawn, from index_base */
  int64_t point_count;

  /* For a report. */
  const char *notes;   /* lines about the input, shown under the title */
  const char *command; /* what made the page */

  /* Set by the call. */
  void *bytes; /* what allocate returned, or NULL; yours to free. No NUL is added */
  size_t byte_count;
} pald_picture;

#define PALD_PICTURE_INIT                                                                                   \
  {sizeof(pald_picture), NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, \
   NULL, NULL, 0, 0, 0, 0, 0, NULL, 0, NULL, NULL, NULL, 0}

/* The PALD_VERSION of the library that is loaded. */
const char *pald_version(void);

/* Writes the cohesion matrix of the distances to n * n entries, row by row whatever their layout:
 * C[x,z] is cohesion[x * n + z]. Each entry is within 1e-12 (f64) or 1e-5 (f32) of the mean
 * diagonal of its true value. `network` may be NULL; its ties are the same in either precision. */
pald_status pald_cohesion_f64(const pald_matrix *distances, double *cohesion, pald_network *network,
                              const pald_options *options, pald_error *error);
pald_status pald_cohesion_f32(const pald_matrix *distances, float *cohesion, pald_network *network,
                              const pald_options *options, pald_error *error);

/* Writes the n local depths, without holding the cohesion matrix. */
pald_status pald_depths_f64(const pald_matrix *distances, double *depths,
                            const pald_options *options, pald_error *error);
pald_status pald_depths_f32(const pald_matrix *distances, float *depths,
                            const pald_options *options, pald_error *error);

/* Writes n entries for each of `count` points x, which count from index_base: to `cohesion` the row C[x,z], in
 * O(n^2) time, and to `apart` how far each z is from x. Either may be NULL. Only the first checks a given matrix. */
pald_status pald_rows(const pald_matrix *distances, const int64_t *points, int64_t count, double *cohesion,
                      double *apart, const pald_options *options, pald_error *error);

/* Finds the network without holding the cohesion matrix, and several times faster. */
pald_status pald_strong_ties(const pald_matrix *distances, pald_network *network,
                             const pald_options *options, pald_error *error);

/* Finds `count` clusters or, for 0, as many as there are, without holding the cohesion matrix. */
pald_status pald_clusters(const pald_matrix *distances, int64_t count, pald_clustering *clustering,
                          const pald_options *options, pald_error *error);

/* Finds the n depths and the network of a cohesion matrix, in O(n^2) time. Either may be NULL. */
pald_status pald_analyze(const pald_matrix *cohesion, double *depths, pald_network *network,
                         const pald_options *options, pald_error *error);

/* Writes the n(n-1)/2 distances, as PALD_CONDENSED, between n points of dim coordinates, one point
 * after another. `metric` is one of pald_metrics, or NULL for "euclidean". Results are rounded, so
 * that true ties stay ties. Of the options, threads, index_base, progress and digits apply. */
pald_status pald_distances(const double *points, int64_t n, int64_t dim, const char *metric,
                           double *distances, const pald_options *options, pald_error *error);

/* Writes the names of the metrics, with a space between them and a NUL at the end. 512 bytes are enough. */
pald_status pald_metrics(char *names, size_t bytes, pald_error *error);

/* Writes a copy of a stored matrix to n * n entries of its type, row by row, mended as the command mends a file:
 * rounding errors on the diagonal or below zero become 0, a triangle of NaN or of zeros is filled in from the other,
 * and if all pairs are symmetric but for rounding, they are averaged. Larger asymmetry stays, unless the options
 * require symmetry, and any other fault is PALD_BAD_INPUT. `mending` may be NULL.
 * To spare the copy, first make your call with require_symmetry, and mend only if that gives PALD_BAD_INPUT. */
pald_status pald_mend(const pald_matrix *distances, void *mended, pald_mending *mending,
                      const pald_options *options, pald_error *error);

/* Computes what a picture shows, and draws it. An estimate serves all but "distance", "heatmap" and weak ties. */
pald_status pald_draw(const pald_matrix *distances, pald_picture *picture, const pald_options *options,
                      pald_error *error);

/* A model is all that is known of a reference, as bytes that you own. They may be written to a file,
 * and read or mapped by this version or any later one. This gives their number: about 5 n^2, or
 * 3 n^2 for PALD_FLOAT32 distances and for hops. */
pald_status pald_model_size(const pald_matrix *distances, size_t *bytes, const pald_options *options,
                            pald_error *error);

/* Writes the model of symmetric distances to exactly so many bytes, aligned as malloc's are. `count` is
 * that of pald_clusters. `communities` and `clusters` get n entries each, and may be NULL. */
pald_status pald_model(const pald_matrix *distances, int64_t count, void *model, size_t bytes,
                       int64_t *communities, int64_t *clusters, const pald_options *options,
                       pald_error *error);

/* Places each new point alone, in O(n^2) time. `reference` is the pald_points that the model was made
 * from, and its metric, pca and scale apply to `points` too. If it is NULL, each row of `points` has a new point's n
 * distances instead. Every call checks the model, and finds any principal components again, so pass many points at once. */
pald_status pald_place(const void *model, size_t bytes, const pald_points *reference,
                       const pald_points *points, pald_placements *placements,
                       const pald_options *options, pald_error *error);

#ifdef __cplusplus
}
#endif

#endif
