function main()
    n = 50
    x, state, means = sqrt.(1:n), collect(1:n) * 101, zeros(300000)
    for b in eachindex(means)
        state = (state .* 75 .+ 74) .% 65537
        means[b] = sum(x[state .% n .+ 1]) / n
    end
    round.([sum(means) / length(means), extrema(means)...], digits = 4)
end
