/* Tests estimates, and that programs built before there were any are safe from their fields. */
#include <math.h>
#include <stdlib.h>

#include "check.h"

enum { N = 900, DIM = 3 };

static double coordinates[N * DIM], triangle[N * (N - 1) / 2];
static const pald_points points = {sizeof points, coordinates, N, DIM};
static const pald_matrix searched = {.data = &points, .layout = PALD_POINTS};
static const pald_matrix given = {.data = triangle, .n = N, .layout = PALD_CONDENSED};

#define ESTIMATE(...) (&(pald_options){sizeof(pald_options), .approximate = 1, __VA_ARGS__})

static pald_network network_of(const pald_matrix *d, const pald_options *options) {
  pald_network net = PALD_NETWORK_INIT;
  net.approximation.list_size = -1;
  CHECK(pald_strong_ties(d, &net, options, &error) == PALD_OK);
  return net;
}

static void test_estimates(void) {
  pald_network exact = network_of(&given, NULL);
  CHECK(exact.approximation.list_size == 0 && exact.approximation.error == 0);
  const pald_matrix *inputs[] = {&searched, &given};
  for (int i = 0; i < 2; i++) {
    pald_network net = network_of(inputs[i], ESTIMATE(.seed = 7));
    CHECK(net.approximation.list_size >= 128 && net.approximation.error > 0 && net.approximation.error < 0.5);
    CHECK(fabs(net.threshold / exact.threshold - 1) < 0.05 && net.tie_count > N);
    CHECK(network_of(inputs[i], ESTIMATE(.seed = 7, .threads = 1)).threshold == net.threshold);
    CHECK(network_of(inputs[i], ESTIMATE(.seed = 8)).threshold != net.threshold);
    net = network_of(inputs[i], ESTIMATE(.list_size = N));
    CHECK(net.approximation.list_size == 0 && net.tie_count == exact.tie_count);
  }

  int64_t labels[N];
  pald_clustering found = PALD_CLUSTERING_INIT;
  found.labels = labels;
  CHECK(pald_clusters(&searched, 3, &found, ESTIMATE(.list_size = 64), &error) == PALD_OK);
  int right = 0;
  for (int x = 0; x < N; x++) right += labels[x] == x % 3;
  CHECK(right == N && found.approximation.list_size == 64);
}

static int stop_third(void *calls, const char *pass, double done) {
  (void)pass, (void)done;
  return ++*(int *)calls == 3;
}

static void test_refusals(void) {
  pald_network net = PALD_NETWORK_INIT;
  double out[N];
  int calls = 0;
  FAILS(pald_depths_f64(&given, out, ESTIMATE(.seed = 0), &error), PALD_BAD_ARGUMENT, "pald_strong_ties");
  FAILS(pald_analyze(&given, out, NULL, ESTIMATE(.seed = 0), &error), PALD_BAD_ARGUMENT, "does not serve");
  const struct {
    const pald_options *options;
    pald_status status;
    const char *text;
  } cases[] = {
      {ESTIMATE(.list_size = 15), PALD_BAD_ARGUMENT, "options.list_size is 15"},
      {ESTIMATE(.algorithm = "pairwise"), PALD_BAD_ARGUMENT, "options.algorithm"},
      {ESTIMATE(.memory_limit = 1000), PALD_NO_MEMORY, "lower options.list_size"},
      {ESTIMATE(.progress = stop_third, .user = &calls), PALD_CANCELLED, "cancelled"},
      {&(pald_options){sizeof(pald_options), .seed = 1}, PALD_BAD_ARGUMENT, "set options.approximate"},
      {&(pald_options){sizeof(pald_options), .memory_limit = 1000}, PALD_NO_MEMORY, "with options.approximate"},
  };
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
    FAILS(pald_strong_ties(&searched, &net, cases[i].options, &error), cases[i].status, cases[i].text);
  }
  const pald_matrix lopsided = {.data = (double[]){0, 1, 2, 0}, .n = 2};
  FAILS(pald_strong_ties(&lopsided, &net, ESTIMATE(.seed = 0), &error), PALD_BAD_INPUT, "drop options.approximate");
}

/* Whatever follows the structs of the first header must be neither read nor written. */
static void test_shorter_structs(void) {
  const pald_matrix d = {.data = (double[]){1, 9, 9, 9, 9, 1}, .n = 4, .layout = PALD_CONDENSED};
  pald_options o = {offsetof(pald_options, approximate), .approximate = -1, .list_size = -1};
  pald_network net = {offsetof(pald_network, approximation), .approximation = {5, 6}};
  pald_clustering found = {offsetof(pald_clustering, approximation), .approximation = {5, 6}};
  CHECK(pald_strong_ties(&d, &net, &o, &error) == PALD_OK && net.community_count == 2);
  CHECK(pald_clusters(&d, 0, &found, &o, &error) == PALD_OK && found.count == 2);
  CHECK(net.approximation.list_size == 5 && net.approximation.error == 6);
  CHECK(found.approximation.list_size == 5 && found.approximation.error == 6);
}

int main(void) {
  for (int i = 0; i < N * DIM; i++) coordinates[i] = (double)rand() / RAND_MAX + 5 * (i / DIM % 3);
  CHECK(pald_distances(coordinates, N, DIM, NULL, triangle, NULL, &error) == PALD_OK);
  test_estimates();
  test_refusals();
  test_shorter_structs();
  printf("c, estimates: %d passed, %d failed\n", passed, failed);
  return failed != 0;
}
