# Returns what an estimate is made with, or NULL for the exact result.
sampling_of <- function(approximate, list_size, seed) {
  if (!isTRUE(approximate) && !isFALSE(approximate)) {
    fail("`approximate` is ", abridge(approximate), "; pass TRUE or FALSE")
  }
  given <- c("list_size", "seed")[c(!is.null(list_size), !is.null(seed))]
  if (!approximate && length(given) > 0) {
    fail("`", given[1], "` is only for an estimate; add `approximate = TRUE`, or leave it out")
  }
  if (!is.null(list_size) && !is_whole(list_size, 16, 16384)) {
    fail("`list_size` is ", abridge(list_size), "; pass a whole number from 16 to 16384, or NULL for the default")
  }
  if (!is.null(seed) && !is_whole(seed, 0, 2^53)) {
    fail("`seed` is ", abridge(seed), "; pass a whole number from 0 to 2^53")
  }
  if (approximate) list(approximate = TRUE, list_size = list_size, seed = if (is.null(seed)) 0 else seed)
}

# found is NULL for an exact result.
approximation_of <- function(found, sampling) if (!is.null(found)) c(found, sampling["seed"])

say_estimated <- function(approximation) {
  cat(sprintf("An estimate, with cohesion off by about %.2g%% of the threshold.\n", 100 * approximation$error))
}

with_commas <- function(count) formatC(count, format = "d", big.mark = ",")
