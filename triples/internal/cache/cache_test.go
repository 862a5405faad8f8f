package cache

import "testing"

func TestEvictsTheUnusedAndKeepsToItsBudget(t *testing.T) {
	c, value := New(30), new(int)
	slots := make([]Slot[int], 5)
	filled := func() (picture string) {
		for i := range slots {
			picture += map[bool]string{true: "x", false: "."}[slots[i].value.Load() != nil]
		}
		return picture
	}
	for _, step := range []struct {
		do   func()
		want string
	}{
		{func() { slots[0].Put(c, value, 10); slots[1].Put(c, value, 10); slots[2].Put(c, value, 10) }, "xxx.."},
		{func() { slots[0].Get(); slots[3].Put(c, value, 10) }, "x.xx."},
		{func() { slots[3].Drop(c); slots[4].Put(c, value, 10) }, "x.x.x"},
		{func() { slots[1].Put(c, value, 99) }, ".x..."},
	} {
		if step.do(); filled() != step.want {
			t.Fatalf("slots are %s, want %s", filled(), step.want)
		}
	}
}
