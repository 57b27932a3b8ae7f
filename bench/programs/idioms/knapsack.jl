function main()
    capacity = 500
    best = zeros(Int, capacity + 1)
    for item in 1:200000
        weight, worth = item * 37 % 91 + 1, item * 7919 % 10007
        fitting = weight+1:capacity+1
        best[fitting] = max.(best[fitting], best[fitting .- weight] .+ worth)
    end
    best[end]
end
