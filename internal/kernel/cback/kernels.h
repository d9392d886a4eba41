// The C kernels. Each has the meaning, and the argument names, of its Go loop in package kernel.
// No pointer needs more alignment than its element's.
#ifndef FASTPALD_KERNELS_H
#define FASTPALD_KERNELS_H

#include <stddef.h>
#include <stdint.h>

// set.go does not compile unless these equal package kernel's.
enum {
	TILE_EDGE = 16,
	TILE_SPAN = 256,
	BALL_PANEL = 512,
	BALL_GROUP = 8,
	BALL_DIGITS = 3,
	BALL_MIN_BITS = 3,
	PAIR_EDGE = 64,
	PAIR_STRIP = 32,
};

typedef struct {
	int32_t rank[TILE_EDGE], weight[TILE_EDGE];
} tile_column;

void fastpald_tile_strict(const tile_column *x, const tile_column *z, const uint8_t *steps, size_t count,
	const int32_t *xz, const int32_t *zx, const double *unit_x, const double *unit_z, double *cxz, double *czx);
void fastpald_tile_tied(const tile_column *x, const tile_column *z, const uint8_t *steps, size_t count,
	const int32_t *xz, const int32_t *zx, const double *unit_x, const double *unit_z, double *cxz, double *czx);
void fastpald_tile_sum(const tile_column *columns, const uint8_t *steps, size_t count,
	const double *unit, double halves, double *sum);
void fastpald_exceeds(const int32_t *x, const int32_t *z, const int32_t *limits, uint64_t *above);

// A line is a kernel.Vector: one bit for each point of a panel.
typedef struct {
	uint32_t words[BALL_PANEL / 32];
} ball_line;

typedef struct {
	uint16_t x, z;
} ball_place;

typedef struct {
	size_t bits[BALL_DIGITS], count;
} ball_digits;

void fastpald_ball_table(const ball_line *planes, ball_line *table, ball_digits digits);
void fastpald_balls(const ball_line *planes, ball_line *table, ball_digits digits, const ball_line *z,
	const ball_place *places, uint32_t *outside, const uint8_t *visits, size_t count, size_t nx, size_t groups);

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

#endif
