//go:build cgo && !purego && (!amd64 || cback)

#include <stdint.h>

typedef float real;
typedef int32_t whole;
#define NAMED(name) name##32

#include "pairwise.h"
