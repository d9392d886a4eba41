//go:build cgo && !purego && (!amd64 || cback)

// The kernels of the steps that take O(n^2). They are plain loops, which the compiler vectorises.

#include "kernels.h"
#include "vector.h"

// WITH_SIZE runs a statement with SIZE a constant.
#define WITH_SIZE(statement)          \
	EACH(shift, 3) {                  \
		const int SIZE = 1 << shift;  \
		if (size == (size_t)SIZE) {   \
			statement;                \
		}                             \
	}

INLINE uint32_t lesser(uint32_t a, uint32_t b) { return a < b ? a : b; }
INLINE uint32_t greater(uint32_t a, uint32_t b) { return a > b ? a : b; }

INLINE void widen(const uint8_t *restrict from, int size, uint32_t *restrict to, size_t count, uint32_t top) {
	for (size_t i = 0; i < count; i++) {
		to[i] = lesser(size == 1 ? from[i] : size == 2 ? ((const uint16_t *)from)[i] : ((const uint32_t *)from)[i], top);
	}
}

void fastpald_widen(const uint8_t *from, size_t size, uint32_t *to, size_t count, uint32_t top) { WITH_SIZE(widen(from, SIZE, to, count, top)); }

INLINE void turn(const uint8_t *const rows[8], int size, size_t cols, uint32_t *to, size_t stride, uint32_t top) {
	enum { RUN_OF_COLUMNS = 32 };
	for (size_t first = 0; first < cols; first += RUN_OF_COLUMNS) {
		uint32_t wide[8][RUN_OF_COLUMNS];
		size_t count = cols - first < RUN_OF_COLUMNS ? cols - first : RUN_OF_COLUMNS;
		for (int r = 0; r < 8; r++) {
			__builtin_prefetch(rows[r] + (first + count) * size + 63);
			widen(rows[r] + first * size, size, wide[r], count & ~7, top);
		}
		for (size_t c = 0; c < count; c += 4) {
			EACH(half, 2) {
				uints v[4];
				EACH(r, 4) v[r] = *(const uints *)&wide[4 * half + r][c];
				EACH(round, 2) {
					uints a = v[0], b = v[1], p = v[2], q = v[3];
					v[0] = (uints){a[0], p[0], a[1], p[1]}, v[1] = (uints){a[2], p[2], a[3], p[3]};
					v[2] = (uints){b[0], q[0], b[1], q[1]}, v[3] = (uints){b[2], q[2], b[3], q[3]};
				}
				EACH(k, 4) *(uints *)(to + (first + c + k) * stride + 4 * half) = v[k];
			}
		}
	}
}

void fastpald_turn(const uint8_t *r0, const uint8_t *r1, const uint8_t *r2, const uint8_t *r3, const uint8_t *r4, const uint8_t *r5,
	const uint8_t *r6, const uint8_t *r7, size_t size, size_t cols, uint32_t *to, size_t stride, uint32_t top) {
	const uint8_t *const rows[] = {r0, r1, r2, r3, r4, r5, r6, r7};
	WITH_SIZE(turn(rows, SIZE, cols, to, stride, top));
}

rank_bounds fastpald_range(const uint32_t *values, size_t rows, size_t cols, size_t stride) {
	uint32_t least = UINT32_MAX, greatest = 0;
	for (; rows > 0; rows--, values += stride) {
		for (size_t i = 0; i < cols; i++) {
			least = lesser(least, values[i]);
			greatest = greater(greatest, values[i]);
		}
	}
	return (rank_bounds){least, greatest};
}

rank_bounds fastpald_radii(const uint8_t *ranks, size_t size, size_t stride, ptrdiff_t ahead, uint32_t top, place_fields fields, uint32_t *places) {
	for (int row = 0; row < EDGE; row++) {
		__builtin_prefetch(ranks + (row * stride + ahead) * size);
		WITH_SIZE(widen(ranks + row * stride * SIZE, SIZE, places + row * EDGE, EDGE, top));
	}
	rank_bounds bounds = fastpald_range(places, 1, EDGE * EDGE, 0);
	for (int i = 0; i < EDGE * EDGE; i++) {
		uint32_t place = 0;
		EACH(d, MAX_DIGITS) place |= places[i] << fields.shifts[d] & fields.masks[d];
		places[i] = place;
	}
	return bounds;
}

void fastpald_at_most(const uint32_t *ranks, uint32_t *marks, size_t panels, uint32_t limit) {
	for (; panels > 0; panels--, ranks += 32 * 4 * RUN, marks += 4 * RUN) {
		uints above[RUN] = {0};
		for (int j = 31; j >= 0; j--) {
			EACH(i, RUN) above[i] += above[i] - (uints)(((const ints *)ranks)[j * RUN + i] > (int32_t)limit);
		}
		EACH(i, RUN) ((uints *)marks)[i] = ~above[i];
	}
}

void fastpald_invert(const uint32_t *sizes, double *weights, size_t count) {
	for (size_t i = 0; i < count; i++) {
		weights[i] = (double)(int32_t)lesser(sizes[i], 1) / (int32_t)greater(sizes[i], 1);
	}
}
