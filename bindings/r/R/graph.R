pald_graph <- function(edges, lengths = NULL) {
  graph <- if (inherits(edges, "igraph")) from_igraph(edges) else from_edge_list(edges)
  check_enough(graph$n, "edges")
  structure(
    list(n = graph$n, names = graph$names, from = graph$from, to = graph$to, lengths = lengths_of(lengths, graph)),
    class = "pald_graph"
  )
}

print.pald_graph <- function(x, ...) {
  cat(
    "An undirected graph of ", with_commas(x$n), " vertices and ", with_commas(length(x$from)), " edges, measured in ",
    if (is.null(x$lengths)) "hops" else "lengths", "\n",
    sep = ""
  )
  invisible(x)
}

is_graph <- function(d) inherits(d, c("igraph", "pald_graph"))

graph_input <- function(d) {
  if (inherits(d, "igraph")) {
    if (igraph::is_directed(d)) message("The edges are taken as undirected. Pass pald_graph(d) to say so.")
    if (igraph::is_weighted(d)) {
      message("Distances are hops, and the weights are not used. Pass pald_graph(d) to say so, or pald_graph(d, lengths = \"weight\").")
    }
    check_enough(igraph::vcount(d))
    d <- pald_graph(d)
  }
  unclass(d)
}

from_igraph <- function(graph) {
  ends <- igraph::as_edgelist(graph, names = FALSE)
  n <- igraph::vcount(graph)
  list(
    n = n, names = point_names(igraph::vertex_attr(graph, "name"), n),
    from = as.integer(ends[, 1]), to = as.integer(ends[, 2]), columns = igraph::edge_attr(graph)
  )
}

from_edge_list <- function(edges) {
  if (!(is.data.frame(edges) || is.matrix(edges)) || ncol(edges) < 2) {
    fail("`edges` is ", describe(edges), "; pass an igraph graph, or a table whose first two columns are the ends of each edge")
  }
  if (looks_like_adjacency(edges)) {
    fail("`edges` is square, as an adjacency matrix is; pass igraph::graph_from_adjacency_matrix() of that, or only the columns of the ends")
  }
  edges <- as.data.frame(edges)
  ends <- c(rbind(vertex_ids(edges[[1]]), vertex_ids(edges[[2]])))
  absent <- is.na(ends) | ends == ""
  if (any(absent)) fail("row ", (which.max(absent) + 1) %/% 2, " of `edges` lacks an end; drop it, or fill it in")
  vertices <- unique(ends)
  # In the command's order.
  if (all(grepl("^-?[0-9]+$", vertices))) vertices <- vertices[order(as.numeric(vertices))]
  ends <- matrix(match(ends, vertices), 2)
  list(n = length(vertices), names = vertices, from = ends[1, ], to = ends[2, ], columns = edges[-(1:2)])
}

# Three edges with their lengths are square too, but seldom have a diagonal of zeros.
looks_like_adjacency <- function(x) {
  nrow(x) == ncol(x) && holds_numbers(x <- as.matrix(x)) && (nrow(x) > 3 || isTRUE(all(diag(x) == 0)))
}

# as.character() would make 1e+05 of one column's double, and 100000 of the other's integer.
vertex_ids <- function(ends) {
  if (!is.numeric(ends)) {
    return(trimws(ends)) # read.csv() keeps the space after a comma
  }
  odd <- which(ends != round(ends))
  if (length(odd) > 0) {
    fail("row ", odd[1], " of `edges` has ", ends[odd[1]], " for an end; put the names or whole numbers of the vertices in the first two columns")
  }
  replace(sprintf("%.0f", ends), is.na(ends), NA)
}

lengths_of <- function(lengths, graph) {
  if (is.null(lengths)) {
    return(NULL)
  }
  if (is_text(lengths)) {
    if (!lengths %in% names(graph$columns)) {
      fail("the edges have no `", lengths, "`; pass ", if (length(graph$columns) > 0) paste0("one of ", some(names(graph$columns)), ", or "), "a number for each")
    }
    lengths <- graph$columns[[lengths]]
  }
  if (!is.numeric(lengths) || length(lengths) != length(graph$from)) {
    fail("`lengths` is ", abridge(lengths), "; pass a number for each of the ", length(graph$from), " edges, or the name of a column of numbers")
  }
  bad <- which(is.na(lengths) | lengths < 0)[1]
  if (!is.na(bad)) {
    fail(
      "edge ", bad, ", from ", graph$names[graph$from[bad]], " to ", graph$names[graph$to[bad]], ", has length ", lengths[bad],
      "; give each a length of at least 0, or leave out `lengths` to count hops"
    )
  }
  as.double(lengths)
}
