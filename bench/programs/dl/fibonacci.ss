(let* ([n 38])
  (define (fib k)
    (if (> k 1) (+ (fib (- k 1)) (fib (- k 2))) k))
  (display (fib n)))
