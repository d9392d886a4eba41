"""The declarations of pald.h, for ctypes."""

import ctypes
from ctypes import c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_uint64, c_void_p

import numpy as np

OK, BAD_ARGUMENT, BAD_INPUT, NO_MEMORY, CANCELLED, UNAVAILABLE, UNREADABLE, FORKED = range(8)
BAD_FILE = 9
FLOAT64, FLOAT32 = range(2)
ROW_MAJOR, COLUMN_MAJOR, CONDENSED, POINTS, SPARSE_ROWS, GRAPH = range(6)

PROGRESS = ctypes.CFUNCTYPE(c_int, c_void_p, c_char_p, c_double)
ALLOCATE = ctypes.CFUNCTYPE(c_void_p, c_void_p, c_size_t)
TIE = np.dtype([("a", np.int64), ("b", np.int64), ("cohesion", np.float64)])


class Error(ctypes.Structure):
    _fields_ = (("row", c_int64), ("col", c_int64), ("message", ctypes.c_char * 512))


class Matrix(ctypes.Structure):
    _fields_ = (
        ("data", c_void_p),
        ("n", c_int64),
        ("stride", c_int64),
        ("type", c_int32),
        ("layout", c_int32),
    )


class Points(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("data", c_void_p),
        ("n", c_int64),
        ("dim", c_int64),
        ("type", c_int32),
        ("layout", c_int32),
        ("starts", c_void_p),
        ("columns", c_void_p),
        ("metric", c_char_p),
        ("pca", c_int64),
        ("scale", c_int64),
    )


class Graph(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("n", c_int64),
        ("edge_count", c_int64),
        ("a", c_void_p),
        ("b", c_void_p),
        ("lengths", c_void_p),
    )


class Options(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("memory_limit", c_int64),
        ("threads", c_int32),
        ("index_base", c_int32),
        ("require_symmetry", c_int64),
        ("algorithm", c_char_p),
        ("isa", c_char_p),
        ("pinning", c_char_p),
        ("progress", PROGRESS),
        ("user", c_void_p),
        ("approximate", c_int64),
        ("list_size", c_int64),
        ("seed", c_uint64),
        ("checkpoint", c_char_p),
        ("digits", c_int64),
    )


class Approximation(ctypes.Structure):
    _fields_ = (("list_size", c_int64), ("error", c_double))


class Network(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("communities", c_void_p),
        ("isolated", c_void_p),
        ("allocate", ALLOCATE),
        ("user", c_void_p),
        ("ties", c_void_p),
        ("tie_count", c_int64),
        ("community_count", c_int64),
        ("threshold", c_double),
        ("approximation", Approximation),
    )


class Clustering(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("labels", c_void_p),
        ("strengths", c_void_p),
        ("count", c_int64),
        ("clear", c_int64),
        ("approximation", Approximation),
    )


class Placements(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("depths", c_void_p),
        ("thresholds", c_void_p),
        ("tie_counts", c_void_p),
        ("communities", c_void_p),
        ("clusters", c_void_p),
        ("outlier_scores", c_void_p),
        ("labels", c_void_p),
        ("label_count", c_int64),
        ("votes", c_void_p),
        ("allocate", ALLOCATE),
        ("user", c_void_p),
        ("ties", c_void_p),
        ("tie_count", c_int64),
    )


class Mending(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("similarity", c_int64),
        ("symmetrize", c_char_p),
        ("missing_is_infinite", c_int64),
        ("notes", ctypes.c_char * 1024),
    )


class Picture(ctypes.Structure):
    _fields_ = (
        ("size", c_size_t),
        ("kind", c_char_p),
        ("format", c_char_p),
        ("path", c_char_p),
        ("allocate", ALLOCATE),
        ("user", c_void_p),
        ("cohesion", c_void_p),
        ("title", c_char_p),
        ("names", ctypes.POINTER(c_char_p)),
        ("groups", ctypes.POINTER(c_char_p)),
        ("color", c_char_p),
        ("clusters", c_void_p),
        ("layout", c_char_p),
        ("coordinates", c_void_p),
        ("x_axis", c_char_p),
        ("y_axis", c_char_p),
        ("weak_ties", c_char_p),
        ("width", c_double),
        ("dpi", c_int64),
        ("no_labels", c_int64),
        ("max_ties", c_int64),
        ("mutual", c_int64),
        ("points", c_void_p),
        ("point_count", c_int64),
        ("notes", c_char_p),
        ("command", c_char_p),
        ("bytes", c_void_p),
        ("byte_count", c_size_t),
    )
