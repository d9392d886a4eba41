any_isolated <- function(c) {
  check_cohesion(c)
  tied <- c > 0
  tied <- tied & t(tied)
  diag(tied) <- FALSE
  isolated <- which(rowSums(tied) == 0)
  if (length(isolated) > 0) {
    message("Isolated, with no mutual cohesion at all: ", toString(rownames(c)[isolated]))
  }
  invisible(length(isolated) > 0)
}

# Its edges are in the order of their first point, and then of their second.
graph_of <- function(weights) {
  pairs <- which(weights > 0 & lower.tri(weights), arr.ind = TRUE, useNames = FALSE)
  graph <- igraph::make_empty_graph(nrow(weights), directed = FALSE)
  labels <- if (is.null(colnames(weights))) rownames(weights) else colnames(weights)
  graph <- igraph::set_vertex_attr(graph, "name", value = labels)
  graph <- igraph::add_edges(graph, rbind(pairs[, 2], pairs[, 1]))
  igraph::edge_attr(graph) <- list(weight = weights[pairs])
  graph
}

strong_graph <- function(c) graph_of(cohesion_strong(c))

communities_of <- function(graph) igraph::components(graph)$membership

graphs_of <- function(c, layout = NULL) {
  any_isolated(c)
  all_ties <- graph_of(mutual_cohesion(c))
  if (is.null(layout)) layout <- igraph::layout_with_fr(all_ties)
  list(G = all_ties, G_strong = strong_graph(c), layout = layout)
}

community_graphs <- function(c) graphs_of(c)

community_clusters <- function(c) {
  any_isolated(c)
  communities <- communities_of(strong_graph(c))
  data.frame(point = names(communities), community = communities)
}

pald <- function(d, show_plot = TRUE, show_labels = TRUE, only_strong = FALSE, emph_strong = 2,
                 edge_width_factor = 50, colors = NULL, layout = NULL, ...) {
  cohesion <- cohesion_matrix(d)
  graphs <- graphs_of(cohesion, layout)
  if (show_plot) {
    draw_graphs(
      graphs, least_strong(cohesion), show_labels, only_strong, emph_strong, edge_width_factor,
      colors, list(...)
    )
  }
  results <- list(
    C = cohesion,
    local_depths = local_depths(cohesion),
    clusters = communities_of(graphs$G_strong),
    threshold = strong_threshold(cohesion),
    C_strong = cohesion_strong(cohesion)
  )
  invisible(c(results, graphs))
}
