function fits(grid, i, j, digit)
    rows, columns = (i - 1) ÷ 3 * 3 .+ (1:3), (j - 1) ÷ 3 * 3 .+ (1:3)
    !(digit in grid[i, :]) && !any(grid[:, j] .== digit) && all(grid[rows, columns] .!= digit)
end
function ways(grid, cell)
    cell == 81 && return 1
    i, j, total = cell ÷ 9 + 1, cell % 9 + 1, 0
    for digit in 1:9
        if fits(grid, i, j, digit)
            grid[i, j] = digit
            total += ways(grid, cell + 1)
            grid[i, j] = 0
        end
    end
    total
end
function main()
    grid = [i < 5 ? (j + 3i + i ÷ 3) % 9 + 1 : 0 for i in 0:8, j in 0:8]
    sum(ways(grid, 45) for k in 1:10)
end
