characters <- function(text) sapply(seq_len(nchar(text)), function(i) substr(text, i, i))
alphabet <- characters("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
shift <- function(text, by) {
  out <- characters(toupper(text))
  for (i in which(out %in% alphabet)) out[i] <- alphabet[(which(alphabet == out[i]) - 1 + by) %% 26 + 1]
  paste(out, collapse = "")
}
shift("Veni, vidi, vici!", 3); tolower(shift(shift("Veni, vidi, vici!", 3), -3))
is_palindrome <- function(text) {
  kept <- characters(toupper(text))
  kept <- kept[kept %in% alphabet]
  identical(kept, rev(kept))
}
is_palindrome("Never odd or even"); is_palindrome("Almost")
