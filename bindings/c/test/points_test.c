/* Tests matrices of layout PALD_POINTS. */
#define _DEFAULT_SOURCE
#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "check.h"

enum { N = 37, DIM = 9 };

static double rows[N * DIM];

static pald_points table(const void *data, int32_t type, int32_t layout) {
  pald_points p = PALD_POINTS_INIT;
  p.data = data, p.n = N, p.dim = DIM, p.type = type, p.layout = layout;
  return p;
}

static pald_status depths_of(pald_points p, double *depths) {
  return pald_depths_f64(&(pald_matrix){.data = &p, .layout = PALD_POINTS}, depths, NULL, &error);
}

static int has_depths(pald_points p, const double *want, double within) {
  double got[N];
  int same = depths_of(p, got) == PALD_OK;
  for (int x = 0; x < N; x++) same = same && fabs(got[x] - want[x]) < within;
  return same;
}

static void test_forms(void) {
  double columns[N * DIM], values[N * DIM], d[N * N], want[N];
  float rows32[N * DIM], columns32[N * DIM], values32[N * DIM];
  int64_t starts[N + 1] = {0}, count = 0;
  int32_t places[N * DIM];
  for (int i = 0; i < N; starts[++i] = count) {
    for (int j = DIM - 1; j >= 0; j--) {
      double v = rows[i * DIM + j];
      rows32[i * DIM + j] = columns32[j * N + i] = columns[j * N + i] = v;
      if (v == 0) continue;
      values32[count] = values[count] = v;
      places[count++] = j;
    }
  }
  pald_points forms[] = {
      table(rows, PALD_FLOAT64, PALD_ROW_MAJOR),       table(rows32, PALD_FLOAT32, PALD_ROW_MAJOR),
      table(columns, PALD_FLOAT64, PALD_COLUMN_MAJOR), table(columns32, PALD_FLOAT32, PALD_COLUMN_MAJOR),
      table(values, PALD_FLOAT64, PALD_SPARSE_ROWS),   table(values32, PALD_FLOAT32, PALD_SPARSE_ROWS),
  };
  const char *metrics[] = {NULL, "manhattan", "jaccard"};
  for (int m = 0; m < 3; m++) {
    CHECK(pald_distances(rows, N, DIM, metrics[m], d, NULL, &error) == PALD_OK);
    CHECK(pald_depths_f64(&(pald_matrix){d, N, 0, 0, PALD_CONDENSED}, want, NULL, &error) == PALD_OK);
    for (int f = 0; f < 6; f++) {
      forms[f].metric = metrics[m], forms[f].starts = starts, forms[f].columns = places;
      CHECK(has_depths(forms[f], want, 1e-12));
    }
  }

  double got[N];
  pald_points sparse = forms[4];
  places[3] = -1;
  FAILS(depths_of(sparse, got), PALD_BAD_ARGUMENT, "points.columns[3] is -1");
  starts[2] = -4;
  FAILS(depths_of(sparse, got), PALD_BAD_ARGUMENT, "points.starts[2] is -4");
  sparse.starts = NULL;
  FAILS(depths_of(sparse, got), PALD_BAD_ARGUMENT, "points.starts is NULL");
}

/* Points come in pairs, one on each side of a line, which is thus their first component. */
static void test_pca(void) {
  double along[N], wide[N * DIM] = {0}, want[N];
  for (int i = 0; i < N; i++) {
    along[i] = wide[i * DIM + 1] = i % 2 ? along[i - 1] : rand() / 1e3;
    if (i < N - 1) wide[i * DIM + 2] = i % 2 ? 1e5 : -1e5;
  }
  pald_points line = table(along, PALD_FLOAT64, PALD_ROW_MAJOR), p = table(wide, PALD_FLOAT64, PALD_ROW_MAJOR);
  line.dim = 1;
  CHECK(depths_of(line, want) == PALD_OK && !has_depths(p, want, 0.02));
  p.pca = 1;
  /* Rounding may part a pair, which moves each depth by less than one point's share. */
  CHECK(has_depths(p, want, 0.02));
}

static int stop(void *user, const char *pass, double done) {
  (void)done;
  *(int *)user = strcmp(pass, "pca") == 0;
  return 1;
}

static void test_refusals(void) {
  double out[N];
  const size_t size = sizeof(pald_points);
  const struct {
    pald_points points;
    const char *text;
  } cases[] = {
      {{0}, "PALD_POINTS_INIT"},
      {{size, NULL, N, DIM}, "points.data is NULL"},
      {{size, rows, N, 0}, "dim is 0"},
      {{size, rows, N, DIM, .type = 5}, "points.type is 5"},
      {{size, rows, N, DIM, .layout = PALD_CONDENSED}, "points.layout is 2"},
      {{size, rows, N, DIM, .metric = "near"}, "euclidean"},
      {{size, rows, N, DIM, .pca = DIM + 1}, "use 1 to 9"},
      {{size, out, N, 1}, "overlaps"},
  };
  memset(out, 0, sizeof out);
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    FAILS(depths_of(cases[i].points, out), PALD_BAD_ARGUMENT, cases[i].text);
  }
  FAILS(pald_depths_f64(&(pald_matrix){.layout = PALD_POINTS}, out, NULL, &error), PALD_BAD_ARGUMENT, "pald_points");

  pald_points p = table(rows, PALD_FLOAT64, PALD_ROW_MAJOR);
  int in_pca = 0;
  pald_options o = {sizeof o, .progress = stop, .user = &in_pca};
  p.pca = 2;
  FAILS(pald_depths_f64(&(pald_matrix){.data = &p, .layout = PALD_POINTS}, out, &o, &error), PALD_CANCELLED, "cancelled");
  CHECK(in_pca);

  rows[2 * DIM + 4] = NAN;
  void *page = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  for (p.pca = 0; p.pca < 2; p.pca++) {
    p.data = rows;
    FAILS(depths_of(p, out), PALD_BAD_INPUT, "coordinate 4 of point 2");
    CHECK(error.row == 2 && error.col == 4);
    p.data = page;
    FAILS(depths_of(p, out), PALD_UNREADABLE, "check its size");
  }
  munmap(page, 4096);
}

int main(void) {
  for (int i = 0; i < N * DIM; i++) rows[i] = rand() % 2 ? 0 : rand() % 9;
  test_forms();
  test_pca();
  test_refusals();
  printf("c, points: %d passed, %d failed\n", passed, failed);
  return failed != 0;
}
