# Forked processes. Nothing may compute before the first fork.
Sys.setenv(PALD_ISA = "go")
options(fastpald.threads = 1, mc.cores = 2)
library(fastpald)
library(parallel)
source("common/expect.R")

in_child <- function(call) mccollect(mcparallel(call))[[1]]
every_job <- function(rows) {
  x <- iris[rows, 1:4]
  model <- pald_model(x, iris$Species[rows], metric = "euclidean")
  list(
    cohesion_matrix(dist(x)), cohesion_matrix(log(dist(x))), pald_network(dist(x)), model, predict(model, iris),
    pald_clusters(x, metric = "cosine", approximate = TRUE, list_size = 16),
    pald_distances(x), pald_distances(pald_graph(cbind(rows, rev(rows) + 1))),
    tryCatch(pald_network(as.matrix(dist(x)) + 1e-14), message = conditionMessage),
    readLines(pald_plot(dist(x), tempfile(fileext = ".svg"), weak_ties = FALSE))
  )
}
samples <- lapply(1:4, seq, 150, 3)
early <- in_child(every_job(samples[[1]]))
wanted <- lapply(samples, every_job)
stopifnot(
  identical(early, wanted[[1]]),
  identical(mclapply(samples, every_job), wanted),
  identical(in_child(list(every_job(samples[[1]]), in_child(every_job(samples[[2]])), every_job(samples[[3]]))), wanted[1:3]),
  in_child(fails(pald_network(-eurodist), "in `d`, entry .* negative") && identical(every_job(samples[[1]]), early)),
  in_child(fails(with_option(cohesion_matrix(eurodist), fastpald.memory_limit = 1), "memory"))
)

if (file.exists("/proc/thread-self/children")) {
  running <- function(pid) grepl("^State:\t[^ZX]", try(suppressWarnings(readLines(sprintf("/proc/%d/status", pid))), silent = TRUE))
  children <- function() Filter(function(pid) any(running(pid)), scan("/proc/thread-self/children", 0L, quiet = TRUE))
  own_helper <- function() {
    cohesion_matrix(eurodist)
    children()
  }
  ended <- function(pid) length(pid) == 1 && soon(!any(running(pid)))
  slow <- slow_input()

  kept <- in_child(c(own_helper(), own_helper()))
  stopifnot(length(kept) == 2, kept[1] == kept[2], ended(kept[1]))

  stopifnot(in_child({
    first <- own_helper()
    signal_soon("INT")
    stopped <- takes_under(5, outcome <- tryCatch(cohesion_matrix(slow), interrupt = function(condition) "stopped"))
    stopped && identical(outcome, "stopped") && ended(first) && own_helper() != first
  }))

  stopifnot(in_child({
    tools::pskill(own_helper(), tools::SIGKILL)
    fails(cohesion_matrix(eurodist), "has ended") && length(own_helper()) == 1
  }))

  note <- tempfile()
  job <- mcparallel({
    saveRDS(own_helper(), note)
    signal_soon("KILL")
    cohesion_matrix(slow)
  })
  stopifnot(is.null(suppressWarnings(mccollect(job))[[1]]), takes_under(5, stopifnot(ended(readRDS(note)))))
}
