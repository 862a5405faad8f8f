package index

import (
	"context"
	"flag"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lodestone-rdf/lodestone/triples/internal/blob"
	"github.com/lodestone-rdf/lodestone/triples/internal/ids"
	"github.com/lodestone-rdf/lodestone/triples/internal/kv"
	"github.com/lodestone-rdf/lodestone/triples/internal/wire"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // a default: the command line is parsed later
	os.Exit(m.Run())
}

func newWriter(blockRows, maxOverlay, cacheBytes int) *Writer {
	return &Writer{blob.NewStore(kv.NewMemory(), cacheBytes).NewWriter(context.Background()), blockRows, maxOverlay}
}

var (
	someID  = rapid.SampledFrom([]ids.ID{1, ids.IRI.First(), ids.IRI.First() + 300, ids.DateTime.Last()})
	someKey = rapid.Custom(func(t *rapid.T) Key {
		return Key{someID.Draw(t, ""), someID.Draw(t, ""), someID.Draw(t, ""), someID.Draw(t, "")}
	})
)

func sorted(set map[Key]bool) []Key { return slices.SortedFunc(maps.Keys(set), Compare) }

func rows(b *Batch) (keys []Key) {
	for i := range b.Len() {
		keys = append(keys, b.Row(i))
	}
	return keys
}

func within(keys []Key, r Range, depth int) []Key {
	keys = slices.DeleteFunc(slices.Clone(keys), func(k Key) bool { return k.Less(&r.Low) || r.High.Less(&k) })
	return slices.CompactFunc(keys, func(a, b Key) bool { return shared(&a, &b) >= depth })
}

func same[T comparable](t *rapid.T, what string, got, want []T) {
	if !slices.Equal(got, want) {
		t.Fatalf("%s:\ngot  %v\nwant %v", what, got, want)
	}
}

// Two trees share the keys between them by the last column, as the public and private parts do.
func TestTreesAgainstSortedSlices(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := newWriter(rapid.IntRange(2, 9).Draw(t, "rows"), rapid.IntRange(1, 200).Draw(t, "overlay"), rapid.IntRange(1, 20000).Draw(t, "cache"))
		var trees [2]Tree
		models := [2]map[Key]bool{{}, {}}
		for range rapid.IntRange(1, 12).Draw(t, "rounds") {
			keys := rapid.SliceOfNDistinct(someKey, rapid.IntRange(0, 40).Draw(t, "least"), 80, rapid.ID).Draw(t, "keys")
			slices.SortFunc(keys, Compare)
			for part, model := range models {
				var edits []Edit
				editor := w.Edit(trees[part])
				for _, k := range keys {
					if (k[3] == ids.IRI.First()) != (part == 1) {
						continue
					}
					edits = append(edits, Edit{k, model[k]})
					editor.Add(Edit{k, model[k]})
					if model[k] = !model[k]; !model[k] {
						delete(model, k)
					}
				}
				next := editor.Tree()
				if rapid.IntRange(0, 3).Draw(t, "reload") == 0 {
					next = Load(w.Reader, wire.NewDecoder(w.FlushTree(next).Append(nil)))
				}
				same(t, "diff", slices.Collect(Diff(w.Reader, trees[part], next)), edits)
				same(t, "all", slices.Collect(next.All(w.Reader)), sorted(model))
				next.Check(w.Reader, func(Key) {})
				trees[part] = next
			}
			checkRanges(t, w.Reader, trees, models)
			if err := w.Err(); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func checkRanges(t *rapid.T, r *blob.Reader, trees [2]Tree, models [2]map[Key]bool) {
	first := sorted(models[0])
	all := slices.SortedFunc(slices.Values(slices.Concat(first, sorted(models[1]))), Compare)
	cursors := [...]*Cursor{NewTripleCursor(r, trees[0], trees[1]), NewCursor(r, trees[0], trees[1])}
	for range 6 {
		k := someKey.Draw(t, "key")
		in := Prefix(k[:rapid.IntRange(0, 3).Draw(t, "prefix")]...)
		if rapid.Bool().Draw(t, "between") {
			in = Between(k[2], k[3], k[:rapid.IntRange(0, 2).Draw(t, "prefix")]...)
		}
		same(t, "keys", slices.Collect(trees[0].Keys(r, in)), within(first, in, 4))
		for depth := 1; depth <= 4; depth++ {
			same(t, "distinct", []int{trees[0].Distinct(r, in, depth)}, []int{len(within(first, in, depth))})
		}
		for i, c := range cursors {
			var forward, backward, skipped []Key
			for c.Seek(in); c.Next(); {
				forward = append(forward, rows(&c.Batch)...)
			}
			same(t, "forward", forward, within(all, in, 3+i))
			for c.Seek(in); c.Prev(); {
				backward = append(rows(&c.Batch), backward...)
			}
			same(t, "backward", backward, forward)
			c.Seek(in)
			c.Next()
			k[3] = 0
			for c.SkipTo(k); c.Next(); {
				skipped = append(skipped, rows(&c.Batch)...)
			}
			same(t, "skip", skipped, within(all, Range{k, in.High}, 3+i))
		}
	}
}

type countedGets struct {
	kv.Backend
	gets int
}

func (c *countedGets) Get(ctx context.Context, key string) ([]byte, error) {
	c.gets++
	return c.Backend.Get(ctx, key)
}

func TestATripleInManyGraphsIsPassedOverUnread(t *testing.T) {
	backend := &countedGets{Backend: kv.NewMemory()}
	w := &Writer{blob.NewStore(backend, 1).NewWriter(t.Context()), 8, 1}
	editor := w.Edit(Tree{})
	for object := range ids.ID(3) {
		for graph := range ids.ID(1000) {
			editor.Add(Edit{Key: Key{1, 1, 1 + object, 1 + graph}})
		}
	}
	stored := w.FlushTree(editor.Tree()).Append(nil)
	w.Flush()
	tree := Load(w.Reader, wire.NewDecoder(stored))
	backend.gets = 0
	var objects []ids.ID
	c := NewTripleCursor(w.Reader, tree, Tree{})
	for c.Seek(Prefix(1)); c.Next(); {
		objects = append(objects, c.Cols[2]...)
	}
	if !slices.Equal(objects, []ids.ID{1, 2, 3}) || backend.gets == 0 || backend.gets > 12 {
		t.Errorf("got %v from %d of 375 blocks", objects, backend.gets)
	}
}

func TestPropagateSortsEveryOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	quads := map[Key]bool{}
	for len(quads) < 5000 {
		var k Key
		for i := range k {
			k[i] = ids.New(ids.Tag(1+random.IntN(12)), random.Uint64N(1<<random.IntN(57)))
		}
		quads[k] = true
	}
	inOrder := func(order Order) (keys []Key) {
		for quad := range quads {
			keys = append(keys, order.Key(quad))
		}
		slices.SortFunc(keys, Compare)
		return keys
	}
	var edits []Edit
	for _, k := range inOrder(GSPO) {
		edits = append(edits, Edit{Key: k})
	}
	for _, spill := range []int{7, 700, 2500, 10000} {
		w, dir := newWriter(64, 900, 1<<20), t.TempDir()
		set := w.Propagate(Set{}, slices.Values(edits), Spill{spill, dir})
		for order := range GSPO {
			if !slices.Equal(slices.Collect(set[order].All(w.Reader)), inOrder(order)) {
				t.Errorf("spilling at %d: %s is wrong (error: %v)", spill, order, w.Err())
			}
		}
		if left, _ := os.ReadDir(dir); len(left) > 0 {
			t.Errorf("left behind %v", left)
		}
	}
}

func FuzzDecodeBlock(f *testing.F) {
	f.Add(appendBlock(nil, []Key{{1, ids.IRI.Last(), 0, 5}, {1, ids.Integer.First(), 0, 4}}))
	f.Fuzz(func(t *testing.T, data []byte) {
		var first, second Batch
		if _, ok := first.decode(data); !ok {
			return
		}
		keys := rows(&first)
		if slices.ContainsFunc(keys, func(k Key) bool { return slices.Max(k[:]) > ids.DateTime.Last() }) {
			return
		}
		if _, ok := second.decode(appendBlock(nil, keys)); !ok || !slices.Equal(rows(&second), keys) {
			t.Errorf("%x came back as %x", keys, rows(&second))
		}
	})
}

const benchRows = 1 << 20

func benchCursor() *Cursor {
	w := newWriter(512, 1<<17, 1<<30)
	editor := w.Edit(Tree{})
	for i := range ids.ID(benchRows) {
		editor.Add(Edit{Key: Key{1 + i/16, 1 + i%16, 1 + i*7919%100000, 1 + i/16}})
	}
	return NewTripleCursor(w.Reader, w.FlushTree(editor.Tree()), Tree{})
}

func BenchmarkSeek(b *testing.B) {
	for name, step := range map[string]ids.ID{"near": 1, "anywhere": 40503} {
		b.Run(name, func(b *testing.B) {
			c := benchCursor()
			b.ReportAllocs()
			for i := ids.ID(0); b.Loop(); i += step {
				if c.Seek(Prefix(1+i%(benchRows/16), 3)); !c.Next() {
					b.Fatal("no row")
				}
			}
		})
	}
}
