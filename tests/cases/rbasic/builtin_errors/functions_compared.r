sum == sum
