fail <- function(...) stop(..., call. = FALSE)

describe <- function(x) {
  if (is.matrix(x)) paste("a plain", typeof(x), "matrix") else paste0("of class ", class(x)[1])
}

holds_numbers <- function(x) is.numeric(x) || is.logical(x) || inherits(x, "difftime")

# Returns the number of points. other_way is what else the caller could do with coordinates.
check_distances <- function(d, other_way = NULL) {
  if (inherits(d, "cohesion_matrix")) {
    fail("`d` holds cohesion, not distances; pass the distances that it came from")
  }
  if (!(inherits(d, "dist") || is.matrix(d)) || !holds_numbers(d)) {
    fail(
      "`d` is not a distance matrix, but ", describe(d), "; pass a dist object or a numeric matrix. ",
      "Use dist() on coordinates", other_way, ", as.matrix() on a data frame of distances, and pald_graph() on a list of edges"
    )
  }
  if (is_triangle(d)) {
    n <- attr(d, "Size")
    if (!is.numeric(n) || !isTRUE(length(d) == n * (n - 1) / 2)) {
      fail("`d` is a dist object whose Size does not fit its ", length(d), " entries; make it with as.dist()")
    }
  } else {
    n <- check_square(d, "d", paste0("use dist() on coordinates", other_way))
  }
  check_enough(n)
}

check_enough <- function(n, argument = "d") {
  if (n < 2) fail("`", argument, "` has ", n, " point(s); pass at least 2")
  n
}

is_whole <- function(x, least, most) {
  is.numeric(x) && length(x) == 1 && isTRUE(x >= least && x <= most && x == round(x))
}

check_whole <- function(x, argument, least, most) {
  if (!is_whole(x, least, most)) {
    fail("`", argument, "` is ", abridge(x), "; pass a whole number from ", least, " to ", format(most, scientific = FALSE))
  }
}

check_flag <- function(x, argument) {
  if (!isTRUE(x) && !isFALSE(x)) fail("`", argument, "` is ", abridge(x), "; pass TRUE or FALSE")
}

is_text <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

check_text <- function(x, argument) {
  if (!is_text(x) || x == "") fail("`", argument, "` is ", abridge(x), "; pass one string")
}

# A helper process may have another working directory.
path_of <- function(path, argument) {
  check_text(path, argument)
  path <- path.expand(path)
  if (startsWith(path, "/")) path else file.path(getwd(), path)
}

# From R 4.3 on, a dist object has a dim() too, but not as an attribute.
is_triangle <- function(d) is.null(attr(d, "dim", exact = TRUE))

check_square <- function(x, name, advice) {
  if (nrow(x) != ncol(x)) {
    fail("`", name, "` has ", nrow(x), " rows and ", ncol(x), " columns, but must be square; ", advice)
  }
  nrow(x)
}

check_cohesion <- function(c) {
  if (!inherits(c, "cohesion_matrix")) {
    fail(
      "`c` is ", describe(c), "; pass the result of cohesion_matrix(), ",
      "or use as_cohesion_matrix() on a matrix of cohesion values"
    )
  }
}

# Returns 0, the library's default, for an option that is not set.
count_option <- function(name, most) {
  value <- getOption(name)
  if (is.null(value)) {
    return(0)
  }
  if (!is.numeric(value) || !isTRUE(value >= 1)) {
    fail("option ", name, " is ", deparse1(value), "; set it to a positive number, or to NULL")
  }
  min(value, most)
}

# A value as it would be typed, unless that is long.
abridge <- function(x) if (is.atomic(x) && length(x) <= 3) deparse1(x) else describe(x)

some <- function(names) paste0(paste0("`", utils::head(names, 5), "`", collapse = ", "), if (length(names) > 5) " and more")
