# Fork, Ctrl-C and time limits. Nothing may compute before the first fork.
Sys.setenv(PALD_ISA = "go")
library(fastpald)

in_child <- function() {
  job <- parallel::mcparallel(tryCatch(sum(local_depths(dist(1:4))), error = conditionMessage))
  parallel::mccollect(job)[[1]]
}
stopifnot(all.equal(in_child(), 2), all.equal(sum(local_depths(dist(1:4))), 2), grepl("forked", in_child()))

# Without vectors and on one thread, this would take a minute.
options(fastpald.threads = 1)
set.seed(1)
slow <- dist(runif(4000, 0, 100))

for (attempt in 1:2) {
  started <- Sys.time()
  outcome <- tryCatch(
    {
      system(sprintf("(sleep 0.7; kill -INT %d)", Sys.getpid()), wait = FALSE)
      cohesion_matrix(slow)
    },
    interrupt = function(condition) "interrupted"
  )
  stopifnot(identical(outcome, "interrupted"), difftime(Sys.time(), started, units = "secs") < 5)
}

started <- Sys.time()
setTimeLimit(elapsed = 0.7)
outcome <- try(cohesion_matrix(slow), silent = TRUE)
setTimeLimit()
stopifnot(
  inherits(outcome, "try-error"),
  difftime(Sys.time(), started, units = "secs") < 5,
  all.equal(sum(local_depths(dist(1:4))), 2)
)
