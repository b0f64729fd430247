; Models for the sampler, with a blank line between two. After each question stands its value, from mpmath at 30 digits.
; under a hyperbola
(declare-const x Real) (declare-const y Real)
(assert (and (<= 0 x 1) (<= 0 y 1)))
(query (<= (* x y) 0.5)) ; 0.8465735902799726547086

; a ball in a cube
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real) (declare-const x4 Real)
(assert (and (<= -1 x0 1) (<= -1 x1 1) (<= -1 x2 1) (<= -1 x3 1) (<= -1 x4 1)))
(query (< (+ (* x0 x0) (* x1 x1) (* x2 x2) (* x3 x3) (* x4 x4)) 1)) ; 0.1644934066848226436472

; a product of normals
(declare-const x Real) (declare-const y Real)
(weight (* (normal x 0 1) (normal y 0 1)))
(query (> (* x y) 12)) ; 6.748641704000157966426e-7

; the far tail of four exponentials
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real)
(weight (* (exponential x0 1) (exponential x1 1) (exponential x2 1) (exponential x3 1)))
(query (> (+ x0 x1 x2 x3) 60)) ; 3.315302539864529565355e-22

; the tail of twelve uniforms
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real) (declare-const x4 Real) (declare-const x5 Real) (declare-const x6 Real) (declare-const x7 Real) (declare-const x8 Real) (declare-const x9 Real) (declare-const x10 Real) (declare-const x11 Real)
(weight (* (uniform x0 0 1) (uniform x1 0 1) (uniform x2 0 1) (uniform x3 0 1) (uniform x4 0 1) (uniform x5 0 1) (uniform x6 0 1) (uniform x7 0 1) (uniform x8 0 1) (uniform x9 0 1) (uniform x10 0 1) (uniform x11 0 1)))
(query (< (+ x0 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11) 1.5)) ; 2.708621603834413079205e-7

; one factor behind four alarms
(declare-const z Real) (declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real)
(weight (* (normal z 0 1) (normal x0 z 0.3) (normal x1 z 0.3) (normal x2 z 0.3) (normal x3 z 0.3)))
(query (> (max x0 x1 x2 x3) 5)) ; 0.000002302750603234188948736
(query (< (max x0 x1 x2 x3) 5)) ; 0.9999976972493967658111

; a light cause and a heavy one
(declare-const x Real) (declare-const y Real)
(weight (* (normal x 0 1) (lognormal y 0 1)))
(query (or (> x 5) (> y 200))) ; 3.450889035994676571795e-7

; any of twelve rare failures
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real) (declare-const x4 Real) (declare-const x5 Real) (declare-const x6 Real) (declare-const x7 Real) (declare-const x8 Real) (declare-const x9 Real) (declare-const x10 Real) (declare-const x11 Real)
(weight (* (weibull x0 2 1000) (weibull x1 2 1100) (weibull x2 2 1200) (weibull x3 2 1300) (weibull x4 2 1400) (weibull x5 2 1500) (weibull x6 2 1600) (weibull x7 2 1700) (weibull x8 2 1800) (weibull x9 2 1900) (weibull x10 2 2000) (weibull x11 2 2100)))
(query (< (min x0 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11) 1)) ; 0.000005866291437507866952777

; one big jump
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real)
(weight (* (cauchy x0 0 1) (cauchy x1 0 1) (cauchy x2 0 1)))
(query (> (+ x0 x1 x2) 1e5)) ; 0.000009549296582648931172026

; many of thirty coins
(declare-const b0 Bool) (declare-const b1 Bool) (declare-const b2 Bool) (declare-const b3 Bool) (declare-const b4 Bool) (declare-const b5 Bool) (declare-const b6 Bool) (declare-const b7 Bool) (declare-const b8 Bool) (declare-const b9 Bool) (declare-const b10 Bool) (declare-const b11 Bool) (declare-const b12 Bool) (declare-const b13 Bool) (declare-const b14 Bool) (declare-const b15 Bool) (declare-const b16 Bool) (declare-const b17 Bool) (declare-const b18 Bool) (declare-const b19 Bool) (declare-const b20 Bool) (declare-const b21 Bool) (declare-const b22 Bool) (declare-const b23 Bool) (declare-const b24 Bool) (declare-const b25 Bool) (declare-const b26 Bool) (declare-const b27 Bool) (declare-const b28 Bool) (declare-const b29 Bool)
(weight (* (bernoulli b0 0.02) (bernoulli b1 0.02) (bernoulli b2 0.02) (bernoulli b3 0.02) (bernoulli b4 0.02) (bernoulli b5 0.02) (bernoulli b6 0.02) (bernoulli b7 0.02) (bernoulli b8 0.02) (bernoulli b9 0.02) (bernoulli b10 0.02) (bernoulli b11 0.02) (bernoulli b12 0.02) (bernoulli b13 0.02) (bernoulli b14 0.02) (bernoulli b15 0.02) (bernoulli b16 0.02) (bernoulli b17 0.02) (bernoulli b18 0.02) (bernoulli b19 0.02) (bernoulli b20 0.02) (bernoulli b21 0.02) (bernoulli b22 0.02) (bernoulli b23 0.02) (bernoulli b24 0.02) (bernoulli b25 0.02) (bernoulli b26 0.02) (bernoulli b27 0.02) (bernoulli b28 0.02) (bernoulli b29 0.02)))
(query (>= (+ (ite b0 1 0) (ite b1 1 0) (ite b2 1 0) (ite b3 1 0) (ite b4 1 0) (ite b5 1 0) (ite b6 1 0) (ite b7 1 0) (ite b8 1 0) (ite b9 1 0) (ite b10 1 0) (ite b11 1 0) (ite b12 1 0) (ite b13 1 0) (ite b14 1 0) (ite b15 1 0) (ite b16 1 0) (ite b17 1 0) (ite b18 1 0) (ite b19 1 0) (ite b20 1 0) (ite b21 1 0) (ite b22 1 0) (ite b23 1 0) (ite b24 1 0) (ite b25 1 0) (ite b26 1 0) (ite b27 1 0) (ite b28 1 0) (ite b29 1 0)) 7)) ; 0.000001738438028644533819982

; a walk that stays positive
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real) (declare-const x4 Real) (declare-const x5 Real) (declare-const x6 Real) (declare-const x7 Real) (declare-const x8 Real) (declare-const x9 Real) (declare-const x10 Real) (declare-const x11 Real) (declare-const x12 Real) (declare-const x13 Real) (declare-const x14 Real) (declare-const x15 Real) (declare-const x16 Real) (declare-const x17 Real) (declare-const x18 Real) (declare-const x19 Real)
(weight (* (normal x0 0 1) (normal x1 x0 1) (normal x2 x1 1) (normal x3 x2 1) (normal x4 x3 1) (normal x5 x4 1) (normal x6 x5 1) (normal x7 x6 1) (normal x8 x7 1) (normal x9 x8 1) (normal x10 x9 1) (normal x11 x10 1) (normal x12 x11 1) (normal x13 x12 1) (normal x14 x13 1) (normal x15 x14 1) (normal x16 x15 1) (normal x17 x16 1) (normal x18 x17 1) (normal x19 x18 1)))
(query (and (> x0 0) (> x1 0) (> x2 0) (> x3 0) (> x4 0) (> x5 0) (> x6 0) (> x7 0) (> x8 0) (> x9 0) (> x10 0) (> x11 0) (> x12 0) (> x13 0) (> x14 0) (> x15 0) (> x16 0) (> x17 0) (> x18 0) (> x19 0))) ; 0.1253706876195792574435

; a skewed mean
(declare-const x Real) (declare-const y Real)
(weight (* (lognormal x 0 1) (gamma y 0.5 1)))
(expect (* x (sqrt y))) ; 0.9301913671026328586681

; a loss beyond a high limit
(declare-const x Real) (declare-const y Real)
(weight (* (normal x 0 3) (normal y 0 4)))
(expect (max 0 (- (+ x y) 25))) ; 2.673082766916407476974e-7

; a rare and ruinous cost
(declare-const x Real) (declare-const y Real)
(weight (* (uniform x 0 1) (normal y 0 1)))
(expect (+ x (ite (> y 5) 1e7 0))) ; 3.366515718791939116738

; two rates from large counts
(declare-const p Real) (declare-const q Real)
(weight (* (beta p 1 1) (binomial 3 5000 p) (gamma q 2 0.001) (poisson 40 q)))
(expect (* p q)) ; 0.03355301236148897084523

; a sum that was observed
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real)
(weight (* (gamma x0 1.5 1) (gamma x1 2.5 1) (gamma x2 3.5 1)))
(expect x0 :given (= (+ x0 x1 x2) 20)) ; 4.0

; a maximum that was observed
(declare-const x Real) (declare-const y Real)
(weight (* (exponential x 1) (exponential y 2)))
(query (> x y) :given (= (max x y) 1)) ; 0.6502445909457811273984

; a hidden chain
(declare-const b0 Bool) (declare-const b1 Bool) (declare-const b2 Bool) (declare-const b3 Bool) (declare-const b4 Bool) (declare-const b5 Bool) (declare-const b6 Bool) (declare-const b7 Bool) (declare-const b8 Bool) (declare-const b9 Bool) (declare-const b10 Bool) (declare-const b11 Bool) (declare-const b12 Bool) (declare-const b13 Bool) (declare-const b14 Bool) (declare-const b15 Bool) (declare-const b16 Bool) (declare-const b17 Bool) (declare-const b18 Bool) (declare-const b19 Bool) (declare-const b20 Bool) (declare-const b21 Bool) (declare-const b22 Bool) (declare-const b23 Bool) (declare-const b24 Bool) (declare-const b25 Bool) (declare-const b26 Bool) (declare-const b27 Bool) (declare-const b28 Bool) (declare-const b29 Bool) (declare-const b30 Bool) (declare-const b31 Bool) (declare-const b32 Bool) (declare-const b33 Bool) (declare-const b34 Bool) (declare-const b35 Bool) (declare-const b36 Bool) (declare-const b37 Bool) (declare-const b38 Bool) (declare-const b39 Bool) (declare-const b40 Bool)
(weight (* (bernoulli b0 0.3) (normal 0.0 (ite b0 2 0) 1) (bernoulli b1 (ite b0 0.9 0.1)) (normal 0.5 (ite b1 2 0) 1) (bernoulli b2 (ite b1 0.9 0.1)) (normal -0.5 (ite b2 2 0) 1) (bernoulli b3 (ite b2 0.9 0.1)) (normal 0.4 (ite b3 2 0) 1) (bernoulli b4 (ite b3 0.9 0.1)) (normal 0.9 (ite b4 2 0) 1) (bernoulli b5 (ite b4 0.9 0.1)) (normal 0.4 (ite b5 2 0) 1) (bernoulli b6 (ite b5 0.9 0.1)) (normal 1.6 (ite b6 2 0) 1) (bernoulli b7 (ite b6 0.9 0.1)) (normal 1.1 (ite b7 2 0) 1) (bernoulli b8 (ite b7 0.9 0.1)) (normal 2.1 (ite b8 2 0) 1) (bernoulli b9 (ite b8 0.9 0.1)) (normal 1.3 (ite b9 2 0) 1) (bernoulli b10 (ite b9 0.9 0.1)) (normal 1.2 (ite b10 2 0) 1) (bernoulli b11 (ite b10 0.9 0.1)) (normal 1.8 (ite b11 2 0) 1) (bernoulli b12 (ite b11 0.9 0.1)) (normal 2.2 (ite b12 2 0) 1) (bernoulli b13 (ite b12 0.9 0.1)) (normal 2.4 (ite b13 2 0) 1) (bernoulli b14 (ite b13 0.9 0.1)) (normal 0.5 (ite b14 2 0) 1) (bernoulli b15 (ite b14 0.9 0.1)) (normal 2.2 (ite b15 2 0) 1) (bernoulli b16 (ite b15 0.9 0.1)) (normal 0.9 (ite b16 2 0) 1) (bernoulli b17 (ite b16 0.9 0.1)) (normal -1.6 (ite b17 2 0) 1) (bernoulli b18 (ite b17 0.9 0.1)) (normal 0.2 (ite b18 2 0) 1) (bernoulli b19 (ite b18 0.9 0.1)) (normal -0.6 (ite b19 2 0) 1) (bernoulli b20 (ite b19 0.9 0.1)) (normal -0.5 (ite b20 2 0) 1) (bernoulli b21 (ite b20 0.9 0.1)) (normal 3.3 (ite b21 2 0) 1) (bernoulli b22 (ite b21 0.9 0.1)) (normal 1.8 (ite b22 2 0) 1) (bernoulli b23 (ite b22 0.9 0.1)) (normal 0.0 (ite b23 2 0) 1) (bernoulli b24 (ite b23 0.9 0.1)) (normal 2.3 (ite b24 2 0) 1) (bernoulli b25 (ite b24 0.9 0.1)) (normal 1.7 (ite b25 2 0) 1) (bernoulli b26 (ite b25 0.9 0.1)) (normal 0.8 (ite b26 2 0) 1) (bernoulli b27 (ite b26 0.9 0.1)) (normal 1.1 (ite b27 2 0) 1) (bernoulli b28 (ite b27 0.9 0.1)) (normal -0.6 (ite b28 2 0) 1) (bernoulli b29 (ite b28 0.9 0.1)) (normal -0.0 (ite b29 2 0) 1) (bernoulli b30 (ite b29 0.9 0.1)) (normal -0.4 (ite b30 2 0) 1) (bernoulli b31 (ite b30 0.9 0.1)) (normal 0.1 (ite b31 2 0) 1) (bernoulli b32 (ite b31 0.9 0.1)) (normal 1.8 (ite b32 2 0) 1) (bernoulli b33 (ite b32 0.9 0.1)) (normal -0.8 (ite b33 2 0) 1) (bernoulli b34 (ite b33 0.9 0.1)) (normal -0.8 (ite b34 2 0) 1) (bernoulli b35 (ite b34 0.9 0.1)) (normal 1.8 (ite b35 2 0) 1) (bernoulli b36 (ite b35 0.9 0.1)) (normal 3.1 (ite b36 2 0) 1) (bernoulli b37 (ite b36 0.9 0.1)) (normal 1.3 (ite b37 2 0) 1) (bernoulli b38 (ite b37 0.9 0.1)) (normal 3.4 (ite b38 2 0) 1) (bernoulli b39 (ite b38 0.9 0.1)) (normal 0.7 (ite b39 2 0) 1) (bernoulli b40 (ite b39 0.9 0.1))))
(query b40) ; 0.7638058124634390947598

; two modes
(declare-const x Real) (declare-const y Real)
(weight (* (normal x 0.5 3) (normal y 0 1) (normal 16 (* x x) 0.1)))
(query (> (+ x y) 0)) ; 0.6093072190576944997741

; a simplex with no box
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real) (declare-const x4 Real) (declare-const x5 Real)
(assert (and (>= x0 0) (>= x1 0) (>= x2 0) (>= x3 0) (>= x4 0) (>= x5 0) (<= (+ x0 x1 x2 x3 x4 x5) 1)))
(weight (* x0 x1))
(expect x0) ; 0.2222222222222222222222

; a point mass
(declare-const b Bool) (declare-const x Real) (declare-const y Real)
(assert (ite b (= x 0) (<= 0 x 3)))
(weight (* (ite b 2 x) (normal y x 1)))
(query (= x 0) :given (< y 0)) ; 0.8007996339845192262274

; counts with no bound
(declare-const j Int) (declare-const k Int)
(assert (and (>= j 0) (>= k 0)))
(weight (pow 0.5 (+ j k)))
(query (> (* j k) 6)) ; 0.03515625

; a mixture far from the origin
(declare-const x Real) (declare-const y Real)
(weight (* (+ (* 0.999 (normal x 1e15 1)) (* 0.001 (normal x 1e15 1e3))) (uniform y 0 1e-12)))
(query (> (+ x (* 1e12 y)) 1000000000000003)) ; 0.008599442396861596029388

; the critical path
(declare-const x Real) (declare-const y Real) (declare-const z Real) (declare-const t Real)
(weight (* (uniform x 0.1 1.1) (uniform y 0.1 1.1) (uniform z 0.2 2.2) (exponential t 1)))
(query (= (+ t (max (+ x y) z)) (+ x t y))) ; 0.5

; a far mode of great weight
(declare-const a Real) (declare-const b Real) (declare-const c Real) (declare-const y Real)
(weight (* (uniform a 0 1) (uniform b 0 1) (uniform c 0 1) (+ 1 (* a b)) (+ 1 (* b c)) (+ 1 (* a c)) (normal y 0 1) (ite (> y 4.8) 1e6 1)))
(expect (+ a y)) ; 2.77822617099906
