function main()
    n, k = 20000, 6
    points = reshape(sin.(Float64.(1:n*4) .^ 2), n, 4)
    centres, counts = points[1:k, :], zeros(k)
    for step in 1:60
        sums, counts = zeros(k, 4), zeros(k)
        for i in 1:n
            p = points[i, :]
            nearest = argmin(map(centre -> sum((centre .- p) .^ 2), eachrow(centres)))
            sums[nearest, :] += p
            counts[nearest] += 1
        end
        centres = sums ./ counts
    end
    counts
end
