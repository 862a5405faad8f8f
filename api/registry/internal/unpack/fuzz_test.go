package unpack

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"testing"
)

// FuzzStream requires that no archive yields more than the limit.
func FuzzStream(f *testing.F) {
	const limit = 4096
	var gzipped, zipped bytes.Buffer
	packer := gzip.NewWriter(&gzipped)
	_, _ = packer.Write(make([]byte, limit))
	_ = packer.Close()
	archive := zip.NewWriter(&zipped)
	for _, name := range []string{"a.gz", "b.gz"} {
		member, _ := archive.Create(name)
		_, _ = member.Write(gzipped.Bytes())
	}
	_ = archive.Close()
	f.Add(gzipped.Bytes())
	f.Add(zipped.Bytes())
	f.Fuzz(func(t *testing.T, content []byte) {
		total := 0
		w := Walker{MaxUnpacked: limit, TooLarge: errors.New("too large"), Visit: func(file File) error {
			if file.Err == nil {
				if whole, err := io.ReadAll(file.Content); err == nil {
					total += len(whole)
				}
			}
			return nil
		}}
		if err := w.Stream(File{Name: "upload"}, bytes.NewReader(content)); err != nil || total > max(limit, len(content)) {
			t.Errorf("%d bytes gave %d: %v", len(content), total, err)
		}
	})
}
