cohesion_matrix <- function(d) {
  n <- check_distances(d)
  labels <- point_names(d, n)
  cohesion <- .Call(C_cohesion, request(d, n))
  dimnames(cohesion) <- list(labels, labels)
  class(cohesion) <- cohesion_class
  cohesion
}

point_names <- function(d, n) {
  labels <- if (is_triangle(d)) attr(d, "Labels") else rownames(d)
  as.character(if (is.null(labels)) seq_len(n) else labels)
}

# What bridge.c needs for any computation.
request <- function(d, n) {
  list(
    library_path(), round_distances(d), n,
    count_option("fastpald.threads", .Machine$integer.max),
    count_option("fastpald.memory_limit", 2^62)
  )
}

cohesion_class <- c("cohesion_matrix", "matrix", "array")

# round(as.vector(d), 15), but faster. The package pald rounds so, and that decides which distances tie.
round_distances <- function(d) .Call(C_rounded, if (is.double(d)) d else as.double(d))

library_path <- function() {
  file.path(getNamespaceInfo("fastpald", "path"), "lib", .Platform$r_arch, "libfastpald.so")
}

as_cohesion_matrix <- function(c) {
  if (!is.matrix(c) || !holds_numbers(c)) {
    fail("`c` is ", describe(c), "; pass a numeric matrix of cohesion values")
  }
  n <- check_square(c, "c", "pass the cohesion of all pairs of points")
  if (is.null(rownames(c))) dimnames(c) <- list(seq_len(n), seq_len(n))
  class(c) <- cohesion_class
  c
}

local_depths <- function(d) {
  rowSums(if (inherits(d, "cohesion_matrix")) d else cohesion_matrix(d))
}

strong_threshold <- function(c) {
  check_cohesion(c)
  mean(diag(c)) / 2
}

# The library's rule, so that the order of a sum cannot decide a value that equals the threshold.
least_strong <- function(c) strong_threshold(c) * (1 - 1e-12)

mutual_cohesion <- function(c) pmin(c, t(c))

cohesion_strong <- function(c, symmetric = TRUE) {
  least <- least_strong(c)
  if (symmetric) c <- mutual_cohesion(c)
  c[c < least] <- 0
  c
}
