numeric(3); numeric(0); numeric(); numeric(length = 2.9); integer(2); logical(2); character(2)
character(0); logical(0); mode(integer(1))
