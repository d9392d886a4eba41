pald_network <- function(d, metric = NULL, pca = NULL, approximate = FALSE, list_size = NULL, seed = NULL,
                         scale = FALSE, checkpoint = NULL) {
  sampling <- sampling_of(approximate, list_size, seed)
  input <- input_of(d, metric, pca, scale, sampling)
  found <- compute("network", input, sampling, checkpoint_of(checkpoint))
  structure(
    list(
      threshold = found$threshold,
      ties = list2DF(found$ties),
      points = data.frame(point = input$names, community = found$communities, isolated = found$isolated),
      approximation = approximation_of(found$approximation, sampling)
    ),
    class = "pald_network"
  )
}

print.pald_network <- function(x, ...) {
  sizes <- tabulate(x$points$community)
  estimated <- !is.null(x$approximation)
  cat(
    "A network of ", with_commas(nrow(x$points)), " points\n",
    "  threshold:   ", format(x$threshold, digits = 4), "\n",
    "  strong ties: ", with_commas(nrow(x$ties)), if (estimated) " listed, each point's strongest", "\n",
    "  communities: ", with_commas(length(sizes)), ", the largest of size ", with_commas(max(sizes)), "\n",
    sep = ""
  )
  if (estimated) say_estimated(x$approximation)
  invisible(x)
}
