; Two versions of a checkout page. 120 of 2,400 visitors bought with A, and 153 of 2,450 with B.
(declare-const a Real) (declare-const b Real)
(weight (* (beta a 2 38) (binomial 120 2400 a)
           (beta b 2 38) (binomial 153 2450 b)))

(query (> b a) :named b-is-better)
(query (> (/ b a) 1.1) :named lift-over-10-percent)
(expect (max (- a b) 0) :named loss-if-b)
(expect (max (- b a) 0) :named loss-if-a)
