function main()
    total = 0
    for k in 1:100000
        row = [1]
        for i in 1:20+k%10
            row = [0; row] + [row; 0]
        end
        total += maximum(row) % 1000
    end
    total
end
