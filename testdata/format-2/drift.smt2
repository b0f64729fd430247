; A gauge drifts for three days, and a repair takes an exponential time.
(declare-const a Real) (declare-const b Real) (declare-const c Real) (declare-const repair Real)
(weight (* (normal a 0 1) (normal b a 1) (normal c b 1) (exponential repair 2)))
(assert (and (< a 2) (< b 2)))
(query (> c 2))
(expect (max c repair) :given (> a 0))
