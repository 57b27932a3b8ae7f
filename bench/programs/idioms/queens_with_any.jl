function place(cols, n)
    r = length(cols)
    r == n && return 1
    t = 0
    for q in 1:n
        if !(q in cols) && !any(abs.(cols .- q) .== r + 1 .- (1:r))
            t += place([cols; q], n)
        end
    end
    t
end
main() = place(Int[], 11)
