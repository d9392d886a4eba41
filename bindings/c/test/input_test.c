/* Graphs, scaled and unrounded points, chosen rows, mending and checkpoints. The argument is an empty folder. */
#include <math.h>
#include <stdlib.h>

#include "check.h"

enum { N = 6 };

static int near(const double *a, const double *b, int count) {
  for (int i = 0; i < count; i++) {
    if (!(fabs(a[i] - b[i]) <= 1e-12)) return 0;
  }
  return 1;
}

static int same_cohesion(const pald_matrix *a, const pald_matrix *b, const pald_options *options) {
  double first[N * N], second[N * N];
  return pald_cohesion_f64(a, first, NULL, options, &error) == PALD_OK &&
         pald_cohesion_f64(b, second, NULL, options, &error) == PALD_OK && near(first, second, N * N);
}

static void test_graphs(void) {
  /* A path of five with a repeated edge and a loop, and a vertex by itself. */
  int64_t a[] = {1, 2, 3, 4, 2, 3}, b[] = {2, 3, 4, 5, 1, 3};
  double lengths[] = {0.1, 0.2, 0.3, 4, 9, 1};
  const double I = INFINITY, hops[] = {1, 2, 3, 4, I, 1, 2, 3, I, 1, 2, I, 1, I, I},
               paths[] = {0.1, 0.3, 0.6, 4.6, I, 0.2, 0.5, 4.5, I, 0.3, 4.3, I, 4, I, I};
  pald_graph graph = {sizeof graph, N, 6, a, b, NULL};
  pald_matrix d = {&graph, 0, 0, 0, PALD_GRAPH}, stored = {hops, N, 0, PALD_FLOAT64, PALD_CONDENSED};
  pald_options options = PALD_OPTIONS_INIT;
  options.index_base = 1;
  CHECK(same_cohesion(&d, &stored, &options));
  for (int weighted = 0; weighted < 2; weighted++) {
    graph.lengths = weighted ? lengths : NULL;
    size_t bytes;
    CHECK(pald_model_size(&d, &bytes, &options, &error) == PALD_OK);
    void *model = malloc(bytes);
    CHECK(pald_model(&d, 0, model, bytes, NULL, NULL, &options, &error) == PALD_OK);
    free(model);
  }
  stored.data = paths;
  CHECK(same_cohesion(&d, &stored, &options));

  int64_t first = 1;
  double apart[N];
  CHECK(pald_rows(&d, &first, 1, NULL, apart, &options, &error) == PALD_OK && apart[2] == 0.3 && apart[5] == I);
  options.digits = PALD_NO_ROUNDING;
  CHECK(pald_rows(&d, &first, 1, NULL, apart, &options, &error) == PALD_OK && apart[2] == 0.1 + 0.2);
  options.digits = 16;
  FAILS(pald_rows(&d, &first, 1, NULL, apart, &options, &error), PALD_BAD_ARGUMENT, "options.digits is 16");
  options.digits = 0;

  pald_network network = PALD_NETWORK_INIT;
  lengths[2] = -1;
  FAILS(pald_strong_ties(&d, &network, &options, &error), PALD_BAD_INPUT, "edge 3, from 3 to 4 with length -1");
  CHECK(error.row == 3 && error.col == -1);
  b[1] = 7;
  FAILS(pald_strong_ties(&d, &network, &options, &error), PALD_BAD_ARGUMENT, "graph.b[1] is 7; use 1 to 6");
  graph.edge_count = 0, graph.a = graph.b = NULL;
  CHECK(pald_strong_ties(&d, &network, &options, &error) == PALD_OK && network.community_count == N);
  graph.n = 100000, options.memory_limit = 1 << 30;
  FAILS(pald_strong_ties(&d, &network, &options, &error), PALD_NO_MEMORY, "may have 1073741824");
  options.approximate = 1;
  FAILS(pald_strong_ties(&d, &network, &options, &error), PALD_BAD_ARGUMENT, "this is a graph");
  graph.size = 0;
  FAILS(pald_strong_ties(&d, &network, NULL, &error), PALD_BAD_ARGUMENT, "PALD_GRAPH_INIT");
}

static double depth_of(const pald_points *reference, const pald_points *point) {
  pald_matrix d = {reference, 0, 0, 0, PALD_POINTS};
  size_t bytes;
  double depth = NAN;
  pald_placements placed = PALD_PLACEMENTS_INIT;
  placed.depths = &depth;
  CHECK(pald_model_size(&d, &bytes, NULL, &error) == PALD_OK);
  void *model = malloc(bytes);
  CHECK(pald_model(&d, 0, model, bytes, NULL, NULL, NULL, &error) == PALD_OK);
  CHECK(pald_place(model, bytes, reference, point, &placed, NULL, &error) == PALD_OK);
  free(model);
  return depth;
}

static void test_scale(void) {
  /* The last row is a new point. */
  const double raw[] = {1, 700, 2, 130, 4, 0, 8, 910, 9, 220, 15, 450, 13, 50}, kept = raw[1];
  double scaled[2 * N + 2];
  for (int j = 0; j < 2; j++) {
    double mean = 0, squares = 0;
    for (int i = 0; i < N; i++) mean += raw[2 * i + j] / N;
    for (int i = 0; i < N; i++) squares += pow(raw[2 * i + j] - mean, 2);
    for (int i = 0; i <= N; i++) scaled[2 * i + j] = (raw[2 * i + j] - mean) / sqrt(squares / (N - 1));
  }
  const int64_t starts[] = {0, 2, 4, 6, 8, 10, 12};
  const int32_t columns[] = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
  pald_points wanted = {sizeof wanted, scaled, N, 2}, next = {sizeof next, scaled + 2 * N, 1, 2};
  pald_points given = {sizeof given, raw, N, 2, 0, 0, starts, columns}, point = given;
  pald_matrix a = {&given, 0, 0, 0, PALD_POINTS}, b = {&wanted, 0, 0, 0, PALD_POINTS};
  point.data = raw + 2 * N, point.n = 1;
  double depth = depth_of(&wanted, &next);
  CHECK(!same_cohesion(&a, &b, NULL) && fabs(depth_of(&given, &point) - depth) > 1e-3);
  given.scale = 1;
  for (int forms = 0; forms < 4; forms++) {
    given.layout = forms & 1 ? PALD_SPARSE_ROWS : PALD_ROW_MAJOR;
    point.layout = forms & 2 ? PALD_SPARSE_ROWS : PALD_ROW_MAJOR;
    CHECK(same_cohesion(&a, &b, NULL) && raw[1] == kept);
    CHECK(fabs(depth_of(&given, &point) - depth) < 1e-12);
  }
  double depths[N];
  given.metric = "cosine";
  FAILS(pald_depths_f64(&a, depths, NULL, &error), PALD_BAD_ARGUMENT, "would fill in every zero");
  given.size = offsetof(pald_points, scale); /* as in a program that is older than the field */
  CHECK(pald_depths_f64(&a, depths, NULL, &error) == PALD_OK);
}

static void test_rows(void) {
  const double asymmetric[] = {0, 1, 5, 2, 0, 3, 4, 6, 0};
  pald_matrix d = {asymmetric, 3};
  int64_t points[] = {2, 0};
  double whole[9], rows[6], apart[6];
  CHECK(pald_cohesion_f64(&d, whole, NULL, NULL, &error) == PALD_OK);
  CHECK(pald_rows(&d, points, 2, rows, apart, NULL, &error) == PALD_OK);
  CHECK(near(rows, whole + 6, 3) && near(rows + 3, whole, 3) && near(apart, (double[]){5, 3, 0, 0, 2, 4}, 6));
  points[1] = 3;
  FAILS(pald_rows(&d, points, 2, rows, NULL, NULL, &error), PALD_BAD_ARGUMENT, "points[1] is 3; use 0 to 2");
  FAILS(pald_rows(&d, points, 0, rows, NULL, NULL, &error), PALD_BAD_ARGUMENT, "at least one");

  char names[512];
  CHECK(pald_metrics(names, sizeof names, &error) == PALD_OK && !strncmp(names, "euclidean manhattan ", 20) && strstr(names, " haversine"));
  FAILS(pald_metrics(names, 5, &error), PALD_BAD_ARGUMENT, "bytes is 5");
}

static void test_mending(void) {
  double given[] = {1e-16, -1e-16, 2.5, -1e-16, 0, 3.5, 2.5 + 4e-16, 3.5, 0}, mended[9];
  pald_matrix d = {given, 3};
  pald_mending mending = PALD_MENDING_INIT;
  pald_options options = PALD_OPTIONS_INIT;
  CHECK(pald_mend(&d, mended, &mending, NULL, &error) == PALD_OK && given[0] == 1e-16);
  CHECK(mended[0] == 0 && mended[1] == 0 && mended[3] == 0 && mended[2] == mended[6] && mended[5] == 3.5);
  CHECK(strstr(mending.notes, "set to 0\n") && strstr(mending.notes, "averaged\n") && strstr(mending.notes, "became 0\n"));
  FAILS(pald_mend(&d, given, &mending, NULL, &error), PALD_BAD_ARGUMENT, "overlaps");

  given[6] = 4.5, d.layout = PALD_COLUMN_MAJOR;
  CHECK(pald_mend(&d, mended, &mending, NULL, &error) == PALD_OK && mended[2] == 4.5 && mended[6] == 2.5 && mended[1] == 0);
  options.require_symmetry = 1;
  FAILS(pald_mend(&d, mended, NULL, &options, &error), PALD_BAD_INPUT, "[0, 2] and [2, 0] differ");
  mending.symmetrize = "max";
  CHECK(pald_mend(&d, mended, &mending, &options, &error) == PALD_OK && mended[6] == 4.5);
  CHECK(strstr(mending.notes, "\nsymmetrize changed 1 pair\n"));
  mending.symmetrize = "median";
  FAILS(pald_mend(&d, mended, &mending, NULL, &error), PALD_BAD_ARGUMENT, "use mean, min or max");

  float upper[] = {1, NAN, 2}, narrow[9];
  d = (pald_matrix){upper, 3, 0, PALD_FLOAT32, PALD_CONDENSED}, mending.symmetrize = NULL;
  FAILS(pald_mend(&d, narrow, &mending, NULL, &error), PALD_BAD_INPUT, "not a number");
  CHECK(error.row == 0 && error.col == 2);
  mending.missing_is_infinite = 1;
  CHECK(pald_mend(&d, narrow, &mending, NULL, &error) == PALD_OK && narrow[6] == INFINITY && narrow[7] == 2);
  upper[1] = 3;
  CHECK(pald_mend(&d, narrow, &mending, NULL, &error) == PALD_OK && !mending.notes[0]);
  upper[1] = -3;
  FAILS(pald_mend(&d, narrow, &mending, NULL, &error), PALD_BAD_INPUT, "negative");

  const double alike[] = {1, 0.75, 0.126, 0.75, 1, 0.5, 0.126, 0.5, 1};
  d = (pald_matrix){alike, 3};
  FAILS(pald_mend(&d, mended, &mending, NULL, &error), PALD_BAD_INPUT, "diagonal");
  mending.similarity = 1, options.digits = 2;
  CHECK(pald_mend(&d, mended, &mending, &options, &error) == PALD_OK && mended[1] == 0.25 && mended[2] == 0.87);
}

static void test_checkpoints(const char *folder) {
  double upper[] = {1, 8, 9, 7, 8, 1}, first[16], again[16];
  pald_matrix d = {upper, 4, 0, PALD_FLOAT64, PALD_CONDENSED};
  pald_network network = PALD_NETWORK_INIT;
  pald_options options = PALD_OPTIONS_INIT;
  options.checkpoint = folder;
  CHECK(pald_cohesion_f64(&d, first, &network, &options, &error) == PALD_OK);
  CHECK(pald_cohesion_f64(&d, again, &network, &options, &error) == PALD_OK && !memcmp(first, again, sizeof first));

  CHECK(pald_rows(&d, (int64_t[]){0}, 1, again, NULL, &options, &error) == PALD_OK && near(first, again, 4));

  size_t bytes;
  CHECK(pald_model_size(&d, &bytes, NULL, &error) == PALD_OK);
  char *made = calloc(1, bytes), *saved = calloc(1, bytes);
  CHECK(pald_model(&d, 0, made, bytes, NULL, NULL, &options, &error) == PALD_OK);
  CHECK(pald_model(&d, 0, saved, bytes, NULL, NULL, &options, &error) == PALD_OK && !memcmp(made, saved, bytes));
  FAILS(pald_model(&d, 0, saved, bytes - 8, NULL, NULL, &options, &error), PALD_BAD_ARGUMENT, "needs exactly");
  pald_points point = {sizeof point, (double[]){1, 1, 8, 9}, 1, 4};
  pald_placements placed = PALD_PLACEMENTS_INIT;
  CHECK(pald_place(saved, bytes, NULL, &point, &placed, &options, &error) == PALD_OK && placed.tie_count == 2);
  free(made), free(saved);

  upper[0] = 20;
  FAILS(pald_strong_ties(&d, &network, &options, &error), PALD_BAD_FILE, "another input");
  options.checkpoint = "/dev/null/steps";
  FAILS(pald_strong_ties(&d, &network, &options, &error), PALD_BAD_FILE, "/dev/null");
  options.approximate = 1;
  FAILS(pald_strong_ties(&d, &network, &options, &error), PALD_BAD_ARGUMENT, "options.checkpoint");
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  test_graphs();
  test_scale();
  test_rows();
  test_mending();
  test_checkpoints(argv[1]);
  printf("c, input: %d passed, %d failed\n", passed, failed);
  return failed != 0;
}
