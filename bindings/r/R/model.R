# Of the list that pald_model() returns, which users save. A version that reads only format 1 would ignore the scale.
model_format <- function(reference) if (isTRUE(reference$scale)) 2L else 1L

pald_model <- function(d, labels = NULL, count = NULL, metric = NULL, pca = NULL, scale = FALSE, checkpoint = NULL) {
  input <- input_of(d, metric, pca, scale)
  if (!is.null(labels) && (!is.atomic(labels) || length(labels) != input$n || all(is.na(labels)))) {
    fail("`labels` has ", sum(!is.na(labels)), " labels; pass a vector with one, or NA, for each of the ", input$n, " points")
  }
  found <- compute("model", input, checkpoint_of(checkpoint), list(count = count_of(count, input$n)))
  structure(
    list(
      format = model_format(input),
      points = data.frame(point = input$names, community = found$communities, cluster = found$clusters),
      labels = if (!is.null(labels)) as.factor(labels),
      columns = if (!is.null(metric)) colnames(d) else if (is_graph(d)) own_names(input) else if (is_triangle(d)) attr(d, "Labels") else rownames(d),
      reference = if (!is.null(metric)) input,
      bytes = found$bytes
    ),
    class = "pald_model"
  )
}

print.pald_model <- function(x, ...) {
  cat(
    "A reference of ", with_commas(nrow(x$points)), " points, for predict()\n",
    "  communities: ", with_commas(max(x$points$community)), "\n",
    "  clusters:    ", with_commas(max(x$points$cluster)), "\n",
    if (!is.null(x$labels)) c("  labels:      ", with_commas(nlevels(x$labels)), "\n"),
    sep = ""
  )
  invisible(x)
}

predict.pald_model <- function(object, newdata, type = c("points", "ties"), ...) {
  type <- match.arg(type)
  if (!identical(object$format, model_format(object$reference))) {
    fail("`object` has format ", abridge(object$format), ", which this version cannot read; upgrade fastpald, or call pald_model() again")
  }
  if (missing(newdata)) fail("`newdata` is missing; pass the new points, or see `object$points` for the reference's own")
  input <- new_input(newdata, object)
  labels <- if (!is.null(object$labels)) replace(as.integer(object$labels), is.na(object$labels), -1L)
  found <- compute("place", input, argument = "newdata", list(
    model = object$bytes, reference = object$reference, labels = labels, label_count = nlevels(object$labels)
  ))
  if (type == "ties") {
    return(data.frame(
      point = input$names[found$ties$from], reference = object$points$point[found$ties$to], cohesion = found$ties$cohesion
    ))
  }
  outlier <- found$tie_counts == 0
  placed <- data.frame(
    point = input$names, depth = found$depths, ties = found$tie_counts,
    community = replace(found$communities, outlier, NA), cluster = replace(found$clusters, outlier, NA)
  )
  if (!is.null(labels)) {
    best <- max.col(t(found$votes), "first")
    placed$label <- factor(levels(object$labels)[best], levels(object$labels))
    placed$score <- found$votes[cbind(best, seq_along(best))]
  }
  cbind(placed, outlier, outlier_score = found$outlier_scores)
}

# A table of the reference's columns, or of the distances to its points.
new_input <- function(newdata, model) {
  distances <- is.null(model$reference)
  if (is.numeric(newdata) && is.null(dim(newdata)) && !inherits(newdata, "dist")) newdata <- t(newdata)
  given <- colnames(newdata)
  if (!is.null(given) && !is.null(model$columns) && !identical(given, model$columns)) {
    newdata <- newdata[, match_columns(given, model$columns, distances), drop = FALSE]
  }
  if (distances || !is_sparse(newdata)) {
    if (is_sparse(newdata)) fail("`newdata` is sparse; pass every distance to the reference's points")
    newdata <- dense_table(newdata, "newdata")
  }
  wanted <- if (distances) nrow(model$points) else model$reference$dim
  if (ncol(newdata) != wanted) {
    fail("`newdata` has ", ncol(newdata), " columns; pass a row of ", wanted, if (distances) " distances" else " coordinates", " for each new point")
  }
  input <- c(table_input(newdata), metric = "euclidean")
  if (distances) input$values <- round_distances(input$values)
  input
}

# As for other models, coordinates may stand among columns that are not used.
match_columns <- function(given, wanted, distances) {
  missing <- setdiff(wanted, given)
  unknown <- if (distances) setdiff(given, wanted)
  repeated <- c(wanted[duplicated(wanted)], intersect(given[duplicated(given)], wanted))
  if (length(missing) > 0) fail("`newdata` has no column for the reference's ", some(missing), "; add each, or pass a table without column names in the reference's order")
  if (length(unknown) > 0) fail("the reference has no point ", some(unknown), "; drop those columns of `newdata`")
  if (length(repeated) > 0) fail("several columns are named ", some(unique(repeated)), "; give each a name of its own")
  match(wanted, given)
}
