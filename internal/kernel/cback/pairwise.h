// The pairwise kernels, for lanes of the type real. A file that includes this one defines that
// type, an integer type whole of the same size, and NAMED, which adds the size to a name.

#include "kernels.h"
#include "vector.h"

typedef real reals VECTOR;
typedef whole wholes VECTOR;

enum { LANES = sizeof(reals) / sizeof(real) };

// Masks are combined as ints whatever the lane, since SSE2 has no 64-bit integer comparison, and
// GCC would fall back to scalars.
INLINE ints below(reals a, reals b) { return (ints)(a < b); }
INLINE ints at_most(reals a, reals b) { return (ints)(a <= b); }
INLINE reals only_if(ints mask, reals v) { return (reals)(mask & (ints)v); }

// Subtracting 0 changes no number, not even -0, so this compiles to a bare broadcast.
INLINE reals broadcast(real v) { return v - (reals){0}; }

// focus holds the counts and radii of one x and a run of y in registers, and streams z:
//
//	Outside[x,y] += [d[z,x] > d[y,x]] [d[z,y] > d[x,y]]
INLINE void focus(const real *xs, const real *ys, const real *to_x, const real *to_y, real *outside, size_t nx, size_t nz) {
	for (size_t y = 0; y < PAIR_EDGE; y += RUN * LANES) {
		for (size_t x = 0; x < nx; x++) {
			size_t pair = x * PAIR_EDGE + y;
			reals radius_x[RUN], radius_y[RUN];
			wholes counts[RUN];
			EACH(i, RUN) {
				radius_x[i] = ((const reals *)(to_x + pair))[i];
				radius_y[i] = ((const reals *)(to_y + pair))[i];
				counts[i] = (wholes){0};
			}
			for (size_t row = 0; row < nz * PAIR_EDGE; row += PAIR_EDGE) {
				reals zx = broadcast(xs[row + x]);
				EACH(i, RUN) {
					reals zy = ((const reals *)(ys + row + y))[i];
					counts[i] -= (wholes)(below(radius_x[i], zx) & below(radius_y[i], zy));
				}
			}
			EACH(i, RUN) ((reals *)(outside + pair))[i] += __builtin_convertvector(counts[i], reals);
		}
	}
}

void NAMED(fastpald_pair_focus)(const real *x, const real *y, const real *to_x, const real *to_y,
	real *outside, size_t nx, size_t nz) {
	if (to_y) {
		focus(x, y, to_x, to_y, outside, nx, nz);
	} else {
		focus(x, y, to_x, to_x, outside, nx, nz);
	}
}

// cohesion holds d[z,x] and C[x,z] for one x and a run of z in registers, and streams y.
// With h = W[x,y]/2 [z in U(x,y)] and lead = h [d[z,x] < d[z,y]] - h [d[z,y] < d[z,x]], all exact:
//
//	C[x,z] += h + lead
//	C[y,z] += h - lead
INLINE void cohesion(const real *xs, const real *ys, const real *to_x, const real *to_y, const real *w,
	real *cx, real *cy, size_t nx, size_t ny) {
	for (size_t z = 0; z < PAIR_STRIP; z += RUN * LANES) {
		for (size_t x = 0; x < nx; x++) {
			reals zx[RUN], sums[RUN];
			EACH(i, RUN) {
				zx[i] = ((const reals *)(xs + x * PAIR_STRIP + z))[i];
				sums[i] = ((reals *)(cx + x * PAIR_STRIP + z))[i];
			}
			for (size_t y = 0; y < ny; y++) {
				size_t pair = x * PAIR_EDGE + y;
				reals radius_x = broadcast(to_x[pair]), radius_y = broadcast(to_y[pair]), half = broadcast(w[pair] / 2);
				EACH(i, RUN) {
					reals zy = ((const reals *)(ys + y * PAIR_STRIP + z))[i];
					reals h = only_if(at_most(zx[i], radius_x) | at_most(zy, radius_y), half);
					reals lead = only_if(below(zx[i], zy), h) - only_if(below(zy, zx[i]), h);
					sums[i] += h + lead;
					((reals *)(cy + y * PAIR_STRIP + z))[i] += h - lead;
				}
			}
			EACH(i, RUN) ((reals *)(cx + x * PAIR_STRIP + z))[i] = sums[i];
		}
	}
}

void NAMED(fastpald_pair_cohesion)(const real *x, const real *y, const real *to_x, const real *to_y,
	const real *w, real *cx, real *cy, size_t nx, size_t ny) {
	if (to_y) {
		cohesion(x, y, to_x, to_y, w, cx, cy, nx, ny);
	} else {
		cohesion(x, y, to_x, to_x, w, cx, cy, nx, ny);
	}
}

// To += From; From = 0. Widening is best left to the compiler, which vectorises a loop of known length.
void NAMED(fastpald_drain)(real *restrict from, double *restrict to, size_t count) {
	enum { GROUP = 16 };
	for (; count > 0; count -= GROUP, from += GROUP, to += GROUP) {
		for (int i = 0; i < GROUP; i++) {
			to[i] += from[i];
		}
		EACH(i, GROUP / LANES) ((reals *)from)[i] = (reals){0};
	}
}
