isp(n) = n == 2 || all(n .% (2:ceil(Int, sqrt(n))) .!= 0)
main() = count(isp, 2:400000)
