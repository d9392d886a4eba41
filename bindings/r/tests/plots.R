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
