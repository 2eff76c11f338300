# Writes the table of test/marginals.test.ts: Rscript test/reference/marginals.R > test/reference/marginals.txt
# A row has a distribution, its parameters, and its quantiles at the normal scores of the first row.
z <- c(-16, -8.2, -2.6, -0.3, 0.7, 2.6, 8.2, 16)
log_tail <- pnorm(-abs(z), log.p = TRUE)

# R's quantile in the nearer tail, refined by Newton's method on R's distribution function.
quantiles <- function(q, p, d, ...) mapply(function(lower, target) {
  x <- q(target, ..., lower.tail = lower, log.p = TRUE)
  for (round in 1:3) {
    found <- p(x, ..., lower.tail = lower, log.p = TRUE)
    step <- (found - target) * exp(found - d(x, ..., log = TRUE))
    if (is.finite(step) && abs(step) < abs(x) / 100) x <- if (lower) x - step else x + step
  }
  x
}, z < 0, log_tail)
symmetric_qt <- function(p, df, lower.tail, log.p) (if (lower.tail) 1 else -1) * qt(p, df, log.p = log.p)
row <- function(name, parameters, x) cat(name, parameters, sprintf("%.14g", x), fill = 1000)

row("scores", "-", z)
for (shape in c(1e-20, 1e-6, 0.001, 0.05, 0.5, 1, 4, 200, 999, 1100, 99999, 1e5, 1e10, 1e15))
  row("gamma", paste0("scale=1,shape=", shape), quantiles(qgamma, pgamma, dgamma, shape))
for (df in c(0.5, 1, 2.5, 30, 3000, 1e6, 1.1e7, 1e17, 1e100))
  row("t", paste0("df=", df), quantiles(symmetric_qt, pt, dt, df))
for (sdlog in c(1e-8, 0.2, 12))
  row("lognormal", paste0("meanlog=1,sdlog=", sdlog), quantiles(qlnorm, plnorm, dlnorm, 1, sdlog))
for (shape in c(0.6, 3, 1e6))
  row("pareto", paste0("scale=2,shape=", shape), 2 * exp(-pnorm(-z, log.p = TRUE) / shape))
row("normal", "mean=1,sd=3", quantiles(qnorm, pnorm, dnorm, 1, 3))
row("uniform", "min=0,max=5", qunif(pnorm(z), 0, 5))
