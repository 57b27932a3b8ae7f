digits_of(n) = n .÷ 10 .^ (0:floor(Int, log10(n))) .% 10
main() = count(1:2000000) do n
    d = digits_of(n)
    all(d .== reverse(d)) || sum(d .^ 3) == n || (prod(d) > 0 && n % prod(d) == 0)
end
