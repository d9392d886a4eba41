pald_distances <- function(x, metric = "euclidean", pca = NULL, scale = FALSE) {
  if (inherits(x, "dist")) fail("`x` holds distances already; pass points or a graph")
  if (is_graph(x) && missing(metric)) metric <- NULL else check_text(metric, "metric")
  input <- input_of(x, metric, pca, scale, argument = "x")
  plain <- !is_graph(x) && !is_sparse(x) && is.null(pca) && !scale
  if (plain) input$values <- t(matrix(input$values, input$n))
  structure(
    compute(if (plain) "distances" else "rows", input, argument = "x"),
    Size = as.integer(input$n), Labels = own_names(input), Diag = FALSE, Upper = FALSE, method = metric, class = "dist"
  )
}
