package memory

import "testing"

func TestGCPercentFallsAsTheHeapGrows(t *testing.T) {
	previous := startPercent
	for live := int64(0); live <= 400<<20; live += 1 << 20 {
		percent := gcPercent(live)
		if peak := live + live*int64(percent)/100; percent > previous || percent < largePercent || peak > 600<<20 {
			t.Fatalf("at %s the percentage is %d, after %d", sizeText(live), percent, previous)
		}
		previous = percent
	}
}
