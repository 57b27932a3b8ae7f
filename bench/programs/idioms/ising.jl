function main()
    n = 32
    spin, seed = ones(n, n), Ref(1)
    random() = (seed[] = seed[] * 16807 % 2147483647) / 2147483647
    around(i) = mod.(i .+ [-2, 0], n) .+ 1
    for t in 1:3000000
        i = ceil(Int, random() * n)
        j = ceil(Int, random() * n)
        change = 2 * spin[i, j] * (sum(spin[around(i), j]) + sum(spin[i, around(j)]))
        if change <= 0 || random() < exp(-change / 2.5)
            spin[i, j] = -spin[i, j]
        end
    end
    sum(spin)
end
