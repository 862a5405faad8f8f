package registry

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/backup"
	"github.com/lodestone-rdf/lodestone/api/registry/internal/catalog"
	"github.com/lodestone-rdf/lodestone/triples"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// ErrNotEmpty is returned by Restore for a store that holds data, or once held a record.
var ErrNotEmpty = errors.New("the store is not empty; restore into a new one")

// Contents says what a backup or a store holds.
type Contents struct {
	Base string `json:"base"`
	// Statements counts the quads, private ones included and datestamps not.
	Statements int64 `json:"statements"`
}

func (c *Contents) count(q triples.Quad) {
	if q.G != catalog.Graph {
		c.Statements++
	}
}

// Backup writes the whole store, private data included, as of one moment. Reads
// and writes go on meanwhile. What it wrote before an error cannot be restored.
func (r *Registry) Backup(ctx context.Context, w io.Writer) (Contents, error) {
	r.upkeep.RLock()
	defer r.upkeep.RUnlock()
	s, err := r.Snapshot(ctx, store.WithPrivate)
	if err != nil {
		return Contents{}, err
	}
	defer s.Close()
	settings := map[string]string{}
	for _, key := range s.MetaKeys() {
		if key != storeIDKey {
			settings[key] = s.Meta(key)
		}
	}
	contents := Contents{Base: r.base}
	_, err = backup.Write(w, settings, func(yield func(triples.Quad, error) bool) {
		for q := range allQuads(s.all) {
			if contents.count(q); !yield(q, nil) {
				return
			}
		}
		if err := s.Err(); err != nil {
			yield(triples.Quad{}, err)
		}
	})
	return contents, err
}

// VerifyBackup reads a backup to its end, and fails where Restore would for the file's sake.
func VerifyBackup(in io.Reader) (Contents, error) {
	file, err := backup.Open(in)
	if err != nil {
		return Contents{}, err
	}
	defer file.Close()
	return readBackup(file, func(triples.Quad) error { return nil })
}

func readBackup(file *backup.Reader, add func(triples.Quad) error) (Contents, error) {
	contents := Contents{Base: file.Settings[baseKey]}
	for q, err := range file.Quads() {
		if err == nil {
			err = add(q)
		}
		if errors.Is(err, store.ErrInvalidQuad) {
			err = fmt.Errorf("%w (%w)", backup.ErrDamaged, err)
		}
		if err != nil {
			return Contents{}, err
		}
		contents.count(q)
	}
	if base, _ := cleanBase(contents.Base); base == "" || base != contents.Base {
		return Contents{}, fmt.Errorf("%w (it names no base)", backup.ErrDamaged)
	}
	return contents, nil
}

// Restore fills an empty store from a backup, whole or not at all. The store
// takes the backup's base, so go on with Current.
func (r *Registry) Restore(ctx context.Context, in io.Reader) (contents Contents, err error) {
	file, err := backup.Open(in)
	if err != nil {
		return Contents{}, err
	}
	defer file.Close()
	err = r.transform(ctx, func(tx *store.Tx) error {
		if !holdsNothing(tx.Before()) {
			return ErrNotEmpty
		}
		for _, key := range tx.Before().MetaKeys() {
			tx.SetMeta(key, "")
		}
		for key, value := range file.Settings {
			tx.SetMeta(key, value)
		}
		// Whatever was derived from this store, or from the one backed up, is not of the new one.
		tx.SetMeta(storeIDKey, rand.Text())
		contents, err = readBackup(file, tx.Add)
		return err
	})
	return contents, err
}

// IsEmpty reports whether the store holds no data and no trace of a record.
func (r *Registry) IsEmpty(ctx context.Context) (bool, error) {
	all, err := r.store.Snapshot(ctx, store.WithPrivate)
	if err != nil {
		return false, err
	}
	defer all.Close()
	return holdsNothing(all), all.Err()
}

func holdsNothing(all *store.Snapshot) bool {
	for range allQuads(all) {
		return false
	}
	return all.Err() == nil
}
