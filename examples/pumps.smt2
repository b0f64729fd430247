; A pumping station, in hours. It runs while two of three pumps do, and has a supply with a cold spare.
(declare-const pump1 Real) (declare-const pump2 Real) (declare-const pump3 Real)
(declare-const supply Real) (declare-const spare Real) (declare-const switches Bool)
(declare-const controller Real)
(define-fun wears ((life Real)) Real (weibull life 1.8 40000))
(weight (* (wears pump1) (wears pump2) (wears pump3)
           (lognormal supply 10.5 0.7) (lognormal spare 10.5 0.7) (bernoulli switches 0.98)
           (exponential controller 1/250000)))

(define-fun power () Real (+ supply (ite switches spare 0)))
(define-fun pumps () Real (max (min pump1 pump2) (min pump1 pump3) (min pump2 pump3)))
(define-fun life () Real (min pumps power controller))

(query (> life 8760) :named first-year)
(query (> life 26280) :given (> life 17520) :named third-year)
(query (< controller 8760) :given (< life 8760) :named controller-to-blame)
