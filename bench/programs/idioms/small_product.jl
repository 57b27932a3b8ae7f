function main()
    m, v = [0.9 0.2; 0.1 0.8], [1.0, 0]
    for i in 1:5000000
        v = m * v
    end
    round.(v, digits = 4)
end
