people <- 1:41; at <- 0
while (length(people) > 2) {
  at <- (at + 2) %% length(people)
  people <- people[-(at + 1)]
}
people
