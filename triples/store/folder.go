package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

const (
	// formatVersion is the on-disk format that docs/storage.md describes.
	formatVersion = 1

	// The marker is outside the back end so that it can be read whatever that becomes.
	markerFile = "LODESTONE"
	markerText = "Lodestone store, format %d\n"
)

// clutter is what systems put in a folder that its owner thinks empty.
var clutter = []string{"lost+found", ".DS_Store", "Thumbs.db", "desktop.ini", ".gitkeep", ".keep"}

func dataFolder(dir string) string { return filepath.Join(dir, "triples") }

func checkFormat(format uint64) error {
	if format > formatVersion {
		return fmt.Errorf("%w: it has format %d, and this release reads up to %d", ErrNewerFormat, format, formatVersion)
	}
	return nil
}

// claimFolder makes sure that a folder is a store that we can read, or marks an empty one as such.
func claimFolder(dir string) error {
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return err
	}
	text, err := os.ReadFile(filepath.Join(dir, markerFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if len(text) == 0 { // an empty marker is left by a crash while creating it
		return markFolder(dir)
	}
	var format uint64
	if _, err := fmt.Sscanf(string(text), markerText, &format); err != nil {
		return fmt.Errorf("%w: its file %s names no format", ErrNotStore, markerFile)
	}
	return checkFormat(format)
}

func markFolder(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if name := entry.Name(); name != markerFile && !slices.Contains(clutter, name) {
			return fmt.Errorf("%w: it holds %q", ErrNotStore, name)
		}
	}
	marker, err := os.Create(filepath.Join(dir, markerFile))
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(marker, markerText, formatVersion)
	if err := errors.Join(err, marker.Sync(), marker.Close()); err != nil {
		return err
	}
	if err := os.MkdirAll(dataFolder(dir), 0o700); err != nil {
		return err
	}
	return errors.Join(syncFolder(dir), syncFolder(filepath.Dir(filepath.Clean(dir))))
}

// syncFolder makes a folder's new entries durable, where the system lets us.
func syncFolder(dir string) error {
	folder, err := os.Open(dir)
	if err != nil {
		if errors.Is(err, fs.ErrPermission) {
			return nil
		}
		return err
	}
	if runtime.GOOS != "windows" {
		err = folder.Sync()
	}
	return errors.Join(err, folder.Close())
}

// clearTempFolder returns an empty folder for sorting. Call it only with the store locked.
func clearTempFolder(dir string) (string, error) {
	temp := filepath.Join(dir, "sort")
	if err := os.RemoveAll(temp); err != nil {
		return "", err
	}
	return temp, os.Mkdir(temp, 0o700)
}
