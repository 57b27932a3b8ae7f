if ("yes") 1
