pald_clusters <- function(d, count = NULL) {
  n <- check_distances(d)
  if (!is.null(count) && !(is.numeric(count) && isTRUE(count %in% seq_len(n)))) {
    fail("`count` is ", deparse1(count), "; pass a whole number from 1 to ", n, ", or NULL to let the data decide")
  }
  found <- .Call(C_clusters, request(d, n), if (is.null(count)) 0L else as.integer(count))
  structure(
    data.frame(point = point_names(d, n), cluster = found[[1]], strength = found[[2]]),
    clear = found[[3]]
  )
}
