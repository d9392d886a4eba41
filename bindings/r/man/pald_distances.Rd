\name{pald_distances}
\alias{pald_distances}
\title{Distances that keep true ties}
\description{
Measures points under any of the package's metrics, or the shortest paths of a graph, for \code{\link{cohesion_matrix}} and
\code{\link{pald}}. Distances that are truly equal come out equal, which the rounding errors of \code{\link[stats]{dist}} often prevent.
}
\usage{
pald_distances(x, metric = "euclidean", pca = NULL, scale = FALSE)
}
\arguments{
\item{x}{Points, as for \code{\link{pald_network}}, or a \link[=pald_graph]{graph}.}
\item{metric, pca, scale}{For points, as for \code{\link{pald_network}}.}
}
\value{
A \code{\link[stats]{dist}} object, with 12 significant digits.
}
\examples{
sort(local_depths(pald_distances(USArrests, "cosine")))[1:3]
pald_distances(quakes[1:4, c("lat", "long")], "haversine")
}
