; Failures come at an unknown rate, and each of two pumps has a lifetime.
(declare-const rate Real) (declare-const failures Int) (declare-const a Real) (declare-const b Real) (declare-const share Real)
(weight (* (gamma rate 2.5 1) (poisson failures rate) (weibull a 0.5 3) (lognormal b 1 0.5) (beta share 0.3 2)))
(assert (and (> failures 0) (> (+ a b) 1) (< share (/ rate 2))))
(query (> failures 4))
(expect (min a b) :given (> b 2))
