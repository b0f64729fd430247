package cdd

func (r *reader) assertHull() error {
	return r.begin.Pos.Errorf("a V-representation is not supported; convert it to inequalities with lrs or cdd")
}
