# What the plots draw, read back from a PDF.
library(fastpald)

colors_in <- function(drawing) {
  path <- tempfile()
  pdf(path, compress = FALSE)
  force(drawing)
  dev.off()
  lines <- grep("^[0-9. ]+ (SCN|scn)$", readLines(path), value = TRUE, useBytes = TRUE)
  rgb(round(255 * read.table(text = lines)[1:3]), maxColorValue = 255)
}
has <- function(found, colors) all(rgb(t(col2rgb(colors)), maxColorValue = 255) %in% found)

d <- dist(c(0, 1, 3, 7, 8.5))
cohesion <- cohesion_matrix(d)
stopifnot(
  has(colors_in(pald(d)), c(pald_colors[1:3], "grey")),
  has(colors_in(plot_community_graphs(cohesion, colors = c("red", "blue"))), c("red", "blue", "grey")),
  !has(colors_in(plot_community_graphs(cohesion, only_strong = TRUE)), "grey"),
  has(colors_in(pald(d, vertex.color.vec = "green", layout = igraph::layout_in_circle)), "green"),
  has(colors_in(pald(d, vertex.label.color = "green")), "green"),
  !has(colors_in(pald(d, vertex.label.color = "green", show_labels = FALSE)), "green"),
  has(colors_in(dist_cohesion_plot(d, colors = c("red", "green", "blue"))), c("red", "blue", "grey"))
)

pdf(NULL)
dist_cohesion_plot(d, mutual = TRUE, weak_gray = TRUE, xlim_max = 100)
stopifnot(all.equal(par("usr")[2], 104))
dist_cohesion_plot(replace(d, d > 5, Inf))
stopifnot(all.equal(par("usr")[2], 4 * 1.04))

# The arguments of each call of a function that draws.
calls_of <- function(name, package, drawing, record) {
  calls <- list()
  suppressMessages(trace(name, function() calls[[length(calls) + 1]] <<- eval(record, parent.frame()), where = asNamespace(package), print = FALSE))
  on.exit(suppressMessages(untrace(name, where = asNamespace(package))))
  force(drawing)
  calls
}
layers <- function(...) {
  calls_of("plot.igraph", "igraph", plot_community_graphs(europe, ...), quote(list(ends = igraph::as_ids(igraph::E(x)), ...)))
}
europe <- cohesion_matrix(eurodist)
graphs <- community_graphs(europe)
ids <- lapply(graphs[1:2], function(graph) igraph::as_ids(igraph::E(graph)))
for (layer in c(layers(edge.label = ids$G), layers(edge.label = ids$G, only_strong = TRUE), layers(edge.label = ids$G_strong)[2])) {
  stopifnot(length(layer$ends) > 0, identical(layer$edge.label, layer$ends))
}
plain <- layers(vertex.size = NULL)
thick <- layers(edge.width = 7, edge.color = "red", edge.lty = 2, edge.label = ids$G_strong)
stopifnot(
  plain[[2]]$vertex.size == 1,
  all.equal(plain[[2]]$edge.width, 100 * igraph::E(graphs$G_strong)$weight),
  all.equal(thick[[2]][c("edge.width", "edge.color", "edge.lty")], list(edge.width = 3.5 * plain[[2]]$edge.width, edge.color = "red", edge.lty = 2)),
  identical(thick[[1]][c("edge.width", "edge.color", "edge.lty")], c(plain[[1]][c("edge.width", "edge.color")], edge.lty = 2)),
  is.null(thick[[1]][["edge.label"]])
)

# A mark is filled if its own height reaches the line.
for (mutual in c(FALSE, TRUE)) {
  marks <- calls_of("plot.xy", "graphics", dist_cohesion_plot(eurodist, mutual), quote(list(y = xy$y, pch = pch)))[[1]]
  stopifnot(length(marks$y) == 21^2, identical(marks$pch == 16, marks$y >= strong_threshold(europe)))
}
