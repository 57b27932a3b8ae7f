cbind(1:2, 3:4); rbind(1:2, 3:4); cbind(1, 1:3); rbind(1:3, 0); cbind(1:2, c("a", "b")); rbind(c(), 1:2); cbind()
m <- matrix(1:4, 2)
cbind(m, 9, m); rbind(m, 7:8, m); rbind(m, 1:3); cbind(m, numeric(0)); dim(cbind(1)); dim(rbind(1:3))
rbind(matrix(0, 0, 2), 1:2); cbind(TRUE, NA); dim(cbind(numeric(0), numeric(0)))
