(declare-const x Real) (declare-const y Real) (declare-const z Real)
(weight (* (normal x 0 1) (uniform y 0 1) (exponential z 2)))
(define-fun score () Real (+
  (ite (<= x 0) (ite (<= y 0.3) 0.1 0.7) (ite (<= z 1) 0.4 0.9))
  (ite (<= y 0.6) (ite (<= z 0.2) 0 0.5) (ite (<= x 1) 0.3 1))
  (ite (<= z 0.5) (ite (<= x -1) 0.2 0.6) 0.8)))
(assert (> score 0.5))
(query (> score 1.7))
(expect score)
