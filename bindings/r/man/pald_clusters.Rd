\name{pald_clusters}
\alias{pald_clusters}
\alias{print.pald_estimated_clusters}
\title{Clusters inside a large community}
\description{
Divides the network of strong ties where it narrows, with no parameter to set. On large or noisy data
a few bridges join most points into one community, and clusters still tell the groups apart.
They are this package's own, and no part of the definition of partitioned local depth: for that, see
\code{\link{community_clusters}}. The cohesion matrix is never held.
}
\usage{
pald_clusters(d, count = NULL, metric = NULL, pca = NULL, approximate = FALSE,
              list_size = NULL, seed = NULL, scale = FALSE, checkpoint = NULL)

\method{print}{pald_estimated_clusters}(x, \dots, n = 10)
}
\arguments{
\item{d}{Distances, a graph or, with a \code{metric}, points, as for \code{\link{pald_network}}.}
\item{count}{The number of clusters to make, or \code{NULL} for as many as there are.}
\item{metric, pca, approximate, list_size, seed, scale, checkpoint}{As for \code{\link{pald_network}}.}
\item{x}{Clusters from an estimate.}
\item{\dots}{Passed on to \code{\link{print.data.frame}}.}
\item{n}{The number of rows to show.}
}
\value{
A data frame with a row for each point. \code{cluster} is numbered from 1, by first appearance.
\code{strength} is 1 in the core of a cluster, about a half on the border with another, and near 0 for an outlier.

Its attribute \code{clear} says whether the data has clusters that are further apart than chance would leave them.

Clusters from an estimate also have the attribute \code{approximation}, as \code{\link{pald_network}} describes it, and the class
\code{pald_estimated_clusters}, which prints the first rows and says that they are an estimate.
}
\examples{
found <- pald_clusters(dist(iris[1:4]), count = 3)
table(found$cluster, iris$Species)

pald_clusters(quakes[1:2], metric = "euclidean", approximate = TRUE)
}
