package index

import (
	"iter"
	"sync"
)

// Set is one set of quads in every order.
type Set [Orders]Tree

// Spill says when and where Propagate sorts on disk.
type Spill struct {
	Edits int    // the most edits sorted in memory
	Dir   string // for temporary files; empty for the system's
}

// Propagate applies edits of GSPO, in that order, to the other trees of a set.
func (w *Writer) Propagate(set Set, edits iter.Seq[Edit], spill Spill) Set {
	var buffer Buffer
	file := runFile{dir: spill.Dir}
	defer file.close()
	for e := range edits {
		if buffer.Add(e); len(buffer.Edits) >= spill.Edits {
			if w.Fail(file.spill(&buffer)); w.Stopped() {
				return set
			}
		}
	}
	if file.isEmpty() {
		return w.propagateInMemory(set, &buffer)
	}
	if w.Fail(file.spill(&buffer)); w.Stopped() {
		return set
	}
	buffer = Buffer{}
	var merges sync.WaitGroup
	for order := range GSPO {
		merges.Go(func() {
			editor := w.Edit(set[order])
			w.Fail(file.merge(order, editor))
			set[order] = editor.Tree()
		})
	}
	merges.Wait()
	return set
}

func (w *Writer) propagateInMemory(set Set, buffer *Buffer) Set {
	if len(buffer.Edits) == 0 {
		return set
	}
	pending := make([]Edit, 0, min(len(buffer.Edits), w.MaxOverlay+1))
	buffer.reorder(func(order Order) {
		editor := Editor{writer: w, tree: set[order], pending: pending}
		for i := range buffer.Edits {
			editor.Add(buffer.Edits[i].in(order))
		}
		set[order] = editor.Tree()
	})
	return set
}
