; Three Booleans and oblique atoms in a box, with a weight that depends on both.
(declare-const a Bool)
(declare-const b Bool)
(declare-const c Bool)
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)

(assert (and (<= 0 x 2) (<= 0 y 3) (<= 0 z 1)))
(assert (or a (<= (+ x y) 3)))
(assert (or b (<= (- y z) 2) (<= (+ x z) 1)))
(assert (or (not c) (<= z (+ x (* 2 y)))))

(weight (* (ite a (+ x 1) 2)
           (ite b (+ y z) 3)
           (ite c 1 (+ z 2))
           (ite (<= (+ x (* 3 z)) (+ y 1)) (* x y) 1)))

(query (<= (+ x z) y) :named below)
(query a :given (and b (<= (+ y z) 2)) :named a-given-b)
(expect (+ x y) :given c :named sum-given-c)
