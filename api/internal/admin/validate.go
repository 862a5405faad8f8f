package admin

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/lodestone-rdf/lodestone/api/registry"
	"github.com/lodestone-rdf/lodestone/triples/store"
)

// shapesFile is a file of shapes that the client sent.
type shapesFile struct {
	Name    string `json:"name"`
	Content []byte `json:"content"`
}

// verdict is what the client needs besides the report.
type verdict struct {
	Valid bool     `json:"valid"`
	Notes []string `json:"notes"`
}

func validate(c *call) {
	var files []shapesFile
	if !c.decode(&files) {
		return
	}
	answer(c, func(ctx context.Context, out *events) (verdict, error) {
		dir, err := os.MkdirTemp("", "lodestone-shapes-")
		if err != nil {
			return verdict{}, err
		}
		defer os.RemoveAll(dir)
		paths, err := saveShapes(dir, files)
		if err != nil {
			return verdict{}, err
		}
		v, err := c.validateStore(ctx, registry.ValidateOptions{Profile: c.option("profile"), Shapes: paths})
		if err != nil {
			return verdict{}, withClientNames(err, paths, files)
		}
		return verdict{v.Valid, v.Notes}, v.Write(out, c.option("format"), c.flag("verbose"))
	})
}

func (c *call) validateStore(ctx context.Context, options registry.ValidateOptions) (*registry.Validation, error) {
	visibility := store.Public
	if c.flag("private") {
		visibility = store.WithPrivate
	}
	snapshot, err := c.registry.Snapshot(ctx, visibility)
	if err != nil {
		return nil, err
	}
	defer snapshot.Close()
	return snapshot.Validate(ctx, options)
}

// saveShapes keeps the last part of each name, which findings quote.
func saveShapes(dir string, files []shapesFile) (paths []string, err error) {
	for i, file := range files {
		name := filepath.Base(file.Name)
		if !filepath.IsLocal(name) || name == "." {
			name = "shapes"
		}
		path := filepath.Join(dir, strconv.Itoa(i), name)
		if err := errors.Join(os.Mkdir(filepath.Dir(path), 0o700), os.WriteFile(path, file.Content, 0o600)); err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	return paths, nil
}

// reworded is an error with another message.
type reworded struct {
	message string
	cause   error
}

func (e reworded) Error() string { return e.message }
func (e reworded) Unwrap() error { return e.cause }

func withClientNames(err error, paths []string, files []shapesFile) error {
	message := err.Error()
	for i, path := range paths {
		message = strings.ReplaceAll(message, path, files[i].Name)
	}
	return reworded{message, err}
}
