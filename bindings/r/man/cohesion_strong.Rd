\name{cohesion_strong}
\alias{cohesion_strong}
\alias{strong_threshold}
\alias{any_isolated}
\title{Strong ties}
\description{
The mutual cohesion of two points is the smaller of their cohesions to each other. They have a
strong tie if it reaches the threshold, which is half the mean of the diagonal. A value within
1e-12 of the threshold, relative, counts as equal to it.
}
\usage{
strong_threshold(c)

cohesion_strong(c, symmetric = TRUE)

any_isolated(c)
}
\arguments{
\item{c}{A \code{\link{cohesion_matrix}}.}
\item{symmetric}{Whether to start from mutual cohesion, rather than from \code{c} itself.}
}
\value{
\code{strong_threshold} returns a number.

\code{cohesion_strong} returns a \code{cohesion_matrix} with 0 wherever the threshold is not reached.

\code{any_isolated} returns, invisibly, whether some point has no mutual cohesion with any other.
It names such points in a message.
}
\examples{
cohesion <- cohesion_matrix(eurodist)
strong_threshold(cohesion)
which(cohesion_strong(cohesion)["Paris", ] > 0)
print(any_isolated(cohesion))
}
