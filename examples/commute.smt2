; A commute by bus: a wait and then a ride, in minutes. Rain slows the ride.
(declare-const rain Bool)
(declare-const wait Real)
(declare-const ride Real)

(assert (<= 0 wait 10))
(assert (<= 10 ride (ite rain 30 20)))

; It rains on 3 days in 10, and the wait is uniform. The ride is uniform on a
; dry day; in rain its density rises towards half an hour.
(weight (* (ite rain 0.3 0.7)
           1/10
           (ite rain (/ (- ride 10) 200) 1/10)))

(define-fun total () Real (+ wait ride))
(define-fun late () Bool (> total 25))

(query late :named late)
(query rain :given late :named rain-if-late)
(expect total :named minutes)
