package search

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"runtime/debug"
	"time"

	"github.com/blevesearch/bleve/v2/index/scorch"
	bleve "github.com/blevesearch/bleve_index_api"
)

// version changes whenever the same triples would be indexed differently.
const version = 2

const progressKey = "progress"

// progress says what a lane holds. It is written with every batch.
type progress struct {
	Version int
	Store   string
	// Seq is the last commit that was followed. Its Time tells the store from a
	// copy that has since gone another way.
	Seq  uint64
	Time time.Time
	// Datestamp is the earliest that a record changed by a later commit can have.
	Datestamp time.Time
	// Unlisted is the last commit that changed too many labels to list, until all have been read again.
	Unlisted uint64
}

// errStale is wrapped by whatever calls for building a lane again.
var errStale = errors.New("the search index must be built again")

// engine is one scorch index.
type engine struct {
	index bleve.Index
	queue *bleve.AnalysisQueue
}

// openEngine opens or makes an index in a folder, or in memory for "".
func openEngine(folder string) (e *engine, err error) {
	queue := bleve.NewAnalysisQueue(1)
	defer func() {
		if e == nil {
			queue.Close()
		}
	}()
	// The files are mapped, so one that is cut short is a fault, not an error.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer recoverAsStale(&err)
	index, err := scorch.NewScorch(scorch.Name, map[string]any{"path": folder, "bolt_timeout": "10s"}, queue)
	if err == nil {
		err = index.Open()
	}
	if err != nil {
		return nil, err
	}
	return &engine{index, queue}, nil
}

func recoverAsStale(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w: %v", errStale, cause)
	}
}

func (e *engine) close() error {
	defer e.queue.Close()
	return e.index.Close()
}

// commit applies a batch and its progress together, and waits for the disk.
func (e *engine) commit(batch *bleve.Batch, p progress) error {
	encoded, err := json.Marshal(p)
	if err != nil {
		return err
	}
	batch.SetInternal([]byte(progressKey), encoded)
	return e.index.Batch(batch)
}

func progressOf(reader bleve.IndexReader) (p progress, err error) {
	encoded, err := reader.GetInternal([]byte(progressKey))
	if err == nil {
		err = json.Unmarshal(encoded, &p)
	}
	return p, err
}

// verify returns the index's progress if its files are sound, which scorch does not check.
func (e *engine) verify() (progress, error) {
	reader, err := e.index.Reader()
	if err != nil {
		return progress{}, err
	}
	defer reader.Close()
	if snapshot, ok := reader.(*scorch.IndexSnapshot); ok {
		for _, s := range snapshot.Segments() {
			if file, ok := s.Segment().(interface{ Path() string }); ok {
				// One that is gone was merged just now.
				if err := verifySegment(file.Path()); err != nil && !errors.Is(err, os.ErrNotExist) {
					return progress{}, err
				}
			}
		}
	}
	return progressOf(reader)
}

// verifySegment checks the CRC-32 that ends a segment's file.
func verifySegment(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	sum, stated := crc32.NewIEEE(), uint32(0)
	if _, err := io.CopyN(sum, file, info.Size()-crc32.Size); err != nil {
		return err
	}
	if err := binary.Read(file, binary.BigEndian, &stated); err != nil {
		return err
	}
	if stated != sum.Sum32() {
		return fmt.Errorf("%w: %s is damaged", errStale, path)
	}
	return nil
}
