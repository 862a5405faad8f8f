package index

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"
	"sync"
)

// frameEdits is how many edits of a run are decoded at a time.
const frameEdits = 512

// runFile is a temporary file of sorted runs. A run is a series of frames: a
// length, a checksum and some edits.
type runFile struct {
	dir string

	mu   sync.Mutex
	file *os.File
	size int64
	runs [Orders][]*io.SectionReader
}

func (f *runFile) close() {
	if f.file != nil {
		// The data is no longer needed, and the store clears the folder on opening.
		_ = f.file.Close()
		_ = os.Remove(f.file.Name())
	}
}

// spill writes the buffer as a run of each order but GSPO, and empties it. It is safe for concurrent use.
func (f *runFile) spill(buffer *Buffer) (err error) {
	var frame []Edit
	var data []byte
	buffer.reorder(func(order Order) {
		data = data[:0]
		for edits := range slices.Chunk(buffer.Edits, frameEdits) {
			frame = frame[:0]
			for i := range edits {
				frame = append(frame, edits[i].in(order))
			}
			data = appendFrame(data, frame)
		}
		if err == nil {
			err = f.write(order, data)
		}
	})
	buffer.Edits = buffer.Edits[:0]
	if err != nil {
		return fmt.Errorf("sorting on disk: %w", err)
	}
	return nil
}

func appendFrame(data []byte, edits []Edit) []byte {
	start := len(data)
	data = AppendEdits(append(data, make([]byte, 8)...), edits)
	header, body := data[start:], data[start+8:]
	binary.BigEndian.PutUint32(header, uint32(len(body)))
	binary.BigEndian.PutUint32(header[4:], crc32.ChecksumIEEE(body))
	return data
}

func (f *runFile) write(order Order, run []byte) (err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.file == nil {
		if f.file, err = os.CreateTemp(f.dir, "lodestone-sort-"); err != nil {
			return err
		}
	}
	f.runs[order] = append(f.runs[order], io.NewSectionReader(f.file, f.size, int64(len(run))))
	f.size += int64(len(run))
	_, err = f.file.Write(run)
	return err
}

// run reads a sorted run.
type run struct {
	in      *bufio.Reader
	edits   []Edit // what is left of frame
	frame   []Edit
	data    []byte
	scratch Batch
}

// fill reads the next frame. It leaves no edits at the end of the run.
func (r *run) fill() error {
	var header [8]byte
	_, err := io.ReadFull(r.in, header[:])
	if errors.Is(err, io.EOF) {
		return nil
	}
	if err == nil {
		size := int(binary.BigEndian.Uint32(header[:]))
		r.data = slices.Grow(r.data[:0], size)[:size]
		_, err = io.ReadFull(r.in, r.data)
	}
	if err == nil && crc32.ChecksumIEEE(r.data) != binary.BigEndian.Uint32(header[4:]) {
		err = errors.New("wrong checksum")
	}
	if err != nil {
		return fmt.Errorf("reading back a sort file: %w", err)
	}
	r.frame, err = DecodeEdits(r.frame[:0], r.data, &r.scratch)
	r.edits = r.frame
	return err
}

// merge gives an editor the edits of all runs of an order, sorted.
func (f *runFile) merge(order Order, editor *Editor) error {
	var heap []*run
	for _, section := range f.runs[order] {
		r := &run{in: bufio.NewReaderSize(section, 16<<10)}
		if err := r.fill(); err != nil {
			return err
		}
		if len(r.edits) > 0 {
			heap = append(heap, r)
		}
	}
	slices.SortFunc(heap, func(a, b *run) int { return Compare(a.edits[0].Key, b.edits[0].Key) })
	for len(heap) > 0 {
		r := heap[0]
		editor.Add(r.edits[0])
		if r.edits = r.edits[1:]; len(r.edits) == 0 {
			if err := r.fill(); err != nil || editor.writer.Stopped() {
				return err
			}
			if len(r.edits) == 0 {
				heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
			}
		}
		siftDown(heap)
	}
	return nil
}

// siftDown restores a heap whose top has changed. container/heap is much
// slower here, for its calls through an interface.
func siftDown(heap []*run) {
	for parent, child := 0, 1; child < len(heap); parent, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(heap[parent]) {
			return
		}
		heap[parent], heap[child] = heap[child], heap[parent]
	}
}

func (r *run) before(other *run) bool { return r.edits[0].Key.Less(&other.edits[0].Key) }
