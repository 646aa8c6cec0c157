# Case III of Mark, Ogaki and Sul at T = 300 with three leads and lags, by systemfit's SUR on purged data.
# SUR weighs by the contemporaneous covariance, so this skips the long-run covariance that DSUR needs.
# Prints seconds for each replication, and the mean first slope.
suppressMessages(library(systemfit))
set.seed(1)
a <- matrix(c(.9, 0, .05, -.05, 0, .9, -.05, .05, .05, -.05, .25, 0, -.05, .05, 0, .25), 4, byrow = TRUE)
sigma <- diag(4)
sigma[1, 2] <- sigma[2, 1] <- .8
root <- chol(sigma)

replicate_once <- function() {
  state <- matrix(rnorm(1600), 400) %*% root
  for (t in 2:400) state[t, ] <- state[t, ] + a %*% state[t - 1, ]
  state <- state[101:400, ]
  x <- apply(state[, 3:4], 2, cumsum)
  y <- x %*% diag(c(1.4, .6)) + state[, 1:2]
  purged <- as.data.frame(qr.resid(qr(cbind(1, embed(diff(x), 7))), cbind(y, x)[5:297, ]))
  coef(systemfit(list(V1 ~ V3 - 1, V2 ~ V4 - 1), method = "SUR", data = purged, methodResidCov = "noDfCor"))[1]
}

invisible(replicate_once())
replications <- 200
seconds <- system.time(slopes <- replicate(replications, replicate_once()))[["elapsed"]]
cat(seconds / replications, mean(slopes), "\n")
