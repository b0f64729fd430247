; A fleet of delivery vans, each with a charge from 0 to 1 at the end of a day.
; Cold weather, which all of them share, makes low charges likelier.
(declare-sort Van 0)
(domain-size Van 20)
(declare-const mine Van)

(declare-const cold Bool)
(declare-fun charge (Van) Real)

(define-fun low ((v Van)) Bool (< (charge v) 0.1))

(assert (forall ((v Van)) (<= 0 (charge v) 1)))
(weight (* (ite cold 0.25 0.75)
           (product ((v Van)) (ite cold 1 (* 2 (charge v))))))

(query (low mine) :named mine-is-low)
(query (exists ((v Van)) (low v)) :named some-van-is-low)
(query cold :given (forall ((v Van)) (not (low v))) :named cold-if-none-is-low)
(expect (charge mine) :named my-charge)
