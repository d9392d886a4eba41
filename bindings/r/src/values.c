#include "values.h"

#include "results.h"

#include <Rmath.h>
#include <math.h>
#include <string.h>

/* round(x, 15), which takes longer than cohesion itself on distances below 1. R picks the nearer of
 * the two candidates, so only a draw between them, and other ranges, need R's own routine. */
static double round_15(double x) {
  if (x >= 0 && x < 1) {
    double down = floor(x * 1e15) / 1e15, up = ceil(x * 1e15) / 1e15;
    if (down == up || x - down < up - x) return down;
    if (up - x < x - down) return up;
  }
  /* A double of this size has no 15th decimal. */
  return x >= 2 ? x : fround(x, 15);
}

SEXP rounded(SEXP values) {
  R_xlen_t count = XLENGTH(values);
  SEXP result = PROTECT(room_for_pairs(count));
  const double *from = REAL(values);
  double *to = REAL(result);
  for (R_xlen_t i = 0; i < count; i++) to[i] = round_15(from[i]);
  UNPROTECT(1);
  return result;
}

/* |U(x,y)|, from the columns of x and y. Blocks of a fixed length let the compiler use vectors. */
static int focus_size(const int *ranks, R_xlen_t n, R_xlen_t x, R_xlen_t y) {
  enum { BLOCK = 64 };
  const int *from_x = ranks + x * n, *from_y = ranks + y * n;
  int reach_x = from_x[y], reach_y = from_y[x], size = 0;
  R_xlen_t z = 0;
  for (; z + BLOCK <= n; z += BLOCK) {
    for (int k = 0; k < BLOCK; k++) size += (from_x[z + k] <= reach_x) | (from_y[z + k] <= reach_y);
  }
  for (; z < n; z++) size += (from_x[z] <= reach_x) | (from_y[z] <= reach_y);
  return size;
}

/* The share of z's support that goes to x rather than y. */
static double support(double to_x, double to_y) { return ((to_x < to_y) + (to_x <= to_y)) / 2.0; }

/* Both points of a pair are in its focus whatever the diagonal holds. So d[z,z] decides only whom z
 * supports in its own pairs, and what z withholds from C[z,z] goes to C[y,z]. */
SEXP with_diagonal(SEXP cohesion, SEXP ranks) {
  R_xlen_t n = Rf_nrows(ranks);
  const int *d = INTEGER_RO(ranks);
  SEXP result = PROTECT(Rf_duplicate(cohesion));
  for (R_xlen_t z = 0; z < n; z++) {
    double *column = REAL(result) + z * n;
    R_xlen_t rivals = 0;
    for (R_xlen_t y = 0; y < n; y++) rivals += y != z && d[z + y * n] <= d[z + z * n];
    /* Taking away most of a sum would leave its rounding errors, even where the rest is 0. */
    int afresh = rivals >= n / 2;
    if (afresh) column[z] = 0;
    for (R_xlen_t y = 0; y < n; y++) {
      double kept = support(d[z + z * n], d[z + y * n]);
      if (y == z || (kept == 1 && !afresh)) continue;
      double weight = 1.0 / focus_size(d, n, z, y) / (n - 1);
      column[y] += (1 - kept) * weight;
      column[z] += (afresh ? kept : kept - 1) * weight;
    }
    R_CheckUserInterrupt();
  }
  UNPROTECT(1);
  return result;
}

/* The definition, where an unknown distance puts no point in a focus and leaves its support unknown. */
SEXP incomplete_cohesion(SEXP distances) {
  R_xlen_t n = Rf_nrows(distances);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, (int)n, (int)n));
  R_xlen_t *focus = (R_xlen_t *)R_alloc(n, sizeof *focus);
  double *rows = REAL(result);
  memset(rows, 0, n * n * sizeof *rows);
  for (R_xlen_t x = 0; x < n; x++) {
    for (R_xlen_t y = x + 1; y < n; y++) {
      const double *from_x = REAL_RO(distances) + x * n, *from_y = REAL_RO(distances) + y * n;
      R_xlen_t size = 0;
      for (R_xlen_t z = 0; z < n; z++) {
        focus[size] = z;
        size += (from_x[z] <= from_x[y]) | (from_y[z] <= from_y[x]);
      }
      double weight = 1.0 / size / (n - 1);
      for (R_xlen_t k = 0; k < size; k++) {
        R_xlen_t z = focus[k];
        double share = isnan(from_x[z]) || isnan(from_y[z]) ? NA_REAL : support(from_x[z], from_y[z]);
        rows[x * n + z] += share * weight;
        rows[y * n + z] += (1 - share) * weight;
      }
    }
    R_CheckUserInterrupt();
  }
  transpose(rows, n);
  UNPROTECT(1);
  return result;
}
