# Signals and time limits.
Sys.setenv(PALD_ISA = "go")
options(fastpald.threads = 1)
library(fastpald)
source("common/expect.R")

works <- function() isTRUE(all.equal(sum(local_depths(dist(1:4))), 2))
slow <- slow_input()
interrupted <- function() {
  signal_soon("INT")
  takes_under(5, outcome <- tryCatch(cohesion_matrix(slow), interrupt = function(condition) "stopped")) && identical(outcome, "stopped")
}
from_system <- function(file, pattern) if (file.exists(file)) grep(pattern, readLines(file), value = TRUE)
blocked <- function() from_system("/proc/thread-self/status", "SigBlk")
open_files <- function() from_system("/proc/self/limits", "open files")

before <- list(blocked(), open_files())
stopifnot(interrupted(), interrupted())

# A broken pipe does not end the call, but the time limit does.
signal_soon("PIPE")
setTimeLimit(elapsed = 1)
stopifnot(takes_under(5, outcome <- try(cohesion_matrix(slow), silent = TRUE)))
setTimeLimit()
stopifnot(inherits(outcome, "try-error"), !grepl("SIGPIPE", outcome), identical(list(blocked(), open_files()), before), works())

# Between calls it is R's error, which must leave Ctrl-C working.
stopifnot(fails({ tools::pskill(Sys.getpid(), 13); Sys.sleep(1) }, "SIGPIPE"), interrupted())
