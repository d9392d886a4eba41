/* Plots and the report page. The argument is an empty folder. */
#define _POSIX_C_SOURCE 200809L
#include <stdlib.h>
#include <unistd.h>

#include "check.h"

enum { N = 6 };
static const double xy[] = {0, 0, 1, 0.2, 0.3, 1.1, 10, 10, 11, 10.3, 10.2, 11.4};
static const char *const names[] = {"ash", "birch", "cedar", "dace", "eel", "flounder"};
static const pald_points points = {sizeof points, xy, N, 2};
static const pald_matrix distances = {&points, 0, 0, 0, PALD_POINTS};

/* Leaves a NUL after the picture, so that it can be searched. */
static void *allocate(void *user, size_t bytes) { return user ? NULL : calloc(1, bytes + 1); }

static pald_picture in_memory(const char *kind) {
  pald_picture p = PALD_PICTURE_INIT;
  p.kind = kind, p.allocate = allocate, p.names = names;
  return p;
}

static int shows(const pald_matrix *d, pald_picture p, const pald_options *options, const char *text) {
  CHECK(pald_draw(d, &p, options, &error) == PALD_OK);
  int found = p.bytes && strstr(p.bytes, text);
  free(p.bytes);
  return found;
}

static int same(const pald_matrix *d, pald_picture p, pald_picture q, const pald_options *options) {
  CHECK(pald_draw(&distances, &p, NULL, &error) == PALD_OK && pald_draw(d, &q, options, &error) == PALD_OK);
  int equal = p.byte_count == q.byte_count && !memcmp(p.bytes, q.bytes, p.byte_count);
  free(p.bytes), free(q.bytes);
  return equal;
}

static void test_kinds(void) {
  CHECK(shows(&distances, in_memory(NULL), NULL, "flounder"));
  CHECK(shows(&distances, in_memory("heatmap"), NULL, "flounder"));
  CHECK(shows(&distances, in_memory("distance"), NULL, "threshold"));
  pald_picture p = in_memory("words");
  FAILS(pald_draw(&distances, &p, NULL, &error), PALD_BAD_ARGUMENT, "picture.points has 0");
  p.points = (int64_t[]){4}, p.point_count = 1;
  CHECK(shows(&distances, p, NULL, "dace"));
  p = in_memory("report"), p.notes = "first remark\nsecond remark\n", p.title = "Trees and fish";
  CHECK(shows(&distances, p, NULL, "\"second remark\"") && shows(&distances, p, NULL, "Trees and fish"));
  CHECK(shows(&distances, p, NULL, "libpald " PALD_VERSION));
  p = in_memory(NULL), p.format = "png";
  CHECK(shows(&distances, p, NULL, "PNG"));
  p.format = "pdf";
  CHECK(shows(&distances, p, NULL, "%PDF"));
  p.format = "gif";
  FAILS(pald_draw(&distances, &p, NULL, &error), PALD_BAD_ARGUMENT, "use svg, png or pdf");
  p = in_memory("pie");
  FAILS(pald_draw(&distances, &p, NULL, &error), PALD_BAD_ARGUMENT, "use one of network");
  p = in_memory(NULL), p.user = &p;
  FAILS(pald_draw(&distances, &p, NULL, &error), PALD_NO_MEMORY, "picture.allocate refused");
  p.allocate = NULL;
  FAILS(pald_draw(&distances, &p, NULL, &error), PALD_BAD_ARGUMENT, "nowhere to go");
  FAILS(pald_draw(&distances, NULL, NULL, &error), PALD_BAD_ARGUMENT, "PALD_PICTURE_INIT");
}

static void test_choices(void) {
  pald_picture plain = in_memory(NULL), p = plain;
  p.no_labels = 1;
  CHECK(!shows(&distances, p, NULL, "flounder"));
  p = plain, p.groups = (const char *[]){"tree", "tree", NULL, "fish", "fish", ""};
  CHECK(shows(&distances, p, NULL, "fish"));
  p = plain, p.x_axis = "east", p.y_axis = "north";
  CHECK(shows(&distances, p, NULL, "north"));
  p = plain, p.coordinates = xy;
  CHECK(same(&distances, plain, p, NULL));
  p.layout = "force";
  CHECK(!same(&distances, plain, p, NULL) && same(&distances, p, p, NULL));
  pald_options seeded = PALD_OPTIONS_INIT;
  seeded.seed = 2;
  CHECK(!same(&distances, p, p, &seeded));
  p = plain, p.weak_ties = "hide";
  CHECK(!same(&distances, plain, p, NULL));
  p = plain, p.clusters = (int64_t[]){0, 0, 1, 1, 2, 2};
  CHECK(shows(&distances, p, NULL, "3 clusters"));
  p.clusters = (int64_t[]){0, 0, 1, 1, 2, -1};
  FAILS(pald_draw(&distances, &p, NULL, &error), PALD_BAD_ARGUMENT, "picture.clusters[5] is -1");
}

static void test_sparse_coordinates(void) {
  pald_points dense = points, sparse = points;
  sparse.layout = PALD_SPARSE_ROWS, sparse.starts = (int64_t[]){0, 2, 4, 6, 8, 10, 12};
  sparse.columns = (int32_t[]){0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
  pald_matrix a = {&dense, 0, 0, 0, PALD_POINTS}, b = {&sparse, 0, 0, 0, PALD_POINTS};
  for (int scale = 0; scale < 2; scale++) {
    dense.scale = sparse.scale = scale;
    pald_picture p = in_memory(NULL), q = p;
    CHECK(pald_draw(&a, &p, NULL, &error) == PALD_OK && pald_draw(&b, &q, NULL, &error) == PALD_OK && !strcmp(p.bytes, q.bytes));
    free(p.bytes), free(q.bytes);
  }
}

static void test_from_cohesion(void) {
  float c[N * N];
  pald_matrix cohesion = {c, N, 0, PALD_FLOAT32};
  CHECK(pald_cohesion_f32(&distances, c, NULL, NULL, &error) == PALD_OK);
  pald_picture p = in_memory("heatmap");
  p.cohesion = &cohesion;
  CHECK(same(NULL, in_memory("heatmap"), p, NULL));
  p.kind = "report";
  CHECK(shows(NULL, p, NULL, "flounder"));
  p.kind = "distance";
  CHECK(same(&distances, in_memory("distance"), p, NULL));
  FAILS(pald_draw(NULL, &p, NULL, &error), PALD_BAD_ARGUMENT, "only the cohesion");
  cohesion.n = 5;
  FAILS(pald_draw(&distances, &p, NULL, &error), PALD_BAD_ARGUMENT, "and the cohesion 5");
}

static void test_estimates(void) {
  static double line[400];
  for (int i = 0; i < 400; i++) line[i] = i * i % 1009;
  pald_points many = {sizeof many, line, 400, 1};
  pald_matrix d = {&many, 0, 0, 0, PALD_POINTS};
  pald_options options = PALD_OPTIONS_INIT;
  options.approximate = 1, options.list_size = 16;
  pald_picture p = in_memory(NULL);
  p.names = NULL;
  CHECK(shows(&d, p, &options, "estimate"));
  p.kind = "report";
  CHECK(shows(&d, p, &options, "an estimate, with cohesion off by"));
  p.kind = "heatmap";
  FAILS(pald_draw(&d, &p, &options, &error), PALD_BAD_ARGUMENT, "cohesion of every pair");
}

static int stop_at_drawing(void *last, const char *pass, double done) {
  CHECK(done >= *(double *)last && done < 1);
  *(double *)last = done;
  return !strcmp(pass, "draw");
}

static void test_files(void) {
  pald_picture p = PALD_PICTURE_INIT;
  pald_options options = PALD_OPTIONS_INIT;
  double last = 0;
  options.progress = stop_at_drawing, options.user = &last;
  p.path = "network.pdf";
  CHECK(pald_draw(&distances, &p, &options, &error) == PALD_CANCELLED && access(p.path, F_OK) != 0);
  CHECK(pald_draw(&distances, &p, NULL, &error) == PALD_OK && !p.bytes);
  char start[5] = "";
  FILE *file = fopen(p.path, "r");
  CHECK(file && fgets(start, sizeof start, file) && !strcmp(start, "%PDF") && !fclose(file));
  p.path = "no folder/network.svg";
  FAILS(pald_draw(&distances, &p, NULL, &error), PALD_BAD_FILE, "create its folder first");
  p.path = "network.jpg";
  FAILS(pald_draw(&distances, &p, NULL, &error), PALD_BAD_ARGUMENT, "does not end in");
}

int main(int argc, char **argv) {
  if (argc != 2 || chdir(argv[1]) != 0) return 2;
  test_kinds();
  test_choices();
  test_sparse_coordinates();
  test_from_cohesion();
  test_estimates();
  test_files();
  printf("c, pictures: %d passed, %d failed\n", passed, failed);
  return failed != 0;
}
