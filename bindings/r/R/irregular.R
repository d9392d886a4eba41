# The library takes distances that are known, not negative, and 0 on the diagonal. The package pald
# computes on any numbers, and so does cohesion_matrix().
is_regular <- function(input) {
  !is_stored(input) ||
    isTRUE(min(input$values) >= 0) && (is_condensed(input) || all(input$values[diagonal_of(input$n)] == 0))
}

is_condensed <- function(input) length(input$values) < input$n^2

diagonal_of <- function(n) seq(1, n^2, by = n + 1)

full_matrix <- function(input) {
  if (!is_condensed(input)) {
    return(matrix(input$values, input$n))
  }
  d <- matrix(0, input$n, input$n)
  d[lower.tri(d)] <- input$values
  d + t(d)
}

irregular_cohesion <- function(input, steps) {
  d <- full_matrix(input)
  if (anyNA(d)) {
    return(incomplete_cohesion(d))
  }
  ranks <- ranks_of(d)
  input$values <- replace(as.double(ranks), diagonal_of(input$n), 0)
  .Call(C_with_diagonal, compute("cohesion", input, steps), ranks)
}

# From 1 up, and equal for equal values. Only their order matters to cohesion.
ranks_of <- function(d) {
  rising <- order(d)
  sorted <- d[rising]
  ranks <- array(0L, dim(d))
  ranks[rising] <- cumsum(c(TRUE, sorted[-1] != sorted[-length(sorted)]))
  ranks
}

incomplete_cohesion <- function(d) {
  unknown <- is.na(d)
  first <- paste0("in `d`, entry [", toString(arrayInd(which.max(unknown), dim(d))), "] is missing")
  if (all(unknown | row(d) == col(d))) fail(first, ", and so is every distance between two points; pass some")
  warning(
    first, " (", with_commas(sum(unknown)), " in all). As in the package pald, cohesion that depends on one is NA, ",
    "and then counts as a strong tie; drop those points, or use Inf for 'far apart'",
    call. = FALSE
  )
  .Call(C_incomplete_cohesion, d)
}
