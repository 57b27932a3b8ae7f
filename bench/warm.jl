# Runs a twin's `main` twice, and reports the time of the second run: what is left once Julia has
# started and compiled.
include(ARGS[1])
main()
seconds = @elapsed result = main()
println(join(result, " "))
println(stderr, "own seconds: ", seconds)
