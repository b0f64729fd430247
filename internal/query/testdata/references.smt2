; Models, with a blank line between two. After each question stands its value, from mpmath at 50 digits.
; triangular 1 2 10
(declare-const x Real)
(weight (triangular x 1 2 10))
(query (<= x 1.000001)) ; 1.111111111111111111111e-13
(query (> x 9.9999)) ; 1.388888888888888888889e-10
(expect x) ; 4.333333333333333333333

; beta 0.1 3
(declare-const x Real)
(weight (beta x 0.1 3))
(query (<= x 1e-200)) ; 1.155e-20
(query (> x 0.999999)) ; 3.850002598751975051591e-20
(expect x) ; 0.03225806451612903225806

; beta 0.1 0.1
(declare-const x Real)
(weight (beta x 0.1 0.1))
(query (<= x 1e-9)) ; 0.06385738945905646866643
(query (> x 0.999999999999)) ; 0.0320045083670279167867
(expect x) ; 0.5

; beta 2.5 40
(declare-const x Real)
(weight (beta x 2.5 40))
(query (<= x 1e-20)) ; 3.188598021317217456022e-47
(query (> x 0.9)) ; 1.708471437865654068162e-38
(expect x) ; 0.05882352941176470588235

; beta 3000 7000
(declare-const x Real)
(weight (beta x 3000 7000))
(query (<= x 0.2)) ; 8.534263990705178422631e-125
(query (> x 0.4)) ; 2.816126631724846492532e-96
(expect x) ; 0.3

; gamma 0.05 2
(declare-const x Real)
(weight (gamma x 0.05 2))
(query (<= x 1e-100)) ; 0.00001063441589794060614252
(query (> x 200)) ; 3.310203699781679715449e-178
(expect x) ; 0.025

; gamma 2.5 1e-9
(declare-const x Real)
(weight (gamma x 2.5 1e-9))
(query (<= x 1e-3)) ; 3.009011112252550903405e-31
(query (> x 3e11)) ; 2.022417284281390402618e-127
(expect x) ; 2500000000.0

; gamma 100000 10
(declare-const x Real)
(weight (gamma x 100000 10))
(query (<= x 9500)) ; 1.710974325086041520894e-58
(query (> x 10500)) ; 7.204959694834920579598e-55
(expect x) ; 10000.0

; lognormal 2 0.3
(declare-const x Real)
(weight (lognormal x 2 0.3))
(query (<= x 0.1)) ; 5.982261837331185381656e-47
(query (> x 500)) ; 3.923406723876910421798e-45
(expect x) ; 7.729158537909880714426

; lognormal -20 4
(declare-const x Real)
(weight (lognormal x -20 4))
(query (<= x 1e-40)) ; 6.105934969520690195665e-73
(query (> x 1e20)) ; 1.480856567124177685932e-61
(expect x) ; 0.000006144212353328209758682

; lognormal 14 0.0001
(declare-const x Real)
(weight (lognormal x 14 0.0001))
(query (<= x 1200000)) ; 1.6243963006647477529e-104
(query (> x 1205000)) ; 1.984567035460161288709e-88
(expect x) ; 1202604.290177798213606

; weibull 0.5 1000
(declare-const x Real)
(weight (weibull x 0.5 1000))
(query (<= x 1e-60)) ; 3.162277660168379331999e-32
(query (> x 1e7)) ; 3.72007597602083596296e-44
(expect x) ; 2000.0

; weibull 1.5 8000
(declare-const x Real)
(weight (weibull x 1.5 8000))
(query (<= x 0.001)) ; 4.419417382318265777507e-11
(query (> x 200000)) ; 5.166420632837860980253e-55
(expect x) ; 7221.962343607468890375

; weibull 80 1
(declare-const x Real)
(weight (weibull x 80 1))
(query (<= x 0.1)) ; 1.0e-80
(query (> x 1.07)) ; 4.132785088349708925586e-98
(expect x) ; 0.9929375954399617798304

; laplace 1.7e9 30
(declare-const x Real)
(weight (laplace x 1.7e9 30))
(query (<= x 1699990000)) ; 8.592958280281157701831e-146
(query (> x 1700020000)) ; 1.476778640133050224079e-290
(expect x) ; 1700000000.0

; student-t 0.5 3 2
(declare-const x Real)
(weight (student-t x 0.5 3 2))
(query (<= x -1e30)) ; 4.535396688970745394252e-16
(query (> x 1e6)) ; 0.0004535403492079725223252

; student-t 1.5 3 2
(declare-const x Real)
(weight (student-t x 1.5 3 2))
(query (<= x -1e9)) ; 3.372752933266104259111e-14
(query (> x 100)) ; 0.001116037040278205765687
(expect x) ; 3.0

; student-t 400 3 2
(declare-const x Real)
(weight (student-t x 400 3 2))
(query (<= x -40)) ; 5.241004543244627672851e-69
(query (> x 50)) ; 1.199331499929274307357e-77
(expect x) ; 3.0

; cauchy 5 1e-6
(declare-const x Real)
(weight (cauchy x 5 1e-6))
(query (<= x -1e20)) ; 3.183098861837906715219e-27
(query (> x 5.000001)) ; 0.25

; logistic -3 0.5
(declare-const x Real)
(weight (logistic x -3 0.5))
(query (<= x -200)) ; 7.726345597362994097897e-172
(query (> x 100)) ; 3.43033652792970144045e-90
(expect x) ; -3.0

; gumbel 10 2
(declare-const x Real)
(weight (gumbel x 10 2))
(query (<= x 0)) ; 3.50738919646462309642e-65
(query (> x 900)) ; 5.482208555497130252737e-194
(expect x) ; 11.15443132980306572121

; pareto 2 1.1
(declare-const x Real)
(weight (pareto x 2 1.1))
(query (<= x 2.000000001)) ; 5.499999997112500001492e-10
(query (> x 1e80)) ; 2.143546925072586328426e-88
(expect x) ; 22.0

; pareto 1e6 50
(declare-const x Real)
(weight (pareto x 1e6 50))
(query (<= x 1000001)) ; 0.00004999872502209970717816
(query (> x 1e9)) ; 1.0e-150
(expect x) ; 1020408.163265306122449

; binomial 20 0.3
(declare-const k Int)
(weight (binomial k 20 0.3))
(query (<= k 0)) ; 0.00079792266297612001
(query (> k 18)) ; 1.66203389781e-9
(expect k) ; 6.0

; binomial 1000000 0.3
(declare-const k Int)
(weight (binomial k 1000000 0.3))
(query (<= k 290000)) ; 1.573554899377616286083e-106
(query (> k 305000)) ; 6.089451295464655630621e-28
(expect k) ; 300000.0

; binomial 1000000 1e-7
(declare-const k Int)
(weight (binomial k 1000000 1e-7))
(query (<= k 0)) ; 0.9048374135117721926824
(query (> k 40)) ; 2.709083845871148460006e-91
(expect k) ; 0.1

; poisson 0.001
(declare-const k Int)
(weight (poisson k 0.001))
(query (<= k 0)) ; 0.9990004998333749916681
(query (> k 30)) ; 1.214947491445001326347e-127
(expect k) ; 0.001

; poisson 4
(declare-const k Int)
(weight (poisson k 4))
(query (<= k 0)) ; 0.01831563888873418029372
(query (> k 120)) ; 1.653391026137499403703e-130
(expect k) ; 4.0

; poisson 1e6
(declare-const k Int)
(weight (poisson k 1e6))
(query (<= k 990000)) ; 6.477757015289886244813e-24
(query (> k 1010000)) ; 8.948831482105442055591e-24
(expect k) ; 1000000.0

; geometric 0.5
(declare-const k Int)
(weight (geometric k 0.5))
(query (<= k 0)) ; 0.5
(query (> k 500)) ; 1.527468181749802341026e-151
(expect k) ; 1.0

; geometric 1e-9
(declare-const k Int)
(weight (geometric k 1e-9))
(query (<= k 3)) ; 3.999999994000000004e-9
(query (> k 100000000000)) ; 3.720075786296965897993e-44
(expect k) ; 999999999.0

; categorical 0.2 0 0.5 0.3
(declare-const k Int)
(weight (categorical k 0.2 0 0.5 0.3))
(query (<= k 1)) ; 0.2
(query (> k 2)) ; 0.3
(expect k) ; 1.9

; a coin with an unknown bias
(declare-const p Real) (declare-const b1 Bool) (declare-const b2 Bool)
(weight (* (beta p 0.5 0.5) (bernoulli b1 p) (bernoulli b2 p)))
(query b2 :given b1) ; 0.75
(query (> p 0.9) :given (and b1 b2)) ; 0.5104102554355724963255

; a count with an unknown rate
(declare-const r Real) (declare-const k Int)
(weight (* (gamma r 2.5 0.5) (poisson k r)))
(query (= k 60)) ; 6.291224971661117251758e-10
(expect r :given (= k 7)) ; 6.333333333333333333333

; a thinned count
(declare-const n Int) (declare-const k Int)
(weight (* (poisson n 12) (binomial k n 0.25)))
(query (> k 10)) ; 0.0002923369506473365628554
(expect n :given (= k 2)) ; 11.0

; the difference of two counts
(declare-const j Int) (declare-const k Int)
(weight (* (poisson j 3) (poisson k 5)))
(query (= j k)) ; 0.1131321688605553983476
(query (< (* j k) 0)) ; 0.0
(query (< (* j k) -1)) ; 0.0

; a count with noise
(declare-const k Int) (declare-const x Real)
(weight (* (poisson k 4) (normal x k 0.5)))
(query (> x 9)) ; 0.01530653451945711231065

; an unknown deviation
(declare-const s Real) (declare-const x Real)
(weight (* (uniform s 1 3) (normal x 0 s)))
(query (> x 20)) ; 4.067306693684299353554e-13
(expect (* x x)) ; 4.333333333333333333333

; an unknown end
(declare-const t Real) (declare-const x Real)
(weight (* (uniform t 1 2) (uniform x 0 t)))
(query (< x 0.5)) ; 0.3465735902799726547086
(expect t :given (= x 1.5)) ; 1.738029748391103455188

; stress against strength
(declare-const x Real) (declare-const y Real)
(weight (* (weibull x 8 500) (lognormal y 5 0.2)))
(query (< x y)) ; 0.0002164281559015428282775

; a sum of gammas
(declare-const x Real) (declare-const y Real) (declare-const z Real)
(weight (* (gamma x 0.3 2) (gamma y 1.9 2) (gamma z 0.6 2)))
(query (> (+ x y z) 60)) ; 2.566232497235174677667e-49
(query (< (+ x y z) 1e-6)) ; 2.351387175175157221205e-17

; a quotient
(declare-const x Real) (declare-const y Real)
(weight (* (normal x 0 1) (normal y 0 2)))
(query (> (/ x y) 3)) ; 0.05256845671125342995078

; roots and logarithms
(declare-const x Real)
(weight (exponential x 2))
(expect (sqrt x)) ; 0.6266570686577501256039
(expect (log x)) ; -1.270362845461478170024
(query (> (pow x 1.5) 8)) ; 0.0003354626279025118388214

; either of two values
(declare-const x Real) (declare-const b Bool)
(weight (* (bernoulli b 0.5) (ite b (exponential x 1) (exponential x 2))))
(query b :given (or (= x 1) (= x 2))) ; 0.6208568015343350349215

; the sum of two Cauchy variables
(declare-const x Real) (declare-const y Real)
(weight (* (cauchy x 0 1) (cauchy y 1 2)))
(query (> (+ x y) 1000)) ; 0.0009558826707104548184552

; the largest of three lifetimes
(declare-const x Real) (declare-const y Real) (declare-const z Real)
(weight (* (weibull x 2 1) (gumbel y 0 1) (pareto z 1 3)))
(query (< (max x y z) 1.5)) ; 0.5036338474088037023088

; a project with a last task
(declare-const x Real) (declare-const y Real) (declare-const z Real) (declare-const t Real)
(weight (* (uniform x 0 1) (uniform y 0 1) (uniform z 0 1) (exponential t 1)))
(expect (+ (max x y z) t)) ; 1.75
(query (> (+ (max x y z) t) 5)) ; 0.01451923467168973830134

; a billion values
(declare-const k Int) (declare-const j Int)
(assert (and (<= 0 k 1000000000) (<= 0 j 1000000000)))
(query (> k 999999990)) ; 9.99999999000000001e-9
(query (and (< k 10) (>= j 500000000))) ; 4.999999999999999995e-9
(expect k) ; 500000000.0

; a Cauchy among light tails
(declare-const w Real) (declare-const x Real) (declare-const y Real) (declare-const z Real)
(weight (* (cauchy w 2 1) (laplace x 1 2) (normal y 0 3) (exponential z 0.5)))
(query (> (+ w x y z) 8)) ; 0.2801025232895745349392

; fourteen Cauchys, which are added by halves
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real) (declare-const x4 Real) (declare-const x5 Real) (declare-const x6 Real) (declare-const x7 Real) (declare-const x8 Real) (declare-const x9 Real) (declare-const x10 Real) (declare-const x11 Real) (declare-const x12 Real) (declare-const x13 Real)
(weight (* (cauchy x0 1 1) (cauchy x1 1 2) (cauchy x2 1 3) (cauchy x3 1 4) (cauchy x4 1 5) (cauchy x5 1 6) (cauchy x6 1 7) (cauchy x7 1 8) (cauchy x8 1 9) (cauchy x9 1 10) (cauchy x10 1 11) (cauchy x11 1 12) (cauchy x12 1 13) (cauchy x13 1 14)))
(query (> (+ x0 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11 x12 x13) 100)) ; 0.2815605045442552888149
(query (> (+ x0 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11 x12 x13) 1e20)) ; 3.342253804929802051614e-19

; an outlier under Laplace noise, whose weight lies at the far end of a side
(declare-const x Real) (declare-const y Real) (declare-const b Bool)
(weight (* (student-t x 2 -1 2) (laplace y 0 14)))
(query b :given (= (+ x y) (ite b 1e13 1e12))) ; 0.0009990009990036936090859
(query b :given (= (+ x y) (ite b 1e50 1e19))) ; 1.0000000000000000003e-93

; a heavy tail 1e33 widths from a light peak
(declare-const x Real) (declare-const y Real) (declare-const z Real)
(weight (* (laplace x 0 7e7) (normal y 0 5) (cauchy z 0 4e-6)))
(query (< (+ x y z) -1e40)) ; 1.273239544735162686151e-46

; a sum of gammas of shape 2.5, beside an exponential that is as far out
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real) (declare-const x4 Real) (declare-const x5 Real) (declare-const y Real) (declare-const b Bool)
(weight (* (exponential y 0.928) (gamma x0 2.5 1) (gamma x1 2.5 1) (gamma x2 2.5 1) (gamma x3 2.5 1) (gamma x4 2.5 1) (gamma x5 2.5 1)))
(query (not b) :given (> (ite b (+ x0 x1 x2 x3 x4 x5) y) 1000)) ; 0.6150435159202315167855
(query (not b) :given (= (ite b (+ x0 x1 x2 x3 x4 x5) y) 1000)) ; 0.6005899241070740098774

; a sum of gammas of shape 0.4, beside an exponential that is as far out
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real) (declare-const x4 Real) (declare-const x5 Real) (declare-const y Real) (declare-const b Bool)
(weight (* (exponential y 0.99873) (gamma x0 0.4 1) (gamma x1 0.4 1) (gamma x2 0.4 1) (gamma x3 0.4 1) (gamma x4 0.4 1) (gamma x5 0.4 1)))
(query (not b) :given (> (ite b (+ x0 x1 x2 x3 x4 x5) y) 10000)) ; 0.5055604722223674314542
(query (not b) :given (= (ite b (+ x0 x1 x2 x3 x4 x5) y) 10000)) ; 0.5052778026050811651935

; a floor below the fitted depth, which an exponential brings back
(declare-const e Real) (declare-const x Real) (declare-const y Real) (declare-const z Real) (declare-const b Bool)
(weight (* (exponential e 2.99) (normal x 0 1) (exponential y 3) (normal z 0 1)))
(query (not b) :given (> (ite b (+ x y z) e) 1000)) ; 0.7310585786300048792512

; a stretched exponential, which no line bounds
(declare-const e Real) (declare-const x Real) (declare-const y Real) (declare-const b Bool)
(weight (* (exponential e 0.1585) (weibull x 0.8 1) (uniform y 0 1)))
(query (not b) :given (> (ite b (+ x y) e) 10000)) ; 0.4573852750286259613552

; a tilt that nearly undoes the tail
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real) (declare-const x4 Real)
(weight (* (gamma x0 0.4 1) (gamma x1 0.4 1) (gamma x2 0.4 1) (gamma x3 0.4 1) (gamma x4 0.4 1)))
(expect (exp (* 0.9 (max (+ x0 x1 x2 x3 x4) 3)))) ; 108.2228275307692852363

; a high moment of an excess, which rises like an exponential as far as a shallow fit sees
(declare-const x Real) (declare-const y Real)
(weight (* (gamma x 0.4 1) (gamma y 1 1)))
(expect (pow (max (- (+ x y) 100) 0) 20)) ; 6.944861471790188219633e-25

; a moment of lognormals that their guessed power tail lacks
(declare-const x Real) (declare-const y Real) (declare-const z Real)
(weight (* (lognormal x 0 1) (lognormal y 0 1) (lognormal z 0 1)))
(expect (pow (max (+ x y z) 1) 16)) ; 1.166323938949764348246e56

; a tilt, whose messages rise for ever
(declare-const x Real) (declare-const y Real) (declare-const z Real)
(weight (* (gamma x 1 1) (gamma y 0.7 1) (gamma z 0.7 1)))
(expect (exp (* 0.8 (max (+ x y z) 3)))) ; 52.39320661061698089413

; a tilt that diverges on a shallow fit, and needs more than the first that is finite
(declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const x3 Real) (declare-const x4 Real)
(weight (* (gamma x0 2.5 1) (gamma x1 0.4 1) (gamma x2 0.5 1) (gamma x3 2.5 1) (gamma x4 2.5 1)))
(expect (exp (* 0.97 (max (+ x0 x1 x2 x3 x4) 3)))) ; 6196999489239.15530151

; a pole that is reached by ever finer pieces, far from the mode
(declare-const x Real)
(weight (weibull x 0.2 1))
(query (<= x 3)) ; 0.7122694823851619760244

; a high root, which still changes beside a pole
(declare-const x Real)
(weight (weibull x 0.05 1))
(query (<= x 3)) ; 0.6523181037743659728069

; a floor that counts only at the very end of a guess
(declare-const y Real) (declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const b Bool)
(weight (* (exponential y 2.9991) (normal x0 0 1) (normal x1 0 1) (exponential x2 3)))
(query (not b) :given (> (ite b (+ x0 x1 x2) y) 10000)) ; 0.5

; a floor that lies thousands of fitted ranges away
(declare-const y Real) (declare-const x0 Real) (declare-const x1 Real) (declare-const x2 Real) (declare-const b Bool)
(weight (* (exponential y 2.99991) (normal x0 0 1) (normal x1 0 1) (exponential x2 3)))
(query (not b) :given (> (ite b (+ x0 x1 x2) y) 100000)) ; 0.5
