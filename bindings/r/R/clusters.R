pald_clusters <- function(d, count = NULL, metric = NULL, pca = NULL, approximate = FALSE, list_size = NULL,
                          seed = NULL, scale = FALSE, checkpoint = NULL) {
  sampling <- sampling_of(approximate, list_size, seed)
  input <- input_of(d, metric, pca, scale, sampling)
  found <- compute("clusters", input, sampling, checkpoint_of(checkpoint), list(count = count_of(count, input$n)))
  clusters <- data.frame(point = input$names, cluster = found$labels, strength = found$strengths)
  attr(clusters, "clear") <- found$clear
  if (!is.null(found$approximation)) {
    attr(clusters, "approximation") <- approximation_of(found$approximation, sampling)
    class(clusters) <- c("pald_estimated_clusters", class(clusters))
  }
  clusters
}

# Returns 0 if the data is to decide.
count_of <- function(count, n) {
  if (!is.null(count) && !is_whole(count, 1, n)) {
    fail(
      "`count` is ", abridge(count), "; pass a whole number from 1 to ", as.integer(n),
      ", or NULL to let the data decide"
    )
  }
  if (is.null(count)) 0L else as.integer(count)
}

print.pald_estimated_clusters <- function(x, ..., n = 10) {
  if (!is_whole(n, 0, Inf)) fail("`n` is ", abridge(n), "; pass the number of rows to show, or Inf for all")
  shown <- min(n, nrow(x))
  print(as.data.frame(x)[seq_len(shown), , drop = FALSE], ...)
  if (shown < nrow(x)) cat("and ", with_commas(nrow(x) - shown), " more; print(x, n = ) shows them\n", sep = "")
  # Choosing columns keeps a data frame's class, but not its other attributes.
  approximation <- attr(x, "approximation")
  if (is.null(approximation)) cat("An estimate.\n") else say_estimated(approximation)
  invisible(x)
}
