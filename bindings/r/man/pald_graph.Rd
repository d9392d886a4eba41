\name{pald_graph}
\alias{pald_graph}
\alias{print.pald_graph}
\title{A graph in place of distances}
\description{
Every function that takes distances also takes a graph, and uses its shortest paths. An \pkg{igraph} graph can be passed as it is,
and is measured in hops. \code{pald_graph} makes one from a list of edges, or gives the edges lengths.
}
\usage{
pald_graph(edges, lengths = NULL)

\method{print}{pald_graph}(x, \dots)
}
\arguments{
\item{edges}{An \pkg{igraph} graph, or a data frame or a matrix whose first two columns name the ends of each edge.}
\item{lengths}{\code{NULL} to count hops. Else a length for each edge, or the name of the column or edge attribute that has them.
A longer edge joins points that are further apart, so invert weights that stand for strength.}
\item{x}{A result of \code{pald_graph}.}
\item{\dots}{Ignored.}
}
\details{
Edges are undirected. Loops are ignored, and of repeated edges the shortest counts. Vertices that cannot reach each other are \code{Inf} apart.
Those of a list come in ascending order if all are whole numbers, and else as they first appear. No estimate takes a graph.
}
\value{
An object of class \code{pald_graph}.
}
\examples{
pald_network(igraph::make_graph("Zachary"))

roads <- data.frame(from = c("a", "b", "c", "d"), to = c("b", "c", "d", "e"), km = c(1, 2, 30, 4))
local_depths(pald_graph(roads, lengths = "km"))
}
