package dict

import "github.com/lodestone-rdf/lodestone/triples/internal/huge"

const (
	numberBits = 40
	maxNumber  = 1<<numberBits - 2
)

// fingerprint stands for a term within one transaction: 64 bits of a hash with
// a random seed, which input cannot be chosen to defeat, and 24 of another. The
// chance that any two of 16 million terms share one is below 1 in 10^12.
type fingerprint struct {
	keyed uint64
	rest  uint64 // in a table, the low numberBits hold the term's number plus one
}

func newFingerprint(keyed, plain uint64) fingerprint { return fingerprint{keyed, plain << numberBits} }

// table maps fingerprints to numbers by open addressing. It holds no text and
// no pointers, so it is small and costs the garbage collector nothing.
type table struct {
	slots []fingerprint
	used  int
}

func (t *table) get(f fingerprint) (number uint64, ok bool) {
	if t.used == 0 {
		return 0, false
	}
	slot := t.slot(f)
	return slot.rest&(1<<numberBits-1) - 1, slot.rest != 0
}

// put adds a fingerprint that is absent.
func (t *table) put(f fingerprint, number uint64) {
	if t.used++; t.used*4 > len(t.slots)*3 {
		old := t.slots
		t.slots = huge.Make[fingerprint](max(2*len(old), 64))
		for _, slot := range old {
			if slot.rest != 0 {
				*t.slot(slot) = slot
			}
		}
	}
	*t.slot(f) = fingerprint{f.keyed, f.rest | (number + 1)}
}

// slot returns where a fingerprint is, or the empty slot where it belongs.
func (t *table) slot(f fingerprint) *fingerprint {
	mask := uint64(len(t.slots) - 1)
	for i := f.keyed & mask; ; i = (i + 1) & mask {
		if slot := &t.slots[i]; slot.rest == 0 || slot.keyed == f.keyed && (slot.rest^f.rest)>>numberBits == 0 {
			return slot
		}
	}
}
