\name{community_graphs}
\alias{community_graphs}
\alias{community_clusters}
\title{Communities and their graphs}
\description{
A community is a connected component of the \link[=cohesion_strong]{strong ties}. Communities are
numbered from 1 by first appearance, and a point without strong ties has one to itself.
}
\usage{
community_graphs(c)

community_clusters(c)
}
\arguments{
\item{c}{A \code{\link{cohesion_matrix}}.}
}
\value{
\code{community_graphs} returns a list:
\item{G}{An undirected \pkg{igraph} graph, weighted by mutual cohesion.}
\item{G_strong}{The same with only the strong ties.}
\item{layout}{Coordinates for \code{G}, from \code{igraph::layout_with_fr}. They depend on the random seed.}

\code{community_clusters} returns a data frame with the columns \code{point} and \code{community}.
}
\examples{
cohesion <- cohesion_matrix(eurodist)
with(community_clusters(cohesion), split(point, community))
igraph::neighbors(community_graphs(cohesion)$G_strong, "Paris")
}
