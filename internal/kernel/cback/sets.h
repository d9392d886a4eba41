// The tables of a centre, and the sets that are looked up in them. A set is a number of parts of 128 bits.
#ifndef FASTPALD_SETS_H
#define FASTPALD_SETS_H

#include "bytes.h"
#include "kernels.h"

// WITH_DIGITS runs a statement with DIGITS a constant.
#define WITH_DIGITS(statement)                  \
	EACH(less, MAX_DIGITS) {                    \
		const int DIGITS = less + 1;            \
		if (digits.count == (size_t)DIGITS) {   \
			statement;                          \
		}                                       \
	}

INLINE int slot_of(int digits) { return digits <= 2 ? LONG_SLOT : SHORT_SLOT; }

// fill_slot finds every eighth set of a digit by doubling with each plane but the lowest three, and those between them from
//
//	atLeast[8h+l] = atLeast[8h+8] | atLeast[8h] & (the three lowest bits are at least l)
INLINE void fill_slot(const bytes *planes, bytes *slot, size_t bits, int parts) {
	enum { LOW = 1 << MIN_DIGIT_BITS };
	size_t size = LOW;
	for (size_t p = MIN_DIGIT_BITS; p < bits; p++, size *= 2) {
		for (size_t v = 0; v < size; v += LOW) {
			EACH(i, parts) {
				bytes old = slot[v * parts + i], plane = planes[p * parts + i];
				slot[v * parts + i] = old | plane;
				slot[(v + size) * parts + i] = old & plane;
			}
		}
	}
	for (int i = 0; i < parts; i++) {
		bytes a = planes[i], b = planes[parts + i], c = planes[2 * parts + i];
		bytes low[LOW - 1] = {c | b | a, c | b, c | (b & a), c, c & (b | a), c & b, c & b & a};
		for (bytes *set = slot + i; set < slot + size * parts; set += LOW * parts) {
			bytes at_least = set[0], greater = set[LOW * parts];
			EACH(l, LOW - 1) set[(l + 1) * parts] = greater | (at_least & low[l]);
		}
	}
}

INLINE void fill_table(const uint64_t *planes, uint64_t *table, const rank_digits *digits, size_t centre, int parts) {
	const bytes *plane = (const bytes *)planes + centre * (digits->bits[0] + digits->bits[1] + digits->bits[2] + digits->bits[3]) * parts;
	for (size_t d = 0; d < digits->count; plane += digits->bits[d++] * parts) {
		fill_slot(plane, (bytes *)table + d * slot_of(digits->count) * parts, digits->bits[d], parts);
	}
}

// A table and a tile of sets begin on a multiple of 16 bytes, which lets SSE take operands from them.
INLINE bytes part_of(const uint64_t *set, int i) {
	typedef uint8_t aligned __attribute__((vector_size(16), may_alias));
	return ((const aligned *)set)[i];
}

// beyond finds the points whose rank is beyond a radius. lowest is the table, or one set further on if a point at the radius is not to count.
//
//	beyond = greater[top digit] | atLeast[top digit] & beyond(the lower digits)
INLINE void beyond(bytes *set, const uint64_t *table, const uint64_t *lowest, uint32_t place, int digits, int parts) {
	int field = digits <= 2 ? 16 : 8;
	EACH(d, MAX_DIGITS) {
		if (d < digits) {
			uint32_t word = place >> d * field & (d == digits - 1 && d > 0 ? ~0u : (1u << field) - 1);
			const uint64_t *at_least = table + word + 2 * parts * d * slot_of(digits);
			EACH(i, parts) {
				if (d == 0) {
					set[i] = part_of(lowest + word, i);
				} else {
					set[i] = (set[i] & part_of(at_least, i)) | part_of(at_least, parts + i);
				}
			}
		}
	}
}

// set_of returns Sets[z][x] of a tile, given x's place for z.
INLINE const uint64_t *set_of(const uint64_t *tile, int z, size_t x, uint32_t place, int digits, int parts) {
	return digits == 1 ? tile + (place >> 16) : tile + (z * SET_STRIDE + x) * 2 * parts;
}

// fetch_ahead starts to bring four sets of the planes that the next phase will need into the second-level cache.
INLINE uintptr_t fetch_ahead(uintptr_t ahead, int parts) {
	EACH(line, parts) __builtin_prefetch((const void *)(ahead + 64 * line), 0, 2);
	return ahead + 64 * parts;
}

INLINE const uint32_t *row_of(const uint32_t *tiles, const tile_visit *v, size_t centre) {
	const uint32_t *row = tiles + ((size_t)v->tile * EDGE + centre) * EDGE;
	__builtin_prefetch(row + EDGE);
	return row;
}

#endif
