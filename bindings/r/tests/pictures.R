# The library's plots and its report page.
library(fastpald)
source("common/expect.R")

text_of <- function(path) paste(readLines(path, encoding = "UTF-8", warn = FALSE), collapse = "\n")
drawn <- function(...) text_of(pald_plot(..., file = tempfile(fileext = ".svg")))
shows <- function(page, ...) all(vapply(c(...), grepl, NA, page, fixed = TRUE))

network <- drawn(eurodist)
latin <- iconv("Stra\u00dfen", "UTF-8", "latin1")
stopifnot(
  shows(network, "Athens", "21 points", "weak ties"),
  identical(drawn(eurodist), network), drawn(eurodist, seed = 1) != network,
  !shows(drawn(eurodist, show_labels = FALSE), "Athens"),
  nchar(drawn(eurodist, weak_ties = FALSE)) < nchar(network),
  shows(drawn(eurodist, title = latin, groups = rep(c("odd", "even", NA), 7)), "Stra\u00dfen", "odd", "even"),
  shows(drawn(eurodist, layout = data.frame(east = 1:21, north = sqrt(1:21))), ">east<", ">north<"),
  shows(drawn(eurodist, type = "distance", mutual = TRUE), "mutual cohesion"),
  shows(drawn(cohesion_matrix(eurodist), type = "heatmap"), "Athens", "threshold"),
  identical(drawn(eurodist, type = "words", points = "Paris"), drawn(eurodist, type = "words", points = 18)),
  shows(drawn(cars, metric = "euclidean"), ">speed<"), !shows(drawn(cars, metric = "euclidean", layout = "force"), ">speed<"),
  shows(drawn(quakes[1:200, 1:2], metric = "haversine", approximate = TRUE, list_size = 32), "stimate", ">lat<"),
  shows(drawn(igraph::make_graph("Zachary")), "34 points"),
  fails(drawn(eurodist, type = "words"), "`points` is missing"),
  fails(drawn(eurodist, type = "words", points = "Oslo"), "no point `Oslo`"),
  fails(drawn(cohesion_matrix(eurodist), type = "distance"), "needs distances"),
  fails(drawn(eurodist, groups = 1:3), "each of the 21"),
  fails(drawn(eurodist, layout = cbind(1:3, 1:3)), "21 rows"),
  fails(drawn(eurodist, width = 500), "inches"),
  fails(pald_plot(eurodist, tempfile(fileext = ".jpg")), "svg"),
  fails(pald_plot(eurodist, file.path(tempfile(), "a.svg")), "create its folder")
)

page <- text_of(pald_report(mtcars, tempfile(), title = "Cars of 1974", metric = "euclidean", scale = TRUE))
stopifnot(
  shows(page, "Cars of 1974", "Valiant", "pald_report(mtcars"),
  shows(text_of(do.call(pald_report, list(eurodist))), "pald_report(...)")
)

if (requireNamespace("png", quietly = TRUE)) {
  path <- tempfile()
  pdf(path)
  margins <- par("mar")
  stopifnot(is.null(pald_plot(eurodist)), identical(par("mar"), margins))
  dev.off()
  stopifnot(any(grepl("/Subtype /Image", readLines(path, warn = FALSE), useBytes = TRUE)))
}
