; Populations too large to ground, with a blank line between two. After each question stands its value, from mpmath at 30 digits.
; a billion normals
(declare-sort P 0) (domain-size P 1000000000) (declare-const ann P) (declare-fun h (P) Real) (declare-fun s (P) Bool)
(weight (product ((p P)) (normal (h p) 0 1)))
(query (exists ((p P)) (> (h p) 6))) ; 0.6271531917807103587009
(query (exists ((p P)) (> (h p) 20))) ; 2.753624118606233695076e-80
(query (forall ((p P)) (< (h p) 6))) ; 0.3728468082192896412991
(query (> (h ann) 1)) ; 0.1586552539314570514148
(expect (sum ((p P)) (* (h p) (h p)))) ; 1000000000.0

; truncated normals
(declare-sort P 0) (domain-size P 1000000) (declare-const ann P) (declare-fun h (P) Real) (declare-fun s (P) Bool)
(assert (forall ((p P)) (> (h p) 0)))
(weight (product ((p P)) (normal (h p) 0 1)))
(query (exists ((p P)) (> (h p) 12))) ; 3.552964224155357995392e-27
(query (> (h ann) 1)) ; 0.3173105078629141028295
(expect (pow (sum ((p P)) (h p)) 2)) ; 636620135747.8089754942

; a count of a million
(declare-sort P 0) (domain-size P 1000000) (declare-const ann P) (declare-fun h (P) Real) (declare-fun s (P) Bool)
(weight (* (product ((p P)) (bernoulli (s p) 0.001)) (product ((p P)) (uniform (h p) 0 1))))
(query (> (sum ((p P)) (ite (s p) 1 0)) 1100)) ; 0.0008628997519888388266039
(query (= (sum ((p P)) (ite (s p) 1 0)) 1000)) ; 0.01262092338776783828785
(query (s ann) :given (= (sum ((p P)) (ite (s p) 1 0)) 5000)) ; 0.005
(query (< (sum ((p P)) (ite (s p) 1 0)) 3)) ; 1.545013564081200188572e-429

; three early failures
(declare-sort P 0) (domain-size P 5000) (declare-const ann P) (declare-fun h (P) Real) (declare-fun s (P) Bool)
(weight (product ((p P)) (weibull (h p) 2.5 1e9)))
(query (>= (sum ((p P)) (ite (< (h p) 1e3) 1 0)) 3)) ; 2.082083499992193748438e-35

; a shared mean
(declare-sort P 0) (domain-size P 100000) (declare-const ann P) (declare-fun h (P) Real) (declare-fun s (P) Bool) (declare-const m Real)
(weight (* (normal m 0 1) (product ((p P)) (* 1/2 (normal (h p) m 1)))))
(query (exists ((p P)) (> (h p) 5))) ; 0.2754967346584812680751
(expect m :given (forall ((p P)) (< (h p) 5))) ; -0.4436744814465528639079
(expect m :given (= (h ann) 3)) ; 1.5
(query (exists ((p P)) (> (h p) 20))) ; 1.044243791868714323401e-40

; a shared chance
(declare-sort P 0) (domain-size P 100) (declare-const ann P) (declare-fun s (P) Bool) (declare-const t Real)
(weight (* (beta t 2 3) (product ((p P)) (bernoulli (s p) t))))
(query (forall ((p P)) (s p))) ; 0.00002196547028071871018759
(expect t :given (= (sum ((p P)) (ite (s p) 1 0)) 30)) ; 0.3047619047619047619048
(query (s ann)) ; 0.4

; a shared chance past the degree limit
(declare-sort P 0) (domain-size P 100000) (declare-const ann P) (declare-fun s (P) Bool) (declare-const t Real)
(weight (* (beta t 2 3) (product ((p P)) (bernoulli (s p) t))))
(query (forall ((p P)) (s p))) ; 2.399784013199316032423e-14
(expect t :given (= (sum ((p P)) (ite (s p) 1 0)) 30)) ; 0.0003199840007999600019999
(query (s ann)) ; 0.4

; everyone is observed
(declare-sort P 0) (domain-size P 1000000) (declare-const ann P) (declare-fun h (P) Real) (declare-fun s (P) Bool) (declare-const m Real)
(weight (* (normal m 0 1) (product ((p P)) (* 1/2 (normal (h p) m 1)))))
(expect m :given (forall ((p P)) (= (h p) 7))) ; 6.999993000006999993

; a count of edges
(declare-sort P 0) (domain-size P 30) (declare-fun e (P P) Bool)
(assert (forall ((p P) (q P)) (and (not (e p p)) (= (e p q) (e q p)))))
(assert (= (sum ((p P) (q P)) (ite (e p q) 1 0)) 80))
(query (exists ((p P)) (forall ((q P)) (not (e p q))))) ; 0.8494593945032358095323

; a logarithmic weight on a sum
(declare-sort P 0) (domain-size P 3000) (declare-const ann P) (declare-fun s (P) Bool)
(weight (exp (* 0.0007 (sum ((p P) (q P)) (ite (= (s p) (s q)) 1 0)))))
(expect (pow (- (sum ((p P)) (ite (s p) 1 0)) 1500) 2)) ; 2099360.047308545801494

; integer attributes
(declare-sort P 0) (domain-size P 1e7) (declare-fun k (P) Int)
(weight (product ((p P)) (poisson (k p) 2)))
(query (forall ((p P)) (< (k p) 14))) ; 0.7459796425142220665998
(expect (sum ((p P)) (k p))) ; 20000000.0

; a shared logit
(declare-sort P 0) (domain-size P 1000) (declare-const ann P) (declare-fun s (P) Bool) (declare-const t Real)
(weight (* (normal t (- 8) 2) (product ((p P)) (bernoulli (s p) (/ 1 (+ 1 (exp (- t))))))))
(query (exists ((p P)) (s p))) ; 0.4031541608474256985235

; two shared parameters
(declare-sort P 0) (domain-size P 100000000) (declare-const ann P) (declare-fun h (P) Real) (declare-fun s (P) Bool) (declare-const m Real) (declare-const d Real)
(weight (* (normal m 0 1) (uniform d 1 2) (product ((p P)) (* 1/2 (normal (h p) m d)))))
(expect (* (h ann) (h ann))) ; 3.333333333333333333333

; a shared rate of counts
(declare-sort P 0) (domain-size P 500) (declare-fun k (P) Int) (declare-const t Real)
(weight (* (gamma t 2 1) (product ((p P)) (poisson (k p) t))))
(query (forall ((p P)) (< (k p) 1))) ; 0.000003984047872319233787913

; a shared rate of 1e-6
(declare-sort P 0) (domain-size P 10000) (declare-const ann P) (declare-fun h (P) Real) (declare-fun s (P) Bool) (declare-const t Real)
(weight (* (gamma t 3 1e6) (product ((p P)) (* 1/2 (exponential (h p) t)))))
(query (forall ((p P)) (> (h p) 1e5))) ; 9.97005990014979027964e-10
(query (exists ((p P)) (< (h p) 1e-9))) ; 2.999999999940000000009e-11

; a shared upper end
(declare-sort P 0) (domain-size P 1000) (declare-const ann P) (declare-fun h (P) Real) (declare-fun s (P) Bool) (declare-const t Real)
(weight (* (uniform t 1 10) (product ((p P)) (* 1/2 (uniform (h p) 0 t)))))
(expect t :given (forall ((p P)) (< (h p) 3))) ; 2.001503757139466338975

; a count of a billion
(declare-sort P 0) (domain-size P 1000000000) (declare-const ann P) (declare-fun s (P) Bool)
(weight (product ((p P)) (bernoulli (s p) 1/2)))
(query (= (sum ((p P)) (ite (s p) 1 0)) 500010000)) ; 0.00002065766189738281422332
