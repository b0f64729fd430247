; Two dice, the second of which is not below the first.
(declare-const j Int) (declare-const k Int) (declare-const x Real)
(assert (and (<= 1 j k 6) (<= 0 x j)))
(query (= (mod (+ j k) 2) 0))
(expect (div k 2) :given (> x 1))
