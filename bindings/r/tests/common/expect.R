fails <- function(call, pattern, ...) grepl(pattern, tryCatch({ call; "" }, error = conditionMessage), ...)

with_option <- function(call, ...) {
  before <- options(...)
  on.exit(options(before))
  call
}

takes_under <- function(seconds, call) system.time(call, gcFirst = FALSE)[["elapsed"]] < seconds

# Whether the condition comes true within ten seconds.
soon <- function(condition) {
  for (attempt in 1:500) {
    if (eval.parent(substitute(condition))) return(TRUE)
    Sys.sleep(0.02)
  }
  FALSE
}

# Has the signal sent to this process a little later.
signal_soon <- function(name) system(sprintf("(sleep 0.5; kill -%s %d)", name, Sys.getpid()), wait = FALSE)

# With PALD_ISA=go and on one thread, its cohesion takes many seconds.
slow_input <- function() dist(sin(1:4000) * 100)
