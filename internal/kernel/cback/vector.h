// Vectors of 128 bits, which every 64-bit x86 and ARM core has.
#ifndef FASTPALD_VECTOR_H
#define FASTPALD_VECTOR_H

#include <stdbool.h>
#include <stdint.h>

// A vector may be read from, and written to, any array.
#define VECTOR __attribute__((vector_size(16), aligned(4), may_alias))

// A comparison gives ints: -1 where it holds, and 0 elsewhere.
typedef int32_t ints VECTOR;
typedef uint32_t uints VECTOR;

// A kernel holds a run of RUN neighbouring vectors, a cache line, against one broadcast number.
// That shares out the cost of the broadcast, and the sums still fit SSE's 16 registers.
enum { RUN = 4 };

// A small array stays in registers only if every loop over it is unrolled.
#ifdef __clang__
#define UNROLLED _Pragma("unroll")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif
#define EACH(i, count) UNROLLED for (int i = 0; i < (count); i++)

// An INLINE function is compiled anew for each constant that it is given.
#define INLINE static inline __attribute__((always_inline))

// Only such functions take or return vectors, so GCC's warning about their ABI on 386 is moot.
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wpsabi"
#endif

#endif
