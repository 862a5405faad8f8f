package registry

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// Config is what an operator sets once, usually in a TOML file. The zero Config works.
type Config struct {
	// Name is what the registry is called on its pages and to harvesters.
	Name string `toml:"name"`
	// Institution publishes the records, and owns identifiers whose source names no owner.
	Institution string `toml:"institution"`
	// AdminEmail is whom harvesters write to.
	AdminEmail string `toml:"admin_email"`
	// Language picks one language of a multilingual codebook.
	Language string `toml:"language"`
	// KeepNames stops a list of authors in one field from being split at commas.
	KeepNames bool `toml:"keep_names"`
	// Lookups holds look-up tables by name, such as "super_collections" and "jacs".
	Lookups map[string]map[string]string `toml:"lookups"`
	// Contexts maps the IRIs of JSON-LD contexts to the files that hold them.
	Contexts map[string]string `toml:"contexts"`
	// Shapes are SHACL files that records must satisfy besides their source's profile.
	Shapes []string `toml:"shapes"`
	// SearchFolder holds this machine's search indexes of a store in PostgreSQL.
	// The default is lodestone/search in the user's cache folder.
	SearchFolder string `toml:"search_folder"`
	// RemoteHosts are the only hosts that SERVICE and LOAD may reach.
	RemoteHosts []string `toml:"remote_hosts"`
	Limits      Limits   `toml:"limits"`
}

// LoadConfig reads a TOML file. A key that it does not know is an error, and
// the files that it names are found beside it.
func LoadConfig(path string) (Config, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return Config{}, err
	}
	var config Config
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	if err := toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().Decode(&config); err != nil {
		return Config{}, configError(path, err)
	}
	if _, err := config.Limits.settled(); err != nil {
		return Config{}, fmt.Errorf("%s: %w", path, err)
	}
	for iri, file := range config.Contexts {
		config.Contexts[iri] = beside(path, file)
	}
	for i, file := range config.Shapes {
		config.Shapes[i] = beside(path, file)
	}
	if config.SearchFolder != "" {
		config.SearchFolder = beside(path, config.SearchFolder)
	}
	return config, nil
}

func beside(config, file string) string {
	if filepath.IsAbs(file) {
		return file
	}
	return filepath.Join(filepath.Dir(config), file)
}

func configError(path string, err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok && len(unknown.Errors) > 0 {
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("%s:%d: unknown setting %q", path, line, strings.Join(unknown.Errors[0].Key(), "."))
	}
	if bad, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := bad.Position()
		return fmt.Errorf("%s:%d: %w", path, line, err)
	}
	return fmt.Errorf("%s: %w", path, err)
}

// Title returns the registry's name, else the institution's, else "Lodestone".
func (c Config) Title() string { return cmp.Or(c.Name, c.Institution, "Lodestone") }

func (c Config) loadContexts() (map[string][]byte, error) {
	contexts := make(map[string][]byte, len(c.Contexts))
	for iri, file := range c.Contexts {
		text, err := os.ReadFile(file)
		if err != nil {
			return nil, fmt.Errorf("JSON-LD context %s: %w", iri, err)
		}
		contexts[iri] = text
	}
	return contexts, nil
}
