//go:build cgo && !purego && (!amd64 || cback)

#include <stdint.h>

typedef double real;
typedef int64_t whole;
#define NAMED(name) name##64

#include "pairwise.h"
