function main()
    p, v = [1.0, 0, 0], [0, 1, 0.1]
    for i in 1:3000000
        r = sqrt(sum(p .* p))
        a = -p / r^3
        v = v + 0.001 * a
        p = p + 0.001 * v
    end
    round.(p, digits = 4)
end
