(let* ([n 60000000] [total 0])
  (define (loop i)
    (cond
      [(> i 0)
       (set! total (+ total i))
       (when (> total 1000000007) (set! total (- total 1000000007)))
       (loop (- i 1))]
      [else total]))
  (display (loop n)))
