pald_clouds <- local({
  set.seed(1, kind = "Mersenne-Twister", normal.kind = "Inversion")
  cloud <- rep(1:4, c(40, 40, 50, 60))
  around <- function(centres) round(stats::rnorm(length(cloud), centres[cloud], c(0.1, 0.1, 0.6, 2)[cloud]), 3)
  data.frame(x = around(c(0, 1.2, 5, 14)), y = around(c(0, 0, 4, -4)), cloud = factor(cloud, labels = letters[1:4]))
})
