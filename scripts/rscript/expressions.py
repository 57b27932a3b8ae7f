"""Random expressions of R over types, NA, NULL, names, dimensions and subscripts.

A rule is a list of alternatives, and `@rule` in one stands for any of that rule's.
"""

import random
import re

RULES = {
    "logical": "TRUE ; FALSE ; NA",
    "integer": "0L ; 1L ; 2L ; -3L ; 17L ; 100000L ; NA_integer_",
    "double": "0 ; 1 ; 2 ; -1.5 ; 0.1 ; 2.5 ; 1e5 ; 123456.789 ; 1e-5 ; 1/3 ; 1e15 ; -20 ; NaN ; Inf ; NA_real_",
    "string": r'"a" ; "b" ; "B c" ; "" ; "12" ; "x\ny" ; "é" ; NA_character_',
    "scalar": "@logical ; @integer ; @double ; @double ; @string",
    "name": "a ; b ; ab ; `c d`",
    "key": '"a" ; "b" ; "ab" ; "z"',
    "count": "0 ; 1 ; 2 ; 3",
    "numbers": """@integer ; @double ; 1:4 ; c(@double, @double, @double) ; c(@integer, @integer) ; c(@logical, @logical)
        ; c(@name = @double, @name = @integer) ; numeric(0) ; integer(0) ; seq(0.5, 30, by = 1.25)""",
    "vector": """@numbers ; @numbers ; @scalar ; NULL ; c(@scalar, @scalar, @scalar) ; c(@name = @scalar, @scalar)
        ; c(@string, @string) ; letters ; character(0) ; factor(c(@key, @key, @key, NA))""",
    "dimnames": 'NULL ; list(c("a", "b"), NULL) ; list(NULL, c("a", "ab", "z")) ; list(r = c("a", "b"), k = c("a", "b", "z"))',
    "matrix": "matrix(1:6, 2, dimnames = @dimnames) ; matrix(c(@scalar, @scalar, @scalar), 2, 3, dimnames = @dimnames)",
    "array": "@matrix ; @matrix ; @matrix ; array(1:12, c(2, 3, 2)) ; table(c(@key, @key, @key)) ; table(c(1, 2, 1), c(@key, @key, @key))",
    "list": "list() ; list(@vector, @scalar) ; list(@name = @vector, @name = @value) ; list(@name = @scalar, @list)",
    "value": "@vector ; @vector ; @vector ; @array ; @list",
    "subscript": "@count ; @count ; -1 ; -(1:2) ; c(2, 1) ; 7 ; @key ; c(@key, @key) ; @logical ; c(TRUE, FALSE) ; NULL ; c(1, NA) ; 1.9",
    "axis": "@subscript ; 1 ; 2:1 ; ",
    "operator": "+ ; - ; * ; / ; ^ ; %% ; %/% ; == ; != ; < ; >= ; & ; | ; %in%",
    "of_any": """length ; names ; class ; typeof ; is.na ; rev ; unique ; unlist ; as.character ; as.list ; as.vector ; dim
        ; attributes ; unname ; str ; dput ; toString ; format ; head ; tail ; duplicated ; lengths ; is.numeric ; cat ; paste""",
    "of_vector": "sort ; order ; table ; factor ; nchar ; toupper ; as.integer ; as.numeric ; as.logical ; t ; max ; range ; summary ; rank",
    "of_numbers": "sum ; prod ; mean ; min ; cumsum ; cummax ; abs ; sqrt ; round ; floor ; diff ; which.max ; median ; var ; any ; - ; !",
    "of_two": "c ; list ; identical ; match ; paste ; append ; union ; setdiff ; cbind ; rbind ; cat",
    "expression": """@value ; (@value)[@subscript] ; (@value)[[@subscript]] ; @list$@name ; @matrix[@axis, @axis]
        ; @matrix[@axis, @axis, drop = FALSE] ; (@vector) @operator (@numbers) ; @array @operator (@numbers)
        ; @of_any(@value) ; @of_any(@value) ; @of_vector(@vector) ; @of_numbers(@numbers) ; @of_numbers(@matrix) ; @of_two(@vector, @vector)
        ; @of_two(@matrix, @vector) ; sapply(@value, @of_any) ; apply(@matrix, 1, @of_any) ; t(@matrix) ; rep(@vector, @count)
        ; ifelse(c(@logical, @logical), @scalar, @scalar) ; format(@numbers, nsmall = @count, width = 8) ; round(@numbers, @count)
        ; print(@numbers, digits = 3) ; sprintf("%5s|%s", @vector, @scalar)""",
    "target": "x[@subscript] ; x[@subscript] ; x[[@subscript]] ; x$@name ; x[@axis, @axis] ; names(x) ; names(x)[@count] ; x$a$b ; length(x)",
    "program": "@expression ; @expression ; @expression ; @of_any(@expression) ; x <- @value\n@target <- @vector\nx",
}
ALTERNATIVES = {rule: [it.strip(" ") for it in re.split(r"\s+; ", text)] for rule, text in RULES.items()}


def generate(seed, count):
    chance = random.Random(seed)

    def expand(rule):
        return re.sub(r"@(\w+)", lambda it: expand(it[1]), chance.choice(ALTERNATIVES[rule]))

    return [expand("program") for _ in range(count)]
