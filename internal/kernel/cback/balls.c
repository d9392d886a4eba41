//go:build cgo && !purego && (!amd64 || cback)

#include "sets.h"

INLINE void outside_row(const uint64_t *table, const tile_visit *v, const uint32_t *places, bytes *sets, int digits, int parts) {
	const uint64_t *lowest = table + v->margin;
	for (int x = 0; x < EDGE; x += 4) {
		EACH(k, 4) {
			bytes set[4];
			beyond(set, table, lowest, places[x + k], digits, parts);
			EACH(i, parts) sets[(x + k) * parts + i] = set[i];
		}
	}
}

INLINE void outside(BALLS, size_t centres, uint64_t *sets, int parts) {
	for (size_t z = 0; z < centres; z++) {
		if (digits.count == 1) {
			fill_table(planes, sets + visits->sets + z * ((1u << digits.bits[0]) + 2) * 2 * parts, &digits, z, parts);
			continue;
		}
		fill_table(planes, table, &digits, z, parts);
		for (const tile_visit *v = visits; v < visits + count; v++) {
			WITH_DIGITS(outside_row(table, v, row_of(places, v, z), (bytes *)(sets + v->sets) + z * SET_STRIDE * parts, DIGITS, parts));
		}
	}
}

void fastpald_outside(BALLS, size_t centres, uint64_t *sets, size_t panel) {
	if (panel == FOCUS_PANEL) {
		outside(planes, table, digits, places, visits, count, centres, sets, FOCUS_PANEL / 128);
	} else {
		outside(planes, table, digits, places, visits, count, centres, sets, COHESION_PANEL / 128);
	}
}

enum { PARTS = FOCUS_PANEL / 128 };

// set_bits adds up the bits of four parts, place by place. With a population count of its own a CPU counts each part;
// without, a full adder first turns three into two.
INLINE bytes set_bits(const bytes *s) {
#ifdef __ARM_NEON
	return bit_counts(s[0]) + bit_counts(s[1]) + bit_counts(s[2]) + bit_counts(s[3]);
#else
	bytes odd = s[0] ^ s[1], twos = bit_counts((s[0] & s[1]) | (odd & s[2]));
	return bit_counts(odd ^ s[2]) + bit_counts(s[3]) + twos + twos;
#endif
}

INLINE void count_row(const uint64_t *table, const uint32_t *places, const uint64_t *tile, size_t x, uint32_t *counts, int digits) {
	for (int z = 0; z < EDGE; z++) {
		bytes set[PARTS];
		beyond(set, table, table + 2 * PARTS, places[z], digits, PARTS);
		EACH(i, PARTS) set[i] &= part_of(set_of(tile, z, x, places[z], digits, PARTS), i);
		counts[z] += byte_sum(set_bits(set));
	}
}

uintptr_t fastpald_count(BALLS, uintptr_t ahead, size_t centres, const uint64_t *sets, uint32_t *counts) {
	for (size_t x = 0; x < centres; x++) {
		fill_table(planes, table, &digits, x, PARTS);
		for (const tile_visit *v = visits; v < visits + count; v++) {
			ahead = fetch_ahead(ahead, PARTS);
			WITH_DIGITS(count_row(table, row_of(places, v, x), sets + v->sets, x, (uint32_t *)row_of(counts, v, x), DIGITS));
		}
	}
	return ahead;
}
