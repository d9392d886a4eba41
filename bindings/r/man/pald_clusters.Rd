\name{pald_clusters}
\alias{pald_clusters}
\title{Clusters inside a large community}
\description{
Divides the network of strong ties where it narrows, with no parameter to set. On large or noisy data
a few bridges join most points into one community, and clusters still tell the groups apart.
They are this package's own, and no part of the definition of partitioned local depth: for that, see
\code{\link{community_clusters}}. The cohesion matrix is never held.
}
\usage{
pald_clusters(d, count = NULL)
}
\arguments{
\item{d}{Distances, as for \code{\link{cohesion_matrix}}.}
\item{count}{The number of clusters to make, or \code{NULL} for as many as there are.}
}
\value{
A data frame with a row for each point. \code{cluster} is numbered from 1, by first appearance.
\code{strength} is 1 in the core of a cluster, about a half on the border with another, and near 0 for an outlier.

Its attribute \code{clear} says whether the data has clusters that are further apart than chance would leave them.
}
\examples{
found <- pald_clusters(dist(iris[1:4]), count = 3)
table(found$cluster, iris$Species)
}
