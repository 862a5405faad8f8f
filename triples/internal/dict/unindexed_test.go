package dict

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

func TestSortRows(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// Few bits make long runs of equal hashes, which reach the last digit.
	for _, bits := range []int{0, 3, 12, hashBits - digitBits} {
		rows := make([]hashRow, 50_000)
		for i := range rows {
			rows[i] = hashRow{ids.ID(random.Uint64N(1 << bits)), ids.ID(random.Uint64())}
		}
		want := slices.SortedFunc(slices.Values(rows), func(x, y hashRow) int {
			return cmp.Or(cmp.Compare(x.hash, y.hash), cmp.Compare(x.id, y.id))
		})
		if sortRows(rows, make([]hashRow, len(rows)), 1); !slices.Equal(rows, want) {
			t.Errorf("hashes of %d bits are out of order", bits)
		}
	}
}
