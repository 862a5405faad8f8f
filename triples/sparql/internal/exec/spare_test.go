package exec

import "testing"

func TestSparesGiveTheLengthAskedFor(t *testing.T) {
	var p spares[byte]
	lengths := []int{0, 1, minPooled - 1, minPooled, minPooled + 1, 2*minPooled - 1, 2 * minPooled, 1 << pooledBits, 1<<pooledBits + 1}
	for _, given := range lengths {
		for _, asked := range lengths {
			p.put(make([]byte, given))
			if got := len(p.get(asked)); got != asked {
				t.Errorf("after a slice of %d was put, get(%d) has length %d", given, asked, got)
			}
		}
	}
}
