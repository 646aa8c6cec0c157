# Prints the least of several fits by plm in seconds, and then the mean long-run slope and its standard error.
suppressMessages(library(plm))
arguments <- commandArgs(trailingOnly = TRUE)
data <- pdata.frame(read.csv(arguments[2]), index = c("unit", "time"))

fit <- function() {
  if (arguments[1] == "CceMeanGroup")
    return(pmg(y ~ x, data, model = "cmg")$indcoef["x", ])
  units <- pmg(y ~ lag(y) + x + lag(x), data, model = "mg")$indcoef
  (units["x", ] + units["lag(x)", ]) / (1 - units["lag(y)", ])
}

seconds <- min(replicate(20, {
  started <- Sys.time()
  fit()
  as.numeric(Sys.time() - started, units = "secs")
}))
slopes <- fit()
cat(sprintf("%.15g", c(seconds, mean(slopes), sd(slopes) / sqrt(length(slopes)))), "\n")
