; A drive to the station, in minutes: through town, over a level crossing, and along the highway.
(declare-const rain Bool)
(declare-const open Bool)
(declare-const town Real)
(declare-const wait Real)
(declare-const highway Real)
(declare-const total Real)

(assert (<= 8 town 12))
(assert (ite open (= wait 0) (<= 0 wait 6)))  ; a point mass: no wait at an open crossing
(assert (ite rain (<= 16 highway 24) (<= 12 highway 14)))
(assert (= total (+ town wait highway)))      ; a definition

(weight (* (ite rain 1/4 3/4)
           (/ (- 2 (abs (- town 10))) 4)      ; a triangle that peaks at 10
           (ite open 3/5 (* 2/5 1/6))
           (ite rain 1/8 1/2)))

(define-fun late () Bool (> total 30))

(query late :named late)
(query rain :given late :named rain-if-late)
(expect total :named minutes)
