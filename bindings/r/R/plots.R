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
  draw_graphs(c, graphs, show_labels, only_strong, emph_strong, edge_width_factor, colors, extra)
}

weights_of <- function(graph) as.numeric(igraph::edge_attr(graph, "weight"))

# Later lists fill in what earlier ones lack. NULL is no value.
first_given <- function(...) {
  given <- Filter(Negate(is.null), c(...))
  given[!duplicated(names(given)) | names(given) == ""]
}

# Draws the weak ties, and then the strong ones and the points on top.
draw_graphs <- function(c, graphs, show_labels, only_strong, emph_strong, edge_width_factor, colors, extra) {
  point_colors <- community_colors(communities_of(graphs$G_strong), colors)
  strong <- !(weights_of(graphs$G) < least_strong(c)) %in% TRUE
  layout <- graphs$layout
  if (is.function(layout)) layout <- layout(if (only_strong) graphs$G_strong else graphs$G)
  arguments <- first_given(
    list(layout = layout, vertex.label = if (!show_labels) NA), extra[names(extra) != "vertex.color.vec"],
    list(
      vertex.color = extra[["vertex.color.vec"]], vertex.color = point_colors, vertex.size = 1,
      vertex.label = rownames(c), vertex.label.cex = 1, vertex.label.color = "black", asp = 0, xlim = c(-1, 1), ylim = c(-1, 1)
    )
  )
  layers <- split_edge_arguments(arguments, strong)
  # As in the package pald, edge.width is a factor, in the place of emph_strong.
  draw <- function(graph, ...) {
    given <- first_given(...)
    given[["edge.width"]] <- given[["edge.width"]] * edge_width_factor * weights_of(graph)
    do.call(igraph::plot.igraph, c(list(quote(graph)), given))
  }

  # igraph turns clipping off, and leaves it so.
  before <- graphics::par("xpd")
  on.exit(graphics::par(xpd = before))
  if (!only_strong) {
    hidden <- list(vertex.label = NA, vertex.color = NA, vertex.frame.color = NA)
    draw(igraph::delete_edges(graphs$G, which(strong)), hidden, layers$weak, list(edge.color = weak_color, edge.width = 1))
  }
  tie_colors <- point_colors[igraph::as_edgelist(graphs$G_strong, names = FALSE)[, 1]]
  on_top <- if (!only_strong) list(add = TRUE, mark.groups = list())
  draw(graphs$G_strong, on_top, layers$strong, list(edge.color = tie_colors, edge.width = emph_strong))
  invisible(NULL)
}

# A value for each edge of G, or of G_strong, goes to that edge. Other widths and colours are for the
# strong ties, and the rest for all. strong has an element for each edge of G.
split_edge_arguments <- function(arguments, strong) {
  layers <- list(weak = arguments, strong = arguments)
  for (name in grep("^edge\\.", names(arguments), value = TRUE)) {
    value <- arguments[[name]]
    if (length(value) > 1 && length(value) == length(strong)) {
      layers$weak[[name]] <- value[!strong]
      layers$strong[[name]] <- value[strong]
    } else if (length(value) > 1 && length(value) == sum(strong) || name %in% c("edge.width", "edge.color")) {
      layers$weak[[name]] <- NULL
    }
  }
  layers
}

dist_cohesion_plot <- function(d, mutual = FALSE, xlim_max = NULL, cex = 1, colors = NULL,
                               weak_gray = FALSE) {
  if (is_graph(d)) d <- pald_distances(d)
  cohesion <- cohesion_matrix(d)
  any_isolated(cohesion)
  d <- full_matrix(distances_input(d))
  communities <- communities_of(strong_graph(cohesion))
  height <- unclass(if (mutual) mutual_cohesion(cohesion) else cohesion)
  strong <- height >= least_strong(cohesion) & !is.na(height)
  colored <- outer(communities, communities, "==") & (strong | !weak_gray)
  color <- ifelse(colored, community_colors(communities, colors)[row(d)], weak_color)
  diag(color) <- "black"
  finite <- d[is.finite(d)]

  drawn <- order(row(d) == col(d), colored, strong)
  graphics::plot(
    d[drawn], height[drawn],
    col = color[drawn], pch = ifelse(strong[drawn], 16, 1), cex = cex,
    xlim = c(min(0, finite), if (is.null(xlim_max)) max(finite) else xlim_max),
    xlab = "distance", ylab = if (mutual) "mutual cohesion" else "cohesion"
  )
  graphics::abline(h = strong_threshold(cohesion))
  invisible(NULL)
}
