# Steps of the golden angle keep the hues of any few in a row far apart.
pald_colors <- hcl(h = (255 + 137.5 * 0:23) %% 360, c = 65, l = c(45, 55, 65, 50, 70))

weak_color <- "grey"

community_colors <- function(communities, colors) {
  if (length(colors) == 0) colors <- pald_colors
  colors[(communities - 1) %% length(colors) + 1]
}

plot_community_graphs <- function(c, show_labels = TRUE, only_strong = FALSE, emph_strong = 2,
                                  edge_width_factor = 50, colors = NULL, ...) {
  extra <- list(...)
  graphs <- graphs_of(c, extra[["layout"]])
  draw_graphs(
    graphs, least_strong(c), show_labels, only_strong, emph_strong, edge_width_factor, colors, extra
  )
}

draw_graphs <- function(graphs, least, show_labels, only_strong, emph_strong, edge_width_factor,
                        colors, extra) {
  point_colors <- community_colors(communities_of(graphs$G_strong), colors)
  graph <- if (only_strong) graphs$G_strong else graphs$G
  ends <- igraph::as_edgelist(graph, names = FALSE)
  weights <- as.numeric(igraph::edge_attr(graph, "weight"))

  # igraph draws edges in order, and the strong ones belong on top.
  drawn <- order(weights >= least)
  ends <- ends[drawn, , drop = FALSE]
  weights <- weights[drawn]
  strong <- weights >= least
  graph <- igraph::add_edges(igraph::delete_edges(graph, igraph::E(graph)), t(ends))

  arguments <- list(
    vertex.size = 1, vertex.label.cex = 1, vertex.label.color = "black", asp = 0,
    vertex.color = if (is.null(extra[["vertex.color.vec"]])) point_colors else extra[["vertex.color.vec"]]
  )
  arguments <- c(extra, arguments[setdiff(names(arguments), names(extra))])
  arguments$vertex.color.vec <- NULL
  arguments$layout <- if (is.function(graphs$layout)) graphs$layout(graphs$G) else graphs$layout
  arguments$edge.color <- ifelse(strong, point_colors[ends[, 1]], weak_color)
  arguments$edge.width <- edge_width_factor * weights * ifelse(strong, emph_strong, 1)
  if (!show_labels) arguments$vertex.label <- NA

  # igraph turns clipping off, and leaves it so.
  before <- graphics::par("xpd")
  on.exit(graphics::par(xpd = before))
  do.call(igraph::plot.igraph, c(list(quote(graph)), arguments))
  invisible(NULL)
}

dist_cohesion_plot <- function(d, mutual = FALSE, xlim_max = NULL, cex = 1, colors = NULL,
                               weak_gray = FALSE) {
  cohesion <- cohesion_matrix(d)
  any_isolated(cohesion)
  d <- as.matrix(d)
  communities <- communities_of(strong_graph(cohesion))
  own <- row(d) == col(d)
  strong <- cohesion_strong(cohesion) > 0 & !own
  within <- outer(communities, communities, "==") & !own & !strong & !weak_gray
  color <- community_colors(communities, colors)[row(d)]
  height <- if (mutual) mutual_cohesion(cohesion) else cohesion
  if (is.null(xlim_max)) xlim_max <- max(d[is.finite(d)])

  graphics::plot(
    NULL,
    xlim = c(0, xlim_max), ylim = c(0, max(height)),
    xlab = "distance", ylab = if (mutual) "mutual cohesion" else "cohesion"
  )
  draw <- function(pairs, ...) graphics::points(d[pairs], height[pairs], cex = cex, ...)
  draw(!(own | strong | within), col = weak_color)
  draw(within, col = color[within])
  draw(strong, col = color[strong], pch = 16)
  draw(own, col = "black", pch = 16)
  graphics::abline(h = strong_threshold(cohesion))
  invisible(NULL)
}
