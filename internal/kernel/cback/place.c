//go:build cgo && !purego && (!amd64 || cback)

// The kernels that place a new point.

#include "kernels.h"
#include "vector.h"

typedef double reals VECTOR;
typedef uint64_t counts VECTOR;

_Static_assert(RUN * sizeof(reals) == PLACE_LANES * sizeof(double), "a run of vectors has one sum for each lane");

INLINE reals only_if(ints mask, reals v) { return (reals)(mask & (ints)v); }

// As ints, both halves of a mask are -1, so subtracting one counts in either half of a count.
void fastpald_place_foci(const double *p, size_t rows, const double *q, size_t cols, const double *d, const double *loss,
	uint64_t *row_counts, uint64_t *col_counts, double *lost) {
	const ints low = (ints)(counts){UINT32_MAX, UINT32_MAX};
	reals sums[RUN];
	EACH(i, RUN) sums[i] = ((reals *)lost)[i];
	for (size_t y = 0; y < rows; y += 2) {
		reals to_row[2] = {{p[y], p[y]}, {p[y + 1], p[y + 1]}};
		ints row[2] = {{0}, {0}};
		for (size_t w = 0; w < cols; w += PLACE_LANES) {
			EACH(i, RUN) {
				reals to_col = ((const reals *)(q + w))[i];
				ints col = ((ints *)(col_counts + w))[i];
				EACH(r, 2) {
					size_t pair = (y + r) * cols + w;
					reals between = ((const reals *)(d + pair))[i];
					ints col_far = (ints)(to_col > to_row[r]), row_far = (ints)(to_row[r] > to_col);
					reals nearer = (reals)((col_far & (ints)to_row[r]) | (~col_far & (ints)to_col));
					ints inside = (ints)(between >= nearer), both = (ints)(between > nearer) + (inside & low);
					sums[i] += only_if(inside, ((const reals *)(loss + pair))[i]);
					row[r] -= both & (col_far ^ low);
					col -= both & (row_far ^ low);
				}
				((ints *)(col_counts + w))[i] = col;
			}
		}
		EACH(r, 2) row_counts[y + r] += ((counts)row[r])[0] + ((counts)row[r])[1];
	}
	EACH(i, RUN) ((reals *)lost)[i] = sums[i];
}

void fastpald_place_support(const double *from_x, const double *from_z, const double *weights, size_t count, double radius,
	double *beyond, double *at_least) {
	reals r = {radius, radius}, strict[RUN], weak[RUN];
	EACH(i, RUN) strict[i] = ((reals *)beyond)[i], weak[i] = ((reals *)at_least)[i];
	for (size_t y = 0; y < count; y += PLACE_LANES) {
		EACH(i, RUN) {
			reals weight = only_if((ints)(((const reals *)(from_x + y))[i] >= r), ((const reals *)(weights + y))[i]);
			reals z = ((const reals *)(from_z + y))[i];
			strict[i] += only_if((ints)(z > r), weight);
			weak[i] += only_if((ints)(z >= r), weight);
		}
	}
	EACH(i, RUN) ((reals *)beyond)[i] = strict[i], ((reals *)at_least)[i] = weak[i];
}
