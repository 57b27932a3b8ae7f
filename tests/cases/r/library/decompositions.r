a <- cbind(one = 1, x = c(1, 2, 3, 5), y = c(2, 1, 7, 3))
q <- qr(a)
q
qr.Q(q); qr.R(q); qr.coef(q, c(1, 2, 2, 4)); qr.resid(q, c(1, 2, 2, 4)); qr.fitted(q, c(1, 2, 2, 4))
qr.solve(a[1:3, ]); solve(qr(a[1:3, ]), 1:3)
dependent <- qr(cbind(1:3, 2 * 1:3, c(1, 0, 0)))
dependent[c("rank", "pivot")]; qr.coef(dependent, c(2, 2, 3))
eigen(matrix(c(2, 1, 1, 3), 2))
eigen(matrix(c(4, 1, 2, 1, 3, 0, 2, 0, 9), 3))$values
eigen(diag(3), only.values = TRUE)
chain <- rbind(c(0.7, 0.2, 0.1), c(0.3, 0.4, 0.3), c(0.2, 0.3, 0.5))
e <- eigen(t(chain))
e
e$vectors[, 1] / sum(e$vectors[, 1])
eigen(rbind(c(1, 200, 0), c(0, 3, 0), c(0.01, 4, 5)))
svd(matrix(c(3, 4, 0, 5), 2)); svd(a); svd(t(a), nu = 1, nv = 0); svd(matrix(1:6, 1))
round(svd(matrix(1:9, 3))$d, 6); norm(a, "2")
