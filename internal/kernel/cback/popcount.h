// The one operation for which vector types have no operator.
#ifndef FASTPALD_POPCOUNT_H
#define FASTPALD_POPCOUNT_H

#include "vector.h"

#if defined(__aarch64__) && defined(__ARM_NEON)
#include <arm_neon.h>

// popcount returns the number of bits set in a run.
INLINE uint32_t popcount(const uints run[RUN]) {
	uint8x16_t bytes = {0};
	EACH(i, RUN) bytes += vcntq_u8((uint8x16_t)run[i]);
	return vaddlvq_u8(bytes);
}

#else

// Baseline x86-64 has neither POPCNT nor PSHUFB. Neighbouring fields are added into ever wider
// ones, and vectors are merged as soon as the fields have room.
INLINE uint32_t popcount(const uints run[RUN]) {
	typedef uint64_t longs VECTOR;
	const uint32_t low1 = 0x55555555, low2 = 0x33333333, low4 = 0x0f0f0f0f;
	uints twos[] = {
		run[0] - (run[0] >> 1 & low1) + (run[3] & low1),
		run[1] - (run[1] >> 1 & low1) + (run[3] >> 1 & low1),
		run[2] - (run[2] >> 1 & low1),
	};
	uints fours[3];
	EACH(i, 3) fours[i] = (twos[i] & low2) + (twos[i] >> 2 & low2);
	uints most = fours[0] + fours[1]; // at most 12 a field, and fours[2] at most 4
	longs bytes = (longs)((most & low4) + (most >> 4 & low4) + ((fours[2] + (fours[2] >> 4)) & low4));
	uint64_t sum = bytes[0] + bytes[1];
	return ((sum + (sum >> 8)) & 0x00ff00ff00ff00ff) * 0x0001000100010001 >> 48;
}

#endif
#endif
