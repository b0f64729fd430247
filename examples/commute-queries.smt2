; More questions about commute.smt2.
(query late :given (<= wait 2) :named late-after-short-wait)
(expect ride :given rain :named ride-in-rain)
(query rain :given (= ride 15) :named rain-if-ride-is-15)
