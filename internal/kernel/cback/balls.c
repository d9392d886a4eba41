//go:build cgo && !purego && (!amd64 || cback)

#include "kernels.h"
#include "popcount.h"
#include "vector.h"

_Static_assert(RUN * sizeof(uints) == sizeof(ball_line), "a run is a line");

INLINE uints get(const ball_line *line, int i) { return ((const uints *)line)[i]; }
INLINE void put(ball_line *line, int i, uints v) { ((uints *)line)[i] = v; }

// digit_table fills the 2^bits + 1 lines of one digit. Those at multiples of 8 come from doubling
// over all but the three lowest planes, and those between them, with one store each, from
//
//	atLeast[8h+l] = atLeast[8h+8] | atLeast[8h] & (the three lowest bits are at least l)
INLINE void digit_table(const ball_line *planes, ball_line *table, size_t bits) {
	enum { LOW = 1 << BALL_MIN_BITS };
	size_t size = LOW;
	EACH(i, RUN) put(table, i, ~(uints){0});
	for (size_t p = BALL_MIN_BITS; p < bits; p++, size *= 2) {
		for (size_t v = 0; v < size; v += LOW) {
			EACH(i, RUN) {
				uints old = get(table + v, i), plane = get(planes + p, i);
				put(table + v, i, old | plane);
				put(table + v + size, i, old & plane);
			}
		}
	}
	for (int i = 0; i < RUN; i++) {
		put(table + size, i, (uints){0});
		uints a = get(planes, i), b = get(planes + 1, i), c = get(planes + 2, i);
		uints low[LOW - 1] = {c | b | a, c | b, c | (b & a), c, c & (b | a), c & b, c & b & a};
		for (ball_line *line = table; line < table + size; line += LOW) {
			uints at_least = get(line, i), greater = get(line + LOW, i);
			EACH(l, LOW - 1) put(line + 1 + l, i, greater | (at_least & low[l]));
		}
	}
}

void fastpald_ball_table(const ball_line *planes, ball_line *table, ball_digits digits) {
	for (size_t d = 0; d < digits.count; d++) {
		digit_table(planes, table, digits.bits[d]);
		planes += digits.bits[d];
		table += (1 << digits.bits[d]) + 1;
	}
}

// raise_digit takes the points whose rank is beyond a radius one digit further, at a place in a table:
//
//	beyond = greater[digit] | atLeast[digit] & beyond(the lower digits)
INLINE uints raise_digit(uints beyond, const ball_line *table, size_t place, int i) {
	const ball_line *at_least = (const ball_line *)((const char *)table + 8 * place);
	return get(at_least + 1, i) | (get(at_least, i) & beyond);
}

// count_group is Outside[z] += popcount(beyond(x, R[x,z]) & beyond(z, R[z,x])).
INLINE void count_group(int digits, const ball_line *x, const ball_line *zs, const ball_place *places, uint32_t *outside) {
	for (int z = 0; z < BALL_GROUP; z++) {
		uints both[RUN];
		EACH(i, RUN) {
			uints beyond_x = {0}, beyond_z = {0};
			EACH(d, BALL_DIGITS) {
				if (d < digits) {
					beyond_x = raise_digit(beyond_x, x, places[d * BALL_GROUP + z].x, i);
					beyond_z = raise_digit(beyond_z, zs, places[d * BALL_GROUP + z].z, i);
				}
			}
			both[i] = beyond_x & beyond_z;
		}
		outside[z] += popcount(both);
	}
}

void fastpald_balls(const ball_line *planes, ball_line *table, ball_digits digits, const ball_line *z,
	const ball_place *places, uint32_t *outside, const uint8_t *visits, size_t count, size_t nx, size_t groups) {
	size_t bits = 0, lines = 0;
	for (size_t d = 0; d < digits.count; d++) {
		bits += digits.bits[d];
		lines += (1 << digits.bits[d]) + 1;
	}
	for (size_t x = 0; x < nx; x++) {
		fastpald_ball_table(planes + x * bits, table, digits);
		for (size_t visit = 0; visit < count; visit++) {
			size_t first = (x * groups + visits[visit]) * BALL_GROUP;
			const ball_line *zs = z + visits[visit] * BALL_GROUP * lines;
			EACH(d, BALL_DIGITS) {
				if (digits.count == (size_t)d + 1) {
					count_group(d + 1, table, zs, places + first * digits.count, outside + first);
				}
			}
		}
	}
}
