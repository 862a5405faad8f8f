package exec

import (
	"math/bits"
	"sync"

	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
)

// Slices of other lengths are not pooled: the small are cheap, and the large
// would be rounded up by more than the memory budget can overlook.
const (
	minPooled  = 1 << 13
	pooledBits = 22
)

// spares keeps large slices between queries, by powers of two. The system takes
// longer to hand over new memory than a hash table takes to fill it.
type spares[T any] [pooledBits + 1]sync.Pool

var (
	spareColumns spares[ids.ID]
	spareStarts  spares[int32]
	spareEntries spares[uint64]
)

// get returns n elements of any value.
func (p *spares[T]) get(n int) []T {
	if n < minPooled || n > 1<<pooledBits {
		return make([]T, n)
	}
	class := bits.Len(uint(n - 1))
	if s, ok := p[class].Get().(*[]T); ok {
		return (*s)[:n]
	}
	return make([]T, n, 1<<class)
}

// put takes a slice that nothing refers to any more.
func (p *spares[T]) put(s []T) {
	if n := cap(s); n >= minPooled && n <= 1<<pooledBits {
		p[bits.Len(uint(n))-1].Put(new(s))
	}
}
