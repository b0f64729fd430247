; A Gaussian mixture, a dependent Gaussian and a polynomial part.
(declare-const a Bool)
(declare-const x Real)
(declare-const y Real)
(declare-const u Real)
(assert (<= 0 u 1))
(weight (* u (ite a 0.3 0.7) (normal x (ite a 2 0) 1) (normal y (* 0.5 x) 2)))
(query a :given (> y 1))
(expect (+ u y))
