package exec

import (
	"math/bits"
	"slices"
)

// Slot numbers a variable, and so a column of a batch. Slot 0 is no variable.
type Slot int32

// Set is an immutable set of slots. Those below 64 need no allocation.
type Set struct {
	low  uint64
	high []uint64
}

// SetOf returns the set of some slots, without slot 0.
func SetOf(slots ...Slot) Set {
	var s Set
	for _, slot := range slots {
		if slot < 64 {
			s.low |= 1 << slot &^ 1
			continue
		}
		for len(s.high) < int(slot/64) {
			s.high = append(s.high, 0)
		}
		s.high[slot/64-1] |= 1 << (slot % 64)
	}
	return s
}

func (s Set) word(i int) uint64 {
	if i < len(s.high) {
		return s.high[i]
	}
	return 0
}

// Has reports whether a slot is in the set.
func (s Set) Has(slot Slot) bool {
	if slot < 64 {
		return s.low>>slot&1 != 0
	}
	return s.word(int(slot/64)-1)>>(slot%64)&1 != 0
}

func (s Set) combine(t Set, op func(a, b uint64) uint64) Set {
	out := Set{low: op(s.low, t.low)}
	if n := max(len(s.high), len(t.high)); n > 0 {
		out.high = make([]uint64, n)
		for i := range out.high {
			out.high[i] = op(s.word(i), t.word(i))
		}
	}
	return out
}

// Union returns the slots in either set.
func (s Set) Union(t Set) Set { return s.combine(t, func(a, b uint64) uint64 { return a | b }) }

// Intersect returns the slots in both sets.
func (s Set) Intersect(t Set) Set { return s.combine(t, func(a, b uint64) uint64 { return a & b }) }

// Minus returns the slots of s that are not in t.
func (s Set) Minus(t Set) Set { return s.combine(t, func(a, b uint64) uint64 { return a &^ b }) }

// With returns the set with slots added.
func (s Set) With(slots ...Slot) Set { return s.Union(SetOf(slots...)) }

// Without returns the set with slots removed.
func (s Set) Without(slots ...Slot) Set { return s.Minus(SetOf(slots...)) }

// Empty reports whether the set has no slot.
func (s Set) Empty() bool { return s.low == 0 && !slices.ContainsFunc(s.high, nonZero) }

func nonZero(word uint64) bool { return word != 0 }

// Meets reports whether the sets share a slot.
func (s Set) Meets(t Set) bool {
	for i, word := range s.high {
		if word&t.word(i) != 0 {
			return true
		}
	}
	return s.low&t.low != 0
}

// Within reports whether every slot of s is in t.
func (s Set) Within(t Set) bool {
	for i, word := range s.high {
		if word&^t.word(i) != 0 {
			return false
		}
	}
	return s.low&^t.low == 0
}

// All yields the slots in order.
func (s Set) All(yield func(Slot) bool) {
	for i, word := 0, s.low; i <= len(s.high); i, word = i+1, s.word(i) {
		for ; word != 0; word &= word - 1 {
			if !yield(Slot(i*64 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// Len returns the number of slots.
func (s Set) Len() int {
	n := bits.OnesCount64(s.low)
	for _, word := range s.high {
		n += bits.OnesCount64(word)
	}
	return n
}

// Slots returns the slots in order.
func (s Set) Slots() []Slot {
	slots := make([]Slot, 0, s.Len())
	for slot := range s.All {
		slots = append(slots, slot)
	}
	return slots
}
