; Long coefficients, so that the regions' integrals are in floating point.
(declare-const x Real)
(declare-const y Real)
(assert (and (<= 0 x 1) (<= 0 y 1) (<= (+ (* 0.7312498761234987 x) (* 0.4598761239871235 y)) 1)))
(weight (ite (< x y) (* x y) (+ x 1)))
(query (< x 0.5))
