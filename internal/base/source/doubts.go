package source

// Doubts lists the places where a text may not mean what its author thinks. The zero value is empty.
type Doubts []error

// Add keeps a doubt, if it is among the first few.
func (d *Doubts) Add(doubt error) {
	const most = 20 // a program that wrote one such place may have written a million
	if len(*d) < most {
		*d = append(*d, doubt)
	}
}

// DoubtsOf returns the doubts of a *model.Model. Package model sets it, and so need not export them.
var DoubtsOf func(model any) *Doubts
