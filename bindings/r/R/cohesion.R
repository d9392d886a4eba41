cohesion_matrix <- function(d, checkpoint = NULL) {
  input <- distances_input(d)
  steps <- checkpoint_of(checkpoint)
  cohesion <- if (is_regular(input)) compute("cohesion", input, steps) else irregular_cohesion(input, steps)
  dimnames(cohesion) <- list(input$names, input$names)
  class(cohesion) <- c("cohesion_matrix", "matrix", "array")
  cohesion
}

as_cohesion_matrix <- function(c) {
  if (!is.matrix(c) || !holds_numbers(c)) {
    fail("`c` is ", describe(c), "; pass a numeric matrix of cohesion values")
  }
  n <- check_square(c, "c", "pass the cohesion of all pairs of points")
  if (is.null(rownames(c))) dimnames(c) <- list(seq_len(n), seq_len(n))
  class(c) <- union("cohesion_matrix", class(c))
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

# pmin() is several times slower on a matrix with a class.
mutual_cohesion <- function(c) {
  values <- unclass(c)
  c[] <- pmin(values, t(values))
  c
}

cohesion_strong <- function(c, symmetric = TRUE) {
  least <- least_strong(c)
  if (symmetric) c <- mutual_cohesion(c)
  c[c < least] <- 0
  c
}
