; No engine but the sampler takes a disc.
(declare-const x Real) (declare-const y Real)
(assert (and (<= 0 x 1) (<= 0 y 1) (<= (+ (* x x) (* y y)) 1)))
(expect x)
