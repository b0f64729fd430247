package convert

import "testing"

func TestUnknownOperator(t *testing.T) {
	if _, err := spell(255); err == nil {
		t.Error("an unknown operator has a spelling")
	}
}
