seq(5); seq(0); seq(2, 5); seq(5, 2); seq(c(7, 8, 9)); seq(numeric(0)); seq(); seq(to = 3); seq(1.5, 4)
seq(1, 10, 3); seq(10, 1, by = -4); seq(0, 1, 0.1); seq(0.1, 0.3, 0.1); seq(2, 2, by = 5); seq(1, 1, 0)
seq(0, 1, length.out = 5); seq(3, 9, length = 1); seq(3, 9, length.out = 2); seq(1, 2, length.out = 0)
seq(5, by = 2, length.out = 3); seq(to = 5, by = 2, length.out = 3); seq(length.out = 3); seq(2, length.out = 2.5)
seq(to = 9, length.out = 2); seq(along.with = c("a", "b")); seq(0, 1, along.with = 1:3); seq(0, 1, 0.1)[4] == 0.3
seq.int(2, 8, 2); seq.int(3); seq_len(3); seq_len(0); seq_along(c("a", "b")); seq_along(c())
