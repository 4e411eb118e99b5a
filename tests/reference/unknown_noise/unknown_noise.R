# A slope, a band and one change under unknown noise: an independent check, in base R.
#
# Written from trendkit/unknown_noise/plain.py and prior.py alone, by another route: the data are
# whitened by Cholesky and fitted by lm.fit, with one explicit fit for each date of a change.
# The times must be whole numbers. Run from the project's root:
#
#   Rscript tests/reference/unknown_noise/unknown_noise.R

# ---- The prior: 90 candidate noises ----

# The parts of a noise. Each has an autocorrelation function of whole lags.
ar1 <- function(rho) list(kind = "ar1", rho = rho, acf = function(k) rho^k)

# AR(2), with complex roots of this modulus and period.
ar2 <- function(modulus, period) {
  phi <- c(2 * modulus * cos(2 * pi / period), -modulus^2)
  list(kind = "ar2", acf = function(k) unname(ARMAacf(ar = phi, lag.max = max(k)))[k + 1])
}

# Fractional Gaussian noise.
fgn <- function(hurst) {
  power <- function(k) abs(k)^(2 * hurst)
  acf <- function(k) (power(k + 1) - 2 * power(k) + power(k - 1)) / 2
  list(kind = "fgn", hurst = hurst, acf = acf)
}

# What a slow part adds to the log prior.
slow_term <- function(slow, memory) {
  if (slow$kind == "fgn") 0.2 - 2.5 * (slow$hurst - 0.8) else memory * (atanh(slow$rho) - 1.5)
}

candidate <- function(acf, log_prior) list(acf = acf, log_prior = log_prior)

quick_alone <- function(quick) {
  log_prior <- if (quick$kind == "ar2") 1.5 else if (quick$rho == 0) 4.2 else 4.8 * quick$rho
  candidate(quick$acf, log_prior)
}

slow_alone <- function(slow) candidate(slow$acf, 1.9 + slow_term(slow, memory = 0.3))

quick_plus_slow <- function(quick, slow, share) {
  quick_term <- if (quick$kind == "ar2") 0.2 else -4 + 4.8 * quick$rho
  candidate(
    function(k) (1 - share) * quick$acf(k) + share * slow$acf(k),
    quick_term + slow_term(slow, memory = 2.2) + 4.9 * (share - 0.4)
  )
}

CANDIDATES <- local({
  waves <- expand.grid(period = c(4, 6, 9, 14), modulus = c(0.5, 0.7, 0.88))
  quick <- c(
    lapply(c(-0.4, 0, 0.15, 0.3, 0.45, 0.6, 0.75), ar1),
    Map(ar2, waves$modulus, waves$period)
  )
  slow <- c(lapply(c(0.8, 0.9, 0.97, 0.995), ar1), lapply(c(0.65, 0.8, 0.92), fgn))
  mixed <- expand.grid(share = c(0.04, 0.15, 0.4, 0.7), slow = 1:4, quick = 1:4)
  mixed_quick <- list(ar1(0), ar1(0.3), ar2(0.5, 4), ar2(0.5, 6))[mixed$quick]
  mixed_slow <- list(ar1(0.9), ar1(0.97), fgn(0.8), fgn(0.92))[mixed$slow]
  c(
    lapply(quick, quick_alone),
    lapply(slow, slow_alone),
    Map(quick_plus_slow, mixed_quick, mixed_slow, mixed$share)
  )
})
LOG_PRIOR <- sapply(CANDIDATES, `[[`, "log_prior") # Up to a constant.

# ---- Shared tools ----

# For each candidate, the lower Cholesky factor L of its correlation matrix at these times.
cholesky_factors <- function(time) {
  stopifnot(time == round(time), diff(time) > 0)
  lags <- as.vector(abs(outer(time, time, "-")))
  lapply(CANDIDATES, function(each) t(chol(matrix(each$acf(lags), length(time)))))
}

# Generalised least squares. `pivot` is the length of the last whitened column after the other
# columns are projected out, so that the last coefficient has the standard error sigma / pivot.
whitened_fit <- function(L, X, y) {
  fit <- lm.fit(forwardsolve(L, X), forwardsolve(L, y))
  stopifnot(fit$rank == ncol(X))
  last <- ncol(X)
  pivots <- abs(diag(qr.R(fit$qr)))
  rss <- sum(fit$residuals^2)
  df <- fit$df.residual
  sigma <- sqrt(rss / df)
  list(
    estimate = fit$coefficients[[last]], se = sigma / pivots[[last]], sigma = sigma, df = df,
    pivot = pivots[[last]], qr = fit$qr,
    log_reml = -sum(log(diag(L))) - sum(log(pivots)) - df / 2 * log(rss)
  )
}

field <- function(fits, name) sapply(fits, `[[`, name)

# Probabilities from their logs, which are known up to a constant.
normalise <- function(logs) proportions(exp(logs - max(logs)))

# A quantile of a mixture of t distributions.
mixture_quantile <- function(p, weight, centre, scale, df) {
  excess <- function(x) sum(weight * pt((x - centre) / scale, df)) - p
  bracket <- range(centre - 10 * scale, centre + 10 * scale)
  uniroot(excess, bracket, tol = 1e-14 * min(scale))$root
}

# ---- The three methods ----

# The posterior median of the slope, its 95% limits, and twice the smaller tail at zero.
slope <- function(time, y, factors) {
  fits <- lapply(factors, function(L) whitened_fit(L, cbind(1, time - time[1]), y))
  weight <- normalise(LOG_PRIOR + field(fits, "log_reml"))
  estimate <- field(fits, "estimate")
  se <- field(fits, "se")
  df <- field(fits, "df")
  shares <- c(slope = 0.5, lower = 0.025, upper = 0.975)
  tails <- c(sum(weight * pt(-estimate / se, df)), sum(weight * pt(estimate / se, df)))
  c(sapply(shares, mixture_quantile, weight, estimate, se, df), pvalue = 2 * min(tails))
}

# Pointwise 95% half-widths of a least-squares quadratic, and of the same less its mean, at the
# values numbered `at`.
band <- function(time, y, factors, at) {
  basis <- poly(time, 2) # Orthonormal, and orthogonal to a constant.
  fits <- lapply(factors, function(L) whitened_fit(L, cbind(1, basis), y))
  weight <- normalise(LOG_PRIOR + field(fits, "log_reml"))
  half_width <- function(row) { # Of the estimate sum(row * y).
    se <- field(fits, "sigma") * sapply(factors, function(L) sqrt(sum((row %*% L)^2)))
    mixture_quantile(0.975, weight, 0, se, field(fits, "df"))
  }
  anomaly <- basis[at, , drop = FALSE] %*% t(basis)
  c(
    setNames(apply(anomaly + 1 / length(y), 1, half_width), paste0("band_", names(at))),
    setNames(apply(anomaly, 1, half_width), paste0("anomaly_", names(at)))
  )
}

# The p-value of the largest |t| among the fits at successive dates: Sidak's formula, with an
# effective number of tests that depends on the correlations between neighbouring t statistics.
search_pvalue <- function(fits) {
  df <- fits[[1]]$df
  largest <- max(abs(field(fits, "estimate") / field(fits, "se")))
  # The unit vector that each date tests. The sign that the QR factorisation gave it is undone.
  tested <- sapply(fits, function(fit) {
    last <- fit$qr$rank
    qr.Q(fit$qr)[, last] * sign(qr.R(fit$qr)[last, last])
  })
  angle <- acos(colSums(tested[, -1] * tested[, -length(fits)]))
  z <- tan(angle / 2) * largest / sqrt(1 + largest^2 / df)
  tests <- 1 + sum(2 * pnorm(z) - 1)
  -expm1(tests * log1p(-2 * pt(-largest, df)))
}

# The most probable date of a bend in a line or a step in a level, and the p-value of any change.
# A date is the last time before the change.
one_change <- function(time, y, factors, kind) {
  n <- length(y)
  margin <- max(4, round(n / 10)) # Halves round to even.
  dates <- time[margin:(n - margin)]
  design <- switch(kind,
    bend = function(date) cbind(1, time - time[1], pmax(time - date, 0)),
    step = function(date) cbind(1, time > date)
  )
  searches <- lapply(factors, function(L) {
    fits <- lapply(dates, function(date) whitened_fit(L, design(date), y))
    # In the restricted likelihood, each date's pivot gives way to the geometric mean of them all.
    log_pivot <- log(field(fits, "pivot"))
    list(score = field(fits, "log_reml") + log_pivot - mean(log_pivot), p = search_pvalue(fits))
  })
  joint <- normalise(LOG_PRIOR + t(field(searches, "score"))) # Candidates by dates.
  answer <- c(dates[which.max(colSums(joint))], sum(rowSums(joint) * field(searches, "p")))
  setNames(answer, paste0(kind, c("_date", "_pvalue")))
}

# ---- The two series ----

analyse <- function(series, from = -Inf) {
  record <- read.csv(file.path("data", paste0(series, ".csv")))
  record <- record[record$year >= from, ]
  time <- record$year
  y <- record[[2]]
  factors <- cholesky_factors(time)
  values <- c(
    slope(time, y, factors),
    band(time, y, factors, at = c(first = 1, middle = 37, last = length(y))),
    one_change(time, y, factors, "bend"),
    one_change(time, y, factors, "step")
  )
  data.frame(series, quantity = names(values), value = sprintf("%.12g", values))
}

results <- rbind(analyse("nile_flow"), analyse("global_temperature", from = 1950))
write.csv(results, "tests/reference/unknown_noise/results.csv", row.names = FALSE, quote = FALSE)
