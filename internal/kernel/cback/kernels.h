// The C kernels. Each has the meaning, and the argument names, of its Go loop in package kernel.
// No pointer needs more alignment than its element's.
#ifndef FASTPALD_KERNELS_H
#define FASTPALD_KERNELS_H

#include <stddef.h>
#include <stdint.h>

// set.go does not compile unless these equal package kernel's.
enum {
	EDGE = 16,
	SET_STRIDE = 18,
	MAX_DIGITS = 4,
	MIN_DIGIT_BITS = 3,
	LONG_SLOT = 66,
	SHORT_SLOT = 34,
	FOCUS_PANEL = 512,
	COHESION_PANEL = 256,
	PAIR_EDGE = 64,
	PAIR_STRIP = 32,
	PLACE_LANES = 8,
};

typedef struct {
	size_t bits[MAX_DIGITS], count;
} rank_digits;

typedef struct {
	int32_t tile, sets, margin, column;
	double share;
} tile_visit;

typedef struct {
	int32_t centre, table;
	double unit;
} sum_lookup;

// These are the fields of a kernel.Balls. cgo cannot pass them in a struct.
#define BALLS const uint64_t *planes, uint64_t *table, rank_digits digits, const uint32_t *places, const tile_visit *visits, size_t count

// Those that take ahead return where they have moved it to.
void fastpald_outside(BALLS, size_t centres, uint64_t *sets, size_t panel);
uintptr_t fastpald_count(BALLS, uintptr_t ahead, size_t centres, const uint64_t *sets, uint32_t *counts);
void fastpald_sum_table(const int32_t *weights, uint8_t *table);
uintptr_t fastpald_sums(BALLS, uintptr_t ahead, const sum_lookup *lookups, size_t lookup_count,
	const uint64_t *sets, const uint8_t *tables, double *sums, size_t stride);

typedef struct {
	uint32_t least, greatest;
} rank_bounds;

typedef struct {
	uint32_t shifts[MAX_DIGITS], masks[MAX_DIGITS];
} place_fields;

// A code has size bytes: 1, 2 or 4.
void fastpald_widen(const uint8_t *from, size_t size, uint32_t *to, size_t count, uint32_t top);
void fastpald_turn(const uint8_t *r0, const uint8_t *r1, const uint8_t *r2, const uint8_t *r3, const uint8_t *r4, const uint8_t *r5,
	const uint8_t *r6, const uint8_t *r7, size_t size, size_t cols, uint32_t *to, size_t stride, uint32_t top);
rank_bounds fastpald_radii(const uint8_t *ranks, size_t size, size_t stride, ptrdiff_t ahead, uint32_t top, place_fields fields, uint32_t *places);
rank_bounds fastpald_range(const uint32_t *values, size_t rows, size_t cols, size_t stride);
void fastpald_at_most(const uint32_t *ranks, uint32_t *marks, size_t panels, uint32_t limit);
void fastpald_invert(const uint32_t *sizes, double *weights, size_t count);

// For symmetric distances to_y is NULL.
void fastpald_pair_focus32(const float *x, const float *y, const float *to_x, const float *to_y,
	float *outside, size_t nx, size_t nz);
void fastpald_pair_focus64(const double *x, const double *y, const double *to_x, const double *to_y,
	double *outside, size_t nx, size_t nz);
void fastpald_pair_cohesion32(const float *x, const float *y, const float *to_x, const float *to_y,
	const float *w, float *cx, float *cy, size_t nx, size_t ny);
void fastpald_pair_cohesion64(const double *x, const double *y, const double *to_x, const double *to_y,
	const double *w, double *cx, double *cy, size_t nx, size_t ny);
void fastpald_drain32(float *from, double *to, size_t count);
void fastpald_drain64(double *from, double *to, size_t count);

void fastpald_place_foci(const double *p, size_t rows, const double *q, size_t cols, const double *d, const double *loss,
	uint64_t *row_counts, uint64_t *col_counts, double *lost);
void fastpald_place_support(const double *from_x, const double *from_z, const double *weights, size_t count, double radius,
	double *beyond, double *at_least);

#endif
