//go:build cgo && !purego && (!amd64 || cback)

// The sets of 16 z are transposed, so that a byte belongs to one z. Each nibble then looks up the sum
// of its four weights, with one byte shuffle for each of three 7-bit digits. A table is [nibble][digit].

#include "sets.h"

enum { PARTS = COHESION_PANEL / 128, SUM_DIGITS = 3, DIGIT_BITS = 7 };

// KEEP has a vector computed, and in a register, where it stands.
#if defined(__x86_64__)
#define KEEP(v) __asm__("" : "+x"(v))
#elif defined(__aarch64__)
#define KEEP(v) __asm__("" : "+w"(v))
#else
#define KEEP(v) (void)(v)
#endif

// shuffle_round is a quarter of a transposition of 16 x 16 bytes, or half of one of 4 x 4 x 4.
INLINE void shuffle_round(bytes *v, int count) {
	bytes next[EDGE];
	EACH(i, count / 2) {
		next[2 * i] = low_bytes(v[i], v[i + count / 2]);
		next[2 * i + 1] = high_bytes(v[i], v[i + count / 2]);
	}
	EACH(i, count) v[i] = next[i];
}

void fastpald_sum_table(const int32_t *weights, uint8_t *table) {
	for (const int32_t *w = weights; w < weights + COHESION_PANEL; w += 4, table += 16 * SUM_DIGITS) {
		uints first = (uints){0, w[0], w[1], w[0] + w[1]};
		uints subsets[4] = {first, first + (uint32_t)w[2], first + (uint32_t)w[3], first + (uint32_t)(w[2] + w[3])};
		bytes digits[4];
		EACH(i, 4) {
			uints v = subsets[i] + (subsets[i] & 0xffffff80); // doubling the upper digits moves them up by a bit
			digits[i] = (bytes)(v + (v & 0xffff8000));
		}
		EACH(round, 4) shuffle_round(digits, 4);
		EACH(d, SUM_DIGITS) ((bytes *)table)[d] = digits[d];
	}
}

// gather_row leaves the sets outside both balls half transposed: [part][quarter of the bytes][z modulo 4].
INLINE void gather_row(const uint64_t *table, const uint32_t *places, const uint64_t *tile, size_t x, bytes halfway[PARTS][4][4], int digits) {
	for (int first = 0; first < 4; first++) {
		bytes four[PARTS][4];
		EACH(k, 4) {
			bytes set[PARTS];
			int z = first + 4 * k;
			beyond(set, table, table, places[z], digits, PARTS);
			EACH(i, PARTS) four[i][k] = set[i] & part_of(set_of(tile, z, x, places[z], digits, PARTS), i);
		}
		EACH(i, PARTS) {
			EACH(round, 2) shuffle_round(four[i], 4);
			EACH(k, 4) halfway[i][k][first] = four[i][k];
		}
	}
}

// digit_sums has the sum of a digit for each z: in NEON for the first eight and the last. Elsewhere a lane of the first
// is the sum of an even z plus 256 times that of the odd one, modulo 2^16, and the second has the odd one's.
typedef struct {
	shorts first, second;
} digit_sums;

#ifdef __aarch64__
INLINE digit_sums add_digit(digit_sums s, bytes v) { return (digit_sums){vaddw_u8(s.first, vget_low_u8(v)), vaddw_high_u8(s.second, v)}; }
INLINE digit_sums in_order(digit_sums s) { return s; }
#else
INLINE digit_sums add_digit(digit_sums s, bytes v) { return (digit_sums){s.first + (shorts)v, s.second + ((shorts)v >> 8)}; }

INLINE digit_sums in_order(digit_sums s) {
	shorts even = s.first - (s.second << 8), low = (even & 255) | s.second << 8, high = even >> 8 | (s.second & 0xff00);
	return (digit_sums){(shorts)low_bytes((bytes)low, (bytes)high), (shorts)high_bytes((bytes)low, (bytes)high)};
}
#endif

static void add_row(bytes halfway[PARTS][4][4], const bytes *table, double unit, double *row) {
	digit_sums sums[SUM_DIGITS] = {0};
	for (bytes(*four)[4] = halfway[0]; four < halfway[0] + 4 * PARTS; four++) {
		bytes steps[4] = {(*four)[0], (*four)[1], (*four)[2], (*four)[3]};
		EACH(round, 2) shuffle_round(steps, 4);
		EACH(j, 4) {
			bytes low = steps[j] & 15, high = steps[j] >> 4;
			EACH(d, SUM_DIGITS) sums[d] = add_digit(sums[d], look_up(table[d], low) + look_up(table[SUM_DIGITS + d], high));
			table += 2 * SUM_DIGITS;
			// Without this the compiler puts all additions last, and spills what they add.
			EACH(d, SUM_DIGITS) {
				KEEP(sums[d].first);
				KEEP(sums[d].second);
			}
		}
	}
	uint16_t digits[SUM_DIGITS][EDGE];
	EACH(d, SUM_DIGITS) {
		digit_sums s = in_order(sums[d]);
		__builtin_memcpy(digits[d], &s, sizeof s);
	}
	for (int z = 0; z < EDGE; z++) {
		row[z] += unit * (int32_t)(digits[0][z] + (digits[1][z] << DIGIT_BITS) + (digits[2][z] << 2 * DIGIT_BITS));
	}
}

uintptr_t fastpald_sums(BALLS, uintptr_t ahead, const sum_lookup *lookups, size_t lookup_count,
	const uint64_t *sets, const uint8_t *tables, double *sums, size_t stride) {
	for (const sum_lookup *l = lookups; l < lookups + lookup_count; l++) {
		fill_table(planes, table, &digits, l->centre, PARTS);
		for (const tile_visit *v = visits; v < visits + count; v++) {
			bytes halfway[PARTS][4][4] __attribute__((aligned(16)));
			double *row = sums + l->centre * stride + v->column;
			__builtin_prefetch(row + stride), __builtin_prefetch(row + stride + EDGE / 2);
			ahead = fetch_ahead(ahead, PARTS);
			WITH_DIGITS(gather_row(table, row_of(places, v, l->centre), sets + v->sets, l->centre, halfway, DIGITS));
			add_row(halfway, (const bytes *)(tables + l->table), v->share * l->unit, row);
		}
	}
	return ahead;
}
