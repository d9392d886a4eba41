// The operations on bytes for which vector types have no operator.
#ifndef FASTPALD_BYTES_H
#define FASTPALD_BYTES_H

#include "vector.h"

typedef uint8_t bytes VECTOR;
typedef uint16_t shorts VECTOR;

// look_up returns table[index], for indices below 16. low_bytes and high_bytes interleave
// a half of two vectors. byte_sum adds up all bytes, and bit_counts counts the bits of each.
#if defined(__aarch64__) && defined(__ARM_NEON)
#include <arm_neon.h>

INLINE bytes look_up(bytes table, bytes index) { return vqtbl1q_u8(table, index); }
INLINE bytes low_bytes(bytes a, bytes b) { return vzip1q_u8(a, b); }
INLINE bytes high_bytes(bytes a, bytes b) { return vzip2q_u8(a, b); }
INLINE uint32_t byte_sum(bytes v) { return vaddlvq_u8(v); }
INLINE bytes bit_counts(bytes v) { return vcntq_u8(v); }
#else

#if defined(__SSSE3__)
#include <tmmintrin.h>

INLINE bytes look_up(bytes table, bytes index) { return (bytes)_mm_shuffle_epi8((__m128i)table, (__m128i)index); }
INLINE bytes low_bytes(bytes a, bytes b) { return (bytes)_mm_unpacklo_epi8((__m128i)a, (__m128i)b); }
INLINE bytes high_bytes(bytes a, bytes b) { return (bytes)_mm_unpackhi_epi8((__m128i)a, (__m128i)b); }

INLINE uint32_t byte_sum(bytes v) {
	__m128i halves = _mm_sad_epu8((__m128i)v, _mm_setzero_si128());
	return _mm_cvtsi128_si32(_mm_add_epi32(halves, _mm_shuffle_epi32(halves, 0x0e)));
}
#else

INLINE bytes look_up(bytes table, bytes index) {
	EACH(i, 16) index[i] = table[index[i] & 15];
	return index;
}

INLINE bytes interleave(bytes a, bytes b, int first) {
	bytes both = {0};
	EACH(i, 16) both[i] = (i & 1 ? b : a)[first + i / 2];
	return both;
}

INLINE bytes low_bytes(bytes a, bytes b) { return interleave(a, b, 0); }
INLINE bytes high_bytes(bytes a, bytes b) { return interleave(a, b, 8); }

INLINE uint32_t byte_sum(bytes v) {
	uint32_t sum = 0;
	EACH(i, 16) sum += v[i];
	return sum;
}
#endif

INLINE bytes bit_counts(bytes v) {
	const bytes counts = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
	return look_up(counts, v & 15) + look_up(counts, v >> 4);
}
#endif
#endif
