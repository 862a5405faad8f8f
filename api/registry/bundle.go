package registry

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/lodestone-rdf/lodestone/api/registry/internal/unpack"
)

// bundled is what a walk knew of a file. It is the comment of the file's member in a bundle.
type bundled struct {
	Found  bool   `json:"found,omitempty"`
	Hidden bool   `json:"hidden,omitempty"`
	Piped  bool   `json:"piped,omitempty"`
	Error  string `json:"error,omitempty"`
}

func (b bundled) err() error {
	switch {
	case b.Hidden:
		return unpack.ErrHidden
	case b.Error != "":
		return errors.New(b.Error)
	default:
		return nil
	}
}

// WriteBundle packs inputs for another machine, where ReadBundle gives Inputs that
// import with the same outcome and report. It does not enter the folder skip.
func WriteBundle(w io.Writer, inputs []Input, skip string) error {
	bundle, walker := zip.NewWriter(w), unpack.Walker{}
	walker.Skip, _ = os.Stat(skip)
	for _, in := range inputs {
		var err error
		if in.Stream != nil {
			err = addMember(bundle, in.Name, bundled{Piped: true}, in.Stream)
		} else {
			err = walker.List(in.Name, func(f unpack.File) error {
				about := bundled{Found: f.Found, Hidden: errors.Is(f.Err, unpack.ErrHidden), Piped: f.Reopen == nil}
				if f.Err != nil {
					about.Error = f.Err.Error()
				}
				return addMember(bundle, f.Name, about, f.Content)
			})
		}
		if err != nil {
			return err
		}
	}
	return bundle.Close()
}

func addMember(bundle *zip.Writer, name string, about bundled, content io.Reader) error {
	comment, err := json.Marshal(about)
	if err != nil {
		return err
	}
	member, err := bundle.CreateHeader(&zip.FileHeader{Name: name, Comment: string(comment), Method: zip.Store})
	if err == nil && content != nil {
		_, err = io.Copy(member, content)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// ReadBundle returns the Inputs in what WriteBundle wrote. All are streams: no
// name in it is ever opened. A malformed or cut bundle is an ErrUsage.
func ReadBundle(r *io.SectionReader) ([]Input, error) {
	bundle, err := zip.NewReader(r, r.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, usageError("the bundle of files is damaged or cut short: " + err.Error())
	}
	inputs := make([]Input, len(bundle.File))
	for i, member := range bundle.File {
		var about bundled
		offset, err := member.DataOffset()
		if err != nil || member.Method != zip.Store || json.Unmarshal([]byte(member.Comment), &about) != nil {
			return nil, usageError(fmt.Sprintf("%q is not a member of a bundle of files", member.Name))
		}
		var content io.Reader = io.NewSectionReader(r, offset, int64(member.CompressedSize64))
		if about.Piped {
			content = struct{ io.Reader }{content}
		}
		inputs[i] = Input{Name: member.Name, Stream: content, found: about.Found, err: about.err()}
	}
	return inputs, nil
}
