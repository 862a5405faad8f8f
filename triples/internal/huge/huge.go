// Package huge allocates large arrays that are used at random.
//
// It asks the system for huge pages, where that takes a request. They spare most
// of the page faults and address translations, which dominate a bulk load.
package huge

import "unsafe"

const pageBytes = 2 << 20

// Make returns n zero elements.
func Make[T any](n int) []T {
	s := make([]T, n)
	if size := uintptr(n) * unsafe.Sizeof(*new(T)); size >= 2*pageBytes {
		start := unsafe.Pointer(unsafe.SliceData(s))
		skipped := -uintptr(start) % pageBytes
		advise(unsafe.Slice((*byte)(start), size)[skipped:][:(size-skipped)/pageBytes*pageBytes])
	}
	return s
}
