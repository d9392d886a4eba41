# Distances, a graph or, with a metric, points.
input_of <- function(d, metric, pca, scale, sampling = NULL, argument = "d") {
  check_flag(scale, "scale")
  if (!is.null(metric)) {
    return(points_input(d, metric, pca, scale, argument))
  }
  if (scale || !is.null(pca)) {
    fail("`", if (scale) "scale" else "pca", "` is only for points; pass those with a `metric`, or leave it out")
  }
  distances_input(d, sampling, " or name their `metric`")
}

distances_input <- function(d, sampling = NULL, other_way = NULL) {
  if (is_graph(d)) {
    return(graph_input(d))
  }
  n <- check_distances(d, other_way)
  # Rounding copies all distances, to decide ties as the package pald does. An estimate has no use for that,
  # but lists that hold every point give the exact result, and the default ones are well below this bound.
  estimated <- !is.null(sampling) && n > max(sampling$list_size, 1024)
  list(
    values = if (estimated) as_doubles(d) else round_distances(d), n = n,
    names = point_names(if (is_triangle(d)) attr(d, "Labels") else rownames(d), n)
  )
}

# Whether it is a matrix of distances, rather than what the library finds one from.
is_stored <- function(input) is.null(input$metric) && is.null(input$from) && is.null(input$is_cohesion)

# Unlike as.double(), it does not copy doubles to drop their attributes.
as_doubles <- function(x) if (is.double(x)) x else as.double(x)

# round(as.vector(d), 15), but faster. The package pald rounds so, and that decides which distances tie.
round_distances <- function(d) .Call(C_rounded, as_doubles(d))

point_names <- function(labels, n) as.character(if (is.null(labels)) seq_len(n) else labels)

# NULL if the points are only numbered.
own_names <- function(input) if (!identical(input$names, point_names(NULL, input$n))) input$names

points_input <- function(d, metric, pca, scale, argument) {
  if (!is_text(metric)) {
    fail("`metric` is ", abridge(metric), "; pass a name such as \"euclidean\", or NULL if `d` holds distances")
  }
  if (!is_sparse(d)) d <- dense_table(d, argument)
  n <- check_enough(nrow(d), argument)
  if (ncol(d) == 0) fail("`", argument, "` has no columns; pass one for each coordinate")
  if (!is.null(pca) && !is_whole(pca, 1, min(dim(d)))) {
    fail(
      "`pca` is ", abridge(pca), " for ", n, " points of ", ncol(d), " coordinates; ",
      "pass a whole number from 1 to ", min(dim(d)), ", or NULL to keep them as they are"
    )
  }
  if (metric == "haversine" && isTRUE(grepl("^(lon|lng)", colnames(d)[1], ignore.case = TRUE))) {
    fail("column `", colnames(d)[1], "` of `", argument, "` comes first; \"haversine\" takes latitude and then longitude, so swap them")
  }
  c(table_input(d), list(metric = metric, pca = pca, scale = scale))
}

is_sparse <- function(d) isS4(d) && methods::is(d, "sparseMatrix")

table_input <- function(d) {
  c(
    if (is_sparse(d)) compressed_rows(d) else list(values = as_doubles(d)),
    list(n = nrow(d), dim = ncol(d), names = point_names(rownames(d), nrow(d)))
  )
}

dense_table <- function(d, argument) {
  argument <- paste0("`", argument, "`")
  if (inherits(d, c("dist", "cohesion_matrix")) || is_graph(d)) {
    fail(argument, " is ", describe(d), ", but a `metric` is for points; pass their coordinates, or distances with no `metric`")
  }
  if (is.data.frame(d)) {
    other <- names(d)[!vapply(d, holds_numbers, NA)]
    if (length(other) > 0) fail("column `", other[1], "` of ", argument, " does not hold numbers; drop it, or recode it")
  }
  if (is.data.frame(d) || isS4(d) && methods::is(d, "Matrix")) d <- as.matrix(d)
  if (!is.matrix(d) || !holds_numbers(d)) {
    fail(argument, " is ", describe(d), "; pass a numeric matrix, a data frame or a sparse matrix, with a row for each point")
  }
  d
}

# Whoever has a sparse matrix has loaded the package Matrix, and with it these conversions.
compressed_rows <- function(d) {
  for (kind in c("CsparseMatrix", "dMatrix", "generalMatrix", "RsparseMatrix")) {
    if (!methods::is(d, "dgRMatrix")) d <- methods::as(d, kind)
  }
  list(values = d@x, starts = d@p, columns = d@j)
}
