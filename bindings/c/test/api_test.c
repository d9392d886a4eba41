/* Tests libpald through its installed header, as a program would use it. */
#define _DEFAULT_SOURCE
#include <math.h>
#include <pald.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "check.h"

enum { N = 37, LARGE = 600 };

/* Small integers, so that there are many ties. */
static double *random_distances(int n, int symmetric) {
  double *d = calloc((size_t)n * n, sizeof *d);
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < i; j++) {
      d[i * n + j] = 1 + rand() % 20;
      d[j * n + i] = symmetric ? d[i * n + j] : 1 + rand() % 20;
    }
  }
  return d;
}

static double by_definition(const double (*d)[N], int x, int z) {
  double sum = 0;
  for (int y = 0; y < N; y++) {
    if (y == x || !(d[z][x] <= d[y][x] || d[z][y] <= d[x][y])) continue;
    int size = 0;
    for (int w = 0; w < N; w++) size += d[w][x] <= d[y][x] || d[w][y] <= d[x][y];
    sum += (d[z][x] < d[z][y] ? 1 : d[z][x] == d[z][y] ? 0.5 : 0) / size;
  }
  return sum / (N - 1);
}

static int computes_right(pald_matrix m, const double *d) {
  double c[N * N], depths[N];
  float c32[N * N], depths32[N];
  if (pald_cohesion_f64(&m, c, NULL, NULL, NULL) || pald_cohesion_f32(&m, c32, NULL, NULL, NULL) ||
      pald_depths_f64(&m, depths, NULL, NULL) || pald_depths_f32(&m, depths32, NULL, NULL)) {
    return 0;
  }
  int right = 1;
  for (int x = 0; x < N; x++) {
    double depth = 0;
    for (int z = 0; z < N; z++) {
      double want = by_definition((const double(*)[N])d, x, z);
      right &= fabs(c[x * N + z] - want) < 1e-13 && fabs(c32[x * N + z] - want) < 1e-6;
      depth += want;
    }
    right &= fabs(depths[x] - depth) < 1e-12 && fabs(depths32[x] - depth) < 1e-5;
  }
  return right;
}

static void test_layouts(int symmetric) {
  enum { STRIDE = N + 3 };
  double *d = random_distances(N, symmetric), columns[N * STRIDE], triangle[N * N];
  float rows[N * STRIDE];
  for (int i = 0; i < N * STRIDE; i++) rows[i] = columns[i] = NAN;
  for (int i = 0, k = 0; i < N; i++) {
    for (int j = 0; j < N; j++) {
      rows[i * STRIDE + j] = columns[j * STRIDE + i] = d[i * N + j];
      if (j > i) triangle[k++] = d[i * N + j];
    }
  }
  CHECK(computes_right((pald_matrix){.data = d, .n = N}, d));
  CHECK(computes_right((pald_matrix){rows, N, STRIDE, PALD_FLOAT32, PALD_ROW_MAJOR}, d));
  CHECK(computes_right((pald_matrix){columns, N, STRIDE, PALD_FLOAT64, PALD_COLUMN_MAJOR}, d));
  if (symmetric) CHECK(computes_right((pald_matrix){triangle, N, 0, 0, PALD_CONDENSED}, d));
  free(d);
}

static void *allocate(void *calls, size_t bytes) {
  ++*(int *)calls;
  return malloc(bytes);
}

static void *refuse(void *user, size_t bytes) {
  (void)user, (void)bytes;
  return NULL;
}

static void test_network(void) {
  const double points[] = {0, 1, 10, 11, 1000};
  double d[10], c[25], depths[5];
  CHECK(pald_distances(points, 5, 1, "manhattan", d, NULL, &error) == PALD_OK);
  CHECK(d[0] == 1 && d[4] == 9 && d[9] == 989);
  pald_matrix m = {.data = d, .n = 5, .layout = PALD_CONDENSED}, cohesion = {.data = c, .n = 5};

  for (int way = 0; way < 6; way++) {
    int base = way % 2, calls = 0;
    int64_t communities[5];
    uint8_t isolated[5] = {9, 9, 9, 9, 9};
    pald_options o = PALD_OPTIONS_INIT;
    o.index_base = base;
    pald_network net = {sizeof net, communities, isolated, allocate, &calls, NULL, 0, 0, 0};
    CHECK(PALD_OK == (way < 2   ? pald_cohesion_f64(&m, c, &net, &o, &error)
                      : way < 4 ? pald_strong_ties(&m, &net, &o, &error)
                                : pald_analyze(&cohesion, depths, &net, &o, &error)));
    CHECK(calls == 1 && net.tie_count == 2 && net.community_count == 3);
    CHECK(net.ties[1].a == 2 + base && net.ties[1].b == 3 + base);
    CHECK(fabs(net.ties[1].cohesion - fmin(c[13], c[17])) < 1e-6);
    CHECK(fabs(net.threshold - (c[0] + c[6] + c[12] + c[18] + c[24]) / 10) < 1e-12);
    CHECK(communities[1] == base && communities[4] == 2 + base);
    CHECK(memcmp(isolated, "\0\0\0\0\1", 5) == 0);
    free(net.ties);
  }
  CHECK(fabs(depths[4] - c[24]) < 1e-15);

  pald_network net = PALD_NETWORK_INIT;
  CHECK(pald_strong_ties(&m, &net, NULL, &error) == PALD_OK && net.tie_count == 2 && !net.ties);
  net.allocate = refuse;
  FAILS(pald_strong_ties(&m, &net, NULL, &error), PALD_NO_MEMORY, "48 bytes for 2 ties");
}

static void test_bad_input(void) {
  double d[] = {0, 1, 2, 1, 0, NAN, 2, 3, 0}, out[9];
  pald_matrix m = {.data = d, .n = 3};
  pald_options o = PALD_OPTIONS_INIT;
  FAILS(pald_depths_f64(&m, out, &o, &error), PALD_BAD_INPUT, "[1, 2] = NaN");
  CHECK(error.row == 1 && error.col == 2);
  o.index_base = 1;
  m.layout = PALD_COLUMN_MAJOR;
  FAILS(pald_depths_f64(&m, out, &o, &error), PALD_BAD_INPUT, "[3, 2] = NaN");
  FAILS(pald_distances(d, 3, 3, NULL, out, &o, &error), PALD_BAD_INPUT, "coordinate 3 of point 2");
  d[5] = 4;
  o.require_symmetry = 1;
  FAILS(pald_depths_f64(&m, out, &o, &error), PALD_BAD_INPUT, "[2, 3] and [3, 2] differ");
  FAILS(pald_analyze(&m, out, NULL, NULL, &error), PALD_BAD_INPUT, "not distances");
  m.n = 1;
  FAILS(pald_depths_f64(&m, out, NULL, &error), PALD_BAD_INPUT, "at least 2");
  CHECK(error.row == -1 && error.col == -1);
}

static void test_bad_arguments(void) {
  double d[] = {0, 1, 1, 0}, out[4];
  const struct {
    pald_matrix matrix;
    const char *text;
  } matrices[] = {
      {{NULL, 2, 0, 0, 0}, "data is NULL"},      {{(char *)d + 1, 2, 0, 0, 0}, "misaligned"},
      {{d, -1, 0, 0, 0}, "n is -1"},             {{d, INT64_MAX, 0, 0, 0}, "n is 9"},
      {{d, 2, 1, 0, 0}, "stride is 1"},          {{d, 2, 0, 7, 0}, "type is 7"},
      {{d, 2, 0, 0, 7}, "layout is 7"},          {{out, 2, 0, 0, 1}, "overlaps"},
  };
  for (size_t i = 0; i < sizeof matrices / sizeof *matrices; i++) {
    FAILS(pald_cohesion_f64(&matrices[i].matrix, out, NULL, NULL, &error), PALD_BAD_ARGUMENT,
          matrices[i].text);
  }

  pald_matrix m = {.data = d, .n = 2};
  char long_name[2000] = {0};
  memset(long_name, 'x', sizeof long_name - 1);
  const size_t size = sizeof(pald_options);
  const struct {
    pald_options options;
    const char *text;
  } options[] = {
      {{.size = 0}, "PALD_OPTIONS_INIT"},           {{size, .threads = -1}, "threads"},
      {{size, .index_base = 2}, "index_base"},      {{size, .memory_limit = -1}, "memory limit"},
      {{size, .algorithm = "quick"}, "\"quick\""},  {{size, .pinning = "tight"}, "\"tight\""},
      {{size, .isa = long_name}, "instruction set"},
  };
  for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
    FAILS(pald_depths_f64(&m, out, &options[i].options, &error), PALD_BAD_ARGUMENT, options[i].text);
  }
  CHECK(strlen(error.message) == sizeof error.message - 1);

  FAILS(pald_depths_f64(NULL, out, NULL, &error), PALD_BAD_ARGUMENT, "matrix is NULL");
  FAILS(pald_depths_f64(&m, NULL, NULL, &error), PALD_BAD_ARGUMENT, "depths is NULL");
  FAILS(pald_strong_ties(&m, NULL, NULL, &error), PALD_BAD_ARGUMENT, "network is NULL");
  FAILS(pald_strong_ties(&m, &(pald_network){0}, NULL, &error), PALD_BAD_ARGUMENT, "NETWORK_INIT");
  FAILS(pald_distances(d, 2, 2, "near", out, NULL, &error), PALD_BAD_ARGUMENT, "euclidean");
  FAILS(pald_distances(d, 2, 0, NULL, out, NULL, &error), PALD_BAD_ARGUMENT, "dim is 0");

  struct {
    pald_options known;
    int64_t added;
  } later = {{.size = sizeof later}, 0};
  CHECK(pald_depths_f64(&m, out, &later.known, &error) == PALD_OK);
  later.added = 1;
  FAILS(pald_depths_f64(&m, out, &later.known, &error), PALD_BAD_ARGUMENT, "upgrade");
}

/* A fault is a panic in Go, both inside the engine and outside it. */
static void test_faults(void) {
  double d[] = {0, 1, 1, 0}, out[4];
  void *page = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  for (int layout = 0; layout < 3; layout++) {
    pald_matrix m = {.data = page, .n = 2, .layout = layout};
    FAILS(pald_depths_f64(&m, out, NULL, &error), PALD_UNREADABLE, "check its size");
  }
  FAILS(pald_distances(d, 2, 2, NULL, page, NULL, &error), PALD_UNREADABLE, "check its size");
  munmap(page, 4096);
}

typedef struct {
  pthread_t caller;
  int calls, stop_at, wrong;
  double done;
} watcher;

static int watch(void *user, const char *pass, double done) {
  watcher *w = user;
  w->wrong += !pthread_equal(w->caller, pthread_self()) || !*pass || done < w->done;
  w->done = done;
  return ++w->calls == w->stop_at;
}

static void test_progress_and_limits(void) {
  double *d = random_distances(LARGE, 1), *c = malloc(LARGE * LARGE * sizeof *c);
  pald_matrix m = {.data = d, .n = LARGE, .layout = PALD_COLUMN_MAJOR};
  pald_network net = PALD_NETWORK_INIT;
  pald_options o = PALD_OPTIONS_INIT;
  watcher w;
  o.threads = 2, o.progress = watch, o.user = &w;
  for (int stop_at = 0; stop_at < 4; stop_at++) {
    w = (watcher){.caller = pthread_self(), .stop_at = stop_at};
    pald_status status = pald_cohesion_f64(&m, c, &net, &o, &error);
    CHECK(stop_at ? status == PALD_CANCELLED && w.calls == stop_at : !status && w.done == 1);
    CHECK(!w.wrong);
  }
  w = (watcher){.caller = pthread_self(), .stop_at = 1};
  FAILS(pald_distances(d, LARGE, LARGE, NULL, c, &o, &error), PALD_CANCELLED, "cancelled");
  o.progress = NULL, o.memory_limit = 1000;
  FAILS(pald_cohesion_f64(&m, c, NULL, &o, &error), PALD_NO_MEMORY, "memory");
  free(c), free(d);
}

static void *compute_on_thread(void *d) {
  return computes_right((pald_matrix){.data = d, .n = N}, d) ? d : NULL;
}

static void ignore(int number) { (void)number; }

static void test_process(void) {
  double *d = random_distances(N, 1), out[N];
  signal(SIGUSR1, ignore);
  pthread_t threads[4];
  for (int i = 0; i < 4; i++) pthread_create(&threads[i], NULL, compute_on_thread, d);
  for (int i = 0; i < 4; i++) {
    void *right;
    CHECK(pthread_join(threads[i], &right) == 0 && right);
  }
  struct sigaction action;
  CHECK(sigaction(SIGUSR1, NULL, &action) == 0 && action.sa_flags & SA_ONSTACK);

  pid_t child = fork();
  if (child == 0) {
    alarm(10);
    pald_status status = pald_depths_f64(&(pald_matrix){.data = d, .n = N}, out, NULL, &error);
    _exit(status != PALD_FORKED || !strstr(error.message, "forked"));
  }
  int exit_status;
  CHECK(waitpid(child, &exit_status, 0) == child && exit_status == 0);
  CHECK(compute_on_thread(d));
  free(d);
}

static void test_clusters(void) {
  const double d[] = {1, 9, 9, 9, 9, 1};
  pald_matrix m = {.data = d, .n = 4, .layout = PALD_CONDENSED};
  int64_t labels[4];
  double strengths[4];
  pald_clustering found = PALD_CLUSTERING_INIT;
  CHECK(pald_clusters(&m, 0, &found, NULL, &error) == PALD_OK && found.count == 2 && found.clear == 1);
  found.labels = labels;
  found.strengths = strengths;
  pald_options options = PALD_OPTIONS_INIT;
  options.index_base = 1;
  CHECK(pald_clusters(&m, 0, &found, &options, &error) == PALD_OK && strengths[3] == 1);
  CHECK(labels[0] == 1 && labels[1] == 1 && labels[2] == 2 && labels[3] == 2);
  CHECK(pald_clusters(&m, 4, &found, NULL, &error) == PALD_OK && found.count == 4 && labels[3] == 3);
  FAILS(pald_clusters(&m, 5, &found, NULL, &error), PALD_BAD_ARGUMENT, "cannot make 5 clusters");
  FAILS(pald_clusters(&m, -1, &found, NULL, &error), PALD_BAD_ARGUMENT, "number of clusters");
  FAILS(pald_clusters(&m, 0, NULL, NULL, &error), PALD_BAD_ARGUMENT, "PALD_CLUSTERING_INIT");
  found.size = 0;
  FAILS(pald_clusters(&m, 0, &found, NULL, &error), PALD_BAD_ARGUMENT, "clustering.size");
}

int main(void) {
  CHECK(strcmp(pald_version(), PALD_VERSION) == 0);
  test_layouts(1);
  test_layouts(0);
  test_network();
  test_clusters();
  test_bad_input();
  test_bad_arguments();
  test_faults();
  test_progress_and_limits();
  test_process();
  printf("c: %d passed, %d failed\n", passed, failed);
  return failed != 0;
}
