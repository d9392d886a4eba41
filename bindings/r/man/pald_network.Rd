\name{pald_network}
\alias{pald_network}
\alias{print.pald_network}
\title{Strong ties and communities of many points}
\description{
Finds the threshold, the strong ties and their communities without holding the cohesion matrix, from
distances or from points. On request it estimates them, in time and memory that grow about as the number of points does.
}
\usage{
pald_network(d, metric = NULL, pca = NULL, approximate = FALSE, list_size = NULL,
             seed = NULL, scale = FALSE, checkpoint = NULL)

\method{print}{pald_network}(x, \dots)
}
\arguments{
\item{d}{Distances or a graph, as for \code{\link{cohesion_matrix}}. With a \code{metric}, points: a matrix, a data frame
or a sparse matrix of the package \pkg{Matrix}, with a row for each. A sparse matrix is never made dense.}
\item{metric}{\code{"euclidean"}, \code{"manhattan"}, \code{"chebyshev"} (or \code{"maximum"}), \code{"cosine"},
\code{"correlation"}, \code{"hamming"}, \code{"jaccard"}, \code{"braycurtis"} or \code{"haversine"}, which gives kilometres
from a latitude and then a longitude, in degrees; or \code{NULL} if \code{d} holds distances.}
\item{pca}{The number of principal components to reduce the points to first, or \code{NULL}.}
\item{approximate}{Whether to estimate the result. Only each point's strongest ties are then listed, and the distances
must be symmetric.}
\item{list_size}{For an estimate: the neighbours in each of a point's lists, from 16 to 16,384. \code{NULL} is 128 for many points,
and up to 256 for few. More are slower and more accurate. As many as there are points give the exact result.}
\item{seed}{For an estimate: chooses its samples. \code{NULL} is 0. R's own random numbers are neither used nor changed.}
\item{scale}{Whether to give each column of the points mean 0 and standard deviation 1, before all else.}
\item{checkpoint}{For an exact run, as for \code{\link{cohesion_matrix}}.}
\item{x}{A result of \code{pald_network}.}
\item{\dots}{Ignored.}
}
\details{
An exact run stores the distances between points if it has room, and an estimate never does. They keep true ties that the rounding errors of
\code{\link[stats]{dist}} break, so the results can differ slightly from those on \code{dist(d)}.

Negative distances and a diagonal other than zero are errors here, unless they are of the size of rounding errors. Those are
mended, with a message, and so is asymmetry of that size where symmetry is needed. A triangle that is all \code{NA} is filled in from the other.

An estimate reads the given distances of over 1,024 points in place, without rounding them to 15 decimals.
The options of \code{\link{cohesion_matrix}} apply.
}
\value{
A list of class \code{pald_network}.
\item{threshold}{The least mutual cohesion of a strong tie.}
\item{ties}{A data frame with each strong tie once: the numbers of its points, \code{from} and \code{to}, and its mutual \code{cohesion}.}
\item{points}{A data frame with a row for each point: its name \code{point}, its \code{community}, numbered from 1 by first
appearance, and whether it is \code{isolated}, with no mutual cohesion at all.}
\item{approximation}{\code{NULL} if the result is exact. Else a list of \code{list_size}, \code{seed} and \code{error}: the likely
root-mean-square error of a listed tie's cohesion, as a share of the threshold. That is an estimate too.}
}
\seealso{\code{\link{pald_clusters}}}
\examples{
pald_network(eurodist)
pald_network(mtcars, metric = "euclidean", scale = TRUE)

net <- pald_network(quakes[1:2], metric = "euclidean", approximate = TRUE)
net
own <- subset(net$ties, from == 7 | to == 7) # the neighbours of point 7
head(own[order(-own$cohesion), ])
}
