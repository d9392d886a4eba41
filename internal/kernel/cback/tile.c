//go:build cgo && !purego && (!amd64 || cback)

#include "kernels.h"
#include "vector.h"

_Static_assert(RUN * sizeof(ints) == TILE_EDGE * sizeof(int32_t), "a run is a row of a tile");

// Every x in turn streams the columns of PART steps, which take 16 kB of the first-level cache.
enum { PART = 64 };

// tile_row holds C[x,z] and C[z,x] in registers for one x and every z, and streams y.
//
//	strict:  C[x,z] += W[x,y] [R[x,y] > R[x,z]] [R[z,y] > R[z,x]]
//	tied:    C[x,z] += W[x,y] [R[x,y] >= R[x,z]] ([R[z,y] >= R[z,x]] + [R[z,y] > R[z,x]]) / 2
INLINE void tile_row(bool tied, int x, const tile_column *xs, const tile_column *zs, const uint8_t *steps, size_t count,
	const ints *xz, const ints *zx, ints *cxz, ints *czx) {
	ints radius_x[RUN], radius_z[RUN], sum_x[RUN], sum_z[RUN];
	EACH(i, RUN) radius_x[i] = xz[i], radius_z[i] = zx[i], sum_x[i] = cxz[i], sum_z[i] = czx[i];
	for (size_t step = 0; step < count; step++) {
		size_t y = steps[step];
		int32_t rank_x = xs[y].rank[x], weight_x = xs[y].weight[x];
		EACH(i, RUN) {
			ints rank_z = ((const ints *)zs[y].rank)[i], weight_z = ((const ints *)zs[y].weight)[i];
			ints beyond_x = rank_x > radius_x[i], beyond_z = rank_z > radius_z[i];
			if (tied) {
				ints reaches = ~((rank_x < radius_x[i]) | (rank_z < radius_z[i]));
				ints half_x = reaches & weight_x, half_z = reaches & weight_z;
				sum_x[i] += half_x + (half_x & beyond_z);
				sum_z[i] += half_z + (half_z & beyond_x);
			} else {
				ints beyond = beyond_x & beyond_z;
				sum_x[i] += beyond & weight_x;
				sum_z[i] += beyond & weight_z;
			}
		}
	}
	EACH(i, RUN) cxz[i] = sum_x[i], czx[i] = sum_z[i];
}

// tile adds up the weights as integers, and then scales them into C.
INLINE void tile(bool tied, const tile_column *xs, const tile_column *zs, const uint8_t *steps, size_t count,
	const int32_t *xz, const int32_t *zx, const double *restrict unit_x, const double *restrict unit_z,
	double *restrict cxz, double *restrict czx) {
	int32_t sum_x[TILE_EDGE * TILE_EDGE] = {0}, sum_z[TILE_EDGE * TILE_EDGE] = {0}, halves = tied ? 1 : 2;
	for (size_t done = 0; done < count; done += PART) {
		for (int x = 0, row = 0; x < TILE_EDGE; x++, row += TILE_EDGE) {
			tile_row(tied, x, xs, zs, steps + done, count - done < PART ? count - done : PART,
				(const ints *)(xz + row), (const ints *)(zx + row), (ints *)(sum_x + row), (ints *)(sum_z + row));
		}
	}
	for (int x = 0, row = 0; x < TILE_EDGE; x++, row += TILE_EDGE) {
		for (int z = 0; z < TILE_EDGE; z++) {
			cxz[row + z] += sum_x[row + z] * halves * unit_x[x];
			czx[row + z] += sum_z[row + z] * halves * unit_z[z];
		}
	}
}

void fastpald_tile_strict(const tile_column *x, const tile_column *z, const uint8_t *steps, size_t count,
	const int32_t *xz, const int32_t *zx, const double *unit_x, const double *unit_z, double *cxz, double *czx) {
	tile(false, x, z, steps, count, xz, zx, unit_x, unit_z, cxz, czx);
}

void fastpald_tile_tied(const tile_column *x, const tile_column *z, const uint8_t *steps, size_t count,
	const int32_t *xz, const int32_t *zx, const double *unit_x, const double *unit_z, double *cxz, double *czx) {
	tile(true, x, z, steps, count, xz, zx, unit_x, unit_z, cxz, czx);
}

// Sum += Halves * Unit * (sum of the listed columns' weights).
void fastpald_tile_sum(const tile_column *columns, const uint8_t *steps, size_t count,
	const double *restrict unit, double halves, double *restrict sum) {
	ints sums[RUN] = {{0}};
	for (size_t step = 0; step < count; step++) {
		EACH(i, RUN) sums[i] += ((const ints *)columns[steps[step]].weight)[i];
	}
	int32_t weights[TILE_EDGE];
	EACH(i, RUN) ((ints *)weights)[i] = sums[i];
	for (int z = 0; z < TILE_EDGE; z++) {
		sum[z] += weights[z] * halves * unit[z];
	}
}

// exceed has bit y set if bounds[y] > limit, for 32 y. NEON cannot gather a mask's signs, so
// each lane is given its own bit.
INLINE uint64_t exceed(const int32_t *bounds, int32_t limit) {
	uints set = {0};
	EACH(i, 8) set |= (uints)(((const ints *)bounds)[i] > limit) & ((uints){1, 2, 4, 8} << 4 * i);
	return set[0] | set[1] | set[2] | set[3];
}

// Above[i] = {y : row i's entry y > Limits[i]}.
void fastpald_exceeds(const int32_t *x, const int32_t *z, const int32_t *limits, uint64_t *above) {
	for (int i = 0; i < 4; i++) {
		const int32_t *row = (i < 2 ? x : z) + i % 2 * TILE_SPAN, limit = limits[i];
		for (int y = 0; y < TILE_SPAN; y += 64) {
			*above++ = exceed(row + y, limit) | exceed(row + y + 32, limit) << 32;
		}
	}
}
