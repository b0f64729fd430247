; Does a lender's classifier accept two groups at rates within a ratio of 0.8?
; It never sees the group, but income depends on the group, and debt on income.
; The numbers are made up, in thousands a year.
(declare-const minority Bool)
(declare-const income Real)
(declare-const debt Real)

(weight (* (ite minority 0.3 0.7)
           (normal income (ite minority 46 52) 12)
           (normal debt (+ 5 (* 0.2 income)) 4)))

; A decision tree with a linear rule at each leaf.
(define-fun accept () Bool
  (ite (> income 60) (< debt 25) (> (- income (* 2 debt)) 15)))

(query accept :given minority :named minority-rate)
(query accept :given (not minority) :named majority-rate)

; The minority's rate minus 0.8 times the majority's. It is negative if the classifier fails.
(expect (ite accept (ite minority (/ 1 0.3) (/ -0.8 0.7)) 0) :named margin)
