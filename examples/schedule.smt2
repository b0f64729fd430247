; A fit-out of a shop, in working days. Each task has a best, a likeliest and a worst case.
(declare-const design Real) (declare-const permit Real) (declare-const joinery Real)
(declare-const wiring Real) (declare-const plumbing Real) (declare-const fitting Real)
(declare-const refused Bool) (declare-const appeal Real)
(weight (* (triangular design 8 10 16)
           (triangular permit 10 15 30)
           (triangular joinery 18 22 35)
           (triangular wiring 4 5 9)
           (triangular plumbing 3 4 10)
           (triangular fitting 5 6 9)
           (bernoulli refused 0.15)
           (uniform appeal 5 15)))

; Work on site waits for the permit, while the joiner builds in the workshop.
(define-fun site () Real (+ permit (ite refused appeal 0) (max wiring plumbing)))
(define-fun finish () Real (+ design (max site joinery) fitting))

(expect finish :named mean-finish)
(query (<= finish 50) :named open-by-day-50)
(query (> site joinery) :named site-is-critical)
(query refused :given (> finish 55) :named refused-if-late)
