function main()
    p = reshape([4, 1, 2, 1, 2, 3, 1, 2, 1, 2, 4, 1, 1, 2, 1, 4] / 8, 4, 4)
    state, seed, visits = 1, 1, zeros(Int, 4)
    for t in 1:5000000
        seed = seed * 16807 % 2147483647
        state = findfirst(cumsum(p[state, :]) .>= seed / 2147483647)
        visits[state] += 1
    end
    visits
end
