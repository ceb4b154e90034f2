# Cori's estimate by EpiEstim and the SEEIIR equations by deSolve, on the inputs of BesideR.
# Writes the results, and the median milliseconds of each, into the working folder.
suppressMessages({library(EpiEstim); library(deSolve)})
column <- function(file) scan(file, quiet = TRUE)
timed <- function(work) {
  work()
  median(replicate(9, system.time(work())[["elapsed"]])) * 1000
}

counts <- column("counts")
config <- suppressMessages(make_config(si_distr = c(0, column("interval")), mean_prior = 5, std_prior = 5))
cori <- function() suppressWarnings(suppressMessages(estimate_R(counts, "non_parametric_si", config = config)))$R

n <- column("population")
k <- length(n)
# rates[i, j]: the force of infection on group i from one infectious person in group j
rates <- matrix(column("rates"), k, k, byrow = TRUE)
gamma <- 0.875
stage <- function(x, s) x[(s - 1) * k + 1:k]
derivatives <- function(t, x, parameters) {
  infections <- stage(x, 1) * as.vector(rates %*% (stage(x, 4) + stage(x, 5)))
  list(c(-infections, infections - gamma * stage(x, 2), gamma * (x[k + 1:(3 * k)] - x[2 * k + 1:(3 * k)])))
}
seeiir <- function() ode(c(n - 4 / gamma, rep(1 / gamma, 4 * k)), 0:365, derivatives, NULL, rtol = 1e-8, atol = 1e-8)

save <- function(values, file) writeLines(format(values, digits = 15), file)
save(unlist(cori()[c("Median(R)", "Quantile.0.025(R)", "Quantile.0.975(R)")]), "rt")
save(-diff(rowSums(seeiir()[, 1 + 1:k])), "infections")
save(c(timed(cori), timed(seeiir)), "milliseconds")
