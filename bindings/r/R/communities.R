any_isolated <- function(c) {
  check_cohesion(c)
  tied <- mutual_cohesion(c) != 0
  diag(tied) <- FALSE
  isolated <- which(rowSums(tied, na.rm = TRUE) == 0)
  if (length(isolated) > 0) {
    message("These points are isolated, with no mutual cohesion at all: ", toString(rownames(c)[isolated]))
  }
  invisible(length(isolated) > 0)
}

# Its edges are in the order of their first point, and then of their second. As in the package pald,
# a missing weight makes an edge.
graph_of <- function(weights) {
  pairs <- which(weights != 0 | is.na(weights), arr.ind = TRUE, useNames = FALSE)
  pairs <- pairs[pairs[, 1] > pairs[, 2], , drop = FALSE]
  graph <- igraph::make_empty_graph(nrow(weights), directed = FALSE)
  graph <- igraph::add_edges(graph, rbind(pairs[, 2], pairs[, 1]))
  # The names come last, or igraph would make one for every edge.
  igraph::edge_attr(graph) <- list(weight = weights[pairs])
  igraph::set_vertex_attr(graph, "name", value = if (is.null(colnames(weights))) rownames(weights) else colnames(weights))
}

strong_graph <- function(c) graph_of(cohesion_strong(c))

communities_of <- function(graph) igraph::components(graph)$membership

graphs_of <- function(c, layout = NULL, lay_out = igraph::layout_with_fr) {
  any_isolated(c)
  all_ties <- graph_of(mutual_cohesion(c))
  if (is.null(layout)) layout <- lay_out(all_ties)
  list(G = all_ties, G_strong = strong_graph(c), layout = layout)
}

# The matrix that layout_with_fr() would give now, but found only if it is ever read.
layout_when_read <- function(graph) {
  if (is.null(random_state())) stats::runif(1)
  state <- random_state()
  stats::runif(1) # so that the next layout is another
  find <- function() {
    current <- random_state()
    on.exit(set_random_state(current))
    set_random_state(state)
    igraph::layout_with_fr(graph)
  }
  .Call(C_deferred_layout, find, igraph::vcount(graph))
}

random_state <- function() globalenv()$.Random.seed

set_random_state <- function(state) {
  if (is.null(state)) rm(".Random.seed", envir = globalenv()) else assign(".Random.seed", state, envir = globalenv())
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
  graphs <- graphs_of(cohesion, layout, if (show_plot) igraph::layout_with_fr else layout_when_read)
  if (show_plot) draw_graphs(cohesion, graphs, show_labels, only_strong, emph_strong, edge_width_factor, colors, list(...))
  results <- list(
    C = cohesion,
    local_depths = local_depths(cohesion),
    clusters = communities_of(graphs$G_strong),
    threshold = strong_threshold(cohesion),
    C_strong = cohesion_strong(cohesion)
  )
  invisible(c(results, graphs))
}
