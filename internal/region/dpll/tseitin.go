package dpll

import "github.com/xsdd-go/xsdd/internal/ir/problem"

// encode defines a variable for each gate of p, and asserts the support. The
// definitions hold in both directions, so the atoms determine all the rest.
func (s *solver) encode(p problem.Problem) {
	s.declare(p.Atoms())
	p.Walk(&problem.Walker{Gate: func(g *problem.Gate) {
		s.job.Step(1 + len(g.Args))
		switch g.Op {
		case problem.Conjunction:
			s.gates[g.ID] = s.conjunction(g.Args)
		case problem.Parity:
			sum := s.literalOf(g.Args[0])
			for _, arg := range g.Args[1:] {
				sum = s.xor(sum, s.literalOf(arg))
			}
			s.gates[g.ID] = sum
		}
	}})
	if !p.Support.IsTrue() {
		s.require(s.literalOf(p.Support))
	}
}

// declare makes a variable for each atom. Along one axis, lying below a
// threshold implies lying below the next.
func (s *solver) declare(atoms []problem.Formula) {
	column := 0
	for i, f := range atoms {
		s.job.Step(1)
		follows := i > 0 && atoms[i-1].Axis.Key == f.Axis.Key
		if !follows {
			column = s.theory.column(f.Axis)
		}
		l := s.fresh(variable{atom: f.Gate, column: column})
		s.gates[f.ID], s.atoms = l, append(s.atoms, l)
		if follows {
			s.require(s.atoms[i-1].not(), l)
		}
	}
}

func (s *solver) literalOf(f problem.Formula) literal { return s.gates[f.ID].notIf(f.Negated) }

func (s *solver) conjunction(args []problem.Formula) literal {
	all := s.fresh(variable{})
	converse := append(make([]literal, 0, 1+len(args)), all)
	for _, arg := range args {
		l := s.literalOf(arg)
		s.require(all.not(), l)
		converse = append(converse, l.not())
	}
	s.require(converse...)
	return all
}

func (s *solver) xor(a, b literal) literal {
	odd := s.fresh(variable{})
	s.require(odd.not(), a, b)
	s.require(odd.not(), a.not(), b.not())
	s.require(odd, a.not(), b)
	s.require(odd, a, b.not())
	return odd
}
