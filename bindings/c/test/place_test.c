/* Tests models and new points against full runs. */
#include <math.h>
#include <stdlib.h>

#include "check.h"

/* More new points than go through the reference together. */
enum { N = 60, M = 300, DIM = 2 };

static double coordinates[(N + M) * DIM];
static const pald_points reference = {sizeof reference, coordinates, N, DIM};
static const pald_points fresh = {sizeof fresh, coordinates + N * DIM, M, DIM};
static const pald_matrix matrix = {.data = &reference, .layout = PALD_POINTS};
static void *model;
static size_t bytes;
static int64_t communities[N];

static void *allocate(void *user, size_t size) {
  (void)user;
  return malloc(size);
}

static void test_against_full_runs(void) {
  static double depths[M], thresholds[M], scores[M], votes[M * 2];
  static int64_t counts[M], placed_in[M], labels[N];
  for (int x = 0; x < N; x++) labels[x] = x % 2;
  pald_placements found = PALD_PLACEMENTS_INIT;
  found.depths = depths, found.thresholds = thresholds, found.tie_counts = counts, found.communities = placed_in;
  found.outlier_scores = scores, found.labels = labels, found.label_count = 2, found.votes = votes, found.allocate = allocate;
  CHECK(pald_place(model, bytes, &reference, &fresh, &found, NULL, &error) == PALD_OK);
  CHECK(found.tie_count > M);

  const pald_tie *tie = found.ties;
  for (int i = 0; i < M; tie += counts[i++]) {
    double joint[(N + 1) * DIM], c[(N + 1) * (N + 1)], depth = 0;
    memcpy(joint, coordinates, sizeof(double[N * DIM]));
    memcpy(joint + N * DIM, coordinates + (N + i) * DIM, sizeof(double[DIM]));
    pald_points points = {sizeof points, joint, N + 1, DIM};
    pald_network net = PALD_NETWORK_INIT;
    CHECK(pald_cohesion_f64(&(pald_matrix){.data = &points, .layout = PALD_POINTS}, c, &net, NULL, &error) == PALD_OK);
    int strong = 0;
    for (int x = 0; x <= N; x++) {
      depth += c[N * (N + 1) + x];
      strong += x < N && fmin(c[N * (N + 1) + x], c[x * (N + 1) + N]) >= net.threshold * (1 - 1e-12);
    }
    CHECK(fabs(depth - depths[i]) < 1e-12 && fabs(net.threshold - thresholds[i]) < 1e-14 && strong == counts[i]);
    CHECK((scores[i] > 0.5) == (strong == 0) && votes[2 * i + i % 2] > 0.99);
    if (strong) CHECK(tie->a == i && tie->b % 2 == i % 2 && placed_in[i] >= 0);
  }
  free(found.ties);
}

static void test_distances_and_refusals(void) {
  double row[N], depth, again;
  for (int x = 0; x < N; x++) row[x] = hypot(coordinates[x * DIM] - coordinates[N * DIM], coordinates[x * DIM + 1] - coordinates[N * DIM + 1]);
  pald_points distances = {sizeof distances, row, 1, N}, one = {sizeof one, fresh.data, 1, DIM};
  pald_placements found = PALD_PLACEMENTS_INIT;
  found.depths = &depth;
  CHECK(pald_place(model, bytes, NULL, &distances, &found, NULL, &error) == PALD_OK);
  found.depths = &again;
  CHECK(pald_place(model, bytes, &reference, &one, &found, NULL, &error) == PALD_OK && depth == again);

  FAILS(pald_place(model, bytes, NULL, &one, &found, NULL, &error), PALD_BAD_ARGUMENT, "distances to all 60");
  FAILS(pald_place(model, bytes, &fresh, &one, &found, NULL, &error), PALD_BAD_ARGUMENT, "the model has 60 points");
  FAILS(pald_place(model, bytes - 1, NULL, &distances, &found, NULL, &error), PALD_BAD_INPUT, "its header says");
  FAILS(pald_place(NULL, bytes, NULL, &distances, &found, NULL, &error), PALD_BAD_ARGUMENT, "NULL");
  FAILS(pald_place(model, bytes, NULL, &distances, NULL, NULL, &error), PALD_BAD_ARGUMENT, "NULL");
  found.labels = communities;
  FAILS(pald_place(model, bytes, NULL, &distances, &found, NULL, &error), PALD_BAD_ARGUMENT, "label_count");
  found.labels = NULL, row[7] = NAN;
  FAILS(pald_place(model, bytes, NULL, &distances, &found, NULL, &error), PALD_BAD_INPUT, "[0, 7]");
  FAILS(pald_model(&matrix, 0, model, bytes - 8, NULL, NULL, NULL, &error), PALD_BAD_ARGUMENT, "exactly");
  const double lopsided[] = {0, 1, 2, 1, 0, 3, 2, 4, 0};
  FAILS(pald_model(&(pald_matrix){lopsided, 3}, 0, model, bytes, NULL, NULL, NULL, &error), PALD_BAD_INPUT, "only among symmetric");
  ((char *)model)[bytes / 2] ^= 1;
  FAILS(pald_place(model, bytes, NULL, &distances, &found, NULL, &error), PALD_BAD_INPUT, "damaged");
}

int main(void) {
  for (int i = 0; i < (N + M) * DIM; i++) coordinates[i] = 10 * (i / DIM % 2) + rand() / (double)RAND_MAX;
  CHECK(pald_model_size(&matrix, &bytes, NULL, &error) == PALD_OK);
  model = malloc(bytes);
  CHECK(pald_model(&matrix, 0, model, bytes, communities, NULL, NULL, &error) == PALD_OK && communities[0] != communities[1]);
  test_against_full_runs();
  test_distances_and_refusals();
  free(model);
  printf("c, new points: %d passed, %d failed\n", passed, failed);
  return failed != 0;
}
