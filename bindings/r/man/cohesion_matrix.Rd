\name{cohesion_matrix}
\alias{cohesion_matrix}
\alias{as_cohesion_matrix}
\alias{local_depths}
\title{Cohesion and local depth}
\description{
\code{cohesion_matrix} computes the cohesion of every pair of points from their distances.
\code{as_cohesion_matrix} gives its class to cohesion values that you already have.
\code{local_depths} sums each row.
}
\usage{
cohesion_matrix(d, checkpoint = NULL)

as_cohesion_matrix(c)

local_depths(d)
}
\arguments{
\item{d}{A \code{\link[stats]{dist}} object, or a square matrix in which \code{d[z, x]} is how far
z is from x. It need not be symmetric. A \link[=pald_graph]{graph} stands for its shortest paths. \code{local_depths} also takes a \code{cohesion_matrix}.}
\item{checkpoint}{A folder that keeps the finished steps, so that the same call goes on from them after an
interruption. Each input needs its own, and it stays until you delete it.}
\item{c}{A square matrix of cohesion values.}
}
\details{
Distances are rounded to 15 decimals, and then only their order matters. They may be \code{Inf} or negative, and
the diagonal need not be zero: the results are those of the package \pkg{pald}. A missing distance gives a warning, and
makes the cohesion that depends on it \code{NA}. Missing distances, and points that are no nearer to themselves than to others, take longer.

\code{options(fastpald.threads = )} sets the number of threads, and
\code{options(fastpald.memory_limit = )} the bytes that the computation may take. By default it
takes as many threads as help, and the memory that is available.

A process that is forked after the first computation, as by \code{parallel::mclapply}, starts another R process to
compute for it, which ends when it does.
}
\value{
A matrix of class \code{cohesion_matrix}, whose entry \code{[x, z]} is the cohesion of z to x, or,
from \code{local_depths}, a numeric vector. Points are named as the rows of the input are, or else
numbered.
}
\references{
Berenhaut, Moore and Melvin (2022). A social perspective on perceived distances reveals deep
community structure. \emph{PNAS} 119(4). \doi{10.1073/pnas.2003634119}
}
\examples{
cohesion <- cohesion_matrix(eurodist)
sort(cohesion["Paris", ], decreasing = TRUE)[1:4]
sort(local_depths(cohesion))
}
