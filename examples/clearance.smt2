; A pin must fit a hole, though the centre of each is off in two directions. Lengths are in mm.
(declare-const dx Real) (declare-const dy Real)
(declare-const pin Real) (declare-const hole Real)
(weight (* (normal dx 0 0.01) (normal dy 0 0.015) (triangular pin 9.96 9.98 10) (uniform hole 10.15 10.2)))

(define-fun offset () Real (sqrt (+ (* dx dx) (* dy dy))))
(define-fun jams () Bool (> offset (/ (- hole pin) 2)))

(query jams :named jams)
(expect pin :given jams :named pin-if-jammed)
