; Customers come 1 to 8 minutes apart, and each is served for 1 to 5.
(declare-const s1 Real) (declare-const s2 Real) (declare-const s3 Real) (declare-const s4 Real)
(declare-const a1 Real) (declare-const a2 Real) (declare-const a3 Real) (declare-const a4 Real)
(weight (* (uniform s1 1 5) (uniform s2 1 5) (uniform s3 1 5) (uniform s4 1 5)
           (uniform a1 1 8) (uniform a2 1 8) (uniform a3 1 8) (uniform a4 1 8)))

(define-fun next ((wait Real) (service Real) (gap Real)) Real (max 0 (- (+ wait service) gap)))
(define-fun fifth () Real (next (next (next (next 0 s1 a1) s2 a2) s3 a3) s4 a4))

(query (> fifth 3) :named long-wait)
(expect fifth :named mean-wait)
